"""Series on which no estimate of d would mean anything."""

import numpy as np

from analytics.core.arrays import Floats, Integers
from analytics.core.checks import check_count
from analytics.core.errors import InputError
from analytics.core.sample import require_noise
from analytics.core.spectrum import periodogram
from analytics.estimators.batch import remove_trend, transform_length
from analytics.estimators.methods import METHODS

MAX_DETREND = 3

_MOST_CLEAN_JUMPS = 10
_EMPTY = 1e-24  # the share of the power that rounding alone leaves at a frequency


def check_detrend(detrend: object) -> int:
    return check_count(detrend, "detrend", 0, MAX_DETREND)


def checked_residuals(values: Floats, method: str, m: Integers | int, detrend: int) -> Floats:
    """The detrended series, if it has random variation at the frequencies in use."""
    _require_more_than_steps(values)
    residuals = remove_trend(values, method, detrend)
    require_noise(residuals, values)
    power = periodogram(residuals[-transform_length(method, len(values)) :])
    empty = power <= _EMPTY * np.mean(residuals**2)
    # A regression takes the log of every ordinate; a likelihood needs only some to be there.
    if empty[: np.min(m)].all() or (METHODS[method].takes_logs and empty[: np.max(m)].any()):
        raise InputError(
            f"The periodogram is zero at frequency number {np.argmax(empty) + 1:,}, as it is for a "
            "pattern that repeats exactly, so its slope is not defined. Use a series with random "
            "variation, or a Whittle estimator with a wider bandwidth.",
            "data",
        )
    return residuals


def _require_more_than_steps(values: Floats) -> None:
    """An exact line with a few jumps or kinks leaves only rounding in its other differences."""
    for order in (1, 2):
        changes = np.diff(values, order)
        middle, ordinary = (
            len(changes) // 2,
            len(changes) - min(_MOST_CLEAN_JUMPS, len(values) // 20),
        )
        departures = np.abs(changes - np.partition(changes, middle)[middle])
        require_noise(np.partition(departures, ordinary - 1)[:ordinary], values, "A simple trend")
