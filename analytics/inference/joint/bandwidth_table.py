"""The joint test at several bandwidths."""

from collections.abc import Iterable
from concurrent.futures import Executor
from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics.core.bandwidth import (
    Bandwidth,
    is_automatic,
    listed_bandwidths,
    power_bandwidth,
    resolve_bandwidth,
)
from analytics.core.errors import InputError
from analytics.core.sample import SeriesLike
from analytics.core.series_warnings import series_warnings
from analytics.core.studies import Study, Tally, block_size_for, check_seed, runs_study
from analytics.core.tails import counted_pvalue, tail_counts
from analytics.inference.bootstrap import Resampler, check_draws
from analytics.inference.joint.memory_and_trend import (
    EFFORT,
    about_null,
    fit_line,
    null_resampler,
    observe,
)
from analytics.inference.joint.statistic import DEFAULT_EXPONENT, JointProcedure, joint_procedure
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


@runs_study
def joint_table(
    y: SeriesLike,
    d0: float = 1.0,
    slope0: float = 0.0,
    *,
    bandwidths: Iterable[Bandwidth] | None = None,
    alternative: str = "two-sided",
    bootstrap: int = 0,
    seed: int = 0,
    executor: Executor | None = None,
    progress: bool = False,
) -> JointTableStudy:
    """Run `joint_test` at several bandwidths.

    Parameters
    ----------
    y, d0, slope0
        As in `joint_test`.
    bandwidths : list of int or float, optional
        Counts or exponents. By default from n^0.5 to n^0.75.
    alternative, bootstrap, seed, executor, progress
        As in `joint_test`. Every bandwidth sees the same draws.

    Returns
    -------
    DataFrame
        By bandwidth: the statistic, the p-values, and d and the slope with 95% intervals.
        `attrs["warnings"]` names any seasons or outliers that would move the result.

    References
    ----------
    Abadir, Distaso and Giraitis (2022).

    Examples
    --------
    >>> y = fracbreak.simulate(300, d=1, seed=1)
    >>> fracbreak.joint_table(y, bandwidths=[20, 40])["d"].round(2).to_dict()
    {20: 0.85, 40: 0.95}
    """
    sample = noisy_sample(y)
    procedures = tuple(
        joint_procedure(sample.n, d0, slope0, bandwidth=m, alternative=alternative)
        for m in _counts(bandwidths, sample.n - 1)
    )
    fit = fit_line(sample)
    table = pd.concat([observe(sample, fit, each).to_frame() for each in procedures])
    table = table.set_index("bandwidth")
    table.attrs["warnings"] = series_warnings(sample, fit.residuals.to_numpy(), list(table.index))
    return JointTableStudy(
        draws=check_draws(bootstrap),
        seed=check_seed(seed),
        block_size=block_size_for(EFFORT * sample.n * len(procedures)),
        table=table,
        procedures=procedures,
        resampler=null_resampler(sample.values, procedures[0].d0),
    )


def _counts(bandwidths: Iterable[Bandwidth] | None, n: int) -> list[int]:
    """The distinct counts, in rising order."""
    if bandwidths is None:
        return sorted({power_bandwidth(n, exponent) for exponent in EXPONENTS})
    listed = [DEFAULT_EXPONENT if is_automatic(b) else b for b in listed_bandwidths(bandwidths)]
    if len(listed) > MAX_BANDWIDTHS:
        raise InputError(
            f"bandwidths has {len(listed):,} entries; give {MAX_BANDWIDTHS} at most.", "bandwidths"
        )
    return sorted({resolve_bandwidth(each, n, "bandwidths") for each in listed})
