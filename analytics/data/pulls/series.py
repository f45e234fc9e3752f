"""A service's series, as numbers for the library or as a stored file for the dashboard."""

import io
import warnings
from collections.abc import Callable

import pandas as pd

from analytics.core.words import listing
from analytics.data.pulls.failures import PullError
from analytics.data.pulls.fred import Fred
from analytics.data.pulls.provider import Provider
from analytics.data.pulls.snapshots import BURST_SECONDS, LEASE_SECONDS, CachedPull, Snapshot
from analytics.data.pulls.yahoo import Yahoo
from analytics.data.spans import Bound, cut
from analytics.data.store import StoreError, open_store

PROVIDERS: dict[str, Provider] = {provider.name: provider for provider in (Fred(), Yahoo())}


def pull(provider: str, code: str, start: Bound = None, end: Bound = None) -> pd.Series:
    """A series from "fred" by id, or its adjusted daily close from "yahoo" by symbol.

    Missing values stay NaN. Copies are cached for six hours; when the service fails, an older
    one is returned with a warning. `attrs["notes"]` gives the copy's date. Raises `PullError`.
    """
    service = _provider(provider)
    code = service.checked(code)
    try:
        copy = snapshot(service.name, code, patience=BURST_SECONDS + LEASE_SECONDS)
        content, notes = open_store().get(copy.key).content, list(copy.notes)
        if copy.stale:
            warnings.warn(notes[0], stacklevel=2)
    except StoreError:  # A script on a read-only disk still gets its data.
        content, notes = service.fetch(code), []
    table = pd.read_csv(
        io.BytesIO(content), index_col=0, parse_dates=True, float_precision="round_trip"
    )
    column = next(name for name in ("Adj Close", "Close", code) if name in table)
    series = cut(table[column].astype(float).rename(code).rename_axis("date"), start, end)
    series.attrs = {"notes": notes}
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
    code = service.checked(code)
    return CachedPull(open_store(), service, code).snapshot(patience, before_request)


def _provider(name: object) -> Provider:
    if isinstance(name, str) and name.lower() in PROVIDERS:
        return PROVIDERS[name.lower()]
    offered = listing([repr(known) for known in PROVIDERS], "or")
    raise PullError(f"provider is {name!r}; use {offered}.", "provider")
