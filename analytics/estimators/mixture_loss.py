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
# Columns of a band, which has a row for each frequency. SHARE sums to one.
POWER, SHARE, LOG_GAIN, SHIFT_SHAPE, COS, COS2 = range(6)
# Layers of the work array that `evaluate` fills; the last holds vectors in its rows.
HESSIAN, INFORMATION, VECTORS = range(3)
GRADIENT, _SCORE, _MEAN, _TILTED, _SLOPE = range(5)


@kernel
def evaluate(point: Floats, free: Integers, band: Floats, work: Floats) -> float:
    """The loss. Fills `work` with derivatives in the parameters `free`, in lower triangles."""
    count, has_arma = len(free), free[-1] >= AR
    work[:] = 0.0
    vectors = work[VECTORS]
    spectrum, shape = np.empty(len(band)), np.empty(len(band))
    total = mean_log = 0.0
    for j in range(len(band)):
        f = math.exp(-2 * point[D] * band[j, LOG_GAIN])
        if has_arma:
            c1, c2 = band[j, COS], band[j, COS2]
            f *= _factor(point[MA], point[MA + 1], c1, c2) / _factor(
                point[AR], point[AR + 1], c1, c2
            )
        g = point[MEMORY] * f + point[NOISE] + point[SHIFTS] * band[j, SHIFT_SHAPE]
        spectrum[j], shape[j] = g, f
        total += band[j, POWER] / g
        mean_log += band[j, SHARE] * math.log(g)

    for j in range(len(band)):
        inverse = 1 / spectrum[j]
        share, tilt = band[j, SHARE], band[j, POWER] * inverse / total
        gap, relative = share - tilt, shape[j] * inverse
        memory = point[MEMORY] * relative
        for a in range(count):
            place, slope = free[a], 0.0  # the slope of log f
            if place == D:
                slope = -2 * band[j, LOG_GAIN]
            elif place >= AR:
                slope, own, cross = _arma_slopes(point, place, band[j, COS], band[j, COS2])
                work[HESSIAN, a, a] += gap * memory * own
                if place % 2:
                    work[HESSIAN, a, a - 1] += gap * memory * cross
            score = memory * slope  # the slope of log g
            if place == MEMORY:
                score = relative
            elif place == NOISE:
                score = inverse
            elif place == SHIFTS:
                score = band[j, SHIFT_SHAPE] * inverse
            vectors[_SLOPE, a], vectors[_SCORE, a] = slope, score
            vectors[_MEAN, a] += share * score
            vectors[_TILTED, a] += tilt * score
            for b in range(a + 1):
                product = score * vectors[_SCORE, b]
                bend = memory * slope * vectors[_SLOPE, b]
                if place == MEMORY or free[b] == MEMORY:
                    bend = relative * (slope + vectors[_SLOPE, b])
                work[INFORMATION, a, b] += share * product
                work[HESSIAN, a, b] += gap * bend + (tilt - gap) * product

    for a in range(count):
        vectors[GRADIENT, a] = vectors[_MEAN, a] - vectors[_TILTED, a]
        for b in range(a + 1):
            work[INFORMATION, a, b] -= vectors[_MEAN, a] * vectors[_MEAN, b]
            work[HESSIAN, a, b] -= vectors[_TILTED, a] * vectors[_TILTED, b]
    return math.log(total) + mean_log if total > 0 else math.inf


@kernel
def _factor(p1: float, p2: float, c1: float, c2: float) -> float:
    """|1 − φ₁e^{iλ} − φ₂e^{2iλ}|², where φ₁ = p1·(1 − p2) and φ₂ = p2."""
    return 1 + p2 * (p2 - 2 * c2) + (1 - p2) ** 2 * p1 * (p1 - 2 * c1)


@kernel
def _arma_slopes(point: Floats, place: int, c1: float, c2: float) -> tuple[float, float, float]:
    """Derivatives of log f in one parameter: first, second, and crossed with the one before."""
    start, sign = (AR, -1.0) if place < MA else (MA, 1.0)
    p1, p2 = point[start], point[start + 1]
    inverse, rest = 1 / _factor(p1, p2, c1, c2), 1 - p2
    first = 2 * rest**2 * (p1 - c1) * inverse
    if place == start:
        return sign * first, sign * (2 * rest**2 * inverse - first**2), 0.0
    inner = p1 * (p1 - 2 * c1)
    second = 2 * (p2 - c2 - rest * inner) * inverse
    own = 2 * (1 + inner) * inverse - second**2
    return sign * second, sign * own, sign * (-4 * rest * (p1 - c1) * inverse - first * second)
