"""The ARFIMA filter that best whitens each of many series, by Whittle's likelihood and BIC.

The candidates are d on a grid, with up to four AR terms or one MA term. One matrix product scores
them all, so the choice is global, and cheap enough to repeat in every bootstrap draw.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from analytics.core.arma import arma_filter, arma_residuals
from analytics.core.arrays import Floats, Integers
from analytics.core.cache import remembered
from analytics.core.fractional import causal_filter, fractional_weights
from analytics.core.spectrum import frequencies, periodogram

MOST_AR = 4
# With 0 as the lower end, every error at d = 0 would be upwards, and the bootstrap too cautious.
D_GRID = np.arange(-6, 31) / 20
MA_GRID = np.delete(np.arange(-9, 10), 9) / 10

_BANDS = 100


@dataclass(frozen=True, eq=False)
class Filters:
    """φ(L)·Δ^d/θ(L), one for each row. Unused coefficients are zero."""

    d: Floats
    ar: Floats
    ma: Floats

    @classmethod
    def fractional(cls, d: Floats) -> "Filters":
        return cls(d, np.zeros((len(d), MOST_AR)), np.zeros((len(d), 1)))

    @property
    def terms(self) -> Integers:
        counts: Integers = np.count_nonzero(self.ar, axis=-1) + np.count_nonzero(self.ma, axis=-1)
        return counts

    def row(self, row: int) -> "Filters":
        return Filters(self.d[[row]], self.ar[[row]], self.ma[[row]])

    def step_response(self, n: int) -> Floats:
        """The filtered column of ones. Convolved with a series' changes, it filters the series."""
        orders, rows = np.unique(self.d, return_inverse=True)
        return arma_residuals(fractional_weights(orders - 1, n)[rows], self.ar, self.ma)

    def noise(self, shocks: Floats) -> Floats:
        """Run a single filter backwards, on every row of `shocks`."""
        short = arma_filter(shocks, np.trim_zeros(self.ar[0], "b"), self.ma[0])
        return causal_filter(short, fractional_weights(-self.d[0], shocks.shape[-1]))

    def gain(self, n: int) -> Floats:
        """By how much each ordinate of the periodogram is multiplied."""
        waves, logs = _waves(n)
        ar = 1 - self.ar @ waves
        ma = 1 + self.ma**2 + 2 * self.ma * waves[0].real
        gains: Floats = np.exp(self.d[:, None] * logs) * (ar.real**2 + ar.imag**2) / ma
        return gains


def best_filters(shocks: Floats, pilot: Filters, restricted: bool = False) -> Filters:
    """`shocks` are what `pilot` left of the noise, so that even a wandering series does not leak.

    Fitting a mean makes noise look less persistent than it is. The `restricted` likelihood undoes
    that bias, by counting the spectrum at frequency zero in the filter's favour.
    """
    n, rows = shocks.shape[-1], np.arange(len(shocks))
    starts, table = _candidates(n)
    power = np.add.reduceat(periodogram(shocks) / pilot.gain(n), starts, axis=-1)
    sums = (power @ table).reshape(len(rows), -1, len(D_GRID))
    ar, variances = _autoregressions(sums[:, : MOST_AR + 1])
    terms = np.append(np.arange(MOST_AR + 1), np.ones(len(MA_GRID)))
    # BIC, as a factor on the variance.
    scores = np.concatenate([variances, sums[:, MOST_AR + 1 :]], axis=1) * n ** (terms[:, None] / n)
    if restricted:
        scores[:, : MOST_AR + 1] *= (1 - ar.sum(axis=1).swapaxes(0, 1)) ** (2 / n)
        scores[:, MOST_AR + 1 :] /= (1 + MA_GRID[:, None]) ** (2 / n)
        scores /= n ** (2 * D_GRID / n)
    model, d = np.divmod(scores.reshape(len(rows), -1).argmin(axis=-1), len(D_GRID))
    ma = np.append(np.zeros(MOST_AR + 1), MA_GRID)[model]
    return Filters(D_GRID[d], ar[np.where(ma, 0, model), :, rows, d], ma[:, None])


def frequency_bands(n: int) -> tuple[Integers, Floats]:
    """Where each band of Fourier frequencies starts, and its centre. The lowest stand alone."""
    grid = frequencies(n)
    edges = np.append(np.geomspace(1, len(grid), _BANDS), np.linspace(1, len(grid), _BANDS))
    starts = np.unique(edges.astype(np.int64)) - 1
    return starts, np.add.reduceat(grid, starts) / np.diff(starts, append=len(grid))


def difference_gain(grid: Floats) -> Floats:
    """|1 − e^{iλ}|²."""
    gain: Floats = (2 * np.sin(grid / 2)) ** 2
    return gain


@remembered(megabytes=4)
def _waves(n: int) -> tuple[NDArray[np.complex128], Floats]:
    grid = frequencies(n)
    return np.exp(1j * np.outer(np.arange(1, MOST_AR + 1), grid)), np.log(difference_gain(grid))


@remembered(megabytes=4)
def _candidates(n: int) -> tuple[Integers, Floats]:
    """Weights that turn a periodogram into the autocovariances of Δ^d x, and each MA's variance."""
    starts, grid = frequency_bands(n)
    cosines = np.cos(np.outer(grid, np.arange(MOST_AR + 1)))
    shapes = np.hstack([cosines, 1 / (1 + MA_GRID**2 + 2 * MA_GRID * cosines[:, 1:2])])
    table = shapes[:, :, None] * difference_gain(grid)[:, None, None] ** D_GRID
    return starts, table.reshape(len(grid), -1)


def _autoregressions(covariances: Floats) -> tuple[Floats, Floats]:
    """Levinson's recursion: coefficients by (order, lag, row, d), variances by (row, order, d)."""
    lagged = covariances.swapaxes(0, 1)
    ar = np.zeros((MOST_AR + 1, MOST_AR, *lagged.shape[1:]))
    variances = [np.maximum(lagged[0], 1e-300)]
    for p in range(1, MOST_AR + 1):
        last = ar[p - 1, : p - 1]
        partial = (lagged[p] - (last * lagged[p - 1 : 0 : -1]).sum(axis=0)) / variances[-1]
        partial = np.clip(partial, -0.999, 0.999)
        ar[p, : p - 1], ar[p, p - 1] = last - partial * last[::-1], partial
        variances.append(variances[-1] * (1 - partial**2))
    return ar, np.stack(variances, axis=1)
