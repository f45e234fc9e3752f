"""ARMA filters, with a(L) = 1 − Σ ar_i L^i, b(L) = 1 + Σ ma_i L^i and zeros before the sample.

Coefficients lie along a last axis: one set for all the series, or one for each.
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from analytics.core.arrays import Floats, kernel

WHITE_NOISE_SCORE_VARIANCE = np.pi**2 / 6


def arma_filter(x: Floats, ar: ArrayLike = (), ma: ArrayLike = ()) -> Floats:
    """b(L)/a(L) x: from innovations to the process."""
    return _filter(x, _floats(ma), _floats(ar))


def arma_residuals(x: Floats, ar: ArrayLike = (), ma: ArrayLike = ()) -> Floats:
    """a(L)/b(L) x: from the process to its innovations."""
    return _filter(x, -_floats(ar), -_floats(ma))


def is_stationary(ar: ArrayLike) -> NDArray[np.bool_]:
    """Whether every partial autocorrelation is below 1 in size. For invertibility, pass −ma."""
    rest = _floats(ar)
    stationary = np.ones(rest.shape[:-1], dtype=bool)
    while rest.shape[-1]:
        stationary &= np.abs(rest[..., -1]) < 1
        partial = np.where(stationary, rest[..., -1], 0.0)[..., None]
        rest = rest[..., :-1]
        rest = (rest + partial * rest[..., ::-1]) / (1 - partial**2)
    return stationary


def score_variance(ar: ArrayLike = (), ma: ArrayLike = ()) -> Floats:
    """ω² = π²/6 − κ'Φ⁻¹κ: the variance of the score for d, once these terms are estimated.

    An ARMA(p, q) has the ω² of the AR(p + q) with polynomial c = a·b. For that, κ_i is the integral
    of x^(i−1)/c(x) over (0, 1) and Φ⁻¹ has a closed form (Gohberg and Semencul), so no slowly
    converging sum is ever cut short.
    """
    polynomial = _product(_floats(ar), _floats(ma))
    order = polynomial.shape[-1] - 1
    powers = _NODES ** np.arange(order + 1.0)[:, None]
    kappa = (_WEIGHTS / (polynomial @ powers)) @ powers[:order].T
    variance = np.full(polynomial.shape[:-1], WHITE_NOISE_SCORE_VARIANCE)
    for lag in range(order):
        tail = kappa[..., lag:]
        variance -= (polynomial[..., : order - lag] * tail).sum(axis=-1) ** 2
        variance += (polynomial[..., order:lag:-1] * tail).sum(axis=-1) ** 2
    return variance


def _floats(coefficients: ArrayLike) -> Floats:
    return np.atleast_1d(np.asarray(coefficients, dtype=float))


def _product(ar: Floats, ma: Floats) -> Floats:
    """The coefficients of a(L)·b(L), from lag 0."""
    p, q = ar.shape[-1], ma.shape[-1]
    rows = np.broadcast_shapes(ar.shape[:-1], ma.shape[:-1])
    a = np.ones((*rows, p + 1))
    a[..., 1:] = -ar
    product = np.zeros((*rows, p + q + 1))
    product[..., : p + 1] = a
    for lag in range(1, q + 1):
        product[..., lag : lag + p + 1] += ma[..., lag - 1, None] * a
    return product


def _graded_quadrature() -> tuple[Floats, Floats]:
    """Gauss-Legendre on panels that halve towards 1, where a root near the unit circle peaks."""
    points, weights = np.polynomial.legendre.leggauss(8)
    edges = np.append(1 - 0.5 ** np.arange(36.0), 1.0)
    half_widths = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + half_widths * (1 + points)).ravel(), (half_widths * weights).ravel()


_NODES, _WEIGHTS = _graded_quadrature()


def _filter(x: Floats, forward: Floats, feedback: Floats) -> Floats:
    if not (forward.size or feedback.size):
        return x
    rows = np.require(x, float, ["C", "W"]).reshape(-1, x.shape[-1])

    def by_row(coefficients: Floats) -> Floats:
        spread = np.empty((*x.shape[:-1], coefficients.shape[-1]))
        spread[...] = coefficients
        return spread.reshape(len(rows), -1)

    out = np.empty_like(rows)
    _recursion(rows, by_row(forward), by_row(feedback), out)
    return out.reshape(x.shape)


@kernel
def _recursion(x: Floats, forward: Floats, feedback: Floats, out: Floats) -> None:
    """out_t = x_t + Σ forward_i·x_{t−i} + Σ feedback_i·out_{t−i}, row by row."""
    n = x.shape[1]
    for row in range(x.shape[0]):
        source, target = x[row], out[row]
        for t in range(n):
            target[t] = source[t]
        for lag in range(1, forward.shape[1] + 1):
            weight, later = forward[row, lag - 1], target[lag:]
            if weight != 0.0:
                for t in range(n - lag):
                    later[t] += weight * source[t]
        if feedback.shape[1]:
            for t in range(1, n):
                total = target[t]
                for lag in range(min(t, feedback.shape[1]), 0, -1):
                    total += feedback[row, lag - 1] * target[t - lag]
                target[t] = total
