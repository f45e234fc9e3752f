"""What an estimate looks like: its fitted spectrum, and its likelihood as d moves."""

from typing import TypeAlias

import numpy as np
import pandas as pd

from analytics.core.errors import InputError
from analytics.core.results import Result
from analytics.core.sample import SeriesLike
from analytics.estimators.estimate import Estimate, estimate_d
from analytics.estimators.local_whittle import WIDEST_RANGE
from analytics.estimators.method import Fit, Method
from analytics.estimators.methods import METHODS
from analytics.estimators.mixed import MixedResult
from analytics.estimators.mixture_fit import LIKELIHOOD_95
from analytics.estimators.pattern import Pattern

EstimateLike: TypeAlias = "Estimate | Pattern | MixedResult | SeriesLike"

_POINTS_OVER_RANGE = 60
_POINTS_NEAR_ESTIMATE = 25


def fitted_spectrum(estimate: EstimateLike) -> pd.DataFrame:
    """The periodogram, and an estimate's fit to it as memory + shifts + noise.

    Parameters
    ----------
    estimate : Estimate, Pattern, MixedResult or series
        A result stands for the estimate that it rests on, and a series for `estimate_d(series)`.

    Returns
    -------
    DataFrame
        By frequency: `periodogram`, `memory`, `shifts`, `noise` and their sum, `fitted`. A term
        that the method lacks is zero. An ARMA factor counts as part of the memory.

    References
    ----------
    Hou (2014), chapter 1, gives the spectrum's three terms.

    Examples
    --------
    >>> estimate = fracbreak.estimate_d(fracbreak.example("nile_flow"), "lwlfc")
    >>> fracbreak.fitted_spectrum(estimate).shape
    (39, 5)
    """
    spec, fit = _unpacked(estimate, "estimate")
    grid, power = spec.frequencies(fit), spec.ordinates(fit)
    terms = {
        "memory": spec.memory_spectrum(fit),
        "shifts": fit.details.get("theta_shifts", 0.0) / (len(fit.x) * grid**2),
        "noise": np.full(fit.m, fit.details.get("theta_noise", 0.0)),
    }
    shape = terms["memory"] + terms["shifts"] + terms["noise"]
    if "loss" in fit.details:
        level = np.exp(fit.details["loss"] - np.log(shape).mean())
    else:
        # The log of an ordinate falls short of the log spectrum by Euler's constant, on average.
        used = slice(int(fit.details.get("first_frequency", 1)) - 1, fit.m)
        level = np.exp(np.log(power / shape)[used].mean() + np.euler_gamma)
    columns = {name: level * term for name, term in (terms | {"fitted": shape}).items()}
    return pd.DataFrame({"periodogram": power} | columns, index=pd.Index(grid, name="frequency"))


def likelihood_profile(estimate: EstimateLike) -> pd.DataFrame:
    """How much worse each d fits than the estimate, with every other parameter refitted.

    Parameters
    ----------
    estimate : Estimate, Pattern, MixedResult or series
        A result stands for the estimate that it rests on, and a series for `estimate_d(series)`.

    Returns
    -------
    DataFrame
        `likelihood_ratio`, indexed by d. It is χ²(1) at the true d, so the values under 3.84 form
        a 95% interval. For a regression method it is the squared t ratio.

    References
    ----------
    Those of `estimate_d`.

    Examples
    --------
    >>> y = fracbreak.simulate(1000, d=0.3, seed=1)
    >>> profile = fracbreak.likelihood_profile(fracbreak.estimate_d(y))
    >>> round(float(profile["likelihood_ratio"].idxmin()), 2)
    0.32
    """
    return _profile(*_unpacked(estimate, "estimate"))


def plausible_values(profile: "pd.DataFrame | EstimateLike") -> list[tuple[float, float]]:
    """The stretches of d in which the likelihood profile lies under its 95% cut-off.

    Parameters
    ----------
    profile : DataFrame, Estimate, Pattern, MixedResult or series
        What `likelihood_profile` gave, or anything that it takes.

    Returns
    -------
    list of (float, float)
        More than one stretch means that quite different values of d fit about as well.

    References
    ----------
    Those of `estimate_d`.

    Examples
    --------
    >>> y = fracbreak.simulate(1000, d=0.3, seed=1)
    >>> np.round(fracbreak.plausible_values(fracbreak.estimate_d(y)), 2).tolist()
    [[0.22, 0.43]]
    """
    table: pd.DataFrame = profile
    if not (isinstance(table, pd.DataFrame) and "likelihood_ratio" in table):
        table = _profile(*_unpacked(profile, "profile"))
    d, excess = table.index.to_numpy(), table["likelihood_ratio"].to_numpy() - LIKELIHOOD_95
    inside = excess <= 0
    i = np.flatnonzero(inside[1:] != inside[:-1])
    crossings = d[i] + (d[i + 1] - d[i]) * excess[i] / (excess[i] - excess[i + 1])
    ends = np.concatenate([d[:1][inside[:1]], crossings, d[-1:][inside[-1:]]]).tolist()
    return list(zip(ends[::2], ends[1::2], strict=True))


def _profile(spec: Method, fit: Fit) -> pd.DataFrame:
    low, high = (spec.low, spec.high) if np.isfinite(spec.low) else WIDEST_RANGE
    near = fit.d + fit.se * np.linspace(-4, 4, _POINTS_NEAR_ESTIMATE)
    d = np.union1d(np.linspace(low, high, _POINTS_OVER_RANGE), np.clip(near, spec.low, spec.high))
    ratios = spec.likelihood_ratios(fit, d)
    return pd.DataFrame({"likelihood_ratio": ratios}, index=pd.Index(d, name="d"))


def _unpacked(given: EstimateLike, field: str) -> tuple[Method, Fit]:
    found = _as_estimate(given, field)
    details = found.params | ({} if found.loss is None else {"loss": found.loss})
    fit = Fit(found.residuals, found.bandwidth, found.ar, found.ma, found.d, found.se, details)
    return METHODS[found.method], fit


def _as_estimate(given: EstimateLike, field: str) -> Estimate:
    if isinstance(given, Estimate):
        return given
    if isinstance(given, Pattern):
        return given.lead
    if isinstance(given, MixedResult):
        return given.estimate or given.screen
    if isinstance(given, Result):
        raise InputError(
            f"{field} is of type {type(given).__name__}; pass a series, or one estimate such as "
            "estimate_d(y, 'lwlfc') or compare_estimators(y).estimates['lwlfc'].",
            field,
        )
    return estimate_d(given)
