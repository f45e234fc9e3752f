"""Warnings for where the unit root test is known to misbehave."""

import math

from analytics.breaks.fit import BreakFit
from analytics.core.arma_fit import fit_arma
from analytics.core.arrays import Floats, demean
from analytics.inference.unit_root.statistic import KINKED_MODELS, UnitRootProcedure

_CLEAR_DRIFT = 3.0  # standard errors


def unit_root_warnings(procedure: UnitRootProcedure, fit: BreakFit, eta: Floats) -> tuple[str, ...]:
    """`eta` is the series' differences less those of its trend."""
    notes = _dating_warnings(procedure, fit) if fit.n_breaks else []
    if procedure.pretest:
        notes.append(
            "Chang and Perron advise against the pre-test: it misses a small change of slope, and "
            "ignoring that change costs the unit root test much of its power."
        )
        if fit.model not in KINKED_MODELS:
            notes.append("The pre-test looks for a change of slope, but this model fits a jump.")
    if fit.model == "level" and abs(eta.mean()) > _CLEAR_DRIFT * eta.std() / math.sqrt(len(eta)):
        notes.append(
            "The series drifts, and the level model has no trend, so the drift is read as d above "
            "1. Use a model with a trend."
        )
    if procedure.score.ar == procedure.score.ma == 0 and fit_arma(demean(eta)).order:
        notes.append(
            "The changes are autocorrelated, and with no AR term the asymptotic p-value reads even "
            "short-run autocorrelation as evidence against a unit root. Add an AR term, or rely on "
            "the calibrated p-value."
        )
    return tuple(notes)


def _dating_warnings(procedure: UnitRootProcedure, fit: BreakFit) -> list[str]:
    cure = "Use trimmed dating, or rely on the calibrated p-value."
    if procedure.dating == "trimmed":
        start = fit.positions[0] - procedure.window // 2
        if start > 1 and start + procedure.window < procedure.plan.n:
            return []
        return [
            "The observations cut out around the break reach an end of the sample, so the rest is "
            "tested as a series with no break."
        ]
    if procedure.plan.known is not None:
        if fit.model == "slope":
            return []
        return [f"A fitted jump leaves an outlier in the changes, which distorts the test. {cure}"]
    if fit.model != "slope":
        return [
            f"With {procedure.dating} dating and a jump in the model the test is badly oversized: "
            f"at 5% it can reject a true unit root a quarter of the time. {cure}"
        ]
    if procedure.dating == "static":
        return [f"With static dating the test is oversized: it rejects too often. {cure}"]
    return [
        "Dynamic dating keeps the test's size against d < 1 only. It often misses the date, and "
        "what is left of the break then passes for d > 1, even when calibrated. Use trimmed dating."
    ]
