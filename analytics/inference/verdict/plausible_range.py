"""The values of d that a verdict leaves open."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.errors import InputError
from analytics.core.tails import normal_critical_value
from analytics.inference.memory.inversion import Intervals, accepted, side_grid
from analytics.inference.memory.null_fit import NullFit
from analytics.inference.memory.null_model import STATIONARY_LIMIT, NullModel
from analytics.inference.memory.semiparametric_statistic import mean_statistic_sd, mean_statistics

Span: TypeAlias = tuple[float, float]

_STEP = 0.01


@dataclass(frozen=True)
class OpenRange:
    """The verdict's asymptotic test, inverted.

    Fitted breaks soak up real memory and ignored ones pass for it. So the set with breaks lies too
    low, the set without them too high, and only the span of the two can be trusted to hold d.
    """

    span: Span | None
    highest_with_breaks: float | None


def open_range(fit: NullFit, other_side: Callable[[], NullModel], alpha: float) -> OpenRange:
    """`other_side` gives a null across d0 = 0.5, consulted unless the range stops short of it."""
    span, with_breaks = _side(np.stack([fit.u, fit.u_without_breaks]), fit.differenced, alpha)
    if not span or STATIONARY_LIMIT in (span[0][0], span[-1][1]):
        with suppress(InputError):  # breaks that just fit a series may not fit its differences
            null, y = other_side(), fit.sample.values
            u = np.stack([null.residuals(y), null.without_breaks().residuals(y)])
            more, more_with_breaks = _side(u, null.differenced, alpha)
            span, with_breaks = span + more, with_breaks + more_with_breaks
    return OpenRange(
        (min(span)[0], max(span)[1]) if span else None, max(with_breaks)[1] if with_breaks else None
    )


def reconciled(
    span: Span | None, d0: float, alternative: str, direction: str | None
) -> Span | None:
    """Let the verdict overrule the range at d0, where its own test is the better one."""
    if span is None:
        return None
    low, high = span
    if direction == "above":
        return (max(low, d0), high) if high > d0 else None
    if direction == "below":
        return (low, min(high, d0)) if low < d0 else None
    # A one-sided test that does not reject says nothing about the side that it did not look at.
    low = low if alternative == "less" else min(low, d0)
    return low, high if alternative == "greater" else max(high, d0)


def _side(u: Floats, differenced: bool, alpha: float) -> tuple[Intervals, Intervals]:
    """From the residuals with breaks and without: what lies between their sets, and the first."""
    critical = normal_critical_value(alpha, "two-sided")
    grid = side_grid(differenced, _STEP)
    scores = mean_statistics(u, grid[:, None] - differenced) / mean_statistic_sd(u.shape[-1])
    nearest_zero = np.clip(0.0, scores.min(axis=-1), scores.max(axis=-1))
    return accepted(grid, nearest_zero, critical), accepted(grid, scores[:, 0], critical)
