"""From a test's normal scores over a grid of d0 to the values that it does not reject."""

from collections.abc import Iterable
from typing import TypeAlias

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.words import fixed, listing
from analytics.inference.memory.null_model import BREAKS_LIMIT, LOWEST_D0, STATIONARY_LIMIT

Intervals: TypeAlias = tuple[tuple[float, float], ...]

# How near a grid comes to the ends of its range, which are not valid nulls themselves.
EDGE = 0.001


def side_grid(differenced: bool, step: float) -> Floats:
    """d0 across (−0.5, 0.5], or across (0.5, 1.5) where the test differences the series."""
    grid = LOWEST_D0 + differenced + step * np.arange(round(1 / step) + 1.0)
    grid[0] += EDGE
    grid[-1] -= EDGE * differenced
    return grid.round(6)


def crossings(grid: Floats, scores: Floats, levels: Iterable[float], gap: float = 0.0) -> Floats:
    """Where the line through the scores meets each level, in steps that move by more than `gap`."""
    start, rise = scores[:-1], np.diff(scores)
    found = []
    for level in levels:
        met = ((start < level) != (scores[1:] < level)) & (np.abs(rise) > gap)
        found.append(grid[:-1][met] + np.diff(grid)[met] * (level - start[met]) / rise[met])
    return np.concatenate(found)


def accepted(grid: Floats, scores: Floats, critical: float) -> Intervals:
    """Where the line through the scores stays within ±`critical`."""
    cuts = np.unique([grid[0], *crossings(grid, scores, (-critical, critical)), grid[-1]])
    inside = np.abs(np.interp((cuts[:-1] + cuts[1:]) / 2, grid, scores)) < critical
    return joined(zip(cuts[:-1][inside].tolist(), cuts[1:][inside].tolist(), strict=True))


def joined(pieces: Iterable[tuple[float, float]]) -> Intervals:
    """Merge pieces that touch. One that reaches a grid's end is taken on to the range's end."""
    merged: list[tuple[float, float]] = []
    for low, high in sorted((_to_end(low), _to_end(high)) for low, high in pieces):
        if merged and low <= merged[-1][1]:
            merged[-1] = (merged[-1][0], max(high, merged[-1][1]))
        else:
            merged.append((low, high))
    return tuple(merged)


def intervals_text(intervals: Intervals) -> str:
    """'from 0.12 to 0.34 or from 0.50 to 0.61'."""
    return listing(["from {} to {}".format(*end_texts(*piece)) for piece in intervals], "or")


def end_texts(low: float, high: float) -> tuple[str, str]:
    """Two decimals, or three where two would hide the interval."""
    digits = 2 if high - low >= 0.02 else 3
    return fixed(low, digits), fixed(high, digits)


def _to_end(d: float) -> float:
    ends = {LOWEST_D0 + EDGE: LOWEST_D0, STATIONARY_LIMIT + EDGE: STATIONARY_LIMIT}
    ends[BREAKS_LIMIT - EDGE] = BREAKS_LIMIT
    return next((end for near, end in ends.items() if abs(d - near) < 1e-9), d)
