"""The figures of `/`, each with a sentence on what it shows."""

import pandas as pd

from analytics.core.words import counted, listing
from analytics.inference.memory.semiparametric import SemiparametricTest
from analytics.inference.memory.semiparametric_statistic import automatic_bandwidths
from analytics.inference.memory.statistic_path import (
    periodogram_frame,
    residual_autocorrelations,
    statistic_path,
)
from components.figures.memory import confidence_figure, periodogram_figure, statistic_figure
from components.figures.residuals import autocorrelation_figure, criteria_figure, residuals_figure
from components.figures.trend import trend_figure
from components.page import Content
from components.pages.home import analyses
from components.pages.home import controls as key
from components.state.view import View
from components.ui import shared_controls as shared
from components.ui.cards import warnings
from components.ui.html import aside, join, paragraph
from components.ui.tables import Table


def trend(view: View) -> Content:
    fit, data = analyses.chosen_test(view).fit, view.data
    dated = view.finished(analyses.DATES)
    intervals = dated.position_intervals if dated else ()
    drawn = trend_figure(
        fit.observed, fit.fitted, fit.positions, data.label, intervals=intervals, truth=data.truth
    )
    if not fit.n_breaks:
        return Content(paragraph("No break is fitted."), drawn)
    words = f"{counted(fit.n_breaks, 'break')} in the {fit.model}: {listing(fit.date_texts)}."
    dates = pd.DataFrame({"Break date": fit.date_texts, "Observations before it": fit.positions})
    if intervals:
        for heading, ends in zip(("Earliest", "Latest"), zip(*intervals, strict=True), strict=True):
            dates[f"{heading} (95%)"] = [fit.sample.date_text(end) for end in ends]
    return Content(
        paragraph(words),
        drawn,
        Table(dates, fold="The dates and their intervals"),
        warnings(w for w in dated.warnings if w not in analyses.cautions(view))
        if dated
        else join(),
    )


def differences(view: View) -> Content:
    fit = analyses.chosen_test(view).fit
    if fit.differences is None or fit.fitted_differences is None:
        return Content(paragraph("Nothing is fitted to the differences for this d₀."))
    positions = [position - 1 for position in fit.positions]
    return Content(
        figure=trend_figure(
            fit.differences, fit.fitted_differences, positions, "Change", name="Differences"
        )
    )


def periodogram(view: View) -> Content:
    fit, bandwidth = analyses.chosen_test(view).fit, _bandwidth(view)
    note = None
    if analyses.beyond_breaks(view):
        note = "Drawn after differencing d₀ times, so the null’s line is flat."
    elif fit.differenced:
        note = "Drawn for the differences, whose memory is d − 1."
    drawn = periodogram_figure(periodogram_frame(fit, bandwidth), bandwidth, fit.d0)
    return Content(figure=drawn, notes=join(note and aside(note)))


def statistic_by_bandwidth(view: View) -> Content:
    path = statistic_path(analyses.chosen_test(view).fit)
    return Content(
        figure=statistic_figure(path, _bandwidth(view), view[key.ALTERNATIVE], view[shared.ALPHA])
    )


def confidence(view: View) -> Content:
    result, truth = view.best(analyses.SET), view.data.truth
    return Content(
        figure=confidence_figure(result, view[key.D0], truth.d if truth else None),
        notes=join(paragraph(result.text), map(aside, result.warnings)),
    )


def residuals(view: View) -> Content:
    return Content(figure=residuals_figure(analyses.chosen_test(view).fit.residuals))


def autocorrelations(view: View) -> Content:
    fit = analyses.chosen_test(view).fit
    return Content(figure=autocorrelation_figure(residual_autocorrelations(fit), len(fit.u)))


def criteria(view: View) -> Content:
    fit = analyses.chosen_test(view).fit
    if fit.criteria is None:
        return Content(paragraph("No breaks are fitted for this d₀ and model."))
    names = {"n_breaks": "Breaks", "rss": "Residual sum of squares", "bic": "BIC", "hqic": "HQIC"}
    frame = fit.criteria.reset_index().rename(columns=names)
    formats = dict.fromkeys(("BIC", "HQIC"), lambda value: f"{value:,.1f}".replace("-", "−"))
    table = Table(frame, formats, fold="The numbers")
    return Content(figure=criteria_figure(fit.criteria, fit.n_breaks), table=table)


def _bandwidth(view: View) -> int:
    """The parametric test has none, so its figures show the automatic one."""
    test = analyses.chosen_test(view)
    if isinstance(test, SemiparametricTest):
        return test.bandwidth
    return int(automatic_bandwidths(test.fit.u, test.fit.delta0))
