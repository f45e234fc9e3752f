"""Breaks in many series at once: the one search behind a fit, a bootstrap and a power curve."""

from dataclasses import dataclass

import numpy as np

from analytics.breaks.level_search import search_levels
from analytics.breaks.line_search import search_lines
from analytics.breaks.linked_search import search_linked
from analytics.breaks.plan import BreakPlan
from analytics.breaks.regression import as_rows, residuals_at
from analytics.core.arrays import Floats, Integers

__all__ = ["BatchFit", "BreakPath", "remove_breaks", "residuals_at", "search_breaks"]

_SEARCHES = {
    "level": search_levels,
    "slope": search_linked,
    "shift": search_linked,
    "both": search_lines,
}
# A search finds the RSS by subtraction, so it cannot tell apart values below this share.
_RESOLUTION = 1e-14


@dataclass(frozen=True, eq=False)
class BatchFit:
    """One fit a series. Positions are padded with n where a series has fewer breaks."""

    residuals: Floats
    positions: Integers
    counts: Integers


@dataclass(frozen=True, eq=False)
class BreakPath:
    """The best fit of each row for every number of breaks k from 0 to `plan.most`."""

    x: Floats
    plan: BreakPlan
    rss: Floats  # by row and k
    positions: Integers  # by row, k and break, padded with n

    def criterion(self, name: str) -> Floats:
        n = self.plan.n
        penalty = np.log(n) if name == "bic" else 2 * np.log(np.log(n))
        parameters = (3 if self.plan.model == "both" else 2) * np.arange(self.rss.shape[-1])
        values: Floats = n * np.log(np.maximum(self.rss / n, 1e-300)) + parameters * penalty
        return values

    def choice(self, name: str) -> Integers:
        counts: Integers = self.criterion(name)[:, : self.plan.max_breaks + 1].argmin(axis=-1)
        return counts

    def select(self, counts: int | Integers) -> BatchFit:
        each = np.broadcast_to(counts, len(self.x))
        positions = self.positions[np.arange(len(self.x)), each]
        return BatchFit(residuals_at(self.x, self.plan.model, positions), positions, each)

    def residuals(self, counts: int | Integers) -> Floats:
        return self.select(counts).residuals


def search_breaks(x: Floats, plan: BreakPlan) -> BreakPath:
    """Search each row of x for every number of breaks up to `plan.most`, in one pass."""
    rows = as_rows(x)
    if rows.shape[-1] != plan.n:  # the kernels do not check their bounds
        raise ValueError(f"The plan is for {plan.n} values, not {rows.shape[-1]}.")
    if plan.known is not None:
        plan = plan.with_count(min(plan.most, plan.room))
    rss = np.empty((len(rows), plan.most + 1))
    positions = np.full((len(rows), plan.most + 1, plan.most), plan.n, dtype=np.int64)
    if plan.most:
        _SEARCHES[plan.model](rows, plan, rss, positions)
    else:
        rss[:, 0] = (residuals_at(rows, plan.model) ** 2).sum(axis=-1)
    return BreakPath(rows, plan, np.maximum(rss, _RESOLUTION * rss[:, :1]), positions)


def remove_breaks(x: Floats, plan: BreakPlan) -> BatchFit:
    """Fit the plan along the last axis. A criterion chooses for each series separately."""
    shape = x.shape[:-1]
    if plan.known is not None or not plan.most:
        positions = np.tile(np.array(plan.known or (), dtype=np.int64), (*shape, 1))
        counts = np.full(shape, plan.most)
    else:
        path = search_breaks(x, plan)
        chosen = path.choice(plan.criterion) if plan.criterion else np.full(len(path.x), plan.most)
        positions = path.positions[np.arange(len(chosen)), chosen].reshape(*shape, plan.most)
        counts = chosen.reshape(shape)
    return BatchFit(residuals_at(x, plan.model, positions), positions, counts)
