"""Daily prices from Yahoo Finance, through yfinance."""

import re
import threading
import time

import pandas as pd

from analytics.data.pulls import failures
from analytics.data.pulls.provider import Provider

_COLUMNS = ["Open", "High", "Low", "Close", "Adj Close", "Volume"]
# Asking for "max" instead is reported to give monthly data.
_EARLIEST = "1920-01-01"

# yfinance has one session and one configuration for the whole process.
_turn = threading.Lock()


class Yahoo(Provider):
    name = "yahoo"
    title = "Yahoo Finance"
    code_noun = "symbol"
    code_examples = "AAPL, ^GSPC, BTC-USD or EURUSD=X"
    # An ISIN is left out: yfinance would search for it, and might settle on another listing.
    code_pattern = re.compile(r"(?![A-Z]{2}[A-Z0-9]{9}\d$)\^?[A-Z0-9]([.=&_-]?[A-Z0-9]){0,23}")

    def address(self) -> str:
        return "yfinance"

    def fetch_once(self, code: str, deadline: float) -> bytes:
        if not _turn.acquire(timeout=max(deadline - time.monotonic(), 0)):
            raise failures.timed_out(self.title)
        try:
            prices = self._history(code, deadline)
        finally:
            _turn.release()
        prices = prices.reindex(columns=_COLUMNS).dropna(axis="columns", how="all")
        if "Close" not in prices:
            raise failures.empty(self.title, code)
        # The exchange's own date: in UTC, Sydney and Auckland open on the day before.
        prices.index = prices.index.strftime("%Y-%m-%d").rename("Date")
        prices = prices[~prices.index.duplicated(keep="last")]
        return str(prices.to_csv(lineterminator="\n")).encode()

    def _history(self, code: str, deadline: float) -> pd.DataFrame:
        import yfinance
        from yfinance import exceptions

        from analytics.data.pulls.yahoo_session import shared_session

        session = shared_session()
        hidden = yfinance.config.debug.hide_exceptions
        yfinance.config.debug.hide_exceptions = False
        try:
            with session.watching(self.title, code, deadline):
                return yfinance.Ticker(code, session=session).history(
                    start=_EARLIEST, interval="1d", auto_adjust=False, actions=False
                )
        except failures.PullError:
            raise
        except exceptions.YFRateLimitError as error:
            raise failures.rate_limited(self.title) from error
        except exceptions.YFTickerMissingError as error:
            raise failures.empty(self.title, code) from error
        except Exception as error:  # yfinance lets any error of parsing through
            raise failures.unreadable(self.title) from error
        finally:
            yfinance.config.debug.hide_exceptions = hidden
