"""Estimates of d for one series: at one bandwidth, or along many."""

from collections.abc import Iterable
from typing import ClassVar

import numpy as np
import pandas as pd

from analytics.core.arrays import Floats
from analytics.core.bandwidth import Bandwidth, listed_bandwidths
from analytics.core.checks import check_choice
from analytics.core.results import Result, result
from analytics.core.sample import SeriesLike, as_sample
from analytics.core.tails import normal_critical_value, normal_interval
from analytics.core.words import fixed, short
from analytics.estimators.batch import arma_orders, fit_bandwidths, method_bandwidth
from analytics.estimators.cautions import cautions, on_bound
from analytics.estimators.inputs import check_detrend, checked_residuals
from analytics.estimators.methods import METHODS

_ORDINATES_AT_ONCE = 2_000_000

PARAMETER_LABELS = {
    "theta_noise": "Weight of noise",
    "theta_shifts": "Weight of level shifts",
    "ar1": "AR, lag 1",
    "ar2": "AR, lag 2",
    "ma1": "MA, lag 1",
    "ma2": "MA, lag 2",
    "first_step": "First-step d",
    "first_frequency": "Lowest frequency used",
}


@result
class Estimate(Result):
    """`params` holds d and whatever else the method estimated. `loss` is None for a regression.

    `residuals` are the values that were analysed: the series less its mean or polynomial trend.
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
        return normal_interval(self.d, self.se, confidence)

    def facts(self) -> dict[str, str]:
        low, high = self.conf_int()
        others = {PARAMETER_LABELS[k]: short(v) for k, v in self.params.items() if k != "d"}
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

    `bandwidth` is a count, an exponent, "auto" (the method's own rule) or "all". `detrend` is the
    degree of a polynomial to remove first. Only the two ARFIMA methods use the orders `ar`, `ma`.
    """
    values = as_sample(y).values
    m = method_bandwidth(method, len(values), bandwidth, ar, ma)
    ar, ma = arma_orders(method, ar, ma)
    x = checked_residuals(values, method, m, check_detrend(detrend))
    fits = fit_bandwidths(x[None], method, np.array([m]), ar, ma)
    d, se = fits.d.item(), fits.se.item()
    details = {name: value.item() for name, value in fits.details.items()}
    may_be_short = METHODS[method].models_noise and _may_be_short(x, method, m, ar, ma)
    return Estimate(
        method=method,
        d=d,
        se=se,
        bandwidth=m,
        params={"d": d} | {name: details[name] for name in PARAMETER_LABELS if name in details},
        loss=details.get("loss"),
        on_bound=on_bound(method, d, details),
        ar=ar,
        ma=ma,
        residuals=x,
        warnings=tuple(cautions(method, d, se, details, may_be_short)),
    )


def estimate_path(
    y: SeriesLike,
    method: str = "lw",
    *,
    bandwidths: Iterable[Bandwidth],
    detrend: int = 0,
    ar: int = 1,
    ma: int = 0,
) -> pd.DataFrame:
    """`estimate_d` at each bandwidth, in the order given: columns d and se, indexed by count."""
    values = as_sample(y).values
    check_choice(method, "method", METHODS)
    given = listed_bandwidths(bandwidths)
    m = np.array([method_bandwidth(method, len(values), b, ar, ma, "bandwidths") for b in given])
    x = checked_residuals(values, method, m, check_detrend(detrend))
    parts = np.array_split(m, min(len(m), 1 + len(m) * int(m.max()) // _ORDINATES_AT_ONCE))
    fits = [fit_bandwidths(x[None], method, part, ar, ma) for part in parts]
    columns = {"d": np.hstack([f.d[0] for f in fits]), "se": np.hstack([f.se[0] for f in fits])}
    return pd.DataFrame(columns, index=pd.Index(m, name="bandwidth"))


def _may_be_short(x: Floats, method: str, m: int, ar: int, ma: int) -> bool:
    """With no memory a noise variant can land anywhere, so ask its sibling without that term."""
    sibling = "arfima_lfc" if METHODS[method].models_arma else "lwlfc"
    fit = fit_bandwidths(x[None], sibling, np.array([m]), ar, ma)
    return bool(abs(fit.d.item()) < normal_critical_value(0.01, "two-sided") * fit.se.item())
