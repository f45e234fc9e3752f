"""The confidence set for d: every d0 that a test does not reject."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
import pandas as pd
from scipy.special import ndtri

from analytics.core.arrays import Floats
from analytics.core.checks import check_choice, check_level
from analytics.core.results import Result, result
from analytics.core.sample import Sample, SeriesLike, as_sample
from analytics.core.studies import Study, Tally, block_size_for, check_seed
from analytics.core.tails import normal_critical_value, normal_pvalue
from analytics.inference.band import require_band_power
from analytics.inference.bootstrap import (
    check_enough_draws,
    counted_pvalue,
    draws_needed,
    tail_counts,
)
from analytics.inference.cautions import model_warnings
from analytics.inference.inversion import (
    Intervals,
    accepted,
    crossings,
    intervals_text,
    joined,
    side_grid,
)
from analytics.inference.limits import TESTS
from analytics.inference.memory_test import Procedure
from analytics.inference.missed_breaks import calibration_fit
from analytics.inference.null_fit import NullFit, fit_from_residuals, refuse_straight_line
from analytics.inference.parametric import parametric_procedure
from analytics.inference.semiparametric import SemiparametricProcedure, semiparametric_procedure

_PROCEDURES: dict[str, Callable[..., Procedure]] = {
    "semiparametric": semiparametric_procedure,
    "parametric": parametric_procedure,
}
_VALUES_AT_ONCE = 1_000_000


@result
class ConfidenceSet(Result):
    """It can be empty, or in pieces. Its curve jumps at d0 = 0.5, where the model changes."""

    title: ClassVar[str] = "Confidence set for d"
    test: str
    confidence: float
    intervals: Intervals
    intervals_without_breaks: Intervals
    curve: pd.DataFrame  # d0, pvalue and pvalue_without_breaks, both two-sided
    bootstrap: int  # draws at each d0

    def __contains__(self, d: float) -> bool:
        return any(low <= d <= high for low, high in self.intervals)

    @property
    def calibrated(self) -> bool:
        return self.bootstrap > 0

    @property
    def text(self) -> str:
        kind = "calibrated" if self.calibrated else "asymptotic"
        return (
            f"With breaks, the {kind} {100 * self.confidence:.4g}% confidence set for d "
            f"{_set_text(self.intervals)}. Without breaks, it "
            f"{_set_text(self.intervals_without_breaks)}."
        )

    def facts(self) -> dict[str, str]:
        kind = f"calibrated, {self.bootstrap:,} draws" if self.calibrated else "asymptotic"
        return {
            "Test": f"{self.test} ({kind})",
            "Confidence": f"{100 * self.confidence:.4g}%",
            "With breaks": intervals_text(self.intervals) or "empty",
            "Without breaks": intervals_text(self.intervals_without_breaks) or "empty",
        }

    def to_frame(self) -> pd.DataFrame:
        return self.curve.copy()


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


@dataclass(frozen=True, eq=False, kw_only=True)
class ConfidenceStudy(Study[ConfidenceSet]):
    """A draw is one series at one d0. Blocks visit every d0 in turn, with the same signs."""

    asymptotic: ConfidenceSet
    sides: tuple[Side, Side]
    grid: Floats

    @property
    def n_blocks(self) -> int:
        return -(-self._draws_each // self.block_size) * len(self.grid)

    @property
    def _draws_each(self) -> int:
        return self.draws // max(len(self.grid), 1)

    def run_block(self, block: int) -> Tally:
        turn, point = divmod(block, len(self.grid))
        count = min(self.block_size, self._draws_each - turn * self.block_size)
        return self.draw(np.random.default_rng([self.seed, turn]), count, point)

    def draw(self, rng: np.random.Generator, count: int, point: int = 0) -> Tally:
        d0 = float(self.grid[point])
        side = self.sides[d0 > 0.5]
        fits = [calibration_fit(fit.at(d0)) for fit in side.fits]
        u = np.stack([np.vstack([fit.u, fit.redraw(rng, count)]) for fit in fits], axis=1)
        statistics = side.procedure.at_orders(u, fits[0].delta0)
        excess = statistics[1:] - statistics[0]
        sums = np.zeros((5, len(self.grid), len(fits)))
        sums[:2, point] = tail_counts(0.0, excess)
        sums[2:, point] = [(excess**k).sum(axis=0) for k in range(3)]
        return Tally(count, {"tails": sums[:2], "moments": sums[2:]})

    def result(self, tally: Tally) -> ConfidenceSet:
        confidence = self.asymptotic.confidence
        if not tally.draws:
            return self.asymptotic
        tails, moments = np.asarray(tally.sums["tails"]), np.asarray(tally.sums["moments"])
        draws = moments[0]
        if draws.min() < draws_needed(1 - confidence, "two-sided"):
            return self.asymptotic
        pvalues = counted_pvalue(tails, draws, "two-sided")
        scores = _calibrated_scores(pvalues, tails, moments, 1 - confidence)
        return _assemble(
            self.asymptotic.test,
            confidence,
            self.sides,
            self.grid,
            scores,
            pvalues,
            int(draws.min()),
        )


def confidence_set_study(
    y: SeriesLike,
    confidence: float = 0.95,
    *,
    test: str = "semiparametric",
    bootstrap: int = 0,
    seed: int = 0,
    **test_options: Any,
) -> ConfidenceStudy:
    """`confidence_set` as a study, to run in blocks or on an executor."""
    sample = as_sample(y)
    confidence = check_level(confidence, "confidence")
    test = check_choice(test, "test", TESTS)
    draws = check_enough_draws(bootstrap, 1 - confidence, "two-sided")
    sides = _side(sample, test, 0.0, test_options), _side(sample, test, 1.0, test_options)
    critical = normal_critical_value(1 - confidence, "two-sided")
    ends = np.array([-critical, critical])
    long = sides[0].procedure.effort - sides[0].procedure.null.effort + sample.n > 5000
    shape = np.arange(-3, 3.1, 1.0 if long else 0.5)
    grid, scores = _trace(sides, 0.1 if long else 0.02, [(shape, 0.75), (ends, 0.1), (ends, 0.1)])
    asymptotic = _assemble(
        test, confidence, sides, grid, scores, normal_pvalue(scores, "two-sided")
    )
    if draws:
        grid, _ = _trace(sides, 0.05, [(np.arange(-4, 4.1, 2.0), 2.0)])
    return ConfidenceStudy(
        draws=draws * len(grid),
        seed=check_seed(seed),
        block_size=block_size_for(max(side.procedure.effort for side in sides)),
        asymptotic=asymptotic,
        sides=sides,
        grid=grid,
    )


def confidence_set(
    y: SeriesLike,
    confidence: float = 0.95,
    *,
    test: str = "semiparametric",
    bootstrap: int = 0,
    seed: int = 0,
    **test_options: Any,
) -> ConfidenceSet:
    """The values of d in (−0.5, 1.5) that a two-sided test does not reject.

    `test` is "semiparametric" or "parametric", and takes its own options and defaults.
    `bootstrap` draws at each d0 calibrate the set.
    """
    return confidence_set_study(
        y, confidence, test=test, bootstrap=bootstrap, seed=seed, **test_options
    ).run()


def _side(sample: Sample, test: str, d0: float, options: dict[str, Any]) -> Side:
    refuse_straight_line(sample.values)
    procedure = _PROCEDURES[test](sample.n, d0, **options)
    with_breaks, without = (
        fit_from_residuals(sample, null, null.residuals(sample.values))
        for null in (procedure.null, procedure.null.without_breaks())
    )
    if isinstance(procedure, SemiparametricProcedure):
        require_band_power(without.u, int(procedure.bandwidths(without.u, 0.0)))
    return Side(procedure, (with_breaks, without))


def _trace(
    sides: Sequence[Side], step: float, passes: Sequence[tuple[Floats, float]]
) -> tuple[Floats, Floats]:
    grids, statistics = zip(*(side.trace(step, passes) for side in sides), strict=True)
    return np.concatenate(grids), np.concatenate(statistics)


def _calibrated_scores(pvalues: Floats, tails: Floats, moments: Floats, alpha: float) -> Floats:
    """Normal scores with these p-values, between which the set's ends are interpolated.

    A p-value stops at its floor. Beyond every draw, the distance from their mean takes over.
    """
    draws, first, second = moments
    # A p-value equal to alpha rejects, so its score must lie just outside the critical value.
    size = -ndtri(pvalues / 2) + 1e-9 * (pvalues <= alpha + 1e-12)
    spread = np.sqrt(np.maximum(second / draws - (first / draws) ** 2, 1e-12))
    size = np.where(tails.min(axis=0) == 0, np.maximum(size, np.abs(first / draws) / spread), size)
    return np.where(tails[0] < tails[1], size, -size)


def _assemble(
    test: str,
    confidence: float,
    sides: Sequence[Side],
    grid: Floats,
    scores: Floats,
    pvalues: Floats,
    bootstrap: int = 0,
) -> ConfidenceSet:
    critical = normal_critical_value(1 - confidence, "two-sided")
    with_breaks, without = (
        joined(
            piece
            for side in (grid <= 0.5, grid > 0.5)
            for piece in accepted(grid[side], column[side], critical)
        )
        for column in scores.T
    )
    curve = {"d0": grid, "pvalue": pvalues[:, 0], "pvalue_without_breaks": pvalues[:, 1]}
    return ConfidenceSet(
        test=test,
        confidence=confidence,
        intervals=with_breaks,
        intervals_without_breaks=without,
        curve=pd.DataFrame(curve),
        bootstrap=bootstrap,
        warnings=_warnings(sides, with_breaks, bootstrap),
    )


def _warnings(sides: Sequence[Side], intervals: Intervals, bootstrap: int) -> tuple[str, ...]:
    notes = []
    if not intervals:
        notes.append(
            "The set is empty: the test rejects every d from −0.5 to 1.5. Either d lies outside "
            "that range or the model does not suit the series."
        )
    if not bootstrap and sides[0].procedure.null.plan.most:
        notes.append(
            "Fitted breaks soak up some real memory, so the asymptotic set with breaks tends to "
            "lie too low. The calibrated set corrects for this."
        )
    return (*notes, *model_warnings(sides[1].procedure.null))


def _set_text(intervals: Intervals) -> str:
    return f"runs {intervals_text(intervals)}" if intervals else "is empty"
