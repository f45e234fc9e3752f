"""Every estimator of d behind one entry point, for many series and bandwidths at once."""

import numpy as np
from numpy.polynomial import legendre

from analytics.core.arrays import Floats, Integers, demean
from analytics.core.bandwidth import (
    Bandwidth,
    is_automatic,
    largest_bandwidth,
    power_bandwidth,
    resolve_bandwidth,
)
from analytics.core.checks import check_choice, check_count
from analytics.core.errors import InputError
from analytics.estimators.contaminated import MAX_ARMA_ORDER
from analytics.estimators.method import Fits
from analytics.estimators.methods import METHODS

_VALUES_AT_ONCE = 50_000


def estimate_rows(
    x: Floats, method: str, m: int, detrend: int = 0, ar: int = 1, ma: int = 0
) -> Fits:
    """One estimate for each row. Arguments are taken as checked: see `method_bandwidth`."""
    parts = np.array_split(x, min(len(x), 1 + x.size // _VALUES_AT_ONCE))
    fits = [
        fit_bandwidths(remove_trend(part, method, detrend), method, np.array([m]), ar, ma)
        for part in parts
    ]
    return Fits(
        np.concatenate([f.d[:, 0] for f in fits]), np.concatenate([f.se[:, 0] for f in fits])
    )


def fit_bandwidths(x: Floats, method: str, m: Integers, ar: int, ma: int) -> Fits:
    """Rows of detrended series by bandwidths."""
    return METHODS[method].fit(x, m, *arma_orders(method, ar, ma))


def remove_trend(x: Floats, method: str, degree: int) -> Floats:
    """Residuals from a polynomial, of a higher degree if the method always removes one."""
    skipped = METHODS[method].skipped
    degree, x = max(degree, METHODS[method].least_detrend), demean(x)
    if degree == 0:
        return x
    powers = legendre.legvander(np.linspace(-1, 1, x.shape[-1]), degree)
    fitted = powers[skipped:]
    coefficients = x[..., skipped:] @ fitted @ np.linalg.inv(fitted.T @ fitted)
    residuals: Floats = x - coefficients @ powers.T
    return residuals


def arma_orders(method: str, ar: object, ma: object) -> tuple[int, int]:
    """Checked orders, which are zero for a method that has no ARMA factor."""
    orders = check_count(ar, "ar", 0, MAX_ARMA_ORDER), check_count(ma, "ma", 0, MAX_ARMA_ORDER)
    return orders if METHODS[method].models_arma else (0, 0)


def transform_length(method: str, n: int) -> int:
    """How many of the n observations enter the periodogram."""
    return n - METHODS[method].skipped


def fewest_frequencies(method: str, n: int, ar: int = 1, ma: int = 0) -> int:
    return METHODS[method].fewest_frequencies(n, *arma_orders(method, ar, ma))[0]


def method_bandwidth(
    method: str,
    n: int,
    bandwidth: Bandwidth = "auto",
    ar: int = 1,
    ma: int = 0,
    field: str = "bandwidth",
) -> int:
    """The count of frequencies meant by a count, an exponent, "auto" or "all"."""
    spec = METHODS[check_choice(method, "method", METHODS)]
    n = transform_length(method, n)
    if is_automatic(bandwidth):
        m = power_bandwidth(n, spec.exponent)
    elif isinstance(bandwidth, str) and bandwidth == "all":
        m = largest_bandwidth(n)
    else:
        m = resolve_bandwidth(bandwidth, n, field)
    fewest, cause = spec.fewest_frequencies(n, *arma_orders(method, ar, ma))
    if m < fewest:
        cure = "a wider bandwidth" if fewest <= largest_bandwidth(n) else "a longer series"
        raise InputError(
            f"{spec.label} {cause}, so it needs a bandwidth of at least {fewest:,}, not {m:,}. "
            f"Use {cure}.",
            field,
        )
    return m
