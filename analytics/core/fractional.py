"""The truncated fractional difference."""

import numpy as np
from scipy import fft

from analytics.core.arrays import Floats


def fractional_weights(d: float | Floats, n: int) -> Floats:
    """The first n coefficients of (1 − L)^d, along a new last axis."""
    order = np.asarray(d, dtype=float)[..., None]
    lags = np.arange(1, n)
    weights = np.ones((*order.shape[:-1], n))
    np.cumprod((lags - 1 - order) / lags, axis=-1, out=weights[..., 1:])
    return weights


def causal_filter(x: Floats, weights: Floats) -> Floats:
    """Convolve along the last axis, with zeros before the sample and no wrapping around."""
    n = x.shape[-1]
    size = fft.next_fast_len(n + weights.shape[-1] - 1, real=True)
    filtered: Floats = fft.irfft(fft.rfft(x, size) * fft.rfft(weights, size), size)[..., :n]
    return filtered


def fractional_difference(x: Floats, d: float | Floats) -> Floats:
    """Δ^d x along the last axis. An array of d broadcasts against the other axes."""
    if np.ndim(d) == 0:
        if d == 0:
            return x
        if d == 1:
            return np.diff(x, axis=-1, prepend=0.0)
        if d == -1:
            return np.cumsum(x, axis=-1)
    return causal_filter(x, fractional_weights(d, x.shape[-1]))
