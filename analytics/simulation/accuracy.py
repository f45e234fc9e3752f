"""How far the estimators of d fall from the truth, and how often their intervals hold it."""

from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
import pandas as pd

from analytics.core.bandwidth import Bandwidth
from analytics.core.checks import check_choice, check_count, check_level, check_number, is_list
from analytics.core.errors import InputError
from analytics.core.results import Result, result
from analytics.core.sample import MIN_OBSERVATIONS
from analytics.core.studies import Study, Tally, block_size_for, check_seed, runs_study
from analytics.core.tails import normal_critical_value
from analytics.core.words import fixed, short
from analytics.estimators.batch import arma_orders, estimate_rows, method_bandwidth
from analytics.estimators.inputs import check_detrend
from analytics.estimators.methods import METHODS
from analytics.simulation.design import LONGEST, WHITE_NOISE, Process, check_process
from analytics.simulation.rates import check_replications, percent, rate_interval
from analytics.simulation.shocks import HIGHEST_D, LOWEST_D, draw_shocks

USUAL_METHODS = ("lw", "gph", "two_step_elw", "trimmed_lp", "lwlfc", "lwp", "lwplfc")

# Blocks are sized for the usual methods, so that a row does not depend on the rows beside it.
_USUAL_COST = 80


@result
class EstimatorAccuracy(Result):
    """How the estimators of d fared on simulated series, from `estimator_accuracy`.

    Attributes
    ----------
    table : DataFrame
        By method: `bandwidth`, `bias` (with its Monte Carlo error, `bias_se`), `sd`, `rmse`,
        `mean_se` (the standard error that the method reports) and `coverage` (with its 95% Monte
        Carlo interval). With no replications it holds only the bandwidths.
    refusals : dict of str
        Why any method cannot run with these settings.
    n, d, process, confidence, replications
        The design.

    Examples
    --------
    >>> fracbreak.estimator_accuracy(["lw"], replications=20).table["bandwidth"].to_dict()
    {'lw': 57}
    """

    title: ClassVar[str] = "Accuracy of the estimators of d"
    table: pd.DataFrame
    refusals: Mapping[str, str]
    n: int
    d: float
    process: Process
    confidence: float
    replications: int

    def facts(self) -> dict[str, str]:
        facts = {
            "Series": f"{self.n:,} observations of {self.process}",
            "True d": short(self.d),
            "Replications": f"{self.replications:,}",
        }
        for row in self.table.itertuples() if self.replications else ():
            facts[METHODS[row.Index].label] = (
                f"bias {fixed(row.bias, 3)}, RMSE {row.rmse:.3f}, coverage {percent(row.coverage)}"
            )
        return facts

    def to_frame(self) -> pd.DataFrame:
        return self.table.copy()


@dataclass(frozen=True, eq=False, kw_only=True)
class AccuracyStudy(Study[EstimatorAccuracy]):
    n: int
    d: float
    process: Process
    confidence: float
    bandwidths: Mapping[str, int]
    refusals: Mapping[str, str]
    detrend: int
    ar: int
    ma: int

    def draw(self, rng: np.random.Generator, count: int) -> Tally:
        series = draw_shocks(rng, self.n, self.process, count).series(self.d)
        fits = [
            estimate_rows(series, method, m, self.detrend, self.ar, self.ma)
            for method, m in self.bandwidths.items()
        ]
        errors, se = np.array([fit.d - self.d for fit in fits]), np.array([fit.se for fit in fits])
        reach = normal_critical_value(1 - self.confidence, "two-sided") * se
        parts = {"errors": errors, "squares": errors**2, "se": se, "held": np.abs(errors) <= reach}
        return Tally(count, {name: part.sum(axis=-1, dtype=float) for name, part in parts.items()})

    def result(self, tally: Tally) -> EstimatorAccuracy:
        table = pd.DataFrame({"bandwidth": self.bandwidths}).rename_axis("method")
        if tally.draws:
            mean = {name: total / tally.draws for name, total in tally.sums.items()}
            sd = np.sqrt(np.maximum(mean["squares"] - mean["errors"] ** 2, 0))
            low, high = rate_interval(mean["held"], tally.draws)
            table = table.assign(
                bias=mean["errors"],
                bias_se=sd / np.sqrt(tally.draws),
                sd=sd,
                rmse=np.sqrt(mean["squares"]),
                mean_se=mean["se"],
                coverage=mean["held"],
                coverage_low=low,
                coverage_high=high,
            )
        return EstimatorAccuracy(
            table=table,
            refusals=self.refusals,
            n=self.n,
            d=self.d,
            process=self.process,
            confidence=self.confidence,
            replications=tally.draws,
            warnings=(*self.refusals.values(), *self._out_of_range()),
        )

    def _out_of_range(self) -> list[str]:
        return [
            f"{method.label} searches only from {short(method.low)} to {short(method.high)}, so "
            f"it cannot find d = {short(self.d)}."
            for method in map(METHODS.__getitem__, self.bandwidths)
            if not method.low <= self.d <= method.high
        ]


@runs_study
def estimator_accuracy(
    methods: Sequence[str] = USUAL_METHODS,
    *,
    n: int = 512,
    d: float = 0.0,
    process: Process = WHITE_NOISE,
    bandwidth: Bandwidth = "auto",
    detrend: int = 0,
    ar: int = 1,
    ma: int = 0,
    confidence: float = 0.95,
    replications: int = 500,
    seed: int = 0,
    executor: Executor | None = None,
    progress: bool = False,
) -> AccuracyStudy:
    """Simulate the bias, RMSE and coverage of `estimate_d`, with every method on the same series.

    Parameters
    ----------
    methods : list of str, optional
        Methods of `estimate_d`. By default the main ones.
    n, d, process
        The series, as in `simulate`.
    bandwidth, detrend, ar, ma
        As in `estimate_d`.
    confidence : float, default 0.95
        That of the intervals whose coverage is counted.
    replications, seed : int
        How many series to simulate, and what fixes them.
    executor, progress : Executor and bool, optional
        Spread the draws over a pool, with the same result; show a bar.

    Returns
    -------
    EstimatorAccuracy

    References
    ----------
    Hou (2014), Table 1.1, has such a design.

    Examples
    --------
    >>> shifts = fracbreak.Process(random_shifts=10)
    >>> found = fracbreak.estimator_accuracy(["lw", "lwlfc"], process=shifts, replications=20)
    >>> found.table["rmse"].round(1).to_dict()
    {'lw': 0.5, 'lwlfc': 0.1}
    """
    n = check_count(n, "n", MIN_OBSERVATIONS, LONGEST)
    listed = methods if is_list(methods) else [methods]
    names = [check_choice(method, "methods", METHODS) for method in listed]
    if not names:
        raise InputError("methods is empty; name at least one, such as 'lw'.", "methods")
    ar, ma = arma_orders("arfima_lfc", ar, ma)
    bandwidths, refusals = {}, {}
    for method in names:
        try:
            bandwidths[method] = method_bandwidth(method, n, bandwidth, ar, ma)
        except InputError as error:
            refusals[method] = error
    if not bandwidths:
        raise refusals[names[0]]
    return AccuracyStudy(
        draws=check_replications(replications),
        seed=check_seed(seed),
        block_size=block_size_for(_USUAL_COST * n),
        n=n,
        d=check_number(d, "d", LOWEST_D, HIGHEST_D),
        process=check_process(process, n),
        confidence=check_level(confidence, "confidence"),
        bandwidths=bandwidths,
        refusals={method: str(error) for method, error in refusals.items()},
        detrend=check_detrend(detrend),
        ar=ar,
        ma=ma,
    )
