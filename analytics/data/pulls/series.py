"""A service's series, as numbers for the library or as a stored file for the dashboard."""

import io
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime

import pandas as pd

from analytics.core.words import listing
from analytics.data.pulls.failures import PullError
from analytics.data.pulls.fred import Fred
from analytics.data.pulls.provider import BURST_SECONDS, Provider
from analytics.data.pulls.yahoo import Yahoo
from analytics.data.spans import Bound, cut
from analytics.data.store import StoreError, open_local_store, open_store

PROVIDERS: dict[str, Provider] = {provider.name: provider for provider in (Fred(), Yahoo())}


@dataclass(frozen=True)
class Snapshot:
    """A pulled series in the store. When it is `stale`, `notes` say why there is no newer copy."""

    key: str
    fetched: datetime
    stale: bool
    notes: tuple[str, ...]


def pull(provider: str, code: str, start: Bound = None, end: Bound = None) -> pd.Series:
    """Fetch a series from FRED, or its adjusted daily close from Yahoo Finance.

    A copy is kept in your data folder and reused for six hours. When the service fails, an older
    copy is returned, with a warning that gives its date.

    Parameters
    ----------
    provider : {"fred", "yahoo"}
        The service. Yahoo's data is for personal use.
    code : str
        One FRED series id, such as "CPIAUCSL", or one Yahoo symbol, such as "^GSPC".
    start, end : str or date, optional
        The first and last dates to keep, both included. A year, a quarter ("1990Q2") or a month
        stands for all of its days.

    Returns
    -------
    pandas.Series
        The values by date, named after `code`. A date for which the service has no value holds
        NaN: `prepare` drops or fills those, and says so. `attrs["notes"]` repeats any warning.

    Raises
    ------
    PullError
        When `code` is not valid, or the service fails and there is no copy.

    References
    ----------
    Federal Reserve Bank of St. Louis, FRED, https://fred.stlouisfed.org.
    Yahoo Finance, https://finance.yahoo.com, read through the yfinance package.

    Examples
    --------
    With a network, ``fracbreak.pull("fred", "CPIAUCSL", "1960", "2019")`` gives 720 months of US
    consumer prices. The arguments are checked before anything is sent:

    >>> try:
    ...     fracbreak.pull("quandl", "GDP")
    ... except fracbreak.PullError as error:
    ...     print(error)
    provider is 'quandl'; use 'fred' or 'yahoo'.
    """
    from analytics.data.pulls.cache import LEASE_SECONDS, CachedPull  # SQLAlchemy is slow to load

    service = _provider(provider)
    code = service.checked(code)
    try:
        cached = CachedPull(open_local_store(), service, code)
        _, problem = cached.wait(BURST_SECONDS + LEASE_SECONDS)
        content, fetched = cached.read()
        notes = _notes(fetched, problem)
    except StoreError:  # A script on a read-only disk still gets its data.
        content, notes = service.fetch(code), ()
    table = pd.read_csv(io.BytesIO(content), index_col=0, dtype=str)
    column = next(name for name in ("Adj Close", "Close", code) if name in table)
    series = table[column].astype(float).set_axis(pd.DatetimeIndex(table.index, name="date"))
    series = cut(series.rename(code), start, end)
    series.attrs = {"notes": list(notes)}
    for note in notes:
        warnings.warn(note, stacklevel=2)
    return series


def snapshot(
    provider: str,
    code: str,
    *,
    patience: float = 5.0,
    before_request: Callable[[], None] | None = None,
) -> Snapshot:
    """The key under which the store holds the series as CSV, fetching it if need be.

    After `patience` seconds this gives up, though the fetch goes on for the next caller.
    `before_request` runs only when the service is about to be asked, and may raise `PullError`.
    """
    from analytics.data.pulls.cache import CachedPull

    service = _provider(provider)
    cached = CachedPull(open_store(), service, service.checked(code))
    state, problem = cached.wait(patience, before_request)
    fetched = datetime.fromtimestamp(state.fetched, UTC)
    key = state.key or cached.keep()
    return Snapshot(key, fetched, problem is not None, _notes(state.fetched, problem))


def _notes(fetched: float, problem: str | None) -> tuple[str, ...]:
    moment = datetime.fromtimestamp(fetched, UTC)
    when = f"{moment.day} {moment:%b %Y at %H:%M} UTC"
    return (f"This is a cached copy, fetched on {when}. {problem}",) if problem else ()


def _provider(name: object) -> Provider:
    if isinstance(name, str) and name.lower() in PROVIDERS:
        return PROVIDERS[name.lower()]
    offered = listing([repr(known) for known in PROVIDERS], "or")
    raise PullError(f"provider is {name!r}; use {offered}.", "provider")
