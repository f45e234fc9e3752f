"""The figures of `/estimate`, each with the numbers behind it."""

from collections.abc import Mapping

import pandas as pd
from markupsafe import Markup

from analytics.core.errors import InputError
from analytics.core.words import date_label, fixed, listing, short
from analytics.estimators.estimate import Estimate
from analytics.estimators.methods import METHODS
from analytics.estimators.shapes import fitted_spectrum, likelihood_profile, plausible_values
from components.figures.estimate_fit import profile_figure, spectrum_figure
from components.figures.estimates import path_figure, rolling_figure
from components.figures.trend import trend_figure
from components.page import Content
from components.pages.estimate import analyses, tables
from components.pages.estimate import controls as key
from components.state.calls import Call
from components.state.view import View
from components.ui.cards import callout, warnings
from components.ui.html import aside, join, paragraph, strong
from components.ui.tables import Table

_PATH_HEADINGS = {"bandwidth": "m", "se": "Standard error", "start": "From", "end": "To"}
_FOLD = "The numbers"


def series(view: View) -> Content:
    call, data = analyses.break_fit(view), view.data
    positions = () if call is None else view.run(call).positions
    fitted = analyses.fit_frame(view)["fitted"]
    drawing = trend_figure(data.series, fitted, positions, data.label, truth=data.truth)
    return Content(figure=drawing, notes=warnings(() if call is None else view.run(call).warnings))


def against_bandwidth(view: View) -> Content:
    paths, problems = _those_that_run(view, analyses.paths(view))
    return Content(
        figure=path_figure(paths, tables.chosen_cell(view)[1], analyses.true_d(view)),
        table=Table(_stacked(paths), fold=_FOLD),
        notes=problems,
    )


def through_time(view: View) -> Content:
    windows, problems = _those_that_run(view, analyses.windows(view))
    index, frame = view.data.series.index, _stacked(windows)
    for column in ("From", "To"):
        frame[column] = [date_label(label, index) for label in frame[column]]
    length = analyses.window_length(view)
    remark = f"Each window holds {length:,} observations. They overlap, so they move together."
    if METHODS[view[key.METHOD]].models_noise:
        remark += " A window is seldom long enough to identify noise, so that term is left out."
    return Content(
        figure=rolling_figure(windows, index, analyses.true_d(view)),
        table=Table(frame[["Estimator", "From", "To", "d", "Standard error"]], fold=_FOLD),
        notes=join(problems, aside(remark)),
    )


def spectrum(view: View) -> Content:
    estimate = view.run(analyses.in_focus(view))
    frame, spec = fitted_spectrum(estimate), METHODS[estimate.method]
    fitted = {"shifts": spec.models_shifts, "noise": spec.models_noise}
    absent = [name for name, term in fitted.items() if term and not frame[name].any()]
    remarks = [f"The best fit has no term for {listing(absent, 'or')}."] if absent else []
    if not spec.contaminated:
        remarks.append("This estimator fits memory alone: focus on one with shifts or noise.")
    rows = [(spec.parameters.get(name, name), value) for name, value in estimate.params.items()]
    return Content(
        _named(estimate, f"d = {fixed(estimate.d)}. ", " ".join(remarks)),
        spectrum_figure(frame),
        Table(pd.DataFrame(rows, columns=["Parameter", "Value"]), {"Value": short}, fold=_FOLD),
    )


def profile(view: View) -> Content:
    estimate = view.run(analyses.in_focus(view))
    frame = likelihood_profile(estimate)
    numbers = frame.reset_index().rename(columns={"likelihood_ratio": "Likelihood ratio"})
    spans = [f"{fixed(low)} to {fixed(high)}" for low, high in plausible_values(frame)]
    return Content(
        _named(estimate, f"d from {listing(spans, 'or')} fits about as well."),
        profile_figure(frame, estimate, analyses.true_d(view)),
        Table(numbers, fold=_FOLD),
        warnings(estimate.warnings),
    )


def _named(estimate: Estimate, *words: str) -> Markup:
    return paragraph(strong(estimate.label), f", m = {estimate.bandwidth:,}: ", words)


def _those_that_run(
    view: View, calls: Mapping[str, Call[pd.DataFrame]]
) -> tuple[dict[str, pd.DataFrame], Markup]:
    frames, errors = {}, []
    for method, call in calls.items():
        try:
            frames[method] = view.run(call)
        except InputError as error:
            errors.append(error)
    if not frames:
        raise errors[0]
    return frames, join(callout(str(error), kind="problem") for error in errors)


def _stacked(frames: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    labelled = {METHODS[method].label: frame for method, frame in frames.items()}
    return pd.concat(labelled, names=["Estimator"]).reset_index().rename(columns=_PATH_HEADINGS)
