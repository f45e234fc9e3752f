"""d on each side of a change, as Beran and Terrin (1996) describe one."""

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.spectrum import periodogram
from analytics.inference.changes.noise_filters import MA_GRID, difference_gain, frequency_bands

_D = np.arange(-50, 176) / 100
# From here on the levels' periodogram leaks, and that of the differences serves better.
_WANDERING = 0.75


def memory_on_each_side(u: Floats, position: int) -> tuple[float, float]:
    """Whittle's estimates. The sides share one AR or MA term, if BIC asks for it.

    With terms of their own, a side could explain the change by its term and not by its d.
    """
    sides = u[:position], u[position:]
    losses = [_losses(side) for side in sides]
    criterion = np.log(len(u)) * (np.arange(len(losses[0])) > 0)
    for side, loss in zip(sides, losses, strict=True):
        # The restricted likelihood, or else a large AR term would too often stand in for d.
        restricted = loss + np.log(_term_gains(np.zeros(1))) - 2 * _D * np.log(len(side))
        criterion += restricted.min(axis=-1)
    before, after = (float(_D[loss[criterion.argmin()].argmin()]) for loss in losses)
    return before, after


def _losses(side: Floats) -> Floats:
    """Minus twice the log-likelihood, by short-run term and d."""
    losses = _whittle(side, 0)
    if _D[losses[0].argmin()] > _WANDERING:
        losses = _whittle(np.diff(side), 1)
    # A negative d and a positive AR term all but cancel.
    losses[1:, _D < 0] = np.inf
    return losses


def _whittle(x: Floats, differences: int) -> Floats:
    starts, grid = frequency_bands(len(x))
    power = np.add.reduceat(periodogram(x), starts) * _term_gains(grid)
    variances = power @ difference_gain(grid)[:, None] ** (_D - differences)
    return len(x) * np.log(np.maximum(variances, 1e-300))


def _term_gains(grid: Floats) -> Floats:
    """Of the filters that remove nothing, each AR term, and each MA term."""
    gains = 1 + MA_GRID[:, None] ** 2 + 2 * MA_GRID[:, None] * np.cos(grid)
    return np.vstack([np.ones_like(grid), gains, 1 / gains])
