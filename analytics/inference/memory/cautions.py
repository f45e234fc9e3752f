"""Warnings for where the theory is silent, or the tests of d are known to misbehave."""

import numpy as np
from scipy.special import chdtri

from analytics.core.arma_fit import yule_walker
from analytics.core.arrays import Floats
from analytics.core.fractional import fractional_difference
from analytics.core.series_warnings import series_warnings
from analytics.core.spectrum import autocorrelations
from analytics.core.words import counted, short
from analytics.inference.memory.null_fit import NullFit
from analytics.inference.memory.null_model import STATIONARY_LIMIT, NullModel

_NEAR_HALF = 0.05 + 1e-9
_CLUSTERING_LAGS = 5
_FALSE_ALARMS = 0.001
# A random walk's fitted root stays within about 25/n of one in 99 samples of 100.
_ROOT_GAP, _ROOT_GAP_TIMES_N = 0.15, 25


def null_warnings(fit: NullFit) -> tuple[str, ...]:
    """What holds for either test."""
    notes = [*fit_warnings(fit), *fit.warnings, *model_warnings(fit.null)]
    if abs(fit.d0 - STATIONARY_LIMIT) <= _NEAR_HALF:
        notes.append(
            f"d0 = {short(fit.d0)} is within 0.05 of 0.5, where the theory changes. The asymptotic "
            "p-value is unreliable there (a 5% test can reject a true null a quarter of the time), "
            "so rely on the calibrated one."
        )
    if nearly_integrated(fit):
        notes.append(
            "Under this null the short-run dynamics are close to a unit root, which can imitate "
            "almost any memory, so a test that allows for them has little power. Test a larger "
            "d0, or difference the series."
        )
    return tuple(notes)


def nearly_integrated(fit: NullFit) -> bool:
    """Whether the null's short-run part, breaks ignored, could pass for a random walk."""
    eta = fractional_difference(fit.u_without_breaks, fit.delta0)
    return bool(1 - yule_walker(eta).ar.sum() < min(_ROOT_GAP, _ROOT_GAP_TIMES_N / len(eta)))


def model_warnings(null: NullModel) -> tuple[str, ...]:
    if null.filtered:
        return (
            "For d0 of 1.5 or more no breaks are fitted: the noise swamps a change in level or "
            "slope. Only a straight line is removed.",
        )
    if not null.fits_breaks:
        return (
            "For d0 above 0.5 the test works on differences, where a level break is only an "
            "outlier, so no breaks are fitted. Use the slope model to allow changes in the trend.",
        )
    return ()


def semiparametric_warnings(fit: NullFit, automatic: bool) -> tuple[str, ...]:
    notes = list(null_warnings(fit))
    if fit.model == "slope" and not fit.differenced:
        notes.append(
            "The semiparametric test is not proved for a trend with slope breaks when d0 is 0.5 or "
            "less. Check it against the calibrated p-value or the parametric test."
        )
    if automatic and volatility_clusters(fit.resampler.shocks):
        notes.append(
            "The series shows volatility clustering (calm and turbulent spells), under which the "
            "automatic bandwidth can be too wide and the asymptotic test rejects too often. "
            "Compare smaller bandwidths, or use the calibrated p-value."
        )
    return tuple(notes)


def parametric_warnings(fit: NullFit) -> tuple[str, ...]:
    if fit.n_breaks <= 1:
        return null_warnings(fit)
    return (
        *null_warnings(fit),
        f"The parametric test is proved for one break, and this fit has several "
        f"({counted(fit.n_breaks, 'break')}). Check it against the calibrated p-value.",
    )


def missed_break_warnings(fit: NullFit, calibrated: NullFit) -> tuple[str, ...]:
    if calibrated.n_breaks == fit.n_breaks:
        return ()
    return (
        f"{str(fit.null.plan.criterion).upper()} chose {counted(fit.n_breaks, 'break')}, but at "
        "this d0 it can miss small ones, and the asymptotic p-value is then far too small. With "
        f"the null's memory filtered out it finds {calibrated.breaks_text()}, which the "
        "calibrated p-value allows for.",
    )


def fit_warnings(fit: NullFit) -> tuple[str, ...]:
    """On seasons and outliers at any frequency: the bandwidth rule and bootstrap see them all."""
    return series_warnings(fit.sample, fit.sample.values - fit.trend)


def volatility_clusters(shocks: Floats) -> bool:
    """A portmanteau test on the shocks' sizes, which heavy tails upset less than their squares."""
    sizes = np.abs(shocks)
    if not np.ptp(sizes):
        return False
    statistic = len(sizes) * (autocorrelations(sizes, _CLUSTERING_LAGS) ** 2).sum()
    return bool(statistic > chdtri(_CLUSTERING_LAGS, _FALSE_ALARMS))
