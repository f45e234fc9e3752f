"""The bootstrap of a test for a change: series drawn with no change, and the statistic's law."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Generic, TypeVar, cast

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.results import HypothesisResult
from analytics.core.studies import Study, Tally
from analytics.core.tails import counted_pvalue, tail_counts
from analytics.inference.changes.noise_filters import Filters, best_filters
from analytics.inference.changes.null_laws import SimulatedLaw, count_above
from analytics.inference.changes.shock_model import flipped
from analytics.inference.changes.steps import StepFit

Test = TypeVar("Test", bound=HypothesisResult)
Sampler = Callable[[np.random.Generator, int], Floats]


@dataclass(frozen=True, eq=False, kw_only=True)
class ChangeBootstrap(Study[Test], Generic[Test]):
    """Adds `bootstrap_pvalue` and `bootstrap_law` to a result. Large `statistics` reject."""

    observed: Test
    size: float  # of the observed statistic
    series: Sampler
    statistics: Callable[[Floats], Floats]

    def draw(self, rng: np.random.Generator, count: int) -> Tally:
        drawn = self.statistics(self.series(rng, count))
        return Tally(count, {"tails": tail_counts(self.size, drawn), "above": count_above(drawn)})

    def result(self, tally: Tally) -> Test:
        if not tally.draws:
            return self.observed
        calibrated = replace(
            cast(Any, self.observed),
            bootstrap=tally.draws,
            bootstrap_pvalue=float(counted_pvalue(tally.sums["tails"], tally.draws, "greater")),
            bootstrap_law=SimulatedLaw(np.asarray(tally.sums["above"]), tally.draws),
        )
        return cast(Test, calibrated)


@dataclass(frozen=True, eq=False)
class FittedProcess:
    """One series' fitted mean and filter, driven by new shocks."""

    mean: Floats
    filters: Filters
    shocks: Sampler

    def __call__(self, rng: np.random.Generator, count: int) -> Floats:
        return self.mean + self.filters.noise(self.shocks(rng, count))


def fitted_processes(fit: StepFit, shocks: Iterable[Sampler]) -> list[FittedProcess]:
    """One for each row of the fit."""
    filters = best_filters(fit.shocks, fit.filters, restricted=True)
    return [
        FittedProcess(mean, filters.row(row), sampler)
        for row, (mean, sampler) in enumerate(zip(fit.mean, shocks, strict=True))
    ]


def wild_processes(fit: StepFit) -> list[FittedProcess]:
    """Driven by the fit's own shocks with random signs, which keeps any change in the variance."""
    return fitted_processes(fit, (partial(flipped, shocks) for shocks in fit.shocks))
