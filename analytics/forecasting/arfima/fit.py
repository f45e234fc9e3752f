"""Fitting an ARFIMA model to a user's series."""

import math
from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy import special

from analytics.core.arma_fit import MAX_BIC_ORDER, check_orders
from analytics.core.arrays import Floats
from analytics.core.checks import check_choice, check_count
from analytics.core.sample import Sample, SeriesLike, as_sample, require_noise
from analytics.forecasting.arfima.likelihood import least_squares
from analytics.forecasting.arfima.model import Arfima, design, regress
from analytics.forecasting.arfima.newton import STEP
from analytics.forecasting.arfima.process import Orders
from analytics.forecasting.arfima.regressors import Exog, check_positions, exog_frame
from analytics.forecasting.arfima.residual_checks import residual_checks, residual_warnings
from analytics.forecasting.arfima.result import ArfimaFit
from analytics.forecasting.arfima.search import (
    LARGEST_PARTIAL,
    Optimum,
    explore,
    finish,
    needs_differencing,
)

_MOST_DIFFERENCES = 2
# Below this curvature, a standard error would span the whole range of a parameter.
_FLAT = 1.0


def fit_arfima(
    y: SeriesLike,
    ar: int | str = "bic",
    ma: int | str = "bic",
    *,
    trend: bool = False,
    break_positions: Iterable[int] | None = None,
    kink_positions: Iterable[int] | None = None,
    exog: "Exog | None" = None,
    differences: int | str = "auto",
) -> ArfimaFit:
    """Fit ARFIMA(p, d, q), with a regression for its mean, by exact Gaussian maximum likelihood.

    The fit is the best optimum with d above −½. Below that, an AR root near 1 gives spurious ones.

    Parameters
    ----------
    y : pandas.Series, array or list
        At least 30 finite numbers.
    ar, ma : int or "bic"
        The orders p (up to 24) and q (up to 4). "bic" chooses among 0, 1 and 2.
    trend : bool
        Add a linear trend. A series that is differenced once always has one, as a drift.
    break_positions, kink_positions : sequence of int, optional
        The number of observations before each step in the mean, and before each change of slope.
    exog : DataFrame, Series or array, optional
        Regressors, one a column, without a constant. pandas objects are matched to `y` by label.
    differences : {"auto", 0, 1, 2}
        The likelihood needs d below ½, so a series with more is differenced and 1 added to d.
        "auto" lets Whittle's estimate decide.

    Returns
    -------
    ArfimaFit

    References
    ----------
    Sowell (1992) for the exact likelihood; Bertelli and Caporin (2002) for the autocovariances.

    Examples
    --------
    >>> fit = fracbreak.fit_arfima(fracbreak.example("nile_flow"), ar=0, ma=0)
    >>> round(fit.d, 2), round(fit.se, 2)
    (0.36, 0.07)
    >>> fit.forecast(2).table["mean"].round().tolist()
    [815.0, 837.0]
    """
    sample = as_sample(y)
    candidates = _candidates(ar, ma, sample.n)
    own = exog_frame(exog, sample.index, isinstance(y, pd.Series), "the series")
    layout = Arfima(
        0.0,
        trend=trend,
        break_positions=check_positions(break_positions, "break_positions", sample.n),
        kink_positions=check_positions(kink_positions, "kink_positions", sample.n),
    )
    tries = _differences_to_try(differences)
    for order in tries:
        _, rows = design(replace(layout, d=order), sample, own)
        values = np.diff(sample.values, order)
        # The likelihood loses digits on a series that lies far from zero.
        values = values - least_squares(values, rows) @ rows
        require_noise(values, sample.values, "The fitted mean")
        explored = explore(values, rows, candidates)
        if order == tries[-1] or not needs_differencing(values, rows, explored):
            break
    optimum = finish(values, rows, explored)
    d, ar_terms, ma_terms = optimum.orders.split(optimum.minimum.point)
    model = replace(layout, d=float(d) + order, ar=ar_terms.tolist(), ma=ma_terms.tolist())
    return _result(sample, own, model, optimum)


def _candidates(ar: object, ma: object, n: int) -> list[Orders]:
    if isinstance(ma, str):
        check_choice(ma, "ma", ["bic"])
    p, q = check_orders(ar, 0 if isinstance(ma, str) else ma, n)
    by_bic = range(MAX_BIC_ORDER + 1)
    return [
        Orders(i, j)
        for i in (by_bic if isinstance(p, str) else [p])
        for j in (by_bic if isinstance(ma, str) else [q])
    ]


def _differences_to_try(differences: object) -> range:
    if isinstance(differences, str):
        check_choice(differences, "differences", ["auto"])
        return range(_MOST_DIFFERENCES + 1)
    order = check_count(differences, "differences", 0, _MOST_DIFFERENCES)
    return range(order, order + 1)


def _result(sample: Sample, exog: pd.DataFrame, model: Arfima, optimum: Optimum) -> ArfimaFit:
    names, rows = design(model, sample, exog)
    regression = regress(model, np.diff(sample.values, model.differences), rows)
    beta_se = np.linalg.norm(regression.beta_loadings, axis=1) * regression.sigma2**0.5
    orders, (core_se, flat) = optimum.orders, _standard_errors(optimum)
    lags = [f"{part}{i + 1}" for part, k in (("ar", orders.p), ("ma", orders.q)) for i in range(k)]
    table = pd.DataFrame(
        {"estimate": [model.d, *model.ar, *model.ma, *regression.beta], "se": [*core_se, *beta_se]},
        index=pd.Index(["d", *lags, *names], name="term"),
    )
    table["pvalue"] = 2 * special.ndtr(-(table["estimate"] / table["se"]).abs())
    checks = residual_checks(regression.residuals, orders.size)
    parameters = len(table) + 1
    return ArfimaFit(
        d=model.d,
        se=float(core_se[0]),
        ar=tuple(model.ar),
        ma=tuple(model.ma),
        beta=pd.Series(regression.beta, names, name="beta"),
        sigma2=regression.sigma2,
        differences=model.differences,
        loglik=regression.loglik,
        aic=2 * parameters - 2 * regression.loglik,
        bic=math.log(optimum.n) * parameters - 2 * regression.loglik,
        table=table,
        residuals=sample.series(regression.residuals, "residuals"),
        checks=checks,
        model=replace(model, beta=regression.beta.tolist(), sigma2=regression.sigma2),
        observed=sample.series(sample.values, sample.name),
        exog=exog,
        warnings=(*_edge_warnings(optimum, model, flat), *residual_warnings(checks)),
    )


def _standard_errors(optimum: Optimum) -> tuple[Floats, bool]:
    """From the Hessian in partial autocorrelations, and whether that is flat."""
    point, orders = optimum.minimum.point, optimum.orders
    curvatures, axes = np.linalg.eigh(optimum.minimum.hessian)
    steps = STEP * np.eye(orders.size)
    above, below = (np.column_stack(orders.split(point + step)) for step in (steps, -steps))
    loadings = (above - below).T / (2 * STEP) @ axes / np.sqrt(np.maximum(curvatures, _FLAT))
    return np.linalg.norm(loadings, axis=1), bool(curvatures[0] < _FLAT)


def _edge_warnings(optimum: Optimum, model: Arfima, flat: bool) -> list[str]:
    if optimum.at_lowest_d:
        cure = (
            f"Try differences={model.differences - 1}."
            if model.differences
            else "The series may have been differenced once too often, or need other orders."
        )
        return [f"d is at the lowest value searched, so the standard errors do not hold. {cure}"]
    if flat or (np.abs(optimum.minimum.point[1:]) >= LARGEST_PARTIAL).any():
        return [
            "An AR or MA root is at the unit circle, or two roots cancel, so the standard errors "
            "do not hold. Lower the orders."
        ]
    return []
