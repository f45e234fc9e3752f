"""A quick figure for d, good enough to choose a filter or to tell whether a change matters."""

import numpy as np
from scipy import fft

from analytics.core.arrays import Floats
from analytics.core.bandwidth import power_bandwidth

_NONSTATIONARY = 0.7
_NEWTON_STEPS = 8


def rough_memory(values: Floats, m: int | None = None, differences: int | None = None) -> float:
    """Local Whittle on m frequencies, after as many differences as make it valid."""
    if differences is None:
        differences = differences_needed(values)
    return differences + _local_whittle(np.diff(values, differences), m)


def differences_needed(values: Floats) -> int:
    return int(_local_whittle(values, None) > _NONSTATIONARY)


def _local_whittle(x: Floats, m: int | None) -> float:
    m = m or power_bandwidth(len(x), 0.65)
    size = np.ptp(x)
    power = np.abs(fft.rfft((x - x.mean()) / (size or 1.0))[1 : m + 1]) ** 2
    if len(power) < 2 or not power.any():
        return 0.0
    logs = np.log(np.arange(1.0, len(power) + 1))
    logs -= logs.mean()
    d = 0.0
    for _ in range(_NEWTON_STEPS):
        weights = power * np.exp(2 * d * logs)
        weights /= weights.sum()
        slope = weights @ logs
        curvature = 2 * weights @ (logs - slope) ** 2
        d = min(max(d - min(max(slope / (curvature + 1e-12), -0.5), 0.5), -1.0), 1.5)
    return float(d)
