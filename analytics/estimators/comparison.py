"""Every estimator of d on one series, side by side."""

from collections.abc import Sequence
from typing import ClassVar

import pandas as pd

from analytics.core.bandwidth import Bandwidth, listed_bandwidths, resolve_bandwidth
from analytics.core.errors import InputError
from analytics.core.results import Result, result
from analytics.core.sample import SeriesLike, as_sample
from analytics.core.words import fixed
from analytics.estimators.batch import method_bandwidth
from analytics.estimators.estimate import Estimate, estimate_d, estimate_path
from analytics.estimators.methods import METHODS


@result
class Comparison(Result):
    """By method: its estimate, or in `refusals` why it cannot run on this series."""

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
    """`estimate_d` by all eleven methods. It raises only if none of them can run."""
    estimates, errors = {}, {}
    for method in METHODS:
        try:
            estimates[method] = estimate_d(
                y, method, bandwidth=bandwidth, detrend=detrend, ar=ar, ma=ma
            )
        except InputError as error:
            errors[method] = error
    if not estimates:
        raise errors["lw"]
    return Comparison(
        estimates=estimates,
        refusals={method: str(error) for method, error in errors.items()},
        warnings=tuple(f"{e.label}: {text}" for e in estimates.values() for text in e.warnings),
    )


def estimator_table(
    y: SeriesLike, *, bandwidths: Sequence[Bandwidth], detrend: int = 0, ar: int = 1, ma: int = 0
) -> pd.DataFrame:
    """Every method at every bandwidth, a row each: method, bandwidth, d and se.

    A pair that cannot run has no row, and `attrs["refusals"]` says why, by method.
    """
    n = as_sample(y).n
    counts = sorted({resolve_bandwidth(b, n, "bandwidths") for b in listed_bandwidths(bandwidths)})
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
                paths[method] = estimate_path(
                    y, method, bandwidths=usable, detrend=detrend, ar=ar, ma=ma
                )
        except InputError as error:
            errors[method] = error
    if not paths:
        raise errors["lw"]
    table = pd.concat(paths, names=["method"]).reset_index()
    table.attrs["refusals"] = {method: str(error) for method, error in errors.items()}
    return table
