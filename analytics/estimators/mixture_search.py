"""Newton's method inside bounds, and a sweep over d that uses it to find every valley."""

import math

import numpy as np

from analytics.core.arrays import Floats, Integers, kernel
from analytics.estimators.mixture_loss import (
    GRADIENT,
    HESSIAN,
    INFORMATION,
    MEMORY,
    NOISE,
    SHIFTS,
    SIZE,
    VECTORS,
    D,
    evaluate,
)

BOUND = 0.99  # on |d|, and on each partial autocorrelation

# The sweep only ranks valleys, so it stops early; `descend` is run again on those that matter.
_SWEEP_TOLERANCE, _SWEEP_STEPS = 1e-6, 15
_MOST_HALVINGS = 25
_RIDGE = 1e-11


@kernel
def sweep(starts: Floats, free: Integers, band: Floats) -> tuple[Floats, Floats]:
    """The best point and its loss at each d, from `starts` of shape (values of d, tries, SIZE).

    Each d also tries its neighbours' solutions, so a valley found anywhere is followed both ways.
    """
    count, tries = starts.shape[0], starts.shape[1]
    points, losses = np.zeros((count, SIZE)), np.full(count, np.inf)
    point = np.empty(SIZE)
    for turn in range(2 * count - 1):
        forward = turn < count
        i = turn if forward else 2 * count - 2 - turn
        neighbour = i - 1 if forward else i + 1
        for attempt in range(-1 if turn else 0, tries if forward else 0):
            for k in range(SIZE):
                point[k] = points[neighbour, k] if attempt < 0 else starts[i, attempt, k]
            point[D] = starts[i, 0, D]
            loss = descend(point, free, band, _SWEEP_TOLERANCE, int(_SWEEP_STEPS))
            if loss < losses[i]:
                losses[i] = loss
                for k in range(SIZE):
                    points[i, k] = point[k]
    return points, losses


@kernel
def descend(point: Floats, free: Integers, band: Floats, tolerance: float, steps: int) -> float:
    """Move `point` downhill until a step promises less than `tolerance`; return its loss."""
    work, factor = np.empty((3, SIZE, SIZE)), np.empty((SIZE, SIZE))
    step, origin, held = np.empty(SIZE), np.empty(SIZE), np.empty(SIZE)
    loss = evaluate(point, free, band, work)
    for _ in range(steps):
        promise = _direction(point, free, work, factor, held, step)
        if not promise > tolerance:
            break
        length = 1.0
        for a in range(len(free)):
            origin[a] = point[free[a]]
            if step[a]:
                length = min(length, (_limit(free[a], step[a]) - origin[a]) / step[a])
        trial = math.inf
        for _ in range(_MOST_HALVINGS):
            for a in range(len(free)):
                limit, move = _limit(free[a], step[a]), length * step[a]
                arrives = abs(move) >= abs(limit - origin[a]) * (1 - 1e-12) and move != 0
                point[free[a]] = limit if arrives else origin[a] + move
            trial = evaluate(point, free, band, work)
            if trial < loss - 1e-4 * length * promise + 1e-14:
                break
            trial, length = math.inf, length / 2
        if trial == math.inf:
            for a in range(len(free)):
                point[free[a]] = origin[a]
            break
        loss = trial
    return loss


@kernel
def _limit(place: int, direction: float) -> float:
    """The bound that a parameter meets by moving in a direction."""
    if MEMORY <= place <= SHIFTS:
        return math.inf if direction > 0 else 0.0
    return BOUND if direction > 0 else -BOUND


@kernel
def _direction(
    point: Floats, free: Integers, work: Floats, factor: Floats, held: Floats, step: Floats
) -> float:
    """Fill `step`, and return the fall in the loss that its slope promises."""
    count, gradient = len(free), work[VECTORS, GRADIENT]
    # Scaling all weights changes nothing, so the largest stays put.
    largest = MEMORY
    for place in (NOISE, SHIFTS):
        if point[place] > point[largest]:
            largest = place
    for a in range(count):
        blocked = point[free[a]] == _limit(free[a], -gradient[a])
        held[a] = free[a] == largest or blocked or work[INFORMATION, a, a] < 1e-18
    for _ in range(count):
        # Where the loss curves the wrong way, blend in the information matrix, which never does.
        for blend in (0.0, 0.02, 0.2, 1.0):
            if _solve(work, blend, count, factor, held, step):
                break
        settled = True
        for a in range(count):
            if step[a] and point[free[a]] == _limit(free[a], step[a]):
                held[a], settled = 1.0, False
        if settled:
            break
    promise = 0.0
    for a in range(count):
        promise -= gradient[a] * step[a]
    return promise


@kernel
def _solve(
    work: Floats, blend: float, count: int, factor: Floats, held: Floats, step: Floats
) -> bool:
    """Newton's step by Cholesky's method; false, with no step, unless the curvature is positive."""
    for a in range(count):
        step[a] = 0.0
    for a in range(count):
        for b in range(a + 1):
            value = (1 - blend) * work[HESSIAN, a, b] + blend * work[INFORMATION, a, b]
            if held[a] or held[b]:
                value = 1.0 if a == b else 0.0
            for k in range(b):
                value -= factor[a, k] * factor[b, k]
            if a > b:
                factor[a, b] = value / factor[b, b]
            else:
                value += _RIDGE * work[INFORMATION, a, a]
                if not value > 0:
                    return False
                factor[a, a] = math.sqrt(value)
    for a in range(count):
        value = 0.0 if held[a] else -work[VECTORS, GRADIENT, a]
        for k in range(a):
            value -= factor[a, k] * step[k]
        step[a] = value / factor[a, a]
    for a in range(count - 1, -1, -1):
        for k in range(a + 1, count):
            step[a] -= factor[k, a] * step[k]
        step[a] /= factor[a, a]
    return True
