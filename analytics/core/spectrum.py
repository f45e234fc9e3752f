"""Periodograms and autocorrelations, along the last axis."""

import numpy as np
from scipy import fft

from analytics.core.arrays import Floats, demean
from analytics.core.bandwidth import largest_bandwidth


def frequencies(n: int, m: int | None = None) -> Floats:
    """λ_j = 2πj/n for j = 1..m; by default, every j below n/2."""
    return 2 * np.pi / n * np.arange(1.0, (largest_bandwidth(n) if m is None else m) + 1)


def periodogram(x: Floats, m: int | None = None) -> Floats:
    """I_j at `frequencies(n, m)`. The mean affects none of them, and goes first to save digits."""
    n = x.shape[-1]
    transform = fft.rfft(demean(x))[..., 1 : (largest_bandwidth(n) if m is None else m) + 1]
    power: Floats = (transform.real**2 + transform.imag**2) / (2 * np.pi * n)
    return power


def centred_log_ranks(m: int) -> Floats:
    """ν_j = log j − mean(log 1..log m)."""
    return demean(np.log(np.arange(1.0, m + 1)))


def autocorrelations(x: Floats, lags: int) -> Floats:
    """Sample autocorrelations about the mean, at lags 1..`lags`."""
    size = fft.next_fast_len(x.shape[-1] + lags, real=True)
    covariances = fft.irfft(np.abs(fft.rfft(demean(x), size)) ** 2, size)
    correlations: Floats = covariances[..., 1 : lags + 1] / covariances[..., :1]
    return correlations
