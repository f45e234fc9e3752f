"""Estimates of d for one series: at one bandwidth, or along many."""

from collections.abc import Iterable
from dataclasses import replace
from typing import ClassVar

import numpy as np
import pandas as pd

from analytics.core.arrays import Floats
from analytics.core.bandwidth import Bandwidth, listed_bandwidths, power_bandwidth
from analytics.core.checks import check_choice
from analytics.core.results import Result, result
from analytics.core.sample import SeriesLike, as_sample
from analytics.core.series_warnings import series_warnings
from analytics.core.tails import normal_interval
from analytics.core.words import fixed, short
from analytics.estimators.batch import (
    arma_orders,
    fewest_frequencies,
    fit_bandwidths,
    method_bandwidth,
    remove_trend,
    transform_length,
)
from analytics.estimators.inputs import check_detrend, checked_residuals
from analytics.estimators.method import Fit
from analytics.estimators.methods import METHODS

USUAL_EXPONENTS = (0.5, 0.6, 0.7, 0.8)

_ORDINATES_AT_ONCE = 2_000_000


@result
class Estimate(Result):
    """One estimate of d, from `estimate_d`.

    Attributes
    ----------
    method : str
        The method's name. `label` has it in words.
    d, se : float
        The estimate and its standard error. `conf_int()` gives an interval.
    bandwidth : int
        The number of frequencies used.
    params : dict
        d and whatever else the method estimated.
    loss : float or None
        The Whittle loss at the estimate. None for a regression.
    on_bound : bool
        Whether d is at an end of the range that was searched.
    ar, ma : int
        The orders of the ARMA factor, which are zero for a method without one.
    residuals : ndarray
        What was analysed: the series less its mean or polynomial trend.

    Examples
    --------
    >>> y = fracbreak.simulate(1000, d=0.3, seed=1)
    >>> np.round(fracbreak.estimate_d(y).conf_int(0.95), 2).tolist()
    [0.2, 0.43]
    """

    title: ClassVar[str] = "Estimate of the memory parameter d"
    method: str
    d: float
    se: float
    bandwidth: int
    params: dict[str, float]
    loss: float | None
    on_bound: bool
    ar: int
    ma: int
    residuals: Floats

    @property
    def label(self) -> str:
        return METHODS[self.method].label

    @property
    def n(self) -> int:
        return len(self.residuals)

    def conf_int(self, confidence: float = 0.95) -> tuple[float, float]:
        """The two-sided normal interval for d.

        Parameters
        ----------
        confidence : float, default 0.95
            The coverage of the interval: 0.95, not 0.05.

        Returns
        -------
        (float, float)
        """
        return normal_interval(self.d, self.se, confidence)

    def facts(self) -> dict[str, str]:
        low, high = self.conf_int()
        labels = METHODS[self.method].parameters
        others = {labels[k]: short(v) for k, v in self.params.items() if k != "d"}
        return {
            "Method": self.label,
            "d": fixed(self.d, 3),
            "Standard error": fixed(self.se, 3),
            "95% interval": f"{fixed(low, 3)} to {fixed(high, 3)}",
            "Bandwidth": f"{self.bandwidth:,} frequencies, of {self.n:,} observations",
            **others,
        }

    def to_frame(self) -> pd.DataFrame:
        low, high = self.conf_int()
        row = {"d": self.d, "se": self.se, "lower": low, "upper": high, "bandwidth": self.bandwidth}
        return pd.DataFrame([row | self.params], index=pd.Index([self.method], name="method"))


def estimate_d(
    y: SeriesLike,
    method: str = "lw",
    *,
    bandwidth: Bandwidth = "auto",
    detrend: int = 0,
    ar: int = 1,
    ma: int = 0,
) -> Estimate:
    """Estimate the memory parameter d, at the global optimum of the method's range.

    Parameters
    ----------
    y : Series, array or list
        At least 30 finite numbers, in time order.
    method : str, default "lw"
        For a plain series, "lw" (local Whittle) or "gph". For a non-stationary one, "two_step_elw",
        "elw" or "felw". Under level shifts, "lwlfc", "arfima_lfc" or "trimmed_lp". Under added
        noise, "lwp". Under both, "lwplfc" or "parfima_lfc".
    bandwidth : int, float, "auto" or "all", default "auto"
        How many of the lowest frequencies to use: a count, an exponent of n below 1, the method's
        own rule, or every one.
    detrend : int, default 0
        The degree, up to 3, of a polynomial to remove first.
    ar, ma : int, default 1 and 0
        The ARMA orders, up to 2. Only the ARFIMA methods use them.

    Returns
    -------
    Estimate

    References
    ----------
    Robinson (1995); Geweke and Porter-Hudak (1983); Shimotsu and Phillips (2005); Shimotsu (2010);
    McCloskey and Perron (2013); Hou (2014). The manual's page on estimators says which is whose.

    Examples
    --------
    >>> y = fracbreak.simulate(1000, d=0.3, seed=1)
    >>> estimate = fracbreak.estimate_d(y)
    >>> round(estimate.d, 2), round(estimate.se, 2), estimate.bandwidth
    (0.32, 0.06, 89)
    """
    sample = as_sample(y)
    estimate = estimate_values(sample.values, method, bandwidth, detrend, ar, ma)
    notes = series_warnings(sample, estimate.residuals, estimate.bandwidth)
    return replace(estimate, warnings=notes + estimate.warnings)


def estimate_values(
    values: Floats,
    method: str,
    bandwidth: Bandwidth = "auto",
    detrend: int = 0,
    ar: int = 1,
    ma: int = 0,
) -> Estimate:
    """With only the method's own cautions, for a caller that looks at the series once itself."""
    m = method_bandwidth(method, len(values), bandwidth, ar, ma)
    ar, ma = arma_orders(method, ar, ma)
    x = checked_residuals(values, method, m, check_detrend(detrend))
    spec = METHODS[method]
    fits = spec.fit(x[None], np.array([m]), ar, ma)
    details = {name: value.item() for name, value in fits.details.items()}
    fit = Fit(x, m, ar, ma, fits.d.item(), fits.se.item(), details)
    return Estimate(
        method=method,
        d=fit.d,
        se=fit.se,
        bandwidth=m,
        params={"d": fit.d} | {name: details[name] for name in spec.parameters if name in details},
        loss=details.get("loss"),
        on_bound=spec.on_bound(fit),
        ar=ar,
        ma=ma,
        residuals=x,
        warnings=tuple(spec.cautions(fit)),
    )


def estimate_path(
    y: SeriesLike,
    method: str = "lw",
    *,
    bandwidths: Iterable[Bandwidth] | None = None,
    detrend: int = 0,
    ar: int = 1,
    ma: int = 0,
) -> pd.DataFrame:
    """Estimate d at many bandwidths. True memory gives a flat path; level shifts, a falling one.

    Parameters
    ----------
    y : Series, array or list
        At least 30 finite numbers, in time order.
    method : str, default "lw"
        Any method of `estimate_d`.
    bandwidths : list of int or float, optional
        Counts or exponents of n. By default those of n^0.5, n^0.6, n^0.7 and n^0.8 that the method
        can use.
    detrend, ar, ma : int
        As in `estimate_d`.

    Returns
    -------
    DataFrame
        `d` and `se`, indexed by the count of frequencies in the order given.
        `attrs["warnings"]` names any seasons or outliers that would move the result.

    References
    ----------
    Hou (2014), chapter 2, reads the path's shape.

    Examples
    --------
    >>> y = fracbreak.simulate(1000, d=0.3, seed=1)
    >>> fracbreak.estimate_path(y, bandwidths=[50, 100, 200])["d"].round(2).to_dict()
    {50: 0.37, 100: 0.35, 200: 0.3}
    """
    sample = as_sample(y)
    if bandwidths is None:
        fewest = fewest_frequencies(check_choice(method, "method", METHODS), sample.n, ar, ma)
        usual = usual_bandwidths(transform_length(method, sample.n))
        bandwidths = [m for m in usual if m >= fewest] or usual
    path = path_of_values(sample.values, method, bandwidths, detrend, ar, ma)
    residuals = remove_trend(sample.values, method, check_detrend(detrend))
    path.attrs["warnings"] = series_warnings(sample, residuals, path.index.tolist())
    return path


def usual_bandwidths(n: int) -> list[int]:
    return sorted({power_bandwidth(n, exponent) for exponent in USUAL_EXPONENTS})


def path_of_values(
    values: Floats, method: str, bandwidths: Iterable[Bandwidth], detrend: int, ar: int, ma: int
) -> pd.DataFrame:
    check_choice(method, "method", METHODS)
    given = listed_bandwidths(bandwidths)
    m = np.array([method_bandwidth(method, len(values), b, ar, ma, "bandwidths") for b in given])
    x = checked_residuals(values, method, m, check_detrend(detrend))
    parts = np.array_split(m, min(len(m), 1 + len(m) * int(m.max()) // _ORDINATES_AT_ONCE))
    fits = [fit_bandwidths(x[None], method, part, ar, ma) for part in parts]
    columns = {"d": np.hstack([f.d[0] for f in fits]), "se": np.hstack([f.se[0] for f in fits])}
    return pd.DataFrame(columns, index=pd.Index(m, name="bandwidth"))
