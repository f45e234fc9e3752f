"""The random part of a simulated series: drawn once, then given any memory d."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy import fft

from analytics.core.arma import arma_filter
from analytics.core.arrays import Floats
from analytics.core.fractional import fractional_difference
from analytics.simulation.design import Process

LOWEST_D, HIGHEST_D = -2.0, 4.0

# An ARCH(1) variance forgets at least e^−1.27 a step, so nothing is left after this many.
_ARCH_MEMORY = 64
_FORGOTTEN = 1e-6


@dataclass(frozen=True, eq=False)
class Shocks:
    """Draws in rows. A stationary process has presample innovations before its last n."""

    n: int
    process: Process
    innovations: Floats
    level_shifts: Floats | float
    noise: Floats | float

    def series(self, d: float) -> Floats:
        return self.errors(d) + self.process.trend(self.n)

    def errors(self, d: float) -> Floats:
        """The series without its deterministic trend."""
        if self.process.kind == "truncated":
            return self._contaminated(fractional_difference(self._short_run, -d))
        return self._contaminated(self._stationary(d))

    def errors_over(self, d: Floats) -> Floats:
        """`errors` at each d, along a new first axis."""
        if self.process.kind == "truncated":
            return self._contaminated(fractional_difference(self._short_run, -d[:, None]))
        return np.array([self.errors(order) for order in d])

    def _contaminated(self, memory: Floats) -> Floats:
        if self.process.random_shifts or self.process.noise_sd:
            return memory + self.level_shifts + self.noise
        return memory

    @cached_property
    def _short_run(self) -> Floats:
        return arma_filter(self.innovations, self.process.ar, self.process.ma)

    @cached_property
    def _short_run_transform(self) -> NDArray[np.complex128]:
        size = self.innovations.shape[-1]
        ma = fft.rfft([1.0, *self.process.ma], size)
        ar = fft.rfft([1.0, *np.negative(self.process.ar)], size)
        return np.asarray(fft.rfft(self.innovations) * (ma / ar))

    def _stationary(self, d: float) -> Floats:
        size = self.innovations.shape[-1]
        sums = math.floor(d + 0.5)
        circle = fft.irfft(self._short_run_transform * _stationary_filter(d - sums, size), size)
        if sums < 0:
            return np.ascontiguousarray(np.diff(circle, -sums)[:, -self.n :])
        return fractional_difference(np.ascontiguousarray(circle[:, -self.n :]), -sums)


def draw_shocks(rng: np.random.Generator, n: int, process: Process, count: int) -> Shocks:
    innovations = _innovations(rng, process, count, innovation_count(n, process))
    if process.variance_breaks:
        innovations[:, -n:] *= process.innovation_sd(n)
    shifts: Floats | float = 0.0
    if process.random_shifts:
        jumps = rng.random((count, n)) < process.random_shifts / n
        shifts = np.cumsum(jumps * rng.normal(0, process.shift_sd, (count, n)), axis=-1)
    noise = rng.normal(0, process.noise_sd, (count, n)) if process.noise_sd else 0.0
    return Shocks(n, process, innovations, shifts, noise)


def innovation_count(n: int, process: Process) -> int:
    """Innovations behind one series: for a stationary one, a circle of twice its ARMA's reach."""
    if process.kind == "truncated":
        return n
    root = process.ar_root
    reach = math.ceil(math.log(_FORGOTTEN) / math.log(root)) if root > 0 else 0
    reach += len(process.ar) + len(process.ma) + round(-LOWEST_D)
    return 2 * int(fft.next_fast_len(n + reach, real=True))


def _innovations(rng: np.random.Generator, process: Process, count: int, n: int) -> Floats:
    if process.innovations == "t":
        freedom = process.degrees_of_freedom
        return rng.standard_t(freedom, (count, n)) * math.sqrt(1 - 2 / freedom)
    if process.innovations == "arch":
        return arch_filter(rng.standard_normal((count, n + _ARCH_MEMORY)), process.arch)
    return rng.standard_normal((count, n))


def arch_filter(z: Floats, coefficient: float) -> Floats:
    """ARCH(1) innovations of variance 1, without the first values, which only warm it up.

    The variance is linear in its own lag, so doubling the lag replaces a loop over time.
    """
    carried = coefficient * np.roll(z, 1, axis=-1) ** 2
    variance = np.full(z.shape, 1 - coefficient)
    lag = 1
    while lag < _ARCH_MEMORY:
        variance[..., lag:] += carried[..., lag:] * variance[..., :-lag]
        carried[..., lag:] = carried[..., lag:] * carried[..., :-lag]
        lag *= 2
    return np.ascontiguousarray((z * np.sqrt(variance))[..., _ARCH_MEMORY:])


def _stationary_filter(d: float, size: int) -> NDArray[np.complex128]:
    """A circular filter whose output has exactly the autocovariances of fractional noise.

    It is a square root of the circulant embedding (Davies and Harte 1987). Taking the root of
    minimum phase makes it run forwards in time, which matters when the shocks are not Gaussian.
    """
    half = size // 2
    lags = np.arange(1.0, half + 1)
    variance = math.gamma(1 - 2 * d) / math.gamma(1 - d) ** 2
    covariances = variance * np.concatenate([[1.0], np.cumprod((lags - 1 + d) / (lags - d))])
    spectrum = np.maximum(fft.dct(covariances, type=1), np.finfo(float).eps)
    cepstrum = fft.irfft(np.log(spectrum), size)[: half + 1]
    cepstrum[[0, half]] /= 2
    return np.asarray(np.exp(fft.rfft(cepstrum, size)))
