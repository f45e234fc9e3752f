"""The best fit of a spectrum of memory, noise and level shifts.

The loss has several local minima. A sweep over d on condensed frequencies finds the valleys; each
is followed to its floor, and the contenders are finished on the periodogram itself.
"""

import numpy as np

from analytics.core.arrays import Floats, Integers
from analytics.core.spectrum import frequencies, periodogram
from analytics.estimators.method import UNINFORMATIVE_SE, Fits, Method
from analytics.estimators.mixture import VANISHING, Mixture
from analytics.estimators.mixture_loss import (
    AR,
    INFORMATION,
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

# Values of d whose likelihood ratio is below this cannot be told from the estimate at 5%.
LIKELIHOOD_95 = 3.841

# An even count leaves out d = 0, where memory and noise are the same thing.
_SWEEP = np.linspace(-BOUND, BOUND, 22)
_TOLERANCE, _STEPS = 1e-13, 400
_FINISHING_WORK = 200_000
_LOW = 5e-3
_CONTENDS = 1e-3  # far above the error that condensing makes in the loss


def fit_mixture(x: Floats, m: Integers, method: Method, ar: int, ma: int) -> Fits:
    """Rows of series by bandwidths."""
    power = periodogram(x, int(m.max()))
    columns = [_fit_rows(Mixture(method, x.shape[-1], k, ar, ma), power[:, :k]) for k in m.tolist()]
    table = {
        name: np.array([[fit[name] for fit in column] for column in columns]).T
        for name in columns[0][0]
    }
    return Fits(table.pop("d"), table.pop("se"), table)


def mixture_profile(model: Mixture, power: Floats, d: Floats) -> Floats:
    """The lowest loss that the other parameters can reach at each d, given in rising order."""
    (band,) = model.condensed(power[None])
    return sweep(model.starts(d), model.free[1:], band)[1]


def _fit_rows(model: Mixture, power: Floats) -> list[dict[str, float]]:
    starts, fits = model.starts(_SWEEP), []
    corners = model.corners() if model.ar or model.ma else None
    whole = model.band(frequencies(model.n, model.m), power[0], np.ones(model.m))
    # A wide band is costly to finish on, but condenses so well that little is left to do.
    steps = min(max(_FINISHING_WORK // model.m, 12), _STEPS)
    for row, band in zip(power, model.condensed(power), strict=True):
        whole[POWER] = row / model.m
        points, profile = sweep(starts, model.free[1:], band)
        released = points[_promising(profile)]
        if corners is not None:
            released = np.vstack([released, sweep(corners, model.free[1:], band)[0]])
        contenders = _valley_floors(released, model.free, band)[: max(3, steps // 8)]
        losses = [descend(point, model.free, whole, _TOLERANCE, steps) for point in contenders]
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


def _promising(profile: Floats) -> Integers:
    padded = np.concatenate([[np.inf], profile, [np.inf]])
    dips = (profile < padded[:-2]) & (profile <= padded[2:])
    # A narrow valley can fall between two values of d and leave no dip, so all low points go on.
    return np.flatnonzero(dips | (profile < profile.min() + _LOW))


def _valley_floors(released: Floats, free: Integers, band: Floats) -> list[Floats]:
    # With no memory term d has no slope to follow, so such a point is first given one.
    losses = np.array([descend(_simplest(p), free, band, _TOLERANCE, _STEPS) for p in released])
    order = np.argsort(losses)
    distinct = np.append(True, np.diff(losses[order]) > 1e-9)
    return list(released[order[distinct & (losses[order] < losses.min() + _CONTENDS)]])


def _simplest(point: Floats) -> Floats:
    """In place: rescale the weights, and choose d where no memory term leaves it open."""
    point[MEMORY:AR] /= point[MEMORY:AR].max()
    if point[MEMORY] <= VANISHING:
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
