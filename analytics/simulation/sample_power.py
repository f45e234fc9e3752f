"""How often a test would find each departure from d0, in series that resemble the user's own."""

import math
from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from analytics.core.arrays import Floats
from analytics.core.checks import check_choice, check_level
from analytics.core.fractional import fractional_difference
from analytics.core.sample import SeriesLike
from analytics.core.studies import Study, Tally, block_size_for, check_seed, runs_study
from analytics.core.tails import normal_pvalue
from analytics.inference.bootstrap import Resampler, draws_needed
from analytics.inference.memory.null_fit import NullFit, calibration_fit, fit_from_residuals
from analytics.inference.memory.parametric import parametric_procedure, parametric_test
from analytics.inference.memory.procedure import MemoryTest, Procedure
from analytics.inference.memory.semiparametric import semiparametric_procedure, semiparametric_test
from analytics.simulation.calibrated_power import (
    calibrated_rate,
    centred,
    rate_against,
)
from analytics.simulation.rates import check_replications
from analytics.simulation.sample_power_result import FEATURED_DEPARTURE, SamplePower
from analytics.simulation.trials import check_options

__all__ = ["SamplePower", "SamplePowerStudy", "sample_power"]

_TESTS: dict[str, tuple[Callable[..., MemoryTest], Callable[..., Procedure]]] = {
    "semiparametric": (semiparametric_test, semiparametric_procedure),
    "parametric": (parametric_test, parametric_procedure),
}
_STANDARD_ERRORS = (1, 2, 3, 4, 6, 8, 11)
_ROWS = ("statistics", "excess", "spread")


@dataclass(frozen=True, eq=False, kw_only=True)
class SamplePowerStudy(Study[SamplePower]):
    """A draw is one replication at one d, so that a block stays short on the longest series.

    A block is either whole replications or a single draw.
    """

    observed: MemoryTest
    procedure: Procedure
    resampler: Resampler
    d: Floats
    alpha: float
    inner: int  # bootstrap draws for each simulated series

    def run_block(self, block: int) -> Tally:
        if self.block_size > 1:
            return super().run_block(block)
        replication, point = divmod(block, len(self.d))
        return self._tally(np.random.default_rng([self.seed, replication]), 1, self.d[[point]])

    def draw(self, rng: np.random.Generator, count: int) -> Tally:
        return self._tally(rng, count // len(self.d), self.d)

    def _tally(self, rng: np.random.Generator, replications: int, d: Floats) -> Tally:
        flat = replace(self.resampler, d=0.0, trend=np.zeros_like(self.resampler.trend))
        noise = fractional_difference(flat.draw(rng, replications)[:, None], -d)
        series = (noise + self.resampler.trend).reshape(-1, noise.shape[-1])
        residuals = self.procedure.null.residuals(series)
        seeds = np.repeat(rng.integers(2**63, size=replications), len(d)).tolist()
        sample, null = self.observed.fit.sample, self.procedure.null
        fits = [
            calibration_fit(fit_from_residuals(replace(sample, values=y), null, u))
            for y, u in zip(series, residuals, strict=True)
        ]
        found = self.procedure.on_residuals(residuals), *centred(*self._calibrate(fits, seeds))
        return Tally(len(series), rows=dict(zip(_ROWS, found, strict=True)))

    def _calibrate(self, fits: list[NullFit], seeds: list[int]) -> tuple[Floats, Floats]:
        """The statistic that each series' own calibration would use, and a few draws of it."""
        alike: dict[Procedure, list[int]] = {}
        for row, fit in enumerate(fits):
            alike.setdefault(self.procedure.calibrating(fit), []).append(row)
        statistics, bootstrap = np.empty(len(fits)), np.empty((len(fits), self.inner))
        for procedure, rows in alike.items():
            drawn = [
                fits[i].resampler.draw(np.random.default_rng(seeds[i]), self.inner) for i in rows
            ]
            statistics[rows] = procedure.on_residuals(np.stack([fits[i].u for i in rows]))
            bootstrap[rows] = procedure.statistics(np.concatenate(drawn)).reshape(len(rows), -1)
        return statistics, bootstrap

    def result(self, tally: Tally) -> SamplePower:
        observed, replications = self.observed, tally.draws // len(self.d)
        columns = {"limit": observed.local_power(self.d, self.alpha)}
        if replications:
            drawn, excess, spread = (
                tally.rows[name][: replications * len(self.d)].reshape(replications, -1).T
                for name in _ROWS
            )
            pvalues = normal_pvalue(drawn, observed.alternative)
            columns["asymptotic"] = (pvalues <= self.alpha).mean(axis=-1)
            if replications >= draws_needed(self.alpha, observed.alternative):
                null = drawn[np.abs(self.d - observed.d0).argmin()]
                test = self.alpha, observed.alternative
                columns["size_corrected"] = np.array([rate_against(t, null, *test) for t in drawn])
                pairs = zip(excess, spread, strict=True)
                columns["calibrated"] = np.array(
                    [calibrated_rate(*pair, self.inner, *test) for pair in pairs]
                )
        table = pd.DataFrame(columns, index=pd.Index(self.d, name="d"))
        return SamplePower(
            table=table,
            observed=observed,
            alpha=self.alpha,
            replications=replications,
        )


@runs_study
def sample_power(
    y: SeriesLike,
    d0: float = 0.0,
    *,
    test: str = "semiparametric",
    alternative: str = "two-sided",
    alpha: float = 0.05,
    replications: int | None = None,
    seed: int = 0,
    executor: Executor | None = None,
    progress: bool = False,
    **test_options: Any,
) -> SamplePowerStudy:
    """Simulate the power of a test of d = d0 on series like `y`.

    Each has y's length, fitted broken trend, short-run AR terms and shocks (with random signs), and
    is tested with its breaks and bandwidth chosen afresh.

    Parameters
    ----------
    y : Series, array or list
        At least 30 finite numbers, in time order.
    d0 : float, default 0
        The memory under the null.
    test : {"semiparametric", "parametric"}
        The test to study.
    alternative : {"two-sided", "greater", "less"}
        Where d lies if it is not d0.
    alpha : float, default 0.05
        The level of the test.
    replications : int, optional
        By default 300, and as few as 100 on very long series.
    seed : int, default 0
        Fixes the draws.
    executor, progress : Executor and bool, optional
        Spread the draws over a pool, with the same result; show a bar.
    **test_options
        The test's own: `model`, `n_breaks`, `max_breaks`, `trim`, `spacing` and `break_positions`;
        and `bandwidth`, or `ar` and `ma`.

    Returns
    -------
    SamplePower

    References
    ----------
    The method is fracbreak's own.

    Examples
    --------
    >>> nile = fracbreak.example("nile_flow")
    >>> power = fracbreak.sample_power(nile, alternative="greater", replications=20)
    >>> list(power.table)
    ['limit', 'asymptotic', 'size_corrected', 'calibrated']
    """
    run_test, plan = _TESTS[check_choice(test, "test", _TESTS)]
    observed = run_test(y, d0, alternative=alternative, **check_options(test, test_options))
    procedure = plan(observed.fit.sample.n, observed.d0, **observed.options)
    d = _grid(observed)
    inner = 4 if procedure.effort <= 200_000 else 2
    effort = (1 + inner) * (procedure.effort + procedure.null.n) * len(d)
    if replications is None:
        replications = 300 if effort <= 500_000 else 200 if effort <= 2_000_000 else 100
    whole = block_size_for(effort)
    return SamplePowerStudy(
        draws=check_replications(replications) * len(d),
        seed=check_seed(seed),
        block_size=whole * len(d) if whole > 1 else 1,
        observed=observed,
        procedure=procedure,
        resampler=observed.fit.resampler,
        d=d,
        inner=inner,
        alpha=check_level(alpha),
    )


def _grid(observed: MemoryTest) -> Floats:
    """d0, the featured departure, and steps of the estimate's own precision up to a whole unit."""
    error = min(1 / (observed.limit.rate * observed.limit.drift), 0.1)
    steps = [float(f"{count * error:.2g}") for count in _STANDARD_ERRORS]
    if steps[-1] < FEATURED_DEPARTURE / 2:
        steps.append(round(math.sqrt(steps[-1] * FEATURED_DEPARTURE), 2))
    apart = [min(step, 1.0) for step in steps if abs(step - FEATURED_DEPARTURE) > error / 3]
    sides = {"greater": [1], "less": [-1], "two-sided": [-1, 1]}[observed.alternative]
    departures = np.outer(sides, [*apart, FEATURED_DEPARTURE])
    return np.unique(np.append((observed.d0 + departures).round(10), observed.d0))
