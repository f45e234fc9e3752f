"""The local Whittle estimator, and its fully extended and tapered forms.

The loss, log mean(λ_j^{2d} I_j) − 2d·mean(log λ_j), is convex in d, so a root of its slope is the
global minimum.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import fft

from analytics.core.arrays import Floats, Integers
from analytics.core.spectrum import centred_log_ranks, frequencies, periodogram
from analytics.estimators.method import TRENDING, Fit, Fits, Whittle

WIDEST_RANGE = (-1.0, 2.2)

_TOLERANCE = 1e-6  # on a Newton step, whose square is then the error
_MOST_STEPS = 60


@dataclass(frozen=True, eq=False)
class WhittleFit:
    """`level` is mean(λ_j^{2d} I_j), the height of the spectrum once memory is taken out."""

    d: Floats
    level: Floats
    loss: Floats


@dataclass(frozen=True, eq=False)
class ExtendedFit(WhittleFit):
    """`differenced` is true where the branch above d = 0.5 won."""

    differenced: NDArray[np.bool_]


class LocalWhittle(Whittle):
    label = "Local Whittle"
    low, high = WIDEST_RANGE
    valid_up_to = 0.75

    def fit(self, x: Floats, m: Integers, ar: int, ma: int) -> Fits:
        found = local_whittle(x[:, None], m)
        return whittle_fits(found.d, m, loss=found.loss)

    def losses(self, fit: Fit, d: Floats) -> Floats:
        return whittle_loss(self.ordinates(fit), self.frequencies(fit), d)


class FullyExtendedWhittle(Whittle):
    label = "Fully extended Whittle"
    robust_to = TRENDING
    low, high = -0.5, 1.5
    least_detrend = skipped = 1

    def fit(self, x: Floats, m: Integers, ar: int, ma: int) -> Fits:
        found = fully_extended(x[:, None], m)
        return whittle_fits(found.d, m, loss=found.loss)

    def losses(self, fit: Fit, d: Floats) -> Floats:
        grid, branches = self.frequencies(fit), extended_periodograms(fit.x, fit.m)
        lower, upper = (whittle_loss(power, grid, d) for power in branches)
        return np.where(d == 0.5, np.minimum(lower, upper), np.where(d > 0.5, upper, lower))

    def ordinates(self, fit: Fit) -> Floats:
        return extended_periodograms(fit.x, fit.m)[fit.d > 0.5]


def whittle_fits(d: Floats, m: Integers, **details: Floats) -> Fits:
    return Fits(d, np.broadcast_to(whittle_se(m), d.shape), details)


def local_whittle(x: Floats, m: int | Integers) -> WhittleFit:
    """Along the last axis. An array of bandwidths broadcasts against the other axes."""
    top = int(np.max(m))
    return minimise_whittle(periodogram(x, top), frequencies(x.shape[-1], top), m, *WIDEST_RANGE)


def fully_extended(u: Floats, m: int | Integers) -> ExtendedFit:
    """Abadir, Distaso and Giraitis' estimator, on detrended values u_0..u_n."""
    top = int(np.max(m))
    grid = frequencies(u.shape[-1] - 1, top)
    levels, differences = extended_periodograms(u, top)
    lower = minimise_whittle(levels, grid, m, -0.5, 0.5)
    upper = minimise_whittle(differences, grid, m, 0.5, 1.5)
    differenced = np.asarray(upper.loss < lower.loss)
    return ExtendedFit(
        np.where(differenced, upper.d, lower.d),
        np.where(differenced, upper.level, lower.level),
        np.minimum(upper.loss, lower.loss),
        differenced,
    )


def extended_periodograms(u: Floats, m: int) -> tuple[Floats, Floats]:
    """What stands for the spectrum of u_0..u_n up to d = 0.5, and above it."""
    gain = (2 * np.sin(frequencies(u.shape[-1] - 1, m) / 2)) ** 2
    return periodogram(u[..., 1:], m), periodogram(np.diff(u), m) / gain


def tapered_whittle(x: Floats, m: int | Integers) -> Floats:
    """Hurvich and Chen's (2000) estimate of d, which a linear trend does not affect."""
    top, n = int(np.max(m)), x.shape[-1] - 1
    # Their taper makes each ordinate a difference of two neighbours in the plain transform.
    plain = fft.fft(np.diff(x))[..., 1 : top + 2]
    power = np.abs(plain[..., :-1] - np.exp(-1j * np.pi / n) * plain[..., 1:]) ** 2
    low, high = WIDEST_RANGE
    return minimise_whittle(power, frequencies(n, top) + np.pi / n, m, low - 1, high - 1).d + 1


def whittle_se(m: int | Integers) -> Floats:
    """1/(2√Σν²): the textbook 1/(2√m) is its limit, and too small at usual bandwidths."""
    logs, last = centred_log_ranks(int(np.max(m))), np.asarray(m) - 1
    se: Floats = 0.5 / np.sqrt(np.cumsum(logs**2)[last] - np.cumsum(logs)[last] ** 2 / m)
    return se


def whittle_loss(power: Floats, grid: Floats, d: Floats) -> Floats:
    """The loss of one periodogram at each d."""
    logs = np.log(grid)
    loss: Floats = np.log(np.exp(2 * np.outer(d, logs - logs.mean())) @ power / len(grid))
    return loss


def minimise_whittle(
    power: Floats, grid: Floats, m: int | Integers, low: float, high: float
) -> WhittleFit:
    """Newton's method, inside a bracket, on the first m ordinates at the frequencies `grid`."""
    shape = np.broadcast_shapes(power.shape[:-1], np.shape(m))
    counts = np.broadcast_to(m, shape).ravel()
    power = np.broadcast_to(power, (*shape, len(grid))).reshape(-1, len(grid))
    if np.ndim(m):
        power = power * (np.arange(len(grid)) < counts[:, None])
    logs = 2 * np.log(grid)
    centre = np.cumsum(logs)[counts - 1] / counts
    d = _find_root(power, logs, centre, low, high)
    level = np.einsum("ij,ij->i", power, np.exp(d[:, None] * logs)) / counts
    loss = np.log(level) - d * centre
    return WhittleFit(d.reshape(shape), level.reshape(shape), loss.reshape(shape))


def _find_root(power: Floats, logs: Floats, centre: Floats, low: float, high: float) -> Floats:
    d = np.full(len(power), (low + high) / 2)
    # The bracket starts outside the range, so that a step may land on a bound and stop there.
    below, above = np.full_like(d, low - 1), np.full_like(d, high + 1)
    rows, squares = np.arange(len(d)), logs**2
    for step in range(_MOST_STEPS):
        here = d[rows]
        # Every row starts from the same d.
        weights = np.exp((here[:, None] if step else here[0]) * logs) * power
        total = weights.sum(axis=1)
        mean = np.einsum("ij,j->i", weights, logs) / total
        curvature = np.maximum(np.einsum("ij,j->i", weights, squares) / total - mean**2, 1e-12)
        slope = mean - centre
        below, above = np.where(slope < 0, here, below), np.where(slope > 0, here, above)
        target = np.clip(here - np.clip(slope / curvature, -0.5, 0.5), low, high)
        moving = np.abs(target - here) > _TOLERANCE
        outside = moving & ((target <= below) | (target >= above))
        d[rows] = np.where(outside, (below + above) / 2, target)
        if not moving.any():
            break
        if not moving.all():
            rows, power, centre = rows[moving], power[moving], centre[moving]
            below, above = below[moving], above[moving]
    return d
