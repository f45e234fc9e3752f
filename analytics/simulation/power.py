"""Power curves: how often a test rejects as the true d moves away from the null."""

import math
from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from analytics.core.arrays import Floats
from analytics.core.checks import check_count, check_level
from analytics.core.errors import InputError
from analytics.core.sample import MIN_OBSERVATIONS
from analytics.core.studies import Study, Tally, block_size_for, check_seed, runs_study
from analytics.simulation.design import LONGEST, WHITE_NOISE, Process, check_process
from analytics.simulation.power_result import PowerCurve, resized_curve
from analytics.simulation.rates import check_grid, check_replications
from analytics.simulation.shocks import HIGHEST_D, LOWEST_D, draw_shocks, innovation_count
from analytics.simulation.trials import CURVES, Trial, check_curves, plan_trial

# Blocks are sized for a usual grid and not the one asked for, so that a rate is the same
# whichever other values of c and curves are simulated beside it.
_USUAL_POINTS = 8
# Enough rows to spread the cost of a call, and few enough to stay in the processor's cache.
_VALUES_AT_ONCE = 100_000
_STEPS_EACH_SIDE = 10


@dataclass(frozen=True, eq=False, kw_only=True)
class PowerStudy(Study[PowerCurve]):
    trial: Trial
    c: Floats
    curves: tuple[str, ...]
    resized: Mapping[float, Process]  # the process with each of the other break sizes

    @property
    def d(self) -> Floats:
        return self.trial.d0 + self.c / self.trial.rate

    @property
    def block_effort(self) -> float:
        """The work of one block, in the units of `block_size_for`."""
        trial = self.trial
        series = innovation_count(trial.n, trial.process)
        tests = sum(trial.efforts[curve] for curve in self.curves)
        tests += len(self.resized) * max(trial.efforts.values())
        return self.block_size * (len(self.c) + 1) * (series + tests)

    def draw(self, rng: np.random.Generator, count: int) -> Tally:
        trial = self.trial
        shocks = draw_shocks(rng, trial.n, trial.process, count)
        null = self._statistics(shocks.errors(trial.d0))
        size = trial.rejects(null).sum(axis=-1).astype(float)
        rejections = np.repeat(size[:, None], len(self.c), axis=1)
        away, together = np.flatnonzero(self.c), max(_VALUES_AT_ONCE // (count * trial.n), 1)
        for start in range(0, len(away), together):
            points = away[start : start + together]
            statistics = self._statistics(shocks.errors_over(self.d[points]))
            rejections[:, points] = trial.rejects(statistics).sum(axis=-1)
        sums = {"rejections": rejections, "size": size}
        return Tally(count, sums, {"null": null[len(self.curves) - 1]})

    def _statistics(self, errors: Floats) -> Floats:
        """Curves along a new first axis."""
        trial = self.trial
        rows = errors.reshape(-1, trial.n)
        series = rows + trial.process.trend(trial.n)
        drawn = [trial.statistics[c](rows if c == "true_errors" else series) for c in self.curves]
        for process in self.resized.values():
            drawn.append(trial.statistics["estimated_dates"](rows + process.trend(trial.n)))
        return np.reshape(drawn, (len(drawn), *errors.shape[:-1]))

    def result(self, tally: Tally) -> PowerCurve:
        columns, sizes = {"d": self.d, "limit": self.trial.limit(self.c)}, {}
        if tally.draws:
            names = (*self.curves, *map(resized_curve, self.resized))
            columns |= dict(zip(names, tally.sums["rejections"] / tally.draws, strict=True))
            sizes = dict(zip(names, (tally.sums["size"] / tally.draws).tolist(), strict=True))
        return PowerCurve(
            table=pd.DataFrame(columns, index=pd.Index(self.c, name="c")),
            sizes=sizes,
            other_sizes=tuple(self.resized),
            null_statistics=tally.rows.get("null", np.empty(0)),
            replications=tally.draws,
            trial=self.trial,
            warnings=self.trial.warnings,
        )


@runs_study
def power_curve(
    test: str = "semiparametric",
    *,
    n: int = 512,
    d0: float = 0.0,
    c: ArrayLike | None = None,
    process: Process = WHITE_NOISE,
    alpha: float = 0.05,
    replications: int = 1000,
    seed: int = 0,
    curves: Sequence[str] | None = None,
    executor: Executor | None = None,
    progress: bool = False,
    other_sizes: ArrayLike = (),
    **test_options: Any,
) -> PowerStudy:
    """Simulate how often a test rejects d = d0, by its asymptotic p-value, at each true d.

    Parameters
    ----------
    test : {"semiparametric", "parametric", "unit_root", "joint"}
        The true d is d0 + c/√m for the first and last, and d0 + c/√n for the other two.
    n : int, default 512
        The length of each series.
    d0 : float, default 0
        The memory under the null. The unit root test's is always 1.
    c : list of float, optional
        Departures from the null. By default, a grid over which the limit rises to 1.
    process : Process, optional
        The breaks and short-run dynamics. Every c and every curve sees the same innovations.
    alpha : float, default 0.05
        The level of the test.
    replications, seed : int
        How many series to simulate, and what fixes them.
    curves : list of str, optional
        Any of "true_errors" (the statistic on the series less its true trend), "no_break" (none
        fitted; the joint test's only curve), "known_dates" (the process's, or `break_positions`)
        and "estimated_dates" (the test as a user runs it). By default all.
    executor, progress : Executor and bool, optional
        Spread the draws over a pool, with the same result; show a bar.
    other_sizes : list of float, optional
        Each adds a column such as "estimated_dates_0.1", where the breaks have that size instead.
    **test_options
        The test's own: `alternative`, and any of `model`, `n_breaks`, `max_breaks`, `trim`,
        `spacing`, `break_positions`, `bandwidth`, `ar`, `ma`, `dating`, `window`, `pretest` and
        `slope0` that it takes.

    Returns
    -------
    PowerCurve

    References
    ----------
    The designs follow Iacone, Leybourne and Taylor (2019) and Iacone, Nielsen and Taylor (2021).

    Examples
    --------
    >>> power = fracbreak.power_curve("parametric", c=[0, 2], ar=0, replications=100)
    >>> power.table["limit"].round(2).tolist()
    [0.05, 0.73]
    """
    n = check_count(n, "n", MIN_OBSERVATIONS, LONGEST)
    trial = plan_trial(test, n, d0, check_process(process, n), check_level(alpha), test_options)
    chosen, replications = check_curves(curves, trial), check_replications(replications)
    return PowerStudy(
        draws=replications if chosen else 0,
        seed=check_seed(seed),
        block_size=block_size_for(_USUAL_POINTS * max(len(CURVES) * n, *trial.efforts.values())),
        trial=trial,
        c=usual_departures(trial) if c is None else _check_departures(c, trial),
        curves=chosen,
        resized=_resize(process, other_sizes, chosen),
    )


def usual_departures(trial: Trial, each_side: int = _STEPS_EACH_SIDE) -> Floats:
    """Round values of c over which the limit rises to 1, on the alternative's side of 0."""
    reach = min(2.0 ** round(math.log2(0.6 / trial.drift)), 2.0) * _STEPS_EACH_SIDE
    steps = np.arange(-each_side, each_side + 1) * (reach / each_side)
    if trial.alternative != "two-sided":
        halves = np.arange(-2, 2 * each_side + 1) * (reach / each_side / 2)
        steps = halves if trial.alternative == "greater" else 0.0 - halves[::-1]
    d = trial.d0 + steps / trial.rate
    return np.asarray(steps[(d >= LOWEST_D) & (d <= HIGHEST_D)].round(10))


def _resize(process: Process, sizes: ArrayLike, curves: tuple[str, ...]) -> dict[float, Process]:
    if not np.size(sizes):
        return {}
    if "estimated_dates" not in curves or not (process.level_breaks or process.slope_breaks):
        raise InputError(
            "other_sizes repeats the curve 'estimated_dates' with the process's breaks resized, "
            "so it needs both that curve and a process with a break (of size 0, if you like).",
            "other_sizes",
        )
    try:
        return {
            size: replace(
                process,
                level_breaks=dict.fromkeys(process.level_breaks, size),
                slope_breaks=dict.fromkeys(process.slope_breaks, size),
            )
            for size in check_grid(sizes, "other_sizes").tolist()
        }
    except InputError as error:
        raise InputError(str(error), "other_sizes") from None


def _check_departures(c: ArrayLike, trial: Trial) -> Floats:
    grid = check_grid(c, "c")
    low, high = (LOWEST_D - trial.d0) * trial.rate, (HIGHEST_D - trial.d0) * trial.rate
    for value in grid[(grid < low) | (grid > high)]:
        raise InputError(
            f"c = {value:g} means d = {trial.d0 + value / trial.rate:.3g}, and series can be "
            f"simulated from d = {LOWEST_D:g} to {HIGHEST_D:g}. Keep c between {low:.3g} and "
            f"{high:.3g}.",
            "c",
        )
    return grid
