"""A service's series, as numbers for the library or as a stored file for the dashboard."""

import io
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime

import pandas as pd

from analytics.core.words import listing
from analytics.data.pulls.cache import BURST_SECONDS, LEASE_SECONDS, CachedPull
from analytics.data.pulls.failures import PullError
from analytics.data.pulls.fred import Fred
from analytics.data.pulls.provider import Provider
from analytics.data.pulls.yahoo import Yahoo
from analytics.data.spans import Bound, cut
from analytics.data.store import StoreError, open_store

PROVIDERS: dict[str, Provider] = {provider.name: provider for provider in (Fred(), Yahoo())}


@dataclass(frozen=True)
class Snapshot:
    """A pulled series in the store. When it is `stale`, `notes` say why there is no newer copy."""

    key: str
    fetched: datetime
    stale: bool
    notes: tuple[str, ...]


def pull(provider: str, code: str, start: Bound = None, end: Bound = None) -> pd.Series:
    """A series from "fred" by id, or its adjusted daily close from "yahoo" by symbol.

    Missing values stay NaN. Copies are cached for six hours; when the service fails, an older
    one is returned with a warning that gives its date. Raises `PullError`.
    """
    service = _provider(provider)
    code = service.checked(code)
    try:
        cached = CachedPull(open_store(), service, code)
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
