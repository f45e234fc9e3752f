"""Daily prices from Yahoo Finance, through yfinance."""

import re
import threading
import time
from datetime import UTC, datetime

import pandas as pd

from analytics.data.pulls import failures
from analytics.data.pulls.provider import Budget, Provider

_PRICES = ["Open", "High", "Low", "Close", "Adj Close"]
# Asking for "max" instead is reported to give monthly data. This is an instant and not a date,
# since an exchange's clock may have skipped the date's midnight, as Dubai's and Qatar's did.
_EARLIEST = datetime(1920, 1, 1, tzinfo=UTC)

# Pulls share one session, and yfinance has one configuration for the whole process.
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

    def fetch_once(self, code: str, budget: Budget) -> bytes:
        if not _turn.acquire(timeout=max(budget.deadline - time.monotonic(), 0)):
            raise failures.timed_out(self.title)
        try:
            days = self._history(code, budget.deadline)
        finally:
            _turn.release()
        days = days.reindex(columns=[*_PRICES, "Volume"]).astype({"Volume": "Int64"})
        # A day without prices stays, as a blank row, so that dropping it leaves a note.
        days = days.where(days[_PRICES].fillna(0).ne(0).any(axis="columns"), axis="index")
        days = days.dropna(axis="columns", how="all")
        if "Close" not in days:
            raise failures.empty(self.title, code)
        # The exchange's own date: in UTC, Sydney and Auckland open on the day before.
        days = days.groupby(days.index.strftime("%Y-%m-%d").rename("Date")).last()
        return str(days.to_csv(lineterminator="\n")).encode()

    def _history(self, code: str, deadline: float) -> pd.DataFrame:
        import yfinance
        from curl_cffi import CurlError
        from yfinance import exceptions

        from analytics.data.pulls.yahoo_session import in_words, private_ticker

        hidden = yfinance.config.debug.hide_exceptions
        yfinance.config.debug.hide_exceptions = False
        try:
            return private_ticker(self.title, code, deadline).history(
                start=_EARLIEST, interval="1d", auto_adjust=False, actions=False, keepna=True
            )
        except failures.PullError:
            raise
        except CurlError as error:
            raise in_words(self.title, error) from error
        except exceptions.YFRateLimitError as error:
            raise failures.rate_limited(self.title) from error
        except exceptions.YFTickerMissingError as error:
            raise failures.empty(self.title, code) from error
        except Exception as error:  # yfinance lets any error of parsing through
            raise failures.unreadable(self.title) from error
        finally:
            yfinance.config.debug.hide_exceptions = hidden
