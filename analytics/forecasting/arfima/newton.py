"""Newton's method inside a box, from several starts at once, with numerical derivatives."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from analytics.core.arrays import Floats

# A loss must be defined this far outside its box.
STEP = 1e-4

_LONGEST_MOVE = 0.3
_MOST_ITERATIONS = 60
_MOST_SHORTENINGS = 8
_FLATTEST = 1e-3


@dataclass(frozen=True, eq=False)
class Minimum:
    point: Floats
    loss: float
    hessian: Floats


def minimise(
    loss: Callable[[Floats], Floats], starts: Floats, low: Floats, high: Floats, tolerance: float
) -> list[Minimum]:
    """Where each start ends, best first. `loss` takes points as rows.

    A start stops after a step that promised a gain below `tolerance`.
    """
    points = np.clip(starts, low, high)
    losses = loss(points)
    hessians = np.zeros((*points.shape, points.shape[1]))
    active = np.flatnonzero(np.isfinite(losses))
    for _ in range(_MOST_ITERATIONS):
        if not len(active):
            break
        here = points[active]
        slopes, hessians[active] = _derivatives(loss, here, losses[active])
        held = ((here <= low) & (slopes > 0)) | ((here >= high) & (slopes < 0))
        moves = _moves(np.where(held, 0.0, slopes), hessians[active], held)
        promising = -np.vecdot(moves, slopes) / 2 > tolerance
        waiting = np.ones(len(active), dtype=bool)
        for _ in range(_MOST_SHORTENINGS):
            rows = active[waiting]
            trials = np.clip(here[waiting] + moves[waiting], low, high)
            tried = loss(trials)
            better = tried < losses[rows]
            points[rows[better]], losses[rows[better]] = trials[better], tried[better]
            waiting[waiting] = ~better
            if not (waiting & promising).any():
                break
            moves /= 3
        active = active[promising & ~waiting]
    return [Minimum(points[i], float(losses[i]), hessians[i]) for i in np.argsort(losses)]


def _moves(slopes: Floats, hessians: Floats, held: NDArray[np.bool_]) -> Floats:
    """Downhill even where the curvature is negative, and not along a coordinate that is held."""
    free = ~held[:, :, None] & ~held[:, None, :]
    curvatures, axes = np.linalg.eigh(np.where(free, hessians, np.eye(slopes.shape[1])))
    along = np.einsum("sij,si->sj", axes, slopes) / np.maximum(np.abs(curvatures), _FLATTEST)
    moves: Floats = -np.einsum("sij,sj->si", axes, np.clip(along, -_LONGEST_MOVE, _LONGEST_MOVE))
    return moves


def _derivatives(
    loss: Callable[[Floats], Floats], points: Floats, losses: Floats
) -> tuple[Floats, Floats]:
    count, size = points.shape
    around = loss((points[:, None, None] + _stencil(size)).reshape(-1, size)).reshape(count, 2, -1)
    # A neighbour that cannot be computed counts as level.
    rises = np.where(np.isfinite(around), around - losses[:, None, None], 0.0)
    bends = rises.sum(axis=1) / STEP**2
    hessians = bends[:, :size, None] * np.eye(size)
    i, j = np.triu_indices(size, 1)
    hessians[:, i, j] = hessians[:, j, i] = (bends[:, size:] - bends[:, i] - bends[:, j]) / 2
    return (rises[:, 0, :size] - rises[:, 1, :size]) / (2 * STEP), hessians


@cache
def _stencil(size: int) -> Floats:
    """Steps along each axis and each pair of axes, both ways."""
    axes = np.eye(size)
    steps = STEP * np.array([*axes, *(a + b for a, b in combinations(axes, 2))])
    return np.stack([steps, -steps])
