"""The tables of `/breaks`."""

import math
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

import pandas as pd

from analytics.core.errors import InputError
from analytics.core.words import date_label, fixed, listing, pvalue_text
from analytics.inference.changes.level import LevelChange
from analytics.inference.changes.null_laws import SimulatedLaw
from analytics.inference.changes.persistence import METHODS, PersistenceChange
from analytics.inference.changes.result import DatedChange
from analytics.inference.changes.slope import SlopeChange
from analytics.inference.changes.trend_intervals import COEFFICIENTS
from components.page import Content
from components.pages.breaks import analyses
from components.pages.breaks import controls as key
from components.pages.breaks.findings import NO, WAITING, YES, best_pvalue
from components.state.view import Job, View
from components.ui import shared_controls as shared
from components.ui.cards import warnings
from components.ui.html import paragraph
from components.ui.tables import Table

Test = TypeVar("Test", bound=DatedChange)

_CALIBRATED = "Short memory, calibrated"
_NOISE, _REASON = "What the noise may have", "Why not"


def level_tests(view: View) -> Table:
    def row(test: LevelChange) -> dict[str, Any]:
        return {"Dates": listing(test.step_texts), "Extra step": test.shift}

    steps = view[key.STEPS]
    jobs = {
        "1 step against none": analyses.LEVEL,
        f"{steps + 1} steps against {steps}": analyses.FURTHER_STEP,
    }
    return _bootstrapped_tests(view, jobs, row)


def persistence_tests(view: View) -> Table:
    def row(test: PersistenceChange) -> dict[str, Any]:
        return {"Date": test.date_text, "d before": test.d_before, "d after": test.d_after}

    jobs = {METHODS[method]: job for method, job in analyses.PERSISTENCE.items()}
    return _bootstrapped_tests(view, jobs, row)


def _bootstrapped_tests(
    view: View, jobs: Mapping[str, Job[Test]], describe: Callable[[Test], dict[str, Any]]
) -> Table:
    rows: list[dict[str, Any]] = []
    for label, job in jobs.items():
        try:
            test = view.best(job)
        except InputError as error:
            rows.append({"Test": label, _REASON: f"Cannot run. {error}"})
            continue
        row = {"Test": label, "Changed?": WAITING, "p-value": math.nan, "Statistic": test.statistic}
        if analyses.is_settled(view, job):
            pvalue = best_pvalue(test)
            row |= {"Changed?": YES if pvalue <= view[shared.ALPHA] else NO, "p-value": pvalue}
        rows.append(row | describe(test) | {_REASON: ""})
    formats = dict.fromkeys(("Statistic", "d before", "d after"), fixed)
    return Table(pd.DataFrame(rows), {**formats, "p-value": pvalue_text}, reason=_REASON)


def slope_tests(view: View) -> Content:
    rows: list[dict[str, Any]] = []
    notes: list[str] = []
    for errors, label in key.ERRORS.labels.items():
        job = analyses.SLOPE[errors]
        try:
            test, ready = view.best(job), view.finished(job) is not None
        except InputError as error:
            rows.append({_NOISE: label, _REASON: f"Cannot run. {error}"})
            continue
        bootstrapped = errors == "short" and view[shared.BOOTSTRAP] > 0
        if bootstrapped:
            rows.append(_row(view, _CALIBRATED, test, test.bootstrap_law, test.bootstrap_pvalue))
        # A bootstrap starts only once the simulation for white noise is complete.
        law = test.law if ready or bootstrapped else None
        rows.append(_row(view, label, test, law, test.pvalue))
        notes += test.warnings if errors != "fractional" else ()
    columns = [_NOISE, "Slope changed?", "p-value", "Statistic", "Critical value", "Likeliest date"]
    frame = pd.DataFrame(rows, columns=[*columns, _REASON])
    table = Table(
        frame, {"Statistic": fixed, "Critical value": fixed, "p-value": pvalue_text}, reason=_REASON
    )
    return Content(table=table, notes=warnings(notes))


def variance_regimes(view: View) -> Content:
    test = view.at_once(analyses.VARIANCE)
    frame = _spans(test.regimes, view.data.series.index)
    if test.ar:
        frame[f"SD of AR({test.ar}) shocks"] = test.regimes["sd"].to_numpy()
    frame["SD about the trend"] = test.regimes["sd_about_trend"].to_numpy()
    return Content(table=Table(frame))


def trend_regimes(view: View) -> Content:
    fit, _ = analyses.shown_trend(view)
    frame = _spans(fit.regimes, view.data.series.index)
    if fit.model == "level":
        frame["Mean"] = fit.regimes["level"].to_numpy()
    else:
        frame[["First value", "Slope a period"]] = fit.regimes[["level", "slope"]].to_numpy()
    return Content(table=Table(frame))


def intervals(view: View) -> Content:
    result, index = view.run(analyses.intervals_call(view)), view.data.series.index
    date, early, late = (date_label(d, index) for d in (result.date, *result.date_interval))
    level = f"{100 * result.confidence:g}%"
    frame = result.table.rename(
        index=COEFFICIENTS | {"position": "Observations before the break"},
        columns={
            "estimate": "Estimate",
            "se": "Standard error",
            "lower": f"{level} from",
            "upper": f"{level} to",
        },
    )
    return Content(
        paragraph(
            f"If the slope did change once, the likeliest date is {date}, and the {level} interval "
            f"runs from {early} to {late}."
        ),
        table=Table(frame.rename_axis("Quantity").reset_index()),
        notes=warnings(result.warnings),
    )


def _row(
    view: View, label: str, test: SlopeChange, law: SimulatedLaw | None, pvalue: float | None
) -> dict[str, Any]:
    row = {
        _NOISE: label,
        "Likeliest date": date_label(test.date, view.data.series.index),
        "Statistic": test.statistic,
        "Slope changed?": WAITING,
    }
    if law is None or pvalue is None:
        return row
    alpha = view[shared.ALPHA]
    return row | {
        "Critical value": law.critical_value(alpha),
        "p-value": pvalue,
        "Slope changed?": YES if pvalue <= alpha else NO,
    }


def _spans(regimes: pd.DataFrame, index: pd.Index) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "From": [date_label(date, index) for date in regimes["start"]],
            "To": [date_label(date, index) for date in regimes["end"]],
            "Periods": regimes["observations"].to_numpy(),
        }
    )
