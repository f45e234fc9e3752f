"""The figures of `/breaks`."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from analytics.core.errors import InputError
from analytics.core.words import date_label, fixed
from analytics.inference.changes.result import BreakTest
from components.figures.break_tests import path_figure, shocks_figure, with_variance_bands
from components.figures.trend import trend_figure
from components.page import Content
from components.pages.breaks import analyses
from components.pages.breaks import controls as key
from components.state.view import View
from components.ui import shared_controls as shared
from components.ui.cards import warnings
from components.ui.html import aside

_SLOPE_STATISTICS = {
    "short": "Size of the kink’s t-ratio",
    "variance_break": "Sum of two squared t-ratios",
    "fractional": "Wald statistic",
}


def trend(view: View) -> Content:
    fit, variance = analyses.shown_trend(view)
    spans = []
    if fit.model == "slope" and fit.n_breaks == 1:
        intervals = analyses.attempt(lambda: view.run(analyses.intervals_call(view)))
        spans = [] if isinstance(intervals, InputError) else [intervals.position_interval]
    data = view.data
    figure = trend_figure(
        data.series, fit.fitted, fit.positions, data.label, intervals=spans, truth=data.truth
    )
    if variance:
        figure = with_variance_bands(figure, variance)
    return Content(figure=figure, notes=warnings(fit.warnings))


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
        notes=aside(_comparison("At the best fit the statistic", test, bars)),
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
