"""Breaks that BIC and HQIC miss when the null's residuals are antipersistent.

The criteria weigh a break against the residuals' whole variance, but with δ0 < 0 little of that
variance lies at the low frequencies where the tests look. A break too small for the criteria can
then make a test reject every true null, and a bootstrap that leaves the break out does not help.
"""

from dataclasses import replace

import numpy as np

from analytics.breaks.batch import search_breaks
from analytics.core.arma_fit import fit_arma
from analytics.core.arrays import Floats, Integers
from analytics.core.fractional import fractional_difference, fractional_weights
from analytics.core.words import counted
from analytics.inference.null_fit import NullFit, fit_null


def calibration_fit(fit: NullFit) -> NullFit:
    """The fit to calibrate: this one, unless its criterion wants more breaks once whitened."""
    null, plan = fit.null, fit.null.plan
    if null.delta0 >= 0 or plan.criterion is None or fit.n_breaks == plan.most:
        return fit
    path = search_breaks(null.analysed(fit.sample.values), plan)
    chosen = int(path.choice(plan.criterion)[0])
    filtered = fractional_difference(path.residuals(0)[0], null.delta0)
    residuals = [
        _filtered_residuals(filtered, null.delta0, plan.model, path.positions[0, k, :k])
        for k in range(plan.most + 1)
    ]
    shocks = fit_arma(np.array(residuals), ar=1).residuals
    whitened = replace(path, rss=np.vecdot(shocks, shocks)[None]).criterion(plan.criterion)[0]
    extra = int(whitened[chosen:].argmin())
    return fit_null(fit.sample, null.with_count(chosen + extra)) if extra else fit


def missed_break_warnings(fit: NullFit, calibrated: NullFit) -> tuple[str, ...]:
    if calibrated is fit:
        return ()
    return (
        f"{str(fit.null.plan.criterion).upper()} chose {counted(fit.n_breaks, 'break')}, but at "
        "this d0 it can miss small ones, and the asymptotic p-value is then far too small. With "
        f"the null's memory filtered out it finds {calibrated.breaks_text()}, which the "
        "calibrated p-value allows for.",
    )


def _filtered_residuals(filtered: Floats, delta0: float, model: str, positions: Integers) -> Floats:
    """Regress Δ^δ0 x on Δ^δ0 of the trend's regressors, which are shifts of one another."""
    n = len(filtered)
    step = fractional_weights(delta0 - 1, n)
    shape = step if model == "level" else np.cumsum(step)
    shifted = [np.append(np.zeros(b), shape[: n - b]) for b in (0, *positions)]
    basis, _ = np.linalg.qr(np.array(shifted if model == "level" else [step, *shifted]).T)
    residuals: Floats = filtered - basis @ (filtered @ basis)
    return residuals
