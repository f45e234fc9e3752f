"""Regressions of the log periodogram on log frequency: GPH, and its trimmed form."""

import math
from collections.abc import Iterator
from types import MappingProxyType

import numpy as np

from analytics.core.arrays import Floats, Integers, demean
from analytics.core.bandwidth import safe_floor
from analytics.core.spectrum import frequencies, periodogram
from analytics.estimators.method import SHIFTS, Fit, Fits, Method

_EXTRA_EXPONENT = 0.05
_SETTLED = 0.01
_MOST_ROUNDS = 9
_FEWEST_ORDINATES = 3


class LogPeriodogram(Method):
    label = "Log-periodogram (GPH)"
    valid_up_to = 0.75
    takes_logs = True

    def fit(self, x: Floats, m: Integers, ar: int, ma: int) -> Fits:
        first = np.ones((len(x), len(m)), dtype=np.int64)
        return Fits(*_Regressions(x, m).starting_at(first))

    def memory_spectrum(self, fit: Fit) -> Floats:
        return exact_memory_spectrum(fit)


class TrimmedLogPeriodogram(LogPeriodogram):
    """McCloskey and Perron (2013): leave out the frequencies that level shifts would dominate."""

    label = "Trimmed log-periodogram"
    robust_to = SHIFTS
    exponent = 0.8
    valid_up_to = 0.5
    parameters = MappingProxyType({"first_frequency": "Lowest frequency used"})

    def fit(self, x: Floats, m: Integers, ar: int, ma: int) -> Fits:
        n, regressions = x.shape[-1], _Regressions(x, m)
        initial = np.full((len(x), len(m)), _first_trimming(n))
        first, moving = initial, np.ones(initial.shape, dtype=bool)
        d, se = regressions.starting_at(first)
        for _ in range(_MOST_ROUNDS):
            stationary = np.minimum(d, 0.5)
            exponent = (1 - 2 * stationary) / (2 - 2 * stationary) + _EXTRA_EXPONENT
            wanted = np.where(d >= 0.5, 1, np.floor(1 + n**exponent)).astype(np.int64)
            exhausted = m - wanted + 1 < _FEWEST_ORDINATES
            first = np.where(moving, np.where(exhausted, initial, wanted), first)
            previous = d
            d, se = regressions.starting_at(first)
            moving &= ~exhausted & (np.abs(d - previous) >= _SETTLED)
        return Fits(d, se, {"first_frequency": first.astype(float)})

    def fewest_frequencies(self, n: int, ar: int, ma: int) -> tuple[int, str]:
        first = _first_trimming(n)
        return math.ceil(1.5 * first), f"leaves out the lowest {first - 1:,} frequencies"

    def cautions(self, fit: Fit) -> Iterator[str]:
        yield (
            "Trimming removes only part of the bias from level shifts, and the interval ignores "
            "what is left: where there are shifts it is too narrow."
        )
        yield from super().cautions(fit)


def exact_memory_spectrum(fit: Fit) -> Floats:
    """|1 − e^{iλ}|^(−2d), of which λ^(−2d) is the limit at zero."""
    return np.exp(-fit.d * _regressor(len(fit.x), fit.m))


def _first_trimming(n: int) -> int:
    """The lowest frequency of the trimmed estimator's first regression."""
    return safe_floor(1 + n ** (0.5 + _EXTRA_EXPONENT))


def _regressor(n: int, m: int) -> Floats:
    """The log periodogram falls by d for each unit of this."""
    regressor: Floats = 2 * np.log(2 * np.sin(frequencies(n, m) / 2))
    return regressor


class _Regressions:
    """Every regression on a run of frequencies, from cumulative sums."""

    def __init__(self, x: Floats, m: Integers) -> None:
        top = int(m.max())
        response = demean(np.log(np.maximum(periodogram(x, top), np.finfo(float).tiny)))
        regressor = np.broadcast_to(demean(_regressor(x.shape[-1], top)), response.shape)
        terms = np.stack([regressor, response, regressor**2, regressor * response])
        self._sums = np.pad(terms.cumsum(axis=-1), ((0, 0), (0, 0), (1, 0)))
        self._m = m

    def starting_at(self, first: Integers) -> tuple[Floats, Floats]:
        before = np.take_along_axis(self._sums, first[None] - 1, axis=-1)
        x, y, xx, xy = self._sums[..., self._m] - before
        count = self._m - first + 1
        spread = xx - x**2 / count
        return -(xy - x * y / count) / spread, np.pi / np.sqrt(6 * spread)
