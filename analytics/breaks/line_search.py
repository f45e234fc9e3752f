"""The search for `both`, whose regimes are separate lines (Bai and Perron 2003)."""

import numpy as np

from analytics.breaks.level_search import TIE
from analytics.breaks.plan import BreakPlan
from analytics.breaks.regression import detrend
from analytics.core.arrays import Floats, Integers, kernel

_COARSE_DATES = 1500
_ZOOM = 8


def search_lines(x: Floats, plan: BreakPlan, rss: Floats, positions: Integers) -> None:
    u = detrend(x)
    sums = np.zeros((len(u), 2, plan.n + 1))
    np.cumsum(u, axis=-1, out=sums[:, 0, 1:])
    np.cumsum(u * np.arange(1.0, plan.n + 1), axis=-1, out=sums[:, 1, 1:])
    gains = np.zeros_like(rss)
    dates = np.arange(plan.first, plan.last + 1)
    exact = plan.most if plan.exact(plan.most) else 1
    _search(sums, dates, plan.gap, exact, gains, positions)
    if exact < plan.most:
        for row in range(len(u)):
            _zoom_in(sums[row : row + 1], plan, gains[row], positions[row])
    rss[:] = np.einsum("ij,ij->i", u, u)[:, None] - gains


def coarse_dates(plan: BreakPlan, count: int) -> Integers:
    """About `count` dates, among them the tightest packing, so that every number of breaks fits."""
    stride = -(-(plan.last - plan.first + 1) // count)
    packed = plan.first + plan.gap * np.arange(plan.room)
    return np.union1d(np.arange(plan.first, plan.last, stride), [*packed, plan.last])


def _zoom_in(sums: Floats, plan: BreakPlan, gains: Floats, positions: Integers) -> None:
    """On a very long series: search a grid, then ever finer grids around the breaks found."""
    found_gains, found = gains[None].copy(), positions[None].copy()
    grid = coarse_dates(plan, _COARSE_DATES)
    _search(sums, grid, plan.gap, plan.most, found_gains, found)
    starts = found[0].copy()
    for k in range(2, plan.most + 1):
        breaks, stride = starts[k, :k], int(np.diff(grid).max())
        # The smaller fit stays on offer, so that a further break never fits worse.
        smaller = positions[k - 1, : k - 1]
        standing = [*smaller, *(smaller - plan.gap), *(smaller + plan.gap), plan.first]
        while stride > 1:
            stride = -(-stride // _ZOOM)
            near = breaks[:, None] + stride * np.arange(-5 * _ZOOM, 5 * _ZOOM + 1)
            dates = np.unique(np.clip([*near.ravel(), *standing], plan.first, plan.last))
            _search(sums, dates, plan.gap, k, found_gains, found)
            breaks = found[0, k, :k].copy()
        gains[k], positions[k, :k] = found_gains[0, k], breaks


@kernel
def _explained(size: float, middle: float, total: float, moment: float) -> float:
    """The sum of squares that one regime's line explains, from its Σu and Σtu."""
    tilt, spread = moment - middle * total, size * size - 1
    return (total * total * spread + 12 * tilt * tilt) / (size * spread)


@kernel
def _search(
    sums: Floats, dates: Integers, gap: int, most: int, gains: Floats, positions: Integers
) -> None:
    """The plain recursion over `dates`, for 1..`most` breaks."""
    n, m = sums.shape[2] - 1, len(dates)
    gain, previous = np.empty((most, m)), np.zeros((most, m), np.int64)
    time, total, moment, regime = np.empty(m), np.empty(m), np.empty(m), np.empty(m)
    for row in range(sums.shape[0]):
        eligible = 0
        for i in range(m):
            t = float(dates[i])
            time[i], total[i], moment[i] = t, sums[row, 0, dates[i]], sums[row, 1, dates[i]]
            gain[0, i] = _explained(t, (t + 1) / 2, total[i], moment[i])
            while most > 1 and dates[eligible] <= dates[i] - gap:
                eligible += 1
            for j in range(eligible):
                middle = (t + time[j] + 1) / 2
                regime[j] = _explained(
                    t - time[j], middle, total[i] - total[j], moment[i] - moment[j]
                )
            for k in range(1, most):
                best, bar, before = -np.inf, -np.inf, gain[k - 1]
                for j in range(eligible):
                    if before[j] + regime[j] > bar:
                        best, previous[k, i] = before[j] + regime[j], j
                        bar = best * (1 + TIE)
                gain[k, i] = best
        for i in range(m):
            rest, rest_moment = sums[row, 0, n] - total[i], sums[row, 1, n] - moment[i]
            regime[i] = _explained(n - time[i], (n + time[i] + 1) / 2, rest, rest_moment)
        for k in range(most):
            best, at = -1.0, 0
            for i in range(m):
                if gain[k, i] + regime[i] > best * (1 + TIE):
                    best, at = gain[k, i] + regime[i], i
            gains[row, k + 1] = best
            for j in range(k, -1, -1):
                positions[row, k + 1, j] = dates[at]
                at = previous[j, at]
