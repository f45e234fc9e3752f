"""Two published statistics for a change in d, computed as R's memochange 1.1.2 computes them.

Each scans the series forwards and backwards, over the first k values in that direction. Neither
allows for short-run dynamics, steps in the mean or a changing variance.
"""

import math

import numpy as np
from scipy.special import gamma, zeta

from analytics.core.arrays import Floats, Integers, demean
from analytics.core.bandwidth import power_bandwidth, safe_floor
from analytics.core.cache import remembered
from analytics.core.spectrum import frequencies, periodogram
from analytics.inference.changes.noise_filters import difference_gain, frequency_bands
from analytics.inference.changes.persistence_regression import filtered, harmonic_lag

_MOST_DIFFERENCES = 3
_NOISE_D = np.arange(-49, 50) / 100


def scanned_lengths(n: int, trim: float) -> Integers:
    return np.arange(safe_floor(trim * n), math.ceil((1 - trim) * n * (1 - 1e-12)) + 1)


def log_periodogram_d(y: Floats) -> Floats:
    n = y.shape[-1]
    m = power_bandwidth(n, 0.8)
    regressor = demean(np.log(difference_gain(frequencies(n, m))))
    d: Floats = -np.log(np.maximum(periodogram(y, m), 1e-300)) @ regressor / (regressor @ regressor)
    return d


def differences_taken(y: Floats) -> Integers:
    needed = np.ceil(log_periodogram_d(y) - 0.5).astype(np.int64)
    return np.clip(needed, 0, _MOST_DIFFERENCES)


def t_ratios(y: Floats, trim: float, d0: float | None) -> tuple[Floats, Floats, Floats]:
    """Martins and Rodrigues (2014), on stationary rows: d0, and the forward and reverse ratios."""
    d = gaussian_noise_d(y) if d0 is None else np.full(len(y), d0)
    x = filtered(y, d, np.zeros(len(y), dtype=bool), np.zeros((len(y), 0), dtype=np.int64))
    both = np.stack([x, x[:, ::-1]])
    lag, k = harmonic_lag(both), scanned_lengths(y.shape[-1], trim)
    a, b, c = (np.cumsum(p[..., 1:], axis=-1)[..., k - 2] for p in (both * lag, lag**2, both**2))
    forward, reverse = a * np.sqrt((k - 2) / np.maximum(b * c - a**2, 1e-300))
    return d, forward, reverse


def largest_squared_ratio(y: Floats, trim: float, d0: float | None) -> Floats:
    counts, largest = differences_taken(y), np.empty(len(y))
    for count in np.unique(counts):
        rows = counts == count
        _, *ratios = t_ratios(np.diff(y[rows], count), trim, None if d0 is None else d0 - count)
        largest[rows] = np.square(ratios).max(axis=(0, 2))
    return largest


def square_sums(y: Floats, trim: float) -> Floats:
    """Sibbertsen and Kruse (2009), on wandering rows: the forward and reverse K."""
    both, k = np.stack([y - y[:, :1], y[:, ::-1] - y[:, -1:]]), scanned_lengths(y.shape[-1], trim)
    spread = np.cumsum(both**2, axis=-1)[..., k - 1] - np.cumsum(both, axis=-1)[..., k - 1] ** 2 / k
    changes = np.cumsum(np.diff(both) ** 2, axis=-1)[..., k - 2]
    sums: Floats = np.maximum(spread, 1e-150) / (k * np.maximum(changes, 1e-150))
    return sums


def made_to_wander(y: Floats) -> Floats:
    return np.where(log_periodogram_d(y)[:, None] < 0.5, np.cumsum(y, axis=-1), y)


def log_ratio_size(y: Floats, trim: float, cumulate: bool) -> Floats:
    """|log R|, since both a small R and a large one reject."""
    forward, reverse = square_sums(made_to_wander(y) if cumulate else y, trim).min(axis=-1)
    sizes: Floats = np.abs(np.log(forward / reverse))
    return sizes


def gaussian_noise_d(y: Floats) -> Floats:
    """Whittle's estimate for fractional Gaussian noise, less ½, by a parabola through a grid."""
    starts, weights = _noise_weights(y.shape[-1])
    loss = np.log(np.add.reduceat(periodogram(y), starts, axis=-1) @ weights)
    best = np.clip(loss.argmin(axis=-1), 1, len(_NOISE_D) - 2)
    below, at, above = (loss[np.arange(len(y)), best + side] for side in (-1, 0, 1))
    step = np.clip((below - above) / np.maximum(2 * (below - 2 * at + above), 1e-300), -1, 1)
    d: Floats = _NOISE_D[best] + step * (_NOISE_D[1] - _NOISE_D[0])
    return d


@remembered(megabytes=2)
def _noise_weights(n: int) -> tuple[Integers, Floats]:
    """One over the spectrum at each d, scaled as R's longmemo scales it."""
    starts, centres = frequency_bands(n)
    share, power = centres[:, None] / (2 * np.pi), 2 * _NOISE_D + 2
    aliases = (zeta(power, share) + zeta(power, 1 - share)) / (2 * np.pi) ** power
    height = np.cos(np.pi * _NOISE_D) * gamma(power) / (2 * np.pi)
    logs = np.log(height * difference_gain(centres)[:, None] * aliases)
    widths = np.diff(starts, append=len(frequencies(n)))
    return starts, np.exp(2 * widths @ logs / n - logs)
