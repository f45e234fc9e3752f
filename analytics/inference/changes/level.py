"""Did the mean change, whatever the memory of the noise?"""

from concurrent.futures import Executor
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from analytics.breaks.plan import MAX_BREAKS, BreakPlan, plan_breaks
from analytics.core.arrays import Floats, Integers
from analytics.core.checks import check_count
from analytics.core.results import result
from analytics.core.sample import Sample, SeriesLike, require_noise
from analytics.core.series_warnings import series_warnings
from analytics.core.studies import Study, block_size_for, check_seed, runs_study
from analytics.core.words import counted, fixed, listing, short
from analytics.inference.bootstrap import check_draws
from analytics.inference.changes.calibration import ChangeBootstrap, FittedProcess, fitted_processes
from analytics.inference.changes.noise_filters import D_GRID, best_filters
from analytics.inference.changes.result import DatedChange, likely_positions
from analytics.inference.changes.shock_model import fit_shocks
from analytics.inference.changes.steps import (
    PASSES_PER_STEP,
    StepFit,
    add_step,
    check_trend,
    fit_steps,
    step_gains,
    trend_flags,
)
from analytics.inference.noisy_sample import noisy_sample


@result
class LevelChange(DatedChange):
    """The outcome of `level_change_test`.

    `statistic` is twice the gain in log-likelihood from the extra step. Go by `bootstrap_pvalue`:
    `pvalue` is Bonferroni's bound over the dates, for Gaussian shocks of constant variance.

    Attributes
    ----------
    n_breaks : int
        The number of steps under the null.
    shift : float
        The size of the extra step, in the series' units.
    d : float
        The memory of the noise with that step, to the nearest 0.05. 0 stands for 0 or less.
    d_without : float
        The same without it.
    short_run_terms : int
        The AR or MA terms fitted beside `d`. Large AR terms can stand in for much of d.

    Examples
    --------
    >>> test = fracbreak.level_change_test(fracbreak.example("nile_flow"), bootstrap=0)
    >>> test.date_text, round(test.shift), test.d_without, test.d
    ('1898', -240, 0.4, 0.0)
    """

    title: ClassVar[str] = "Test for a change in level"
    n_breaks: int
    shift: float
    d: float
    d_without: float
    short_run_terms: int

    def facts(self) -> dict[str, str]:
        facts = super().facts() | {
            "Size of the step": short(self.shift),
            "Estimated d": f"{fixed(self.d)} with the step, {fixed(self.d_without)} without",
            "AR or MA terms": str(self.short_run_terms),
        }
        return facts | ({"All steps": listing(self.step_texts)} if self.n_breaks else {})

    def to_frame(self) -> pd.DataFrame:
        return super().to_frame().assign(shift=self.shift, d=self.d, d_without=self.d_without)


@runs_study
def level_change_test(
    y: SeriesLike,
    *,
    n_breaks: int = 0,
    trend: bool | str = "auto",
    trim: float = 0.15,
    spacing: float = 0.10,
    bootstrap: int = 499,
    seed: int = 0,
    executor: Executor | None = None,
    progress: bool = False,
) -> Study[LevelChange]:
    """Test for a step in the mean at an unknown date, whatever the memory of the noise.

    The noise may have any d from −0.3 to 1.5, AR terms or an MA term, a changing variance and heavy
    tails. Its model is estimated both with the step and without, so a long swing does not pass for
    a step. Near d = 1 a step is one large shock, and only a very large one can be found.

    Parameters
    ----------
    y : pandas.Series, array or list
        At least 30 finite numbers, in time order.
    n_breaks : int, default 0
        The steps that the null already has, at estimated dates. The alternative has one more.
    trend : bool or "auto", default "auto"
        Whether the mean also has a straight trend. "auto" allows one if a line fits the series
        better than three flat levels do.
    trim : float, default 0.15
        The share of the sample at each end that has no step.
    spacing : float, default 0.10
        The least share of the sample between two steps.
    bootstrap : int, default 499
        Draws for `bootstrap_pvalue`. Each repeats every choice. 0 leaves only the rough `pvalue`.
    seed : int, default 0
        Fixes the draws.
    executor : concurrent.futures.Executor, optional
        Spreads the draws over its workers, with the same result.
    progress : bool, default False
        Show a progress bar.

    Returns
    -------
    LevelChange
        The p-values, the step's size and date, and d with the step and without.

    References
    ----------
    The test is this package's own. The manual's "Tests for breaks" describes it, and compares it
    with the self-normalised CUSUM test of Shao (2011).

    Examples
    --------
    >>> test = fracbreak.level_change_test(fracbreak.example("nile_flow"), bootstrap=99)
    >>> test.date_text, test.bootstrap_pvalue
    ('1898', 0.01)
    """
    draws, seed, sample = check_draws(bootstrap), check_seed(seed), noisy_sample(y)
    count, trend = check_count(n_breaks, "n_breaks", 0, MAX_BREAKS - 1), check_trend(trend)
    plan = plan_breaks(sample.n, "level", count + 1, trim=trim, spacing=spacing)
    test = StepTest(plan, trend)
    null, alternative = test.fits(sample.values[None])
    require_noise(alternative.shocks, sample.values, "A mean with steps")
    observed = _describe(sample, null, alternative, plan)
    return ChangeBootstrap(
        draws=draws,
        seed=seed,
        block_size=block_size_for(sample.n * PASSES_PER_STEP * (1 + count)),
        observed=observed,
        size=observed.statistic,
        series=_processes(null, alternative)[0],
        statistics=test,
    )


@dataclass(frozen=True, eq=False)
class StepTest:
    """Every choice of the test, so that each bootstrap draw can repeat them."""

    plan: BreakPlan  # of the alternative
    trend: bool | str

    def fits(self, x: Floats) -> tuple[StepFit, StepFit]:
        null = fit_steps(x, self.plan, self.plan.most - 1, trend_flags(x, self.trend))
        return null, add_step(null, self.plan)

    def __call__(self, x: Floats) -> Floats:
        return _ratios(*self.fits(x))

    def with_nulls(self, x: Floats) -> tuple[Floats, list[FittedProcess]]:
        """Each row's statistic, and the process that its bootstrap draws from."""
        fits = self.fits(x)
        return _ratios(*fits), _processes(*fits)


def _processes(null: StepFit, alternative: StepFit) -> list[FittedProcess]:
    """In the null's own shocks a true step would live on, as one large shock."""
    return fitted_processes(null, (fit_shocks(shocks).draw for shocks in alternative.shocks))


def _ratios(null: StepFit, alternative: StepFit) -> Floats:
    return np.maximum(null.criterion - alternative.criterion, 0.0)


def _describe(sample: Sample, null: StepFit, alternative: StepFit, plan: BreakPlan) -> LevelChange:
    steps, count = alternative.positions[0], plan.most - 1
    extra = int(np.abs(steps[:, None] - null.positions).min(axis=-1, initial=plan.n).argmax())
    position, statistic = int(steps[extra]), float(_ratios(null, alternative)[0])
    dates, ratios = _path(null, alternative, extra, plan)
    without, noise = (
        best_filters(f.shocks, f.filters, restricted=True) for f in (null, alternative)
    )
    # A negative d mostly comes with an AR term that cancels it: it only says no memory.
    d_without, d = (max(float(filters.d[0]), 0.0) for filters in (without, noise))
    return LevelChange(
        statistic=statistic,
        pvalue=min(1.0, len(dates) * float(chdtrc(1, statistic))),
        null_hypothesis=f"the mean has {counted(count, 'step')}, and the noise any memory",
        alternative_hypothesis=f"it has {counted(count + 1, 'step')}",
        n_breaks=count,
        position=position,
        date=sample.date(position),
        position_interval=likely_positions(dates, ratios, sample.n),
        shift=float(alternative.coefficients[0, 2 + extra]),
        d=d,
        d_without=d_without,
        short_run_terms=int(noise.terms[0]),
        observed=sample.series(sample.values, sample.name),
        fitted=sample.series(alternative.mean[0], "fitted"),
        step_positions=tuple(sorted(steps.tolist())),
        trend=bool(null.trending[0]),
        path=pd.Series(np.maximum(ratios, 0), index=sample.index[dates - 1], name="statistic"),
        warnings=series_warnings(sample, sample.values - alternative.mean[0]) + _range_warnings(d),
    )


def _path(
    null: StepFit, alternative: StepFit, extra: int, plan: BreakPlan
) -> tuple[Integers, Floats]:
    """The ratio as the extra step moves, under the better of the two fitted filters."""
    others = np.delete(alternative.positions, extra, axis=-1)
    moved = step_gains(alternative, others, plan)[0]
    dates, best = np.flatnonzero(moved >= 0), null.criterion - alternative.criterion
    left = np.maximum(1 - moved, 1e-300)
    ratios = best + plan.n * np.log(left[alternative.positions[0, extra]] / left)
    added = np.maximum(1 - step_gains(null, null.positions, plan)[0], 1e-300)
    return dates, np.minimum(np.maximum(ratios, -plan.n * np.log(added)), best)[dates]


def _range_warnings(d: float) -> tuple[str, ...]:
    if d < D_GRID[-1]:
        return ()
    return (
        f"The estimate of d is {fixed(d, 1)}, the most that this test covers, so its p-value may "
        "mislead. Test the differences instead.",
    )
