"""How often a test would find each departure from d0, in series that resemble the user's own."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, ClassVar

import numpy as np
import pandas as pd

from analytics.core.arrays import Floats
from analytics.core.checks import check_choice, check_level, check_number
from analytics.core.fractional import fractional_difference
from analytics.core.results import Result, result
from analytics.core.sample import SeriesLike
from analytics.core.studies import Study, Tally, block_size_for, check_seed, runs_study
from analytics.core.tails import normal_pvalue
from analytics.core.words import fixed, short
from analytics.inference.bootstrap import Resampler, draws_needed
from analytics.inference.memory.null_fit import fit_from_residuals
from analytics.inference.memory.parametric import parametric_procedure, parametric_test
from analytics.inference.memory.procedure import MemoryTest, Procedure
from analytics.inference.memory.semiparametric import semiparametric_procedure, semiparametric_test
from analytics.simulation.calibrated_power import (
    calibrated_rate,
    centred,
    rate_against,
    shortcut_warnings,
)
from analytics.simulation.rates import check_replications, percent, rate_bands
from analytics.simulation.trials import check_options

FEATURED_DEPARTURE = 0.3
TARGET_POWER = 0.8

_TESTS: dict[str, tuple[Callable[..., MemoryTest], Callable[..., Procedure]]] = {
    "semiparametric": (semiparametric_test, semiparametric_procedure),
    "parametric": (parametric_test, parametric_procedure),
}
_STANDARD_ERRORS = (1, 2, 3, 4, 6, 8, 11)
_ROWS = ("statistics", "excess", "spread")
_CURVE_WORDS = {
    "limit": "in the large-sample limit",
    "asymptotic": "with the asymptotic p-value",
    "size_corrected": "once its size is corrected",
    "calibrated": "with the calibrated p-value",
}


@result
class SamplePower(Result):
    """`table` is indexed by the true d. Its simulated columns appear with enough replications.

    - `limit`: the large-sample formula.
    - `asymptotic`: how often the asymptotic p-value rejects. At d0 this is its actual size.
    - `size_corrected`: the same with the critical value taken from the simulated null.
    - `calibrated`: how often the calibrated p-value rejects. It is lower, since the bootstrap
      takes part of any true memory for short-run dynamics. It is approximated from a few
      bootstrap draws a replication.
    """

    title: ClassVar[str] = "Power in samples like this one"
    table: pd.DataFrame
    observed: MemoryTest
    alpha: float
    replications: int

    @property
    def d0(self) -> float:
        return self.observed.d0

    @property
    def alternative(self) -> str:
        return self.observed.alternative

    @property
    def curve(self) -> str:
        """The most trustworthy column so far, which the methods use unless told otherwise."""
        return "calibrated" if "calibrated" in self.table else "limit"

    @property
    def size(self) -> float | None:
        """How often the asymptotic p-value rejects a true null."""
        return self.power_at(self.d0, "asymptotic") if self.replications else None

    @property
    def featured_d(self) -> float:
        return round(self.d0 + self._side * FEATURED_DEPARTURE, 10)

    @property
    def _side(self) -> int:
        return -1 if self.alternative == "less" else 1

    def power_at(self, d: float, curve: str | None = None) -> float:
        """The rejection rate when the truth is `d`, interpolated between the simulated values."""
        name = check_choice(curve or self.curve, "curve", list(self.table))
        if name == "limit":
            return float(self.observed.local_power(check_number(d, "d"), self.alpha))
        grid = self.table.index
        return float(np.interp(check_number(d, "d", grid[0], grid[-1]), grid, self.table[name]))

    def smallest_departure(
        self, power: float = TARGET_POWER, curve: str | None = None, *, below: bool | None = None
    ) -> float | None:
        """The least |d − d0| found this often, or None if no d in the table is.

        It looks above d0, unless `below` is set or the alternative is "less".
        """
        side = self._side if below is None else -1 if below else 1
        reach = (side * (self.table.index - self.d0)).max()
        name = check_choice(curve or self.curve, "curve", list(self.table))
        departures = np.linspace(0, reach, 2001)
        d = self.d0 + side * departures
        if name == "limit":
            rates = self.observed.local_power(d, self.alpha)
        else:
            rates = np.interp(d, self.table.index, self.table[name])
        found = departures[rates >= check_level(power, "power")]
        return float(found[0]) if len(found) else None

    def bands(self, confidence: float = 0.95) -> pd.DataFrame:
        """Monte Carlo intervals, `<curve>_low` and `<curve>_high`, given the critical value."""
        return rate_bands(self.table, self.table.columns[1:], self.replications, confidence)

    @property
    def text(self) -> str:
        d, departure = self.featured_d, self.smallest_departure()
        found = (
            f"With your sample this test finds d = {short(d)} in {percent(self.power_at(d))} of "
            f"cases, {_CURVE_WORDS[self.curve]}."
        )
        if departure is None:
            edge = self.table.index[0 if self._side < 0 else -1]
            reach = f"No d as far out as {short(edge, 3)} is found 80% of the time."
        else:
            nearest = fixed(self.d0 + self._side * departure, 2 if departure >= 0.05 else 3)
            reach = f"The nearest value that it finds 80% of the time is d = {nearest}."
        if self.size is None or self.curve == "limit":
            return f"{found} {reach} Real samples usually fall short of the limit."
        return (
            f"{found} {reach} The asymptotic p-value finds d = {short(d)} in "
            f"{percent(self.power_at(d, 'asymptotic'))} of cases, and rejects a true "
            f"d = {short(self.d0)} in {percent(self.size, 1)}, where it promises "
            f"{100 * self.alpha:g}%.{''.join(f' {note}' for note in self.warnings)}"
        )

    def facts(self) -> dict[str, str]:
        d, departure = self.featured_d, self.smallest_departure()
        facts = {"Null": self.observed.null_hypothesis, "Replications": f"{self.replications:,}"}
        if self.size is not None:
            facts["Actual size of the asymptotic test"] = percent(self.size, 1)
        for name in self.table:
            facts[f"Finds d = {short(d)}, {_CURVE_WORDS[name]}"] = percent(self.power_at(d, name))
        reach = "none in range" if departure is None else fixed(departure, 3)
        return facts | {"Smallest departure found 80% of the time": reach}

    def to_frame(self) -> pd.DataFrame:
        return self.table.copy()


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
        redrawn = np.concatenate(list(map(self._redraw, series, residuals, seeds)))
        statistics = self.procedure.on_residuals(residuals)
        bootstrap = self.procedure.statistics(redrawn).reshape(len(series), self.inner)
        rows = dict(zip(_ROWS, (statistics, *centred(statistics, bootstrap)), strict=True))
        return Tally(len(series), rows=rows)

    def _redraw(self, y: Floats, u: Floats, seed: int) -> Floats:
        """A few draws of the bootstrap that the test would run on the simulated series y."""
        sample = replace(self.observed.fit.sample, values=y)
        fit = fit_from_residuals(sample, self.procedure.null, u)
        return fit.resampler.draw(np.random.default_rng(seed), self.inner)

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
            warnings=shortcut_warnings(self.procedure) if "calibrated" in table else (),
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
    **test_options: Any,
) -> SamplePowerStudy:
    """The power of a test of d = d0 on series like `y`.

    Each series has y's length, fitted broken trend, short-run AR terms and shocks (with random
    signs), and is tested with `test_options`, choosing breaks and bandwidth afresh.
    `replications` defaults to 300, and to as few as 100 on very long series.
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
