"""Finding the best optimum: Whittle's likelihood explores, and the exact one finishes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.fractional import fractional_difference
from analytics.forecasting.arfima.likelihood import Whittle, exact_losses, least_squares
from analytics.forecasting.arfima.newton import STEP, Minimum, minimise
from analytics.forecasting.arfima.process import AR_RADIUS, Orders, largest_root

LOWEST_D, HIGHEST_D = -0.5 + 2 * STEP, 0.5 - 2 * STEP
LARGEST_PARTIAL = 1 - 2 * STEP

# Whittle's d from levels stops near 1 whatever the truth, which is enough to decide to difference.
_HIGHEST_WHITTLE_D = 1.25
# Starts for d, the first AR partial and the first MA partial. d trades against a root near 1 on
# either side, and nearly cancelling roots give an optimum wherever the periodogram has a bump.
_STARTS = (
    (0.2, 0.0, 0.0),
    (-0.3, 0.9, 0.0),
    (0.45, 0.0, 0.7),
    (0.0, 0.95, 0.85),
    (0.4, 0.6, 0.9),
    (0.1, -0.9, -0.8),
    (0.1, -0.8, -0.95),
)
_CYCLE_STARTS = (-0.8, -0.4, 0.0, 0.4, 0.8)
# How far, in log-likelihood, Whittle's ranking of optima and of orders may be from the exact one.
_DOUBT = 3.0
_MOST_RIVALS = 4
_ROUGH, _FINE = 0.02, 1e-5
_SAME_POINT = 0.03
# Up to this length the two likelihoods can differ in shape, and the exact one is cheap.
_SHORT_SERIES = 1000
# What d = −½ must gain in log-likelihood to be kept: a likelihood ratio test at about 5%.
_EDGE_PENALTY = 2.0
# A trade of d for an MA root near 1 is the commoner accident, so it must gain more.
_GAIN_TO_KEEP_LEVELS, _GAIN_TO_DIFFERENCE = 2.0, 5.0


@dataclass(frozen=True, eq=False)
class Optimum:
    orders: Orders
    minimum: Minimum
    n: int

    @property
    def at_lowest_d(self) -> bool:
        return bool(self.minimum.point[0] <= LOWEST_D)

    @property
    def score(self) -> float:
        """Half the BIC. The edge d = −½ is no optimum, only the way to a spurious one below."""
        penalty = self.orders.size * math.log(self.n) / 2 + _EDGE_PENALTY * self.at_lowest_d
        return self.minimum.loss + penalty

    @property
    def nonstationary(self) -> bool:
        """Whether d is ½ or more, where a root that cannot be told from 1 counts as 1."""
        d, ar, ma = self.orders.split(self.minimum.point)
        nearly_one = min(1 - 2 / self.n, AR_RADIUS - 10 * STEP)
        unit = [min(largest_root(part), part.sum()) > nearly_one for part in (ar, -ma)]
        return bool(d + unit[0] - unit[1] >= 0.5)

    @property
    def start(self) -> Floats:
        """The point as a row, clear of d = ½, where the exact likelihood falls without limit."""
        return np.append(min(self.minimum.point[0], 0.49), self.minimum.point[1:])[None]


def explore(y: Floats, regressors: Floats, candidates: Sequence[Orders]) -> list[Optimum]:
    """The distinct optima of Whittle's likelihood at all these orders, best first."""
    lags = max(max(orders.p, orders.q) for orders in candidates)
    whittle = Whittle(_residuals(y, regressors), lags)
    found: list[Optimum] = []
    for orders in candidates:
        box = _box(orders, _HIGHEST_WHITTLE_D)
        minima = minimise(partial(whittle.losses, orders), _starts(orders), *box, 1e-3)
        found += _distinct([Optimum(orders, minimum, len(y)) for minimum in minima])
    return sorted(found, key=lambda optimum: optimum.score)


def needs_differencing(y: Floats, regressors: Floats, explored: Sequence[Optimum]) -> bool:
    """Whether Whittle's d is ½ or more.

    With ARMA terms there is often an optimum on each side of ½. The side of the estimate without
    them then stands, unless the other fits clearly better.
    """
    plain = explore(y, regressors, [Orders(0, 0)])[0].nonstationary
    same, other = (
        min((o.score for o in explored if o.nonstationary == side), default=math.inf)
        for side in (plain, not plain)
    )
    return plain != (same - other > (_GAIN_TO_KEEP_LEVELS if plain else _GAIN_TO_DIFFERENCE))


def finish(y: Floats, regressors: Floats, explored: Sequence[Optimum]) -> Optimum:
    """The exact likelihood's best optimum, from those of Whittle's that could lead to it."""

    def climb(orders: Orders, starts: Floats, tolerance: float) -> Optimum:
        losses = partial(exact_losses, y, regressors, orders)
        minima = minimise(losses, starts, *_box(orders, HIGHEST_D), tolerance)
        return _best([Optimum(orders, minimum, len(y)) for minimum in minima])

    explored = [o for o in explored if not o.nonstationary] or explored
    rivals = [o for o in explored if o.score < explored[0].score + _DOUBT][:_MOST_RIVALS]
    best = rivals[0]
    if len(rivals) > 1:
        best = _best([climb(rival.orders, rival.start, _ROUGH) for rival in rivals])
    if len(y) <= _SHORT_SERIES and best.orders.size > 1:
        others = [o.start for o in explored if o.orders == best.orders and o not in rivals]
        first = best.minimum.point[None] if len(rivals) > 1 else best.start
        best = climb(best.orders, np.vstack([first, *others, _starts(best.orders)[:2]]), _ROUGH)
    return climb(best.orders, best.start if best in rivals else best.minimum.point[None], _FINE)


def _best(optima: Sequence[Optimum]) -> Optimum:
    return min(optima, key=lambda optimum: optimum.score)


def _residuals(y: Floats, regressors: Floats) -> Floats:
    """Least squares is poor when errors are persistent, so it is repeated on filtered data."""
    residuals: Floats = y - least_squares(y, regressors) @ regressors
    if len(regressors) > 1:
        grid = np.linspace(0.0, 1.0, 11)
        d = float(grid[Whittle(residuals, 0).losses(Orders(0, 0), grid[:, None]).argmin()])
        filtered = fractional_difference(np.vstack([y, regressors]), d)
        residuals = y - least_squares(filtered[0], filtered[1:]) @ regressors
    return residuals


def _starts(orders: Orders) -> Floats:
    p, q = orders.p, orders.q
    starts = [
        [d, *[ar, *[0.0] * p][:p], *[ma, *[0.0] * q][:q]]
        for d, ar, ma in _STARTS
        if (p or not ar) and (q or not ma)
    ]
    if min(p, q) >= 2:
        starts += [
            [0.2, cosine, -0.8, *[0.0] * (p - 2), cosine, -0.8, *[0.0] * (q - 2)]
            for cosine in _CYCLE_STARTS
        ]
    return np.array(starts)


def _box(orders: Orders, highest_d: float) -> tuple[Floats, Floats]:
    partials = np.full(orders.size - 1, LARGEST_PARTIAL)
    return np.append(LOWEST_D, -partials), np.append(highest_d, partials)


def _distinct(optima: Sequence[Optimum]) -> list[Optimum]:
    kept: list[Optimum] = []
    for optimum in optima:
        gaps = (np.abs(optimum.minimum.point - other.minimum.point).max() for other in kept)
        if all(gap > _SAME_POINT for gap in gaps):
            kept.append(optimum)
    return kept
