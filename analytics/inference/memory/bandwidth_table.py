"""The semiparametric test for each bandwidth and each number of breaks."""

from collections.abc import Iterable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import Any, Unpack

import numpy as np
import pandas as pd

from analytics.breaks.batch import search_breaks
from analytics.breaks.plan import CRITERIA
from analytics.core.arrays import Floats, Integers
from analytics.core.bandwidth import Bandwidth, is_automatic, listed_bandwidths, resolve_bandwidth
from analytics.core.checks import is_list
from analytics.core.sample import Sample, SeriesLike, as_sample
from analytics.core.spectrum import periodogram
from analytics.core.studies import Study, Tally, block_size_for, check_seed, runs_study
from analytics.core.tails import check_alternative, counted_pvalue, normal_pvalue, tail_counts
from analytics.inference.bootstrap import check_draws
from analytics.inference.memory.cautions import fit_warnings
from analytics.inference.memory.null_fit import NullFit, fit_from_residuals, refuse_straight_line
from analytics.inference.memory.null_model import BreakOptions, NullModel, plan_null
from analytics.inference.memory.semiparametric_statistic import (
    STANDARD_EXPONENTS,
    automatic_bandwidths,
    band_statistics,
)

DEFAULT_BANDWIDTHS: tuple[Bandwidth, ...] = (*STANDARD_EXPONENTS, "auto")

_AUTOMATIC = 0  # stands for "auto" in an array of counts


@dataclass(frozen=True, eq=False, kw_only=True)
class TableStudy(Study[pd.DataFrame]):
    """Calibrates each column under its own fit, with its number of breaks held fixed."""

    table: pd.DataFrame
    fits: Sequence[NullFit]
    rules: Integers
    alternative: str

    def draw(self, rng: np.random.Generator, count: int) -> Tally:
        columns = [_cells(fit.redraw(rng, count), fit.delta0, self.rules)[1] for fit in self.fits]
        drawn = np.stack(columns, axis=-1).reshape(count, -1)
        return Tally(count, {"tails": tail_counts(self.table["statistic"].to_numpy(), drawn)})

    def result(self, tally: Tally) -> pd.DataFrame:
        table = self.table.copy()
        if tally.draws:
            pvalues = counted_pvalue(tally.sums["tails"], tally.draws, self.alternative)
            table.insert(4, "bootstrap_pvalue", pvalues)
        return table


@runs_study
def bandwidth_table(
    y: SeriesLike,
    d0: float = 0.0,
    *,
    bandwidths: Iterable[Bandwidth] | None = None,
    model: str | None = None,
    alternative: str = "two-sided",
    bootstrap: int = 0,
    seed: int = 0,
    executor: Executor | None = None,
    progress: bool = False,
    **break_options: Unpack[BreakOptions],
) -> TableStudy:
    """The semiparametric test at each bandwidth, for each number of breaks up to `max_breaks`.

    Parameters
    ----------
    y : Series, array or list
        At least 30 finite numbers, in time order.
    d0 : float, default 0
        The memory under the null, above −0.5 and below 1.5.
    bandwidths : list, optional
        Counts, exponents of n and "auto". By default n^0.5, n^0.55, n^0.6, n^0.65 and "auto".
    model, alternative, bootstrap, seed, executor, progress
        As in `semiparametric_test`.
    **break_options
        `max_breaks`, `trim` and `spacing`, as in `fit_breaks`. With `break_positions`, the table
        compares those breaks with none.

    Returns
    -------
    DataFrame
        A row a cell: `bandwidth` (the count used), `n_breaks`, `statistic`, `pvalue` (asymptotic),
        `bootstrap_pvalue` if there are draws, `rule` (the entry of `bandwidths`, as text), and the
        marks `automatic`, `bic` and `hqic`.
        `attrs["warnings"]` names any seasons or outliers that would move the result.

    References
    ----------
    Iacone, Nielsen and Taylor (2021), Table 1, has this layout.

    Examples
    --------
    >>> table = fracbreak.bandwidth_table(fracbreak.example("nile_flow"), bandwidths=[20])
    >>> table["statistic"].round(1).tolist()[:2]
    [3.8, -0.5]
    """
    sample = as_sample(y)
    null = plan_null(sample.n, d0, model, "hqic", **break_options)
    alternative = check_alternative(alternative)
    named = _rules(bandwidths, null.plan.n)
    rules = np.array(list(named.values()))
    fits, chosen = _fit_each_count(sample, null)
    counts = np.array([fit.null.plan.most for fit in fits])
    used, statistics = _cells(np.stack([fit.u for fit in fits]), null.delta0, rules)
    columns = {
        "bandwidth": used.T.ravel(),
        "n_breaks": np.tile(counts, len(rules)),
        "statistic": statistics.T.ravel(),
        "pvalue": normal_pvalue(statistics.T.ravel(), alternative),
        "rule": np.repeat(list(named), len(fits)),
        "automatic": np.repeat(rules == _AUTOMATIC, len(fits)),
    }
    marks = {name: np.tile(counts == chosen.get(name), len(rules)) for name in CRITERIA}
    table = pd.DataFrame(columns | marks)
    table.attrs["warnings"] = fit_warnings(fits[chosen.get("hqic", -1)])
    return TableStudy(
        draws=check_draws(bootstrap),
        seed=check_seed(seed),
        block_size=block_size_for(sum(fit.null.effort for fit in fits)),
        table=table,
        fits=fits,
        rules=rules,
        alternative=alternative,
    )


def _rules(bandwidths: Iterable[Bandwidth] | None, n: int) -> dict[str, int]:
    """Each distinct entry's name and count."""
    given: Any = DEFAULT_BANDWIDTHS if bandwidths is None else bandwidths
    rules = {}
    for entry in listed_bandwidths(given if is_list(given) else [given]):
        if is_automatic(entry):
            rules["auto"] = _AUTOMATIC
        else:
            m = resolve_bandwidth(entry, n, "bandwidths")
            rules[f"{float(entry):.10g}"] = m
    return rules


def _fit_each_count(sample: Sample, null: NullModel) -> tuple[list[NullFit], dict[str, int]]:
    """The table's fits, from one search, and the count that each criterion chooses."""
    y = sample.values
    refuse_straight_line(y)
    if null.plan.known:
        nulls = (null.without_breaks(), null)
        return [fit_from_residuals(sample, each, each.residuals(y)) for each in nulls], {}
    path = search_breaks(null.analysed(y), null.plan)
    fits = [
        fit_from_residuals(sample, null.with_count(k), path.residuals(k)[0])
        for k in range(null.plan.most + 1)
    ]
    return fits, {name: int(path.choice(name)[0]) for name in CRITERIA}


def _cells(u: Floats, delta0: float, rules: Integers) -> tuple[Integers, Floats]:
    """The bandwidth and the statistic of each series under each rule."""
    used = np.tile(rules, (len(u), 1))
    if _AUTOMATIC in rules:
        used[:, rules == _AUTOMATIC] = automatic_bandwidths(u, delta0)[:, None]
    return used, band_statistics(periodogram(u, int(used.max())), delta0, used)
