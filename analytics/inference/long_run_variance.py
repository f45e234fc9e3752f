"""Long-run variances: the quadratic spectral kernel with Andrews' (1991) AR(1) bandwidth.

Each series lies along the last axis and is taken to have mean zero. One that is shorter than the
axis is padded with zeros, and `sizes` gives its own length.
"""

import numpy as np
from scipy import fft

from analytics.core.arrays import Floats, Integers, kernel

_TINY = 1e-300


def lag_one_correlation(x: Floats) -> Floats:
    rho: Floats = np.vecdot(x[..., 1:], x[..., :-1]) / np.maximum(np.vecdot(x, x), _TINY)
    return rho


def andrews_bandwidth(x: Floats, sizes: Integers | None = None) -> Floats:
    rho, n = lag_one_correlation(x), x.shape[-1] if sizes is None else sizes
    bandwidth: Floats = 1.3221 * (4 * rho**2 / (1 - rho) ** 4 * n) ** 0.2
    return bandwidth


def long_run_variance(
    x: Floats, sizes: Integers | None = None, bandwidth: Floats | None = None
) -> Floats:
    n = x.shape[-1]
    if bandwidth is None:
        bandwidth = andrews_bandwidth(x, sizes)
    length = fft.next_fast_len(2 * n - 1, real=True)
    transform = fft.rfft(x, length)
    products = fft.irfft(transform.real**2 + transform.imag**2, length)
    steps = np.ravel(1.2 * np.pi / np.maximum(bandwidth, 1e-3))
    total = _weighted_sums(products.reshape(-1, length), n, steps).reshape(x.shape[:-1])
    variance: Floats = np.maximum(total / (n if sizes is None else sizes), _TINY)
    return variance


@kernel
def _weighted_sums(products: Floats, n: int, steps: Floats) -> Floats:
    """Σ k(j)·products_j over |j| < n. Rotating by one step is far quicker than sin and cos."""
    totals = np.empty(len(steps))
    for row, step in enumerate(steps):
        turn, angle, total = complex(np.cos(step), np.sin(step)), 1 + 0j, products[row, 0]
        for lag in range(1, n):
            angle *= turn
            inverse = 1 / (step * lag)
            total += 6 * (angle.imag * inverse - angle.real) * inverse**2 * products[row, lag]
        totals[row] = total
    return totals
