"""What an estimate looks like: its fitted spectrum, and its likelihood as d moves."""

import numpy as np
import pandas as pd

from analytics.core.arrays import Floats
from analytics.core.spectrum import frequencies, periodogram
from analytics.estimators.batch import transform_length
from analytics.estimators.contaminated import LIKELIHOOD_95, contaminated_profile
from analytics.estimators.estimate import Estimate
from analytics.estimators.exact_whittle import ExactLoss
from analytics.estimators.local_whittle import WIDEST_RANGE, extended_periodograms, whittle_loss
from analytics.estimators.log_periodogram import REGRESSIONS, gph_regressor
from analytics.estimators.methods import METHODS
from analytics.estimators.mixture import Mixture, arma_gain

_POINTS_OVER_RANGE = 60
_POINTS_NEAR_ESTIMATE = 25


def fitted_spectrum(estimate: Estimate) -> pd.DataFrame:
    """At each frequency in use: the periodogram, and the fit as memory + shifts + noise.

    A term that the method does not have is zero. An ARMA factor counts as part of the memory.
    """
    x, m, params = estimate.residuals, estimate.bandwidth, estimate.params
    grid = frequencies(transform_length(estimate.method, estimate.n), m)
    power = periodogram(x, m)
    if estimate.method == "felw":
        power = extended_periodograms(x, m)[estimate.d > 0.5]
    terms = {
        "memory": _memory_shape(estimate, grid),
        "shifts": params.get("theta_shifts", 0.0) / (estimate.n * grid**2),
        "noise": np.full(m, params.get("theta_noise", 0.0)),
    }
    shape = terms["memory"] + terms["shifts"] + terms["noise"]
    if estimate.loss is None:
        # The log of an ordinate falls short of the log spectrum by Euler's constant, on average.
        used = slice(int(params.get("first_frequency", 1)) - 1, m)
        level = np.exp(np.log(power / shape)[used].mean() + np.euler_gamma)
    else:
        level = np.exp(estimate.loss - np.log(shape).mean())
    columns = {name: level * term for name, term in (terms | {"fitted": shape}).items()}
    return pd.DataFrame({"periodogram": power} | columns, index=pd.Index(grid, name="frequency"))


def likelihood_profile(estimate: Estimate) -> pd.DataFrame:
    """By d, the `likelihood_ratio` against the estimate, with every other parameter refitted.

    It is χ²(1) at the true d, so the values of d under 3.84 form a 95% interval.
    """
    spec = METHODS[estimate.method]
    low, high = (spec.low, spec.high) if np.isfinite(spec.low) else WIDEST_RANGE
    near = estimate.d + estimate.se * np.linspace(-4, 4, _POINTS_NEAR_ESTIMATE)
    near = np.clip(near, spec.low, spec.high)
    d = np.union1d(np.linspace(low, high, _POINTS_OVER_RANGE), near)
    if estimate.loss is None:
        ratio = ((d - estimate.d) / estimate.se) ** 2
    else:
        ratio = 2 * estimate.bandwidth * (_losses(estimate, d) - estimate.loss)
        if estimate.method != "two_step_elw":  # which may pass over a lower minimum, by design
            ratio = np.where(d == estimate.d, 0.0, np.maximum(ratio, 0.0))
    return pd.DataFrame({"likelihood_ratio": ratio}, index=pd.Index(d, name="d"))


def plausible_values(profile: pd.DataFrame) -> list[tuple[float, float]]:
    """The stretches of d in which a `likelihood_profile` lies under its 95% cut-off."""
    d, excess = profile.index.to_numpy(), profile["likelihood_ratio"].to_numpy() - LIKELIHOOD_95
    inside = excess <= 0
    i = np.flatnonzero(inside[1:] != inside[:-1])
    crossings = d[i] + (d[i + 1] - d[i]) * excess[i] / (excess[i] - excess[i + 1])
    ends = np.concatenate([d[:1][inside[:1]], crossings, d[-1:][inside[-1:]]]).tolist()
    return list(zip(ends[::2], ends[1::2], strict=True))


def _memory_shape(estimate: Estimate, grid: Floats) -> Floats:
    arfima = METHODS[estimate.method].models_arma
    if not (arfima or estimate.method in REGRESSIONS):
        return grid ** (-2 * estimate.d)
    ar, ma = (
        np.array([estimate.params.get(f"{name}{lag}", 0.0) for lag in (1, 2)])
        for name in ("ar", "ma")
    )
    memory = np.exp(-estimate.d * gph_regressor(estimate.n, len(grid)))
    return memory * arma_gain(ar, ma, grid) / arma_gain(ar, ma, np.zeros(1))


def _losses(estimate: Estimate, d: Floats) -> Floats:
    x, m, method = estimate.residuals, estimate.bandwidth, estimate.method
    if METHODS[method].contaminated:
        model = Mixture(METHODS[method], estimate.n, m, estimate.ar, estimate.ma)
        return contaminated_profile(model, periodogram(x, m), d)
    grid = frequencies(transform_length(method, estimate.n), m)
    if method == "lw":
        return whittle_loss(periodogram(x, m), grid, d)
    if method == "felw":
        lower, upper = (whittle_loss(power, grid, d) for power in extended_periodograms(x, m))
        return np.where(d == 0.5, np.minimum(lower, upper), np.where(d > 0.5, upper, lower))
    losses: Floats = ExactLoss(x[None], m, method == "two_step_elw").crossed(d, np.array([m]))[0, 0]
    return losses
