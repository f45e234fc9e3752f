"""The exact local Whittle estimator and its two-step form.

The transform of Δ^d y is smooth in d. It is computed at a few Chebyshev points of 0 < d < 1, moved
to the other unit intervals by an identity, and interpolated. Every d and every bandwidth then
share one small set of FFTs.
"""

from collections.abc import Callable
from types import MappingProxyType

import numpy as np
from numpy.polynomial import chebyshev

from analytics.core.arrays import Floats, Integers, demean
from analytics.core.fractional import causal_filter, fractional_weights
from analytics.core.spectrum import frequencies
from analytics.estimators.local_whittle import WIDEST_RANGE, tapered_whittle, whittle_fits
from analytics.estimators.low_transform import Complexes, low_transform
from analytics.estimators.method import TRENDING, Fit, Fits, Method, Whittle

_POINTS = 18  # leaves an error of about 1e-11 in the loss, up to a million observations
_LOWEST_ORDER = -1
_CHEBYSHEV = chebyshev.chebpts1(_POINTS)
_TO_SERIES = np.linalg.inv(chebyshev.chebvander(_CHEBYSHEV, _POINTS - 1))
_GRID = np.linspace(*WIDEST_RANGE, 129)
_STEP = _GRID[1] - _GRID[0]
_GOLDEN = (np.sqrt(5) - 1) / 2
_GOLDEN_STEPS = 26  # narrows two steps of the grid to 2e-7
_VALUES_AT_ONCE = 1_000_000
_STEP_TWO_WIDTH = 2.576


class ExactLoss:
    """The loss of each row of `x`, at any d and any bandwidth up to `top`."""

    def __init__(self, x: Floats, top: int, two_step: bool) -> None:
        n, x = x.shape[-1], demean(x)
        self._n, self._top, self._starts = n, top, x[:, :1]
        self._mean_logs = np.cumsum(np.log(frequencies(n, top))) / np.arange(1, top + 1)
        # Over a unit of d the transform changes by a factor of up to n; scaling halves that span.
        self._rate = np.log(n) / 2
        data, constant, lowest = [], [], low_transform(n, top)
        points = (_CHEBYSHEV + 1) / 2
        for part in np.array_split(points, min(_POINTS, 1 + _POINTS * x.size // _VALUES_AT_ONCE)):
            weights = fractional_weights(part, n) * np.exp(self._rate * part)[:, None]
            data.append(_transforms(causal_filter(x[:, None], weights), lowest))
            if two_step:
                constant.append(_transforms(weights.cumsum(axis=-1), lowest))
        self._data = np.concatenate(data, axis=-2).reshape(len(x), -1, 2 * top)
        self._constant = (
            np.concatenate(constant, axis=-2).reshape(-1, 2 * top) if two_step else None
        )

    def paired(self, d: Floats, m: Integers) -> Floats:
        """At d of shape (rows, bandwidths), each with its own bandwidth."""
        inside = np.arange(2 * self._top) < 2 * m[:, None]
        return self._loss(np.einsum("rbj,bj->rb", self._squares(d), inside), d, m)

    def crossed(self, d: Floats, m: Integers) -> Floats:
        """At every bandwidth and every d: shape (rows, bandwidths, values of d)."""
        rows = len(self._data)
        parts = np.array_split(d, min(len(d), 1 + rows * len(d) * self._top // _VALUES_AT_ONCE))
        sums = [self._squares(part[None]).cumsum(axis=-1)[..., 2 * m - 1] for part in parts]
        return self._loss(np.concatenate(sums, axis=1).swapaxes(1, 2), d, m[:, None])

    def _loss(self, sums: Floats, d: Floats, m: Integers) -> Floats:
        loss: Floats = np.log(sums / (2 * np.pi * self._n * m)) - 2 * d * self._mean_logs[m - 1]
        return loss

    def _squares(self, d: Floats) -> Floats:
        """Squared real and imaginary parts of the transform of Δ^d y, interleaved."""
        order = np.floor(d)[..., None]
        fraction = d[..., None] - order
        within = np.cos(np.arange(_POINTS) * np.arccos(2 * fraction - 1)) @ _TO_SERIES
        within *= np.exp(-self._rate * fraction)
        first, last = int(order.min()), int(order.max())
        orders = np.arange(first, last + 1)
        basis = ((order == orders)[..., None] * within[..., None, :]).reshape(*d.shape, -1)
        used = slice((first - _LOWEST_ORDER) * _POINTS, (last + 1 - _LOWEST_ORDER) * _POINTS)
        transform = basis @ self._data[:, used]
        if self._constant is not None and d.max() > 0.5:
            weight_on_start = (1 - np.cos(4 * np.pi * np.clip(d, 0.5, 0.75))) / 2
            transform -= (self._starts * weight_on_start)[..., None] * (
                basis @ self._constant[used]
            )
        squares: Floats = np.square(transform, out=transform)
        return squares


class ExactWhittle(Whittle):
    label = "Exact local Whittle"
    robust_to = TRENDING
    low, high = WIDEST_RANGE
    valid_up_to = 1.0

    def fit(self, x: Floats, m: Integers, ar: int, ma: int) -> Fits:
        low, high = (np.full((len(x), len(m)), end) for end in WIDEST_RANGE)
        d, loss = _global_minimum(ExactLoss(x, int(m.max()), two_step=False), m, low, high)
        return whittle_fits(d, m, loss=loss)

    def losses(self, fit: Fit, d: Floats) -> Floats:
        return _losses(fit, d, two_step=False)


class TwoStepWhittle(Method):
    """Shimotsu (2010): the minimum near a tapered first estimate, with the level left unknown."""

    label = "Two-step exact Whittle"
    robust_to = TRENDING
    low, high = WIDEST_RANGE
    parameters = MappingProxyType({"first_step": "First-step d"})

    def fit(self, x: Floats, m: Integers, ar: int, ma: int) -> Fits:
        first = tapered_whittle(x[:, None], m)
        reach = _STEP_TWO_WIDTH * _tapered_se(x.shape[-1], m)
        low, high = np.clip(first - reach, *WIDEST_RANGE), np.clip(first + reach, *WIDEST_RANGE)
        # Up to d = 0.5 the level is the mean, as in the one-step loss, which costs half as much.
        exact = ExactLoss(x, int(m.max()), two_step=bool(high.max() + _STEP > 0.5))
        d, loss = _global_minimum(exact, m, low, high)
        return whittle_fits(d, m, loss=loss, first_step=first, low=low, high=high)

    def likelihood_ratios(self, fit: Fit, d: Floats) -> Floats:
        """They can be negative: by design, the search may pass over a lower minimum."""
        return 2 * fit.m * (_losses(fit, d, two_step=True) - fit.details["loss"])


def _losses(fit: Fit, d: Floats, *, two_step: bool) -> Floats:
    losses: Floats = ExactLoss(fit.x[None], fit.m, two_step).crossed(d, np.array([fit.m]))[0, 0]
    return losses


def _tapered_se(n: int, m: Integers) -> Floats:
    """Hurvich and Chen's finite-sample form of √(1.5/4m)."""
    logs = demean(np.log(np.sin(np.pi * (np.arange(m.max()) + 1.5) / (n - 1))))
    spread = np.cumsum(logs**2)[m - 1] - np.cumsum(logs)[m - 1] ** 2 / m
    se: Floats = np.sqrt(1.5 / (4 * spread))
    return se


def _transforms(z: Floats, lowest: Callable[[Floats], Complexes]) -> Floats:
    """The transforms of Δ^k z for k from −1 to 2, along a new third-last axis, as real pairs.

    At a Fourier frequency, differencing multiplies by 1 − e^{−iλ} and adds the last value.
    """
    plain = lowest(z)
    gain = -np.expm1(-1j * frequencies(z.shape[-1], plain.shape[-1]))
    summed = (plain - z.sum(axis=-1, keepdims=True)) / gain
    once = gain * plain + z[..., -1:]
    twice = gain * once + (z[..., -1:] - z[..., -2:-1])
    stacked: Complexes = np.stack([summed, plain, once, twice], axis=-3)
    return stacked.view(np.float64)


def _global_minimum(
    loss: ExactLoss, m: Integers, low: Floats, high: Floats
) -> tuple[Floats, Floats]:
    """Refine every local minimum of a grid, since the loss is not convex, and keep the lowest."""
    allowed = (low[..., None] - _STEP < _GRID) & (high[..., None] + _STEP > _GRID)
    wanted, values = allowed.any(axis=(0, 1)), np.empty(allowed.shape)
    values[..., wanted] = loss.crossed(_GRID[wanted], m)
    values[~allowed] = np.inf
    padded = np.pad(values, ((0, 0), (0, 0), (1, 1)), constant_values=np.inf)
    dips = allowed & (values <= padded[..., :-2]) & (values <= padded[..., 2:])
    ranked = np.argsort(np.where(dips, values, np.inf), axis=-1)
    counts = dips.sum(axis=-1)
    best, lowest = low.copy(), np.full(low.shape, np.inf)
    for rank in range(counts.max()):
        centre = _GRID[np.where(rank < counts, ranked[..., rank], ranked[..., 0])]
        left, right = np.clip(centre - _STEP, low, high), np.clip(centre + _STEP, low, high)
        for d in (left, right, _golden_section(loss, m, left, right)):
            value = loss.paired(d, m)
            best, lowest = np.where(value < lowest, d, best), np.minimum(value, lowest)
    return best, lowest


def _golden_section(loss: ExactLoss, m: Integers, left: Floats, right: Floats) -> Floats:
    # `kept` is always the best point so far, and nearer to `right`; the ends swap to keep it so.
    kept: Floats = left + _GOLDEN * (right - left)
    lowest = loss.paired(kept, m)
    for _ in range(_GOLDEN_STEPS):
        trial = left + _GOLDEN * (kept - left)
        value = loss.paired(trial, m)
        better = value < lowest
        left, right = np.where(better, left, right), np.where(better, kept, trial)
        kept, lowest = np.where(better, trial, kept), np.minimum(value, lowest)
    return kept
