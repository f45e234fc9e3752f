"""The joint test at several bandwidths."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics.core.bandwidth import Bandwidth, power_bandwidth
from analytics.core.errors import InputError
from analytics.core.sample import SeriesLike
from analytics.core.studies import Study, Tally, block_size_for, check_seed
from analytics.core.tails import counted_pvalue, tail_counts
from analytics.inference.bootstrap import Resampler, check_draws
from analytics.inference.joint import EFFORT, about_null, fit_line, null_resampler, observe
from analytics.inference.joint_procedure import JointProcedure, joint_procedure
from analytics.inference.noisy_sample import noisy_sample

EXPONENTS = (0.5, 0.55, 0.6, 0.65, 0.7, 0.75)
MAX_BANDWIDTHS = 50


@dataclass(frozen=True, eq=False, kw_only=True)
class JointTableStudy(Study[pd.DataFrame]):
    """Every bandwidth sees the same draws."""

    table: pd.DataFrame
    procedures: tuple[JointProcedure, ...]
    resampler: Resampler

    def draw(self, rng: np.random.Generator, count: int) -> Tally:
        noise = self.resampler.draw(rng, count)
        drawn = np.column_stack([about_null(each).statistics(noise) for each in self.procedures])
        return Tally(count, {"tails": tail_counts(self.table["statistic"].to_numpy(), drawn)})

    def result(self, tally: Tally) -> pd.DataFrame:
        if not tally.draws:
            return self.table.copy()
        pvalues = counted_pvalue(tally.sums["tails"], tally.draws, "greater")
        return self.table.assign(bootstrap_pvalue=pvalues)


def joint_table_study(
    y: SeriesLike,
    d0: float = 1.0,
    slope0: float = 0.0,
    *,
    bandwidths: Iterable[Bandwidth] | None = None,
    alternative: str = "two-sided",
    bootstrap: int = 0,
    seed: int = 0,
) -> JointTableStudy:
    """`joint_table` as a study, to run in blocks or on an executor."""
    sample = noisy_sample(y)
    asked = [
        _plan(sample.n, d0, slope0, bandwidth, alternative)
        for bandwidth in _listed(bandwidths, sample.n - 1)
    ]
    procedures = tuple(sorted(set(asked), key=lambda each: each.bandwidth))
    fit = fit_line(sample)
    table = pd.concat([observe(sample, fit, each).to_frame() for each in procedures])
    return JointTableStudy(
        draws=check_draws(bootstrap),
        seed=check_seed(seed),
        block_size=block_size_for(EFFORT * sample.n * len(procedures)),
        table=table.set_index("bandwidth"),
        procedures=procedures,
        resampler=null_resampler(sample.values, procedures[0].d0),
    )


def joint_table(
    y: SeriesLike,
    d0: float = 1.0,
    slope0: float = 0.0,
    *,
    bandwidths: Iterable[Bandwidth] | None = None,
    alternative: str = "two-sided",
    bootstrap: int = 0,
    seed: int = 0,
) -> pd.DataFrame:
    """`joint_test` by bandwidth: the statistic, p-values, and d and the slope with 95% intervals.

    The default bandwidths run from n^0.5 to n^0.75.
    """
    return joint_table_study(
        y,
        d0,
        slope0,
        bandwidths=bandwidths,
        alternative=alternative,
        bootstrap=bootstrap,
        seed=seed,
    ).run()


def _listed(bandwidths: Iterable[Bandwidth] | None, n: int) -> list[Bandwidth]:
    if bandwidths is None:
        return [power_bandwidth(n, exponent) for exponent in EXPONENTS]
    is_list = isinstance(bandwidths, Iterable) and not isinstance(bandwidths, str)
    listed = list(bandwidths) if is_list else []
    if not 0 < len(listed) <= MAX_BANDWIDTHS:
        raise InputError(
            f"bandwidths must be a list of 1 to {MAX_BANDWIDTHS} counts or exponents, such as "
            "[0.6, 0.65, 40].",
            "bandwidths",
        )
    return listed


def _plan(
    n: int, d0: float, slope0: float, bandwidth: Bandwidth, alternative: str
) -> JointProcedure:
    try:
        return joint_procedure(n, d0, slope0, bandwidth=bandwidth, alternative=alternative)
    except InputError as error:
        raise InputError(
            str(error), "bandwidths" if error.field == "bandwidth" else error.field
        ) from None
