"""Whether seasons, a cycle or outliers would move what a method finds in its own residuals."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.outliers import disturbance_warnings
from analytics.core.sample import Sample
from analytics.core.spectrum import periodogram
from analytics.core.words import short

_FALSE_ALARMS = 0.001
_NEIGHBOURS = 10
_FEWEST_CYCLES = 6


def series_warnings(
    sample: Sample, residuals: Floats, m: int | Sequence[int] | None = None
) -> tuple[str, ...]:
    """`residuals` are in levels, and `m` is the bandwidths in use: by default, every frequency.

    The series itself would not do, since beside a trend or a break that is left in, little moves d.
    """
    given = [] if m is None else sorted(np.ravel(m).tolist())
    bands = [given[0], given[len(given) // 2], given[-1]] if given else None
    if named := disturbance_warnings(replace(sample, values=residuals), bands):
        return named
    period = seasonal_period(residuals)
    if period is None or (bands and sample.n / period > bands[-1] + 1):
        return ()
    length = short(period, 2) if period < 100 else f"{period:,.0f}"
    return (
        f"The periodogram has a strong seasonal peak: a cycle of about {length} observations. The "
        "method does not model it, and it can distort this result. Use a seasonally adjusted "
        "series if there is one.",
    )


def seasonal_period(x: Floats) -> float | None:
    """The longest cycle whose periodogram towers over its neighbours on both sides, if any."""
    n = len(x)
    power = periodogram(x)
    if n % 2 == 0:  # a cycle of two observations shows only at the very last frequency
        power = np.append(power, (x[::2].sum() - x[1::2].sum()) ** 2 / (4 * np.pi * n))
    # Summed window by window: a running total would lose a wandering series' high frequencies.
    padded = np.pad(power, _NEIGHBOURS + 1, mode="reflect")
    means = np.convolve(padded, np.full(_NEIGHBOURS, 1 / _NEIGHBOURS), "valid")
    # Each side leaves out the nearest frequency, into which the peak itself leaks.
    below, above = means[: len(power)], means[_NEIGHBOURS + 3 :]
    # An exponential ordinate beats this multiple of the mean of 20 others only by false alarm.
    multiple = 2 * _NEIGHBOURS * ((len(power) / _FALSE_ALARMS) ** (0.5 / _NEIGHBOURS) - 1)
    of_changes = power * np.arange(1.0, len(power) + 1) ** 2
    large = (power > power.mean()) | (of_changes > of_changes.mean())
    peaks = large & (power > multiple * np.maximum(below, above))
    peaks[: _FEWEST_CYCLES - 1] = False
    if not peaks.any():
        return None
    first = int(peaks.argmax())
    return n / (first + 1 + int(power[first : first + 3].argmax()))
