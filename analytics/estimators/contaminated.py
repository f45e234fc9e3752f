"""Whittle estimators whose spectrum has terms for level shifts, noise, or both (Hou 2014).

The loss has several local minima. A sweep over d on condensed frequencies finds the valleys; each
is followed to its floor, and the contenders are finished on the periodogram itself.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analytics.core.arrays import Floats, Integers
from analytics.core.spectrum import frequencies, periodogram
from analytics.estimators.fits import Fits
from analytics.estimators.methods import Method
from analytics.estimators.mixture_loss import (
    AR,
    INFORMATION,
    MA,
    MEAN_SCORE,
    MEMORY,
    NOISE,
    POWER,
    SHIFTS,
    SIZE,
    VECTORS,
    D,
    evaluate,
)
from analytics.estimators.mixture_search import BOUND, descend, sweep
from analytics.estimators.quadrature import condense

MAX_ARMA_ORDER = 2
# Values of d whose likelihood ratio is below this cannot be told from the estimate at 5%.
LIKELIHOOD_95 = 3.841
# With this standard error the interval covers the whole range: the data say nothing about d.
UNINFORMATIVE_SE = 1.0
# Stands for a weight of zero on the memory term, so that the ratios to it stay finite.
_VANISHING = 1e-12

# An even count leaves out d = 0, where memory and noise are the same thing.
_SWEEP = np.linspace(-BOUND, BOUND, 22)
_MOST_TRIES = 12
_IRRATIONALS = np.sqrt([17, 19, 2, 3, 5, 7, 11, 13])
_TOLERANCE, _STEPS = 1e-13, 400
_LOW = 5e-3
_CONTENDS = 1e-3  # far above the error that condensing makes in the loss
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
        """Fixed, scattered starts, in which each term overtakes the memory at some frequency."""
        tries = min((len(self.free) - 2) ** 2, _MOST_TRIES)
        # Multiples of irrational numbers fill the unit cube evenly, and need no seed.
        scatter = np.arange(1, len(d) * tries + 1).reshape(-1, tries, 1) * _IRRATIONALS % 1
        lowest = np.log(2 * np.pi / self.n / self.centre)
        points = np.zeros((len(d), tries, SIZE))
        points[..., D], points[..., MEMORY] = d[:, None], 1.0
        for place in self.free[2:].tolist():
            if place >= AR:
                points[..., place] = BOUND * np.cos(np.pi * scatter[..., place])
            else:
                crossing = lowest + scatter[..., place] * (np.log(self.m) + 1)
                points[..., place] = np.exp(2 * ((place == SHIFTS) - d[:, None]) * crossing)
                points[::2, 0, place] = 0.0
        return points

    def describe(self, point: Floats) -> dict[str, float]:
        """The parameters as Hou writes them."""
        ar, ma = _coefficients(point[AR:MA]), -_coefficients(point[MA:])
        at_zero = ((1 + ma.sum()) / (1 - ar.sum())) ** 2
        memory = max(point[MEMORY], _VANISHING) * self.centre ** (2 * point[D]) * at_zero
        values = {}
        if self.method.models_noise:
            values["theta_noise"] = point[NOISE] / memory
        if self.method.models_shifts:
            values["theta_shifts"] = self.n * point[SHIFTS] * self.centre**2 / memory
        values |= {f"ar{lag + 1}": ar[lag] for lag in range(self.ar)}
        return values | {f"ma{lag + 1}": ma[lag] for lag in range(self.ma)}


def contaminated_whittle(x: Floats, m: Integers, method: Method, ar: int, ma: int) -> Fits:
    """Rows of series by bandwidths."""
    power = periodogram(x, int(m.max()))
    columns = [_fit_rows(Mixture(method, x.shape[-1], k, ar, ma), power[:, :k]) for k in m.tolist()]
    table = {
        name: np.array([[fit[name] for fit in column] for column in columns]).T
        for name in columns[0][0]
    }
    return Fits(table.pop("d"), table.pop("se"), table)


def contaminated_profile(model: Mixture, power: Floats, d: Floats) -> Floats:
    """The lowest loss that the other parameters can reach at each d, given in rising order."""
    (band,) = model.condensed(power[None])
    return sweep(model.starts(d), model.free[1:], band)[1]


def _fit_rows(model: Mixture, power: Floats) -> list[dict[str, float]]:
    starts, fits = model.starts(_SWEEP), []
    whole = model.band(frequencies(model.n, model.m), power[0], np.ones(model.m))
    for row, band in zip(power, model.condensed(power), strict=True):
        whole[POWER] = row / model.m
        points, profile = sweep(starts, model.free[1:], band)
        contenders = _valley_floors(points, profile, model.free, band)
        losses = [descend(point, model.free, whole, _TOLERANCE, _STEPS) for point in contenders]
        point = _simplest(contenders[int(np.argmin(losses))])
        work = np.empty((3, SIZE, SIZE))
        loss = evaluate(point, model.free, whole, work)
        se = _standard_error(work[INFORMATION], model)
        fit = {"d": point[D], "se": se, "loss": loss}
        # A weight times the mean slope of log g in it is that term's average share of the spectrum.
        shares = point[model.free] * work[VECTORS, MEAN_SCORE, : len(model.free)]
        fit["share_of_shifts"] = shares[model.free == SHIFTS].sum()
        plausible = np.append(_SWEEP[2 * model.m * (profile - loss) <= LIKELIHOOD_95], point[D])
        fit["farthest_plausible"] = plausible[np.argmax(np.abs(plausible - point[D]))]
        fits.append(fit | model.describe(point))
    return fits


def _valley_floors(points: Floats, profile: Floats, free: Integers, band: Floats) -> list[Floats]:
    padded = np.concatenate([[np.inf], profile, [np.inf]])
    dips = (profile < padded[:-2]) & (profile <= padded[2:])
    # A narrow valley can fall between two values of d and leave no dip, so all low points go on.
    released = points[dips | (profile < profile.min() + _LOW)]
    losses = np.array([descend(point, free, band, _TOLERANCE, _STEPS) for point in released])
    order = np.argsort(losses)
    distinct = np.append(True, np.diff(losses[order]) > 1e-9)
    return list(released[order[distinct & (losses[order] < losses.min() + _CONTENDS)]])


def _simplest(point: Floats) -> Floats:
    """Rescale the weights; and where the memory term is absent, so any d fits, choose one."""
    point[MEMORY:AR] /= point[MEMORY:AR].max()
    if point[MEMORY] <= _VANISHING:
        point[AR:] = 0.0
        if point[NOISE] > 0:  # noise is memory with d = 0
            point[D], point[MEMORY], point[NOISE] = 0.0, point[NOISE], 0.0
        else:  # shifts are memory with d = 1, just out of range
            point[D], point[MEMORY] = BOUND, 0.0
    return point


def _standard_error(information: Floats, model: Mixture) -> float:
    """From what is left of the information on d once every other parameter has taken its part."""
    # The scale is concentrated out already, so the memory's weight is not a further parameter.
    kept = np.flatnonzero(model.free != MEMORY)
    matrix = information[np.maximum.outer(kept, kept), np.minimum.outer(kept, kept)]
    diagonal = np.diag(matrix)
    if diagonal.min() < 1e-18:
        return UNINFORMATIVE_SE
    correlation = matrix / np.sqrt(np.outer(diagonal, diagonal)) + 1e-12 * np.eye(len(kept))
    variance = np.linalg.inv(correlation)[0, 0] / (model.m * diagonal[0])
    return float(np.sqrt(variance)) if 0 < variance < UNINFORMATIVE_SE**2 else UNINFORMATIVE_SE


def _coefficients(partial: Floats) -> Floats:
    return np.array([partial[0] * (1 - partial[1]), partial[1]])
