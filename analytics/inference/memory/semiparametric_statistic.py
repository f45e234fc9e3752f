"""The semiparametric statistic on the lowest m frequencies (Iacone, Nielsen and Taylor 2021)."""

import numpy as np

from analytics.core.arrays import Floats, Integers, demean
from analytics.core.bandwidth import MIN_BANDWIDTH, largest_bandwidth, power_bandwidth, safe_floor
from analytics.core.fractional import fractional_difference
from analytics.core.spectrum import centred_log_ranks, periodogram
from analytics.inference.long_run_variance import lag_one_correlation

STANDARD_EXPONENTS = (0.5, 0.55, 0.6, 0.65)


def band_statistics(power: Floats, delta0: float | Floats, bandwidths: Integers) -> Floats:
    """t from periodograms, at each bandwidth along the last axis of `bandwidths`.

    Cumulative sums serve every bandwidth at once. An array of `delta0` broadcasts against the
    periodograms' other axes, and each periodogram may have bandwidths of its own.
    """
    logs = np.log(np.arange(1.0, bandwidths.max() + 1))
    weighted = power[..., : len(logs)] * np.exp(2 * np.asarray(delta0)[..., None] * logs)
    last = np.broadcast_to(bandwidths - 1, (*weighted.shape[:-1], bandwidths.shape[-1]))
    total = np.take_along_axis(np.cumsum(weighted, axis=-1), last, axis=-1)
    tilted = np.take_along_axis(np.cumsum(weighted * logs, axis=-1), last, axis=-1)
    statistics: Floats = np.sqrt(bandwidths) * (
        np.cumsum(logs)[bandwidths - 1] / bandwidths - tilted / total
    )
    return statistics


def standard_bandwidths(n: int) -> Integers:
    return np.array([power_bandwidth(n, exponent) for exponent in STANDARD_EXPONENTS])


def mean_statistics(u: Floats, delta0: float | Floats) -> Floats:
    """The mean of t over the standard bandwidths, so that none can be picked after the fact."""
    bandwidths = standard_bandwidths(u.shape[-1])
    each = band_statistics(periodogram(u, int(bandwidths.max())), delta0, bandwidths)
    means: Floats = each.mean(axis=-1)
    return means


def mean_statistic_sd(n: int) -> float:
    """Its standard deviation under the null, as a weighted sum of independent ordinates."""
    bandwidths = standard_bandwidths(n)
    weights = np.zeros(bandwidths.max())
    for m in bandwidths:
        weights[:m] += centred_log_ranks(m) / np.sqrt(m) / len(bandwidths)
    return float(np.linalg.norm(weights))


def automatic_bandwidths(u: Floats, delta0: float | Floats) -> Integers:
    eta = demean(fractional_difference(u, delta0))
    return bandwidth_rule(u.shape[-1], lag_one_correlation(eta))


def bandwidth_rule(n: int, phi: float | Floats) -> Integers:
    """The best bandwidth for an AR(1) with lag-one autocorrelation φ, held within bounds."""
    fewest = max(safe_floor(0.06 * n**0.8), MIN_BANDWIDTH)
    most = min(safe_floor(1.2 * n**0.8), largest_bandwidth(n))
    flatness = ((1 - phi) ** 2 / np.maximum(np.abs(phi), 1e-12)) ** 0.4
    return np.asarray(np.clip((3 * n / (4 * np.pi)) ** 0.8 * flatness, fewest, most), np.int64)
