"""The fractional unit root statistic of Chang and Perron (2017), for many series at once."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from numbers import Real
from typing import Unpack

import numpy as np
from numpy.typing import NDArray

from analytics.breaks.batch import remove_breaks, residuals_at
from analytics.breaks.plan import BreakPlan, plan_breaks
from analytics.core.arma_fit import (
    ArOrder,
    candidate_orders,
    fit_best_order,
    sieve_orders,
)
from analytics.core.arrays import Floats, Integers, demean
from analytics.core.checks import check_choice, check_count
from analytics.core.errors import InputError
from analytics.inference.changes.slope_statistics import fractional_slope_pvalues
from analytics.inference.memory.local_power import Limit
from analytics.inference.memory.null_model import BreakOptions, check_break_options
from analytics.inference.memory.parametric import ParametricProcedure, parametric_procedure
from analytics.inference.memory.parametric_statistic import fitted_scores, score_statistics
from analytics.inference.unit_root.dating import cut_and_join, dynamic_positions, window_edges

DATINGS = ("trimmed", "dynamic", "static")
KINKED_MODELS = ("slope", "both")
PRETEST_LEVEL = 0.05


@dataclass(frozen=True, kw_only=True)
class UnitRootProcedure:
    """The whole test with its options. A position of n stands for no break."""

    plan: BreakPlan
    dating: str
    window: int
    pretest: bool
    trim: float
    score: ParametricProcedure  # the same score, with no break: it holds the ARMA orders

    @property
    def effort(self) -> float:
        """The work of one series, in the units of `block_size_for`."""
        return self.score.effort + self.plan.n * (3 * (self.dating == "dynamic") + 4 * self.pretest)

    def limit(self, ar: Sequence[float] = (), ma: Sequence[float] = ()) -> Limit:
        return self.score.limit(ar, ma)

    def statistics(self, y: Floats) -> Floats:
        """S for each series, redoing the pre-test, the date and the ARMA fit."""
        return self._scores(y, partial(score_statistics, ar=self.score.ar, ma=self.score.ma))

    def corrected_statistics(self, y: Floats) -> Floats:
        """S with as many AR terms as the bootstrap's draws may have, which is what it calibrates.

        With fewer, S mostly measures the very autocorrelations that the draws copy from the
        series, and the calibrated test cannot even tell white noise from a random walk.
        """
        return self._scores(y, lambda differences: self.corrected(differences)[0])

    def corrected(self, differences: Floats) -> tuple[Floats, Integers]:
        """Each row's S and AR order, by BIC from the order asked for. MA models stay as given."""
        ar, ma = self.score.ar, self.score.ma
        orders = candidate_orders(ar) if ma else sieve_orders(ar, differences.shape[-1])
        fit = fit_best_order(differences, orders, ma)
        return fitted_scores(fit), fit.order

    def on_errors(self, noise: Floats) -> Floats:
        """The infeasible statistic: `noise` is the series less its true trend."""
        return score_statistics(np.diff(noise), self.score.ar, self.score.ma)

    def positions(self, y: Floats) -> Integers:
        if not self.plan.most:
            return np.full(len(y), self.plan.n)
        if self.dating == "dynamic" and self.plan.known is None:
            positions = dynamic_positions(y, self.plan)
        else:
            positions = remove_breaks(y, self.plan).positions[:, 0]
        if self.pretest:
            return np.where(self.pretest_pvalues(y) <= PRETEST_LEVEL, positions, self.plan.n)
        return positions

    def pretest_pvalues(self, y: Floats) -> Floats:
        return fractional_slope_pvalues(y, self.trim)

    def differences(
        self, y: Floats, positions: Integers
    ) -> Iterator[tuple[NDArray[np.bool_], Floats]]:
        """The detrended differences, by groups of rows that keep the same number of them."""
        n = self.plan.n
        start, stop = window_edges(positions, self.window, n)
        dropped = np.where((positions < n) & (self.dating == "trimmed"), stop - start, 0)
        for count in np.unique(dropped).tolist():
            chosen = dropped == count
            if not count:
                yield chosen, self._detrended(y[chosen], self.plan.model, positions[chosen])
                continue
            joint = start[chosen]
            kinked = (self.plan.model in KINKED_MODELS) & (joint > 1)
            model = "level" if self.plan.model == "level" else "slope"
            joined = cut_and_join(y[chosen], joint, count)
            yield chosen, self._detrended(joined, model, np.where(kinked, joint, n - count))

    def _scores(self, y: Floats, score: Callable[[Floats], Floats]) -> Floats:
        rows = y.reshape(-1, self.plan.n)
        statistics = np.empty(len(rows))
        for chosen, differences in self.differences(rows, self.positions(rows)):
            statistics[chosen] = score(differences)
        return statistics.reshape(y.shape[:-1])

    @staticmethod
    def _detrended(y: Floats, model: str, positions: Integers) -> Floats:
        """With no break the drift is the mean difference, which is efficient under the null."""
        differences = np.diff(residuals_at(y, model, positions[:, None]))
        if model != "level":
            unbroken = positions == y.shape[-1]
            differences[unbroken] = demean(differences[unbroken])
        return differences


def unit_root_procedure(
    n: int,
    *,
    model: str = "slope",
    n_breaks: int = 1,
    dating: str = "trimmed",
    ar: ArOrder = 0,
    ma: int = 0,
    window: int = 6,
    pretest: bool = False,
    **break_options: Unpack[BreakOptions],
) -> UnitRootProcedure:
    """Check the options of a unit root test on series of n observations."""
    score = parametric_procedure(n, 1.0, n_breaks=0, ar=ar, ma=ma)
    plan = plan_one_break(score.null.n, model, n_breaks, **break_options)
    if not isinstance(pretest, bool | np.bool_):
        raise InputError(f"pretest is {pretest!r}; use True or False.", "pretest")
    return UnitRootProcedure(
        plan=plan,
        dating=check_choice(dating, "dating", DATINGS),
        window=check_count(window, "window", 1, plan.n // 3),
        pretest=bool(pretest and plan.most),
        trim=break_options.get("trim", 0.15),
        score=score,
    )


def plan_one_break(
    n: int, model: str, n_breaks: int | str, **break_options: Unpack[BreakOptions]
) -> BreakPlan:
    check_break_options(break_options)
    if not isinstance(n_breaks, Real) or n_breaks not in (0, 1):
        raise InputError(
            f"n_breaks is {n_breaks!r}; this test takes no break or one, so use 0 or 1. For "
            "several breaks, use the parametric test at d0 = 1.",
            "n_breaks",
        )
    plan = plan_breaks(n, model, n_breaks, **break_options)
    if plan.most > 1:
        raise InputError(
            f"break_positions holds {plan.most} breaks; this test takes no break or one. For "
            "several breaks, use the parametric test at d0 = 1.",
            "break_positions",
        )
    return replace(plan, max_breaks=min(plan.max_breaks, 1))


def null_differences(y: Floats, model: str, position: int) -> Floats:
    """The residuals of Δy on the differenced regressors: its short-memory part if d = 1."""
    changes, broken = np.diff(y), position < len(y)
    jumps = broken and model != "slope"  # a step's difference fits one observation exactly
    rest = np.delete(changes, position - 1) if jumps else changes
    if model != "level":
        kinks = [position - 1] if broken and model in KINKED_MODELS else []
        rest = residuals_at(rest, "level", kinks)
    return np.insert(rest, position - 1, 0.0) if jumps else rest
