"""The figures of `/breaks`."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
from markupsafe import Markup

from analytics.core.words import date_label, fixed, listing
from analytics.inference.changes.persistence import CAVEAT
from analytics.inference.changes.result import BreakTest
from components.figures.break_tests import (
    Lane,
    evidence_figure,
    path_figure,
    shocks_figure,
    time_line_figure,
    with_variance_bands,
)
from components.figures.trend import trend_figure
from components.page import Content
from components.pages.breaks import analyses
from components.pages.breaks import controls as key
from components.pages.breaks.findings import NO, YES, findings
from components.pages.breaks.tables import level_tests, persistence_tests
from components.state.view import View
from components.ui import shared_controls as shared
from components.ui.cards import warnings
from components.ui.html import aside

_SLOPE_STATISTICS = {
    "short": "Size of the kink’s t-ratio",
    "variance_break": "Sum of two squared t-ratios",
    "fractional": "Wald statistic",
}


def time_line(view: View) -> Content:
    found, data = findings(view), view.data
    lanes = [
        Lane(finding.subject, finding.positions, finding.interval, finding.answer == YES)
        for finding in found
    ]
    level = None if analyses.has_trend(view) else view.at_once(analyses.LEVEL)
    fitted = analyses.kink(view).fitted if level is None else level.fitted
    name = "Best kink" if level is None else "Best step"
    return Content(figure=time_line_figure(data.series, fitted, name, lanes, data.label))


def trend(view: View) -> Content:
    fit, variance = analyses.shown_trend(view)
    spans = []
    if fit.model == "slope" and fit.n_breaks == 1:
        spans = [span] if (span := analyses.kink_interval(view)) else []
    data = view.data
    figure = trend_figure(
        data.series, fit.fitted, fit.positions, data.label, intervals=spans, truth=data.truth
    )
    if variance:
        figure = with_variance_bands(figure, variance)
    return Content(figure=figure, notes=warnings(fit.warnings))


def level(view: View) -> Content:
    test = view.best(analyses.LEVEL)
    figure = evidence_figure(test, view[shared.ALPHA])
    table, note = level_tests(view), Markup()
    if list(table.frame.get("Changed?", ())) == [NO, YES]:
        note = aside(
            "Only the second test rejects. A rise and a fall can hide each other from the first, "
            "so there may be a spell at another level, though the summary cannot claim it."
        )
    return Content(figure=figure, table=table, notes=note + warnings(test.warnings))


def persistence(view: View) -> Content:
    test = view.best(analyses.PERSISTENCE["regression"])
    steps = f"steps in the mean after {listing(test.step_texts)}"
    return Content(
        figure=evidence_figure(test, view[shared.ALPHA]),
        table=persistence_tests(view),
        notes=aside(
            f"The first test is the one drawn. It fits {steps if test.step_texts else 'no step'}. "
            f"The other two are for matching published work. {CAVEAT}"
        )
        + warnings(test.warnings),
    )


def slope_path(view: View) -> Content:
    errors, alpha = view[key.ERRORS], view[shared.ALPHA]
    test = view.best(analyses.SLOPE[errors])
    bars = {f"{100 * alpha:g}% critical value": test.law.critical_value(alpha)}
    if test.bootstrap_law:
        bars["The same, calibrated"] = test.bootstrap_law.critical_value(alpha)
    index = view.data.series.index
    peak = f"The peak, at {date_label(test.date, index)},"
    return Content(
        figure=path_figure(test.path, _marks(test, [test.date]), bars, _SLOPE_STATISTICS[errors]),
        notes=aside(_comparison(peak, test, bars)),
    )


def variance_path(view: View) -> Content:
    test, alpha = view.best(analyses.VARIANCE), view[shared.ALPHA]
    bars = {f"{100 * alpha:g}% critical value": test.law.critical_value(alpha)}
    return Content(
        figure=path_figure(test.path, _marks(test, test.dates), bars, "Scaled change in variance"),
        notes=aside(_comparison("At the best fit the statistic", test, bars))
        + warnings(test.warnings),
    )


def shocks(view: View) -> Content:
    test = view.at_once(analyses.VARIANCE)
    return Content(figure=shocks_figure(test))


def _marks(test: BreakTest, dates: Sequence[Any]) -> pd.Series:
    return pd.Series(abs(test.statistic), index=list(dates))


def _comparison(subject: str, test: BreakTest, bars: dict[str, float]) -> str:
    size, bar = abs(test.statistic), [*bars.values()][-1]
    kind = "calibrated critical value" if len(bars) > 1 else "critical value"
    side = "above" if size > bar else "below"
    return f"{subject} is {fixed(size)}: {side} the {kind}, {fixed(bar)}."
