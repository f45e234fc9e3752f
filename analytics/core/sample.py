"""The one place where a user's series becomes checked numbers."""

from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import dataclass
from os import PathLike
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from analytics.core.arrays import Floats
from analytics.core.errors import InputError
from analytics.core.words import counted, date_label

SeriesLike: TypeAlias = "pd.Series | NDArray[Any] | Sequence[float]"

MIN_OBSERVATIONS = 30

# Residuals below this share of the data's size are floating-point rounding, not noise.
_ROUNDING = 1e-13
_MOST_SPIKES = 5
# Beyond these sizes, fourth powers overflow or vanish.
_SMALLEST, _LARGEST = 1e-60, 1e60


@dataclass(frozen=True, eq=False)
class Sample:
    """Finite values with their labels. Data without labels is numbered from 1."""

    values: Floats
    index: pd.Index
    name: str | None = None

    @property
    def n(self) -> int:
        return len(self.values)

    def date(self, position: int) -> Any:
        """The label of a break that has `position` observations before it."""
        return self.index[position - 1]

    def date_text(self, position: int) -> str:
        return date_label(self.date(position), self.index)

    def series(self, values: Floats, name: str | None = None) -> pd.Series:
        """Label values that end where the sample ends, such as its differences."""
        return pd.Series(values, index=self.index[self.n - len(values) :], name=name)


def as_sample(y: SeriesLike, minimum: int = MIN_OBSERVATIONS, *, noisy: bool = True) -> Sample:
    """`noisy=False` admits a series that is constant but for a few values."""
    if isinstance(y, pd.DataFrame) and y.shape[1] == 1:
        y = y.iloc[:, 0]
    values = as_floats(y)
    if len(values) < minimum:
        raise InputError(
            f"The series has {counted(len(values), 'observation')}, and at least {minimum} are "
            "needed. Widen the date range or use a longer series.",
            "data",
        )
    index, name = pd.RangeIndex(1, len(values) + 1), None
    if isinstance(y, pd.Series):
        index, name = y.index, None if y.name is None else str(y.name)
    _require_time_order(index)
    _require_finite(values, index)
    _require_variation(values)
    if noisy and len(values) >= MIN_OBSERVATIONS:
        _require_more_than_spikes(values)
    return Sample(values, index, name)


def rounding_rss(values: Floats, n: int) -> float:
    """The most that rounding alone leaves in the sum of n squared residuals."""
    return float(n * (_ROUNDING * np.abs(values).max()) ** 2)


def require_noise(residuals: Floats, values: Floats, fitted: str = "The fitted trend") -> None:
    """Refuse a fit that leaves only rounding error, on which any statistic is meaningless."""
    if np.vdot(residuals, residuals) <= rounding_rss(values, residuals.size):
        raise InputError(
            f"{fitted} matches the series exactly: it is a line or a step with no noise, so the "
            "residuals are only rounding error. Use a series with random variation.",
            "data",
        )


def as_floats(y: Any) -> Floats:
    _require_series(y)
    try:
        raw = y if isinstance(y, pd.Series) else np.asanyarray(y)
        if raw.dtype.kind in "cmM":
            raise TypeError(f"its values are of type {raw.dtype}")
        if isinstance(raw, pd.Series):
            raw = raw.to_numpy(dtype=float, na_value=np.nan)
        values: Floats = np.array(np.ma.filled(raw.astype(float), np.nan), order="C")
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(
            f"The series must hold real numbers only ({error}). Convert or drop the other values.",
            "data",
        ) from error
    if values.ndim == 2 and values.shape[1] == 1:
        values = values[:, 0].copy()
    if values.ndim != 1:
        raise InputError(f"The data has shape {values.shape}; pass one column of numbers.", "data")
    return values


def _require_series(y: Any) -> None:
    """Name the cure for what is most often passed in place of one."""
    if isinstance(y, str | PathLike):
        cure = "Load it first, with example(name), read_series(path) or pull(symbol)."
    elif isinstance(y, pd.DataFrame) and y.shape[1] > 1:
        cure = f"Pass one column, such as data[{y.columns[-1]!r}], with any dates as its index."
    elif isinstance(y, Mapping | Set | Iterator) or not (np.iterable(y) or hasattr(y, "__array__")):
        cure = "Pass a pandas Series, an array or a list."
        if hasattr(y, "residuals"):
            cure = "Pass the series itself, or this result's .residuals."
    else:
        return
    raise InputError(f"The data is of type {type(y).__name__}, not one series. {cure}", "data")


def _require_time_order(index: pd.Index) -> None:
    if isinstance(index, pd.DatetimeIndex | pd.PeriodIndex) and not index.is_monotonic_increasing:
        raise InputError(
            "The dates are not in time order. Sort them first, with series.sort_index().", "data"
        )


def _require_finite(values: Floats, index: pd.Index) -> None:
    bad = np.flatnonzero(~np.isfinite(values))
    if len(bad):
        raise InputError(
            f"The series has {counted(len(bad), 'missing (NaN) or infinite value')}, the first at "
            f"{date_label(index[bad[0]], index)}. Drop or fill them: prepare() handles missing "
            "values.",
            "data",
        )


def _require_more_than_spikes(values: Floats) -> None:
    usual = np.sort(values[: 2 * _MOST_SPIKES + 1])[_MOST_SPIKES]
    others = np.count_nonzero(values != usual)
    if others <= min(max(len(values) // 20, 2), _MOST_SPIKES):
        raise InputError(
            f"The series is almost constant: {len(values) - others:,} of its {len(values):,} "
            f"values are {usual:g}, and {counted(int(others), 'other')} cannot show how persistent "
            "it is. Choose another column, or a longer date range.",
            "data",
        )


def _require_variation(values: Floats) -> None:
    size = np.abs(values).max()
    if size and not _SMALLEST <= size <= _LARGEST:
        raise InputError(
            f"The values are of size {size:.1e}, too extreme to compute with. Change their units "
            f"so that they lie between {_SMALLEST:g} and {_LARGEST:g}.",
            "data",
        )
    if np.ptp(values) <= _ROUNDING * size:
        raise InputError(
            f"The series is constant (every value is {values[0]:g}), so it has no persistence to "
            "measure. Choose another column, date range or transform.",
            "data",
        )
