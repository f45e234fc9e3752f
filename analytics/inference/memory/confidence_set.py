"""The confidence set for d: every d0 that a test does not reject."""

from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from typing import Any, ClassVar

import numpy as np
import pandas as pd
from scipy.special import ndtri

from analytics.core.arrays import Floats
from analytics.core.checks import check_choice, check_level, check_number
from analytics.core.errors import InputError
from analytics.core.results import Result, result
from analytics.core.sample import SeriesLike, as_sample
from analytics.core.studies import Study, Tally, block_size_for, check_seed, runs_study
from analytics.core.tails import counted_pvalue, normal_critical_value, normal_pvalue, tail_counts
from analytics.inference.bootstrap import check_enough_draws, draws_needed
from analytics.inference.memory.cautions import fit_warnings, model_warnings
from analytics.inference.memory.confidence_curve import (
    Side,
    asymptotic_curve,
    calibration_grid,
    fit_side,
)
from analytics.inference.memory.inversion import (
    Intervals,
    accepted,
    intervals_text,
    joined,
)
from analytics.inference.memory.local_power import TESTS
from analytics.inference.memory.null_fit import calibration_fit

_WIDE = 1.0


@result
class ConfidenceSet(Result):
    """What `confidence_set` found. `d in result` says whether it holds a value.

    Attributes
    ----------
    test : str
        The test that was inverted.
    confidence : float
        The set's confidence.
    intervals, intervals_without_breaks : tuple of (float, float)
        The set, which can be empty or in pieces; and the same with no breaks fitted.
    curve : DataFrame
        `d0`, `pvalue` and `pvalue_without_breaks`: two-sided, and calibrated if there were draws.
        It jumps at d0 = 0.5, where the model changes.
    bootstrap : int
        The draws at each d0.

    Examples
    --------
    >>> found = fracbreak.confidence_set(fracbreak.example("nile_flow"))
    >>> 0 in found, 1 in found
    (True, False)
    """

    title: ClassVar[str] = "Confidence set for d"
    test: str
    confidence: float
    intervals: Intervals
    intervals_without_breaks: Intervals
    curve: pd.DataFrame
    bootstrap: int

    def __contains__(self, d: float) -> bool:
        value = check_number(d, "d")
        return any(low <= value <= high for low, high in self.intervals)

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
        """`curve`, with its p-values once more under names that say which kind they are."""
        kind = "bootstrap" if self.calibrated else "asymptotic"
        return self.curve.join(self.curve.drop(columns="d0").add_prefix(f"{kind}_"))


@dataclass(frozen=True, eq=False, kw_only=True)
class ConfidenceStudy(Study[ConfidenceSet]):
    """A draw is one series at one d0. Blocks visit every d0 in turn, with the same signs."""

    asymptotic: ConfidenceSet
    sides: tuple[Side, Side]
    grid: Floats
    disturbed: tuple[str, ...]  # warnings of seasons and outliers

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
        columns = [
            side.procedure.calibrating(fit).on_residuals(np.vstack([fit.u, fit.redraw(rng, count)]))
            for fit in fits
        ]
        statistics = np.stack(columns, axis=-1)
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
        test, fewest = self.asymptotic.test, int(draws.min())
        found = _assemble(test, confidence, self.sides, self.grid, scores, pvalues, fewest)
        return replace(found, warnings=self.disturbed + found.warnings)


@runs_study
def confidence_set(
    y: SeriesLike,
    confidence: float = 0.95,
    *,
    test: str = "semiparametric",
    bootstrap: int = 0,
    seed: int = 0,
    executor: Executor | None = None,
    progress: bool = False,
    **test_options: Any,
) -> ConfidenceStudy:
    """The values of d in (−0.5, 1.5) that a two-sided test does not reject.

    Parameters
    ----------
    y : Series, array or list
        At least 30 finite numbers, in time order.
    confidence : float, default 0.95
        One less the level of the test.
    test : {"semiparametric", "parametric"}
        The test to invert.
    bootstrap, seed : int, default 0
        Draws at each d0 to calibrate the set, and what fixes them.
    executor, progress : Executor and bool, optional
        Spread the draws over a pool, with the same result; show a bar.
    **test_options
        The test's own, with its defaults: `model`, `n_breaks`, `max_breaks`, `trim`, `spacing` and
        `break_positions`; and `bandwidth`, or `ar` and `ma`.

    Returns
    -------
    ConfidenceSet

    References
    ----------
    Those of `semiparametric_test` and `parametric_test`. The calibration is fracbreak's own.

    Examples
    --------
    >>> y = fracbreak.simulate(1000, d=0.3, seed=1)
    >>> np.round(fracbreak.confidence_set(y, n_breaks=0, bandwidth=0.65).intervals, 2).tolist()
    [[0.22, 0.45]]
    """
    sample = as_sample(y)
    confidence = check_level(confidence, "confidence")
    test = check_choice(test, "test", TESTS)
    draws = check_enough_draws(bootstrap, 1 - confidence, "two-sided")
    for name in sorted({"d0", "alpha", "alternative"} & test_options.keys()):
        raise InputError(
            f"confidence_set has no option {name!r}: it runs a two-sided test of every d0, at the "
            "level 1 − confidence.",
            name,
        )
    sides = fit_side(sample, test, 0.0, test_options), fit_side(sample, test, 1.0, test_options)
    grid, scores = asymptotic_curve(sides, normal_critical_value(1 - confidence, "two-sided"))
    asymptotic = _assemble(
        test, confidence, sides, grid, scores, normal_pvalue(scores, "two-sided")
    )
    disturbed = fit_warnings(sides[0].fits[0])
    if draws:
        grid = calibration_grid(sides)
    return ConfidenceStudy(
        draws=draws * len(grid),
        seed=check_seed(seed),
        block_size=block_size_for(max(side.procedure.effort for side in sides)),
        asymptotic=replace(asymptotic, warnings=disturbed + asymptotic.warnings),
        disturbed=disturbed,
        sides=sides,
        grid=grid,
    )


def _calibrated_scores(pvalues: Floats, tails: Floats, moments: Floats, alpha: float) -> Floats:
    """Normal scores with these p-values, between which the set's ends are interpolated.

    A p-value stops at its floor. Beyond every draw, the distance from their mean takes over.
    """
    draws, first, second = moments
    # A p-value equal to alpha rejects, so its score must lie just outside the critical value.
    size = -ndtri(pvalues / 2) + 1e-9 * (pvalues <= alpha + 1e-12)
    spread = np.sqrt(np.maximum(second / draws - (first / draws) ** 2, 1e-12))
    size = np.where(tails.min(axis=0) == 0, np.maximum(size, np.abs(first / draws) / spread), size)
    scores: Floats = np.where(tails[0] < tails[1], size, -size)
    return scores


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
    if bootstrap and sum(high - low for low, high in intervals) > _WIDE:
        notes.append(
            "The calibrated set is wide because short-run dynamics can imitate a different d in a "
            "sample of this size, and the calibration allows for that."
        )
    return (*notes, *model_warnings(sides[1].procedure.null))


def _set_text(intervals: Intervals) -> str:
    return f"runs {intervals_text(intervals)}" if intervals else "is empty"
