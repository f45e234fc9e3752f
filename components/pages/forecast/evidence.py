"""The figures of `/forecast`, with their numbers."""

from functools import partial

from analytics.core.words import date_label, fixed
from analytics.data.frequency import find_frequency
from analytics.forecasting.stories import shock_life
from analytics.forecasting.words import METHODS, percent, to_precision
from components.figures.forecasts import difference_figure, fan_figure, response_figure
from components.page import Content
from components.pages.forecast import analyses
from components.pages.forecast import controls as key
from components.state.view import View
from components.ui.cards import warnings
from components.ui.html import actions, aside, join, paragraph, tag
from components.ui.tables import Table

_WAITING = Content(aside("This appears when the draws are in."))


def fan(view: View) -> Content:
    forecast = analyses.chosen(view)
    if forecast is None:
        return _WAITING
    stories = [story for story in analyses.stories(view) if story.method != forecast.method]
    table, level = forecast.table, percent(forecast.confidence)
    frame = table.set_axis(["Forecast", f"{level} from", f"{level} to"], axis=1)
    for story in stories:
        frame[METHODS[story.method]] = story.table["mean"]
    rounded = partial(to_precision, width=(table["upper"] - table["lower"]).min())
    formats = dict.fromkeys(frame.columns, rounded)
    frame.insert(0, "Date", [date_label(date, forecast.observed.index) for date in table.index])
    label = "" if analyses.scale(view) == "original" else view.data.label
    return Content(
        figure=fan_figure(forecast, stories, label),
        table=Table(frame.reset_index(drop=True), formats, fold="The numbers"),
    )


def shock(view: View) -> Content:
    stories = analyses.stories(view)
    if not stories:
        return _WAITING
    frequency = find_frequency(view.data.series.index)
    period = frequency.period if frequency.complete or "daily" in frequency.name else "period"
    memory, breaks = (shock_life(story, period) for story in stories)
    return Content(
        paragraph(
            f"With memory alone, {memory}. With breaks alone, {breaks}. ",
            "A break itself stays for good.",
        ),
        response_figure(*stories),
    )


def difference(view: View) -> Content:
    series, order = analyses.difference(view), view[key.ORDER]
    words, cautions = None, ()
    if order is None:
        found = view.run(analyses.difference_call(view))
        order, cautions = found.d, found.warnings
        words = paragraph(
            f"The series has a d of about {fixed(found.memory)}; stationarity needs under 0.5. ",
            f"A difference of order {fixed(order)} is the smallest that safely gets there, and its "
            f"correlation with the series is {fixed(found.correlation)}."
            if order
            else "It needs no differencing.",
        )
    download = tag("button", "Download (CSV)", type="button", class_="button", data_export="series")
    return Content(
        join(words),
        difference_figure(series, order),
        notes=join(
            warnings(cautions),
            aside("The first value is subtracted before differencing."),
            actions(download),
        ),
    )
