"""A spectrum of memory, noise and level shifts, as the search for its optimum sees it."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

from analytics.core.arrays import Floats, Integers
from analytics.core.spectrum import frequencies
from analytics.estimators.method import Method
from analytics.estimators.mixture_loss import AR, MA, MEMORY, NOISE, SHIFTS, SIZE, D
from analytics.estimators.mixture_search import BOUND
from analytics.estimators.quadrature import condense

# Stands for a weight of zero on the memory term, so that the ratios to it stay finite.
VANISHING = 1e-12

_MOST_TRIES = 12
_IRRATIONALS: Floats = np.sqrt([17, 19, 2, 3, 5, 7, 11, 13])
_WIDEST_PANEL = (np.pi, 0.4, 0.1)  # radians, by ARMA order: higher orders have sharper peaks


@dataclass(frozen=True)
class Mixture:
    """A spectral model for the lowest m frequencies of n observations."""

    method: Method
    n: int
    m: int
    ar: int
    ma: int

    @cached_property
    def free(self) -> Integers:
        terms = [NOISE] * self.method.models_noise + [SHIFTS] * self.method.models_shifts
        arma = [*range(AR, AR + self.ar), *range(MA, MA + self.ma)]
        return np.array([D, MEMORY, *terms, *arma], dtype=np.int64)

    @cached_property
    def centre(self) -> float:
        """The frequency at which each term is scaled to one, so that weights compare."""
        return float(np.exp(np.log(frequencies(self.n, self.m)).mean()))

    def band(self, grid: Floats, power: Floats, counts: Floats) -> Floats:
        gain = 2 * np.sin(grid / 2) if self.method.models_arma else grid
        shapes = np.log(gain / self.centre), (self.centre / grid) ** 2
        return np.stack([power / self.m, counts / self.m, *shapes, np.cos(grid), np.cos(2 * grid)])

    def condensed(self, power: Floats) -> list[Floats]:
        """The search's band for each row of ordinates."""
        widest = _WIDEST_PANEL[max(self.ar, self.ma)]
        grid, weights = condense(np.vstack([np.ones(self.m), power]), self.n, widest)
        return [self.band(grid, row, weights[0]) for row in weights[1:]]

    def starts(self, d: Floats) -> Floats:
        """Fixed, scattered starts, of shape (values of d, tries, SIZE)."""
        tries = min((len(self.free) - 2) ** 2, _MOST_TRIES)
        # Multiples of irrational numbers fill the unit cube evenly, and need no seed.
        scatter = np.arange(1.0, len(d) * tries + 1).reshape(-1, tries, 1) * _IRRATIONALS % 1
        points = self._place(d, scatter)
        points[::2, 0, NOISE:AR] = 0.0
        return points

    def corners(self) -> Floats:
        """Starts with d and the ARMA terms on their bounds, where minima have narrow basins."""
        others = self.free[2:]
        levels = list(product(*((0, 1) if place >= AR else (0.1, 0.5, 0.9) for place in others)))
        cube = np.zeros((2, len(levels), SIZE))
        cube[..., others] = levels
        return self._place(np.array([-BOUND, BOUND]), cube)

    def _place(self, d: Floats, cube: Floats) -> Floats:
        """From the unit cube to points. A weight's coordinate is where its term equals f."""
        points = np.zeros(cube.shape)
        points[..., D], points[..., MEMORY] = d[:, None], 1.0
        arma = self.free[self.free >= AR]
        points[..., arma] = BOUND * np.cos(np.pi * cube[..., arma])
        for place in self.free[2 : len(self.free) - len(arma)].tolist():
            crossing = 2 * np.pi / self.n * (math.e * self.m) ** cube[..., place]
            points[..., place] = (crossing / self.centre) ** (2 * ((place == SHIFTS) - d[:, None]))
            if len(arma):
                points[..., place] *= arma_gain(*_coefficients(points), crossing)
        return points

    def describe(self, point: Floats) -> dict[str, float]:
        """The parameters as Hou writes them."""
        ar, ma = _coefficients(point)
        at_zero = ((1 + ma.sum()) / (1 - ar.sum())) ** 2
        memory = max(point[MEMORY], VANISHING) * self.centre ** (2 * point[D]) * at_zero
        values = {}
        if self.method.models_noise:
            values["theta_noise"] = point[NOISE] / memory
        if self.method.models_shifts:
            values["theta_shifts"] = self.n * point[SHIFTS] * self.centre**2 / memory
        values |= {f"ar{lag + 1}": ar[lag] for lag in range(self.ar)}
        return values | {f"ma{lag + 1}": ma[lag] for lag in range(self.ma)}


def arma_gain(ar: Floats, ma: Floats, grid: Floats) -> Floats:
    """|b(e^{iλ})/a(e^{iλ})|², from the coefficients at lags 1 and 2 along the first axis."""
    lag = np.exp(1j * grid)
    gain: Floats = (
        np.abs((1 + lag * (ma[0] + ma[1] * lag)) / (1 - lag * (ar[0] + ar[1] * lag))) ** 2
    )
    return gain


def _coefficients(points: Floats) -> tuple[Floats, Floats]:
    """AR and MA coefficients, from the partial autocorrelations."""
    ar, ma = (
        np.array([points[..., k] * (1 - points[..., k + 1]), points[..., k + 1]]) for k in (AR, MA)
    )
    return ar, -ma
