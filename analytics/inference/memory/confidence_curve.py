"""A test's statistic as a function of d0, from one break search on each side of 0.5."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.sample import Sample
from analytics.inference.memory.inversion import crossings, side_grid
from analytics.inference.memory.null_fit import NullFit, fit_from_residuals, refuse_straight_line
from analytics.inference.memory.parametric import parametric_procedure
from analytics.inference.memory.procedure import Procedure
from analytics.inference.memory.semiparametric import semiparametric_procedure

_PROCEDURES: dict[str, Callable[..., Procedure]] = {
    "semiparametric": semiparametric_procedure,
    "parametric": parametric_procedure,
}
_VALUES_AT_ONCE = 1_000_000


@dataclass(frozen=True, eq=False)
class Side:
    """One side of d0 = 0.5, over which the residuals do not change: with breaks, and without."""

    procedure: Procedure
    fits: tuple[NullFit, NullFit]

    def statistics(self, grid: Floats) -> Floats:
        """By d0, then by fit."""
        u = np.stack([fit.u for fit in self.fits])
        orders = grid[:, None] - self.procedure.null.differenced
        chunks = np.array_split(orders, min(len(grid), 1 + len(grid) * u.size // _VALUES_AT_ONCE))
        return np.concatenate([self.procedure.at_orders(u, chunk) for chunk in chunks])

    def trace(self, step: float, passes: Sequence[tuple[Floats, float]]) -> tuple[Floats, Floats]:
        """A grid and its statistics. Each pass adds the points at which steep steps meet levels.

        A long series has a set far narrower than any affordable even grid.
        """
        grid = side_grid(self.procedure.null.differenced, step)
        statistics = self.statistics(grid)
        for levels, gap in passes:
            met = np.concatenate([crossings(grid, column, levels, gap) for column in statistics.T])
            if len(added := np.setdiff1d(met.round(4), grid)):
                grid, order = np.unique(np.append(grid, added), return_index=True)
                statistics = np.concatenate([statistics, self.statistics(added)])[order]
        return grid, statistics


def fit_side(sample: Sample, test: str, d0: float, options: dict[str, Any]) -> Side:
    refuse_straight_line(sample.values)
    procedure = _PROCEDURES[test](sample.n, d0, **options)
    with_breaks, without = (
        fit_from_residuals(sample, null, null.residuals(sample.values))
        for null in (procedure.null, procedure.null.without_breaks())
    )
    return Side(procedure, (with_breaks, without))


def asymptotic_curve(sides: Sequence[Side], critical: float) -> tuple[Floats, Floats]:
    """A grid of d0 and its statistics. The dearer a point, the more is left to the refinement."""
    procedure = sides[0].procedure
    effort = procedure.effort - procedure.null.effort + procedure.null.n
    step, spacing = (0.02, 0.5) if effort < 5000 else (0.1, 1.0) if effort < 50_000 else (0.25, 1.5)
    ends = (np.array([-critical, critical]), 0.1)
    return _trace(sides, step, [(np.arange(-3, 3.1, spacing), 0.75), ends, ends])


def calibration_grid(sides: Sequence[Side]) -> Floats:
    """Fewer points, since each needs a bootstrap of its own."""
    return _trace(sides, 0.05, [(np.arange(-4, 4.1, 2.0), 2.0)])[0]


def _trace(
    sides: Sequence[Side], step: float, passes: Sequence[tuple[Floats, float]]
) -> tuple[Floats, Floats]:
    grids, statistics = zip(*(side.trace(step, passes) for side in sides), strict=True)
    return np.concatenate(grids), np.concatenate(statistics)
