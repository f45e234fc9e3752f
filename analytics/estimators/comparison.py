"""Every estimator of d on one series, side by side."""

from collections.abc import Sequence
from typing import ClassVar

import pandas as pd

from analytics.core.bandwidth import Bandwidth, listed_bandwidths, resolve_bandwidth
from analytics.core.errors import InputError
from analytics.core.results import Result, result
from analytics.core.sample import SeriesLike, as_sample
from analytics.core.series_warnings import series_warnings
from analytics.core.words import fixed
from analytics.estimators.batch import method_bandwidth, remove_trend
from analytics.estimators.estimate import (
    Estimate,
    estimate_values,
    path_of_values,
    usual_bandwidths,
)
from analytics.estimators.inputs import check_detrend
from analytics.estimators.methods import METHODS


@result
class Comparison(Result):
    """Every estimator of d on one series, from `compare_estimators`.

    Attributes
    ----------
    estimates : dict of Estimate
        By method. A warning about the series itself stands once, in `warnings`.
    refusals : dict of str
        By method, why it cannot run on this series.

    Examples
    --------
    >>> found = fracbreak.compare_estimators(fracbreak.example("nile_flow"), bandwidth=15)
    >>> list(found.refusals)
    ['trimmed_lp']
    """

    title: ClassVar[str] = "Estimates of the memory parameter d"
    estimates: dict[str, Estimate]
    refusals: dict[str, str]

    def facts(self) -> dict[str, str]:
        found = {
            method: f"{fixed(e.d, 3)} (standard error {e.se:.3f}, bandwidth {e.bandwidth:,})"
            for method, e in self.estimates.items()
        }
        return {spec.label: (found | self.refusals)[method] for method, spec in METHODS.items()}

    def to_frame(self) -> pd.DataFrame:
        columns = ["d", "se", "lower", "upper", "bandwidth"]
        return pd.concat([estimate.to_frame()[columns] for estimate in self.estimates.values()])


def compare_estimators(
    y: SeriesLike, *, bandwidth: Bandwidth = "auto", detrend: int = 0, ar: int = 1, ma: int = 0
) -> Comparison:
    """Estimate d by every method. It raises only if none of them can run.

    Parameters
    ----------
    y : Series, array or list
        At least 30 finite numbers, in time order.
    bandwidth : int, float, "auto" or "all", default "auto"
        One for all the methods, or with "auto" each one's own.
    detrend, ar, ma : int
        As in `estimate_d`.

    Returns
    -------
    Comparison

    References
    ----------
    Hou (2014). Robust parameter estimation and pivotal inference under heterogeneous and
    nonstationary processes. Dissertation, Boston University.

    Examples
    --------
    >>> found = fracbreak.compare_estimators(fracbreak.example("nile_flow"))
    >>> found.to_frame().loc[["lw", "lwlfc"], "d"].round(2).to_dict()
    {'lw': 0.4, 'lwlfc': 0.26}
    """
    sample = as_sample(y)
    estimates, errors = {}, {}
    for method in METHODS:
        try:
            estimates[method] = estimate_values(sample.values, method, bandwidth, detrend, ar, ma)
        except InputError as error:
            errors[method] = error
    if not estimates:
        raise errors["lw"]
    first, *_ = found = list(estimates.values())
    shared = series_warnings(sample, first.residuals, [each.bandwidth for each in found])
    return Comparison(
        estimates=estimates,
        refusals={method: str(error) for method, error in errors.items()},
        warnings=(*shared, *(f"{each.label}: {text}" for each in found for text in each.warnings)),
    )


def estimator_table(
    y: SeriesLike,
    *,
    bandwidths: Sequence[Bandwidth] | None = None,
    detrend: int = 0,
    ar: int = 1,
    ma: int = 0,
) -> pd.DataFrame:
    """Estimate d by every method at every bandwidth.

    Parameters
    ----------
    y : Series, array or list
        At least 30 finite numbers, in time order.
    bandwidths : list of int or float, optional
        Counts or exponents of n. By default n^0.5, n^0.6, n^0.7 and n^0.8.
    detrend, ar, ma : int
        As in `estimate_d`.

    Returns
    -------
    DataFrame
        A row for each pair that can run: `method`, `bandwidth`, `d` and `se`. By method,
        `attrs["refusals"]` says why any cannot.
        `attrs["warnings"]` names any seasons or outliers that would move the result.

    References
    ----------
    Hou (2014), chapter 2, tabulates estimates in this way.

    Examples
    --------
    >>> table = fracbreak.estimator_table(fracbreak.example("nile_flow"), bandwidths=[20, 40])
    >>> table.query("method == 'lw'")["d"].round(2).tolist()
    [0.43, 0.35]
    """
    sample = as_sample(y)
    n = sample.n
    given = usual_bandwidths(n) if bandwidths is None else listed_bandwidths(bandwidths)
    counts = sorted({resolve_bandwidth(b, n, "bandwidths") for b in given})
    paths, errors = {}, {}
    for method in METHODS:
        usable = []
        for m in counts:
            try:
                usable.append(method_bandwidth(method, n, m, ar, ma))
            except InputError as error:
                errors[method] = error
        try:
            if usable:
                paths[method] = path_of_values(sample.values, method, usable, detrend, ar, ma)
        except InputError as error:
            errors[method] = error
    if not paths:
        raise errors["lw"]
    table = pd.concat(paths, names=["method"]).reset_index()
    table.attrs["refusals"] = {method: str(error) for method, error in errors.items()}
    residuals = remove_trend(sample.values, "lw", check_detrend(detrend))
    table.attrs["warnings"] = series_warnings(sample, residuals, counts)
    return table
