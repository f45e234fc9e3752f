"""The mean of an ARFIMA model: a constant, a trend, breaks and the user's own regressors."""

from collections.abc import Iterable
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from analytics.core.arrays import Floats
from analytics.core.checks import check_count, is_list
from analytics.core.errors import InputError
from analytics.core.sample import Sample
from analytics.core.words import counted, date_label, listing

Exog: TypeAlias = "pd.DataFrame | pd.Series | np.ndarray[Any, Any] | list[Any]"

_OBSERVATIONS_PER_REGRESSOR = 3
_COLLINEAR = 1e-9


def check_positions(
    positions: Iterable[int] | None, name: str, n: float = np.inf
) -> tuple[int, ...]:
    if positions is None:
        return ()
    listed = positions if is_list(positions) else [positions]
    return tuple(sorted(check_count(position, name, 1, n - 1) for position in listed))


def fixed_terms(
    length: int, differences: int, trend: bool, steps: Iterable[int], kinks: Iterable[int]
) -> list[Floats]:
    """In levels. Differencing removes the constant and makes the trend a drift, always fitted."""
    time = np.arange(1.0, length + 1)
    line = {0: [np.ones(length), time][: 1 + trend], 1: [time], 2: []}[differences]
    return [*line, *(1.0 * (time > k) for k in steps), *(np.maximum(time - k, 0) for k in kinks)]


def term_names(
    sample: Sample, differences: int, trend: bool, steps: Iterable[int], kinks: Iterable[int]
) -> list[str]:
    return [
        *{0: ["constant", "trend"][: 1 + trend], 1: ["drift"], 2: []}[differences],
        *(f"step after {sample.date_text(k)}" for k in steps),
        *(f"kink after {sample.date_text(k)}" for k in kinks),
    ]


def as_rows(terms: Iterable[Floats], exog: Floats, differences: int) -> Floats:
    """All the regressors, one a row, differenced like the series."""
    return np.diff(np.vstack([*terms, exog.T]), differences)


def exog_frame(exog: "Exog | None", index: pd.Index, by_label: bool, when: str) -> pd.DataFrame:
    """The regressors at `index`. pandas objects are matched by label, and may have more rows."""
    if exog is None:
        return pd.DataFrame(index=index)
    labelled = isinstance(exog, pd.Series | pd.DataFrame)
    try:
        frame = pd.DataFrame(exog)
        if any(dtype.kind in "cmM" for dtype in frame.dtypes):
            raise TypeError("it holds dates or complex numbers")
        frame = frame.astype(float)
    except (TypeError, ValueError) as error:
        raise InputError(
            f"exog must be a table of numbers, one column a regressor ({error}). Convert or drop "
            "the other columns.",
            "exog",
        ) from error
    frame.columns = [f"x{c + 1}" if isinstance(c, int) else str(c) for c in frame.columns]
    if labelled and by_label and not frame.index.equals(pd.RangeIndex(len(index))):
        frame = _aligned(frame, index, when)
    elif len(frame) != len(index):
        raise InputError(
            f"exog has {counted(len(frame), 'row')}, and {when} has {len(index):,}. Give one row "
            "for each period.",
            "exog",
        )
    rows, columns = np.nonzero(~np.isfinite(frame.to_numpy()))
    if len(rows):
        raise InputError(
            f"exog has {counted(len(rows), 'missing or infinite value')} in {when}, the first in "
            f"{frame.columns[columns[0]]!r} at {date_label(index[rows[0]], index)}. Fill them in.",
            "exog",
        )
    return frame.set_axis(index)


def require_independent(rows: Floats, names: list[str], differences: int, own: int) -> None:
    """The last `own` rows are the user's regressors."""
    if len(rows) * _OBSERVATIONS_PER_REGRESSOR > rows.shape[1]:
        raise InputError(
            f"{len(rows)} regressors are too many for {rows.shape[1]:,} observations. Keep at most "
            f"{rows.shape[1] // _OBSERVATIONS_PER_REGRESSOR}.",
            "exog" if own else "break_positions",
        )
    sizes = np.linalg.norm(rows, axis=1, keepdims=True)
    factor = np.asarray(np.linalg.qr((rows / np.where(sizes > 0, sizes, 1.0)).T, mode="r"))
    for at in np.flatnonzero(np.abs(np.diag(factor)) < _COLLINEAR)[:1]:
        weights = np.linalg.solve(factor[:at, :at], factor[:at, at])
        others = [repr(names[i]) for i in np.flatnonzero(np.abs(weights) > 1e-6)]
        cause = f"collinear with {listing(others)}" if others else "zero throughout"
        raise InputError(
            f"The regressor {names[at]!r} is {cause}{', once differenced' * bool(differences)}, so "
            "its effect cannot be measured. Drop it.",
            "exog" if at >= len(rows) - own else "break_positions",
        )


def _aligned(frame: pd.DataFrame, index: pd.Index, when: str) -> pd.DataFrame:
    if frame.index.equals(index):
        return frame
    if frame.index.has_duplicates:
        raise InputError("exog has repeated dates. Keep one row for each.", "exog")
    absent = index[~index.isin(frame.index)]
    if len(absent):
        raise InputError(
            f"exog is not aligned with {when}: it lacks {counted(len(absent), 'date')} of "
            f"{len(index):,}, the first being {date_label(absent[0], index)}. Give it those dates, "
            "or pass exog.to_numpy() to match rows by position.",
            "exog",
        )
    return frame.reindex(index)
