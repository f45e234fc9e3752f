"""Least squares at given break positions, in O(n) for every model."""

import numpy as np
from numpy.typing import ArrayLike

from analytics.breaks.plan import MODELS
from analytics.core.arrays import Floats, Integers, kernel

_SLOPE, _SHIFT, _BOTH = (MODELS.index(model) for model in ("slope", "shift", "both"))


def as_rows(x: Floats) -> Floats:
    """The one array type that the kernels are compiled for."""
    return np.require(x.reshape(-1, x.shape[-1]), np.float64, ("C", "W"))


def regress(x: Floats, model: str, positions: ArrayLike) -> tuple[Floats, Floats]:
    """Residuals like x, and each regime's (mean, slope) along the last two axes.

    `positions` ascend along their last axis, and are padded with n where a row has fewer.
    """
    given = np.asarray(positions, dtype=np.int64)
    rows, count = as_rows(x), given.shape[-1]
    edges = np.zeros((*x.shape[:-1], count + 2), dtype=np.int64)
    edges[..., 1:-1], edges[..., -1] = given, x.shape[-1]
    residuals, lines = np.empty_like(rows), np.zeros((len(rows), count + 1, 2))
    _regress(rows, MODELS.index(model), edges.reshape(len(rows), count + 2), residuals, lines)
    return residuals.reshape(x.shape), lines.reshape(*x.shape[:-1], count + 1, 2)


def residuals_at(x: Floats, model: str, positions: ArrayLike = ()) -> Floats:
    return regress(x, model, positions)[0]


def detrend(x: Floats) -> Floats:
    """Residuals from a straight line, still orthogonal to it when x has a large offset."""
    return residuals_at(x - x[..., :1], "slope")


@kernel
def _regress(x: Floats, model: int, edges: Integers, residuals: Floats, lines: Floats) -> None:
    """Fit each regime alone, then tie the lines together as the model asks."""
    for row in range(x.shape[0]):
        line, regimes, pooled_moment, pooled_spread = lines[row], 0, 0.0, 0.0
        while edges[row, regimes] < x.shape[1]:
            values = x[row, edges[row, regimes] : edges[row, regimes + 1]]
            size, total, moment = len(values), 0.0, 0.0
            for t in range(size):
                # Measured from the first value, a large offset costs no digits.
                total += values[t] - values[0]
                moment += (values[t] - values[0]) * (t - (size - 1) / 2)
            spread = size * (size * size - 1.0) / 12
            pooled_moment, pooled_spread = pooled_moment + moment, pooled_spread + spread
            line[regimes, 0] = values[0] + total / size
            if model in (_SLOPE, _BOTH) and size > 1:
                line[regimes, 1] = moment / spread
            regimes += 1
        if model == _SLOPE:
            _join_lines(edges[row], regimes, line)
        for j in range(regimes):
            if model == _SHIFT:
                line[j, 1] = pooled_moment / pooled_spread
            values = x[row, edges[row, j] : edges[row, j + 1]]
            out = residuals[row, edges[row, j] : edges[row, j + 1]]
            mean, slope, middle = line[j, 0], line[j, 1], (len(values) - 1) / 2
            for t in range(len(values)):
                out[t] = (values[t] - mean) - slope * (t - middle)


@kernel
def _join_lines(edges: Integers, regimes: int, line: Floats) -> None:
    """The nearest continuous trend. In its heights at the breaks, the system is tridiagonal."""
    diagonal, beside, height = np.zeros(regimes + 1), np.zeros(regimes + 1), np.zeros(regimes + 1)
    for j in range(regimes):
        size = float(edges[j + 1] - edges[j])
        late, stiffness = (size + 1) / (2 * size), (size * size - 1) / (12 * size)
        diagonal[j] += size * (1 - late) * (1 - late) + stiffness
        beside[j] = size * late * (1 - late) - stiffness
        height[j] += size * ((1 - late) * line[j, 0] - stiffness * line[j, 1])
        factor = beside[j] / diagonal[j]
        diagonal[j + 1] = size * late * late + stiffness - factor * beside[j]
        height[j + 1] = size * (late * line[j, 0] + stiffness * line[j, 1]) - factor * height[j]
    height[regimes] /= diagonal[regimes]
    for j in range(regimes - 1, -1, -1):
        size = float(edges[j + 1] - edges[j])
        height[j] = (height[j] - beside[j] * height[j + 1]) / diagonal[j]
        line[j, 1] = (height[j + 1] - height[j]) / size
        line[j, 0] = height[j] + line[j, 1] * (size + 1) / 2
