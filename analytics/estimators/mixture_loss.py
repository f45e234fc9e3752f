"""The Whittle loss of a spectrum that mixes memory, noise and level shifts, with its derivatives.

The spectrum is memory·f(λ) + noise + shifts/λ², with three weights of which only the ratios
matter. Unlike ratios to the memory term, weights can express "no memory term at all". The AR and
MA factors of f are written in partial autocorrelations, so that a box keeps them stationary.
"""

import math

import numpy as np

from analytics.core.arrays import Floats, Integers, kernel

# Places in a point, which is a vector of parameters.
D, MEMORY, NOISE, SHIFTS, AR, MA, SIZE = 0, 1, 2, 3, 4, 6, 8
# Rows of a band, which has a column for each frequency. SHARE sums to one.
POWER, SHARE, LOG_GAIN, SHIFT_SHAPE, COS, COS2 = range(6)
# Layers of the work array that `evaluate` fills; the last holds vectors in its rows.
HESSIAN, INFORMATION, VECTORS = range(3)
GRADIENT, MEAN_SCORE, _TILTED = range(3)
# Rows of values by frequency: 1/g, f/g, the share of Σ I/g, and slopes of log f and of log g.
_INVERSE, _RELATIVE, _TILT, _SLOPES, _SCORES = 0, 1, 2, 3, 3 + SIZE


@kernel
def evaluate(point: Floats, free: Integers, band: Floats, work: Floats) -> float:
    """The loss. Fills `work` with derivatives in the parameters `free`, in lower triangles."""
    count, width, memory = len(free), band.shape[1], point[MEMORY]
    table = np.empty((_SCORES + count, width))
    total = mean_log = 0.0
    for j in range(width):
        f = math.exp(-2 * point[D] * band[LOG_GAIN, j])
        if free[count - 1] >= AR:
            f *= _factor(point[MA], point[MA + 1], band[COS, j], band[COS2, j])
            f /= _factor(point[AR], point[AR + 1], band[COS, j], band[COS2, j])
        g = memory * f + point[NOISE] + point[SHIFTS] * band[SHIFT_SHAPE, j]
        table[_INVERSE, j], table[_RELATIVE, j] = 1 / g, f / g
        total += band[POWER, j] * table[_INVERSE, j]
        mean_log += band[SHARE, j] * math.log(g)
    for j in range(width):
        table[_TILT, j] = band[POWER, j] * table[_INVERSE, j] / total

    for a in range(count):
        place = free[a]
        start = AR if place < MA else MA
        mean = tilted = own_bend = cross_bend = 0.0
        for j in range(width):
            slope, relative = 0.0, table[_RELATIVE, j]
            if place == MEMORY:
                score = relative
            elif place == NOISE:
                score = table[_INVERSE, j]
            elif place == SHIFTS:
                score = band[SHIFT_SHAPE, j] * table[_INVERSE, j]
            elif place == D:
                slope = -2 * band[LOG_GAIN, j]
                score = memory * relative * slope
            else:
                slope, own, cross = _arma_slopes(
                    place, point[start], point[start + 1], band[COS, j], band[COS2, j]
                )
                score = memory * relative * slope
                weight = (band[SHARE, j] - table[_TILT, j]) * memory * relative
                own_bend, cross_bend = own_bend + weight * own, cross_bend + weight * cross
            table[_SLOPES + a, j], table[_SCORES + a, j] = slope, score
            mean, tilted = mean + band[SHARE, j] * score, tilted + table[_TILT, j] * score
        work[VECTORS, MEAN_SCORE, a], work[VECTORS, _TILTED, a] = mean, tilted
        work[VECTORS, GRADIENT, a] = mean - tilted

        for b in range(a + 1):
            # g is linear in the weights, so it bends only through the shape of f.
            one, other = (b, a) if free[b] == MEMORY else (a, b)
            expected = observed = 0.0
            for j in range(width):
                product = table[_SCORES + a, j] * table[_SCORES + b, j]
                bend = table[_SCORES + one, j] * table[_SLOPES + other, j]
                bend = bend if free[one] != NOISE and free[one] != SHIFTS else 0.0
                gap = band[SHARE, j] - table[_TILT, j]
                expected += band[SHARE, j] * product
                observed += gap * bend + (table[_TILT, j] - gap) * product
            observed += own_bend if b == a else cross_bend if b == a - 1 else 0.0
            work[INFORMATION, a, b] = expected - mean * work[VECTORS, MEAN_SCORE, b]
            work[HESSIAN, a, b] = observed - tilted * work[VECTORS, _TILTED, b]
    return math.log(total) + mean_log if total > 0 else math.inf


@kernel
def _factor(p1: float, p2: float, c1: float, c2: float) -> float:
    """|1 − φ₁e^{iλ} − φ₂e^{2iλ}|², where φ₁ = p1·(1 − p2) and φ₂ = p2."""
    return 1 + p2 * (p2 - 2 * c2) + (1 - p2) ** 2 * p1 * (p1 - 2 * c1)


@kernel
def _arma_slopes(
    place: int, p1: float, p2: float, c1: float, c2: float
) -> tuple[float, float, float]:
    """Derivatives of log f in one parameter: first, second, and crossed with the one before."""
    start, sign = (AR, -1.0) if place < MA else (MA, 1.0)
    inverse, rest = 1 / _factor(p1, p2, c1, c2), 1 - p2
    first = 2 * rest**2 * (p1 - c1) * inverse
    if place == start:
        return sign * first, sign * (2 * rest**2 * inverse - first**2), 0.0
    inner = p1 * (p1 - 2 * c1)
    second = 2 * (p2 - c2 - rest * inner) * inverse
    own = 2 * (1 + inner) * inverse - second**2
    return sign * second, sign * own, sign * (-4 * rest * (p1 - c1) * inverse - first * second)
