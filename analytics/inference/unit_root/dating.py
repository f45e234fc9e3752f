"""Two ways to keep a misdated break from spoiling a unit root test (Kim and Perron's, as used by
Chang and Perron 2017): a dynamic regression that dates it better, and a cut that removes it.
"""

import numpy as np

from analytics.breaks.batch import residuals_at
from analytics.breaks.plan import BreakPlan
from analytics.core.arrays import Floats, Integers

_NO_BREAKS = np.empty(0, dtype=np.int64)


def dynamic_positions(y: Floats, plan: BreakPlan) -> Integers:
    """The least-squares date of y_t on y_{t−1}, the model's terms, a step and a dummy at b + 1.

    The dummy removes one observation and the step frees the means on either side of it, so every
    date's regression comes from running sums of the two sides.
    """
    detrended = residuals_at(y, plan.model, _NO_BREAKS)
    lagged, change = detrended[..., :-1], np.diff(detrended)
    positions = np.arange(plan.first, plan.last + 1)
    before = _moments(lagged, change, positions - 1)
    after = _moments(lagged[..., ::-1], change[..., ::-1], plan.n - positions - 1)
    if plan.model == "level":
        moments = (before + after)[3:]
    elif plan.model == "shift":
        after[1:3] *= -1  # time ran backwards
        moments = _without_time(before + after)
    else:
        moments = _without_time(before) + _without_time(after)
    lag_lag, lag_change, change_change = moments
    rss = change_change - _ratio(lag_change**2, lag_lag)
    return np.asarray(positions[rss.argmin(axis=-1)])


def window_edges(positions: Integers, window: int, n: int) -> tuple[Integers, Integers]:
    """A cut drops observations start + 1..stop, fewer than `window` where it passes an end."""
    start = positions - window // 2
    return np.maximum(start, 0), np.minimum(start + window, n)


def cut_and_join(y: Floats, start: Integers, dropped: int) -> Floats:
    """Drop `dropped` observations after the first `start` of each row, and close the jump."""
    kept = np.arange(y.shape[-1] - dropped)
    later = kept >= start[:, None]
    rows = np.arange(len(y))
    jump = y[rows, start + dropped - 1] - y[rows, np.maximum(start - 1, 0)]
    return np.where(later, y[:, dropped:] - jump[:, None], y[:, : len(kept)])


def _moments(x: Floats, z: Floats, counts: Integers) -> Floats:
    """Centred products tt, tx, tz, xx, xz and zz over the first `counts` values; t is time."""
    t = np.broadcast_to(np.arange(x.shape[-1]) / x.shape[-1], x.shape)
    columns = (t, x, z)
    totals = [_running_sum(column, counts) for column in columns]
    return np.stack(
        [
            _running_sum(columns[i] * columns[j], counts)
            - totals[i] * totals[j] / np.maximum(counts, 1)
            for i in range(3)
            for j in range(i, 3)
        ]
    )


def _running_sum(x: Floats, counts: Integers) -> Floats:
    return np.asarray(np.cumsum(x, axis=-1)[..., counts - 1] * (counts > 0))


def _without_time(moments: Floats) -> Floats:
    tt, tx, tz, xx, xz, zz = moments
    return np.stack([xx - _ratio(tx**2, tt), xz - _ratio(tx * tz, tt), zz - _ratio(tz**2, tt)])


def _ratio(numerator: Floats, denominator: Floats) -> Floats:
    """A regressor that does not vary explains nothing."""
    return np.divide(numerator, denominator, out=np.zeros_like(numerator), where=denominator > 0)
