"""The first screen of `/`: the answer, the series with its breaks, and d."""

import pandas as pd
from markupsafe import Markup

from analytics.core.words import date_label, fixed, short
from analytics.explanation.result import Explanation
from analytics.explanation.words import percent
from components.figures.explanation import EXPLANATIONS, d_figure, series_figure
from components.page import Content, Panel
from components.state.main_answer import MAIN_ANSWER, estimate, finished_answer
from components.state.view import View
from components.ui.chances import answer_with_bars
from components.ui.html import aside, paragraph, strong
from components.ui.tables import Table

_EVENTS = {
    **EXPLANATIONS,
    "any_memory": "Memory, with or without breaks (d > 0)",
    "any_breaks": "Breaks, with or without memory",
    "unit_root": "A unit root (d ≥ 1)",
    "trend": "A linear trend",
}
_ERRORS = (
    "The Monte Carlo error is how far a probability moves with another seed. It says nothing of "
    "whether the model suits the series."
)
_WAITING = Content(aside("This follows the answer."))


def _answer(view: View) -> Content:
    return Content(answer_with_bars(estimate(view)))


def _series(view: View) -> Content:
    found, data = estimate(view), view.data
    return Content(figure=series_figure(data.series, found, data.label, data.truth))


def _d(view: View) -> Content:
    found, truth = estimate(view), view.data.truth
    if found is None:
        return _WAITING
    return Content(_d_in_words(found), d_figure(found, truth.d if truth else None))


def _d_in_words(found: Explanation) -> Markup:
    low, high = map(fixed, found.d_interval)
    span = f", {found.confidence:.0%} interval {low} to {high}" if low != high else ""
    root = f"Probability of a unit root: {percent(found.unit_root_probability)}"
    return paragraph(strong(f"d ≈ {fixed(found.d)}"), span) + aside(root)


def _breaks(view: View) -> Content:
    found = estimate(view)
    if found is None:
        return _WAITING
    breaks, index = found.breaks, found.observed.index
    if breaks.empty:
        chance = percent(found.breaks_probability)
        return Content(
            paragraph(f"No one date is likely. The probability of a break anywhere is {chance}.")
        )
    level = f"({found.confidence:.0%})"
    dates = {
        "date": "Last date before",
        "earliest": f"Earliest {level}",
        "latest": f"Latest {level}",
    }
    numbers = {
        "kind": "In the",
        "probability": "Probability",
        "size": "Size",
        "size_lower": f"Least {level}",
        "size_upper": f"Most {level}",
    }
    texts = {name: [date_label(date, index) for date in breaks[name]] for name in dates}
    frame = breaks.assign(**texts)[[*dates, *numbers]].rename(columns=dates | numbers)
    formats = dict.fromkeys(frame.columns[-3:], short) | {"Probability": percent}
    note = "Sizes are in the series’ units; that of a slope is a change for each observation."
    return Content(table=Table(frame, formats), notes=aside(note))


def _probabilities(view: View) -> Content:
    found = estimate(view)
    if found is None:
        return _WAITING
    rows = found.to_frame().loc[list(_EVENTS)].rename(index=_EVENTS).reset_index()
    frame = rows.set_axis(["Explanation", "Probability", "Monte Carlo error"], axis=1)
    formats = dict.fromkeys(frame.columns[1:], "{:.1%}".format)
    return Content(table=Table(frame, formats), notes=aside(_ERRORS))


def _assumptions(view: View) -> Content:
    found = estimate(view)
    if found is None:
        return _WAITING
    others = {f"With {name}": chance for name, chance in found.sensitivity.items()}
    chances = {"As set": found.memory_probability, **others}
    frame = pd.DataFrame(chances.items(), columns=["Assumption", "Probability of memory"])
    note = (
        "“Fewer” and “more” are by a factor of three. A row that the draws cannot tell is left out."
    )
    return Content(table=Table(frame, {"Probability of memory": percent}), notes=aside(note))


def by_date(view: View) -> dict[str, pd.Series]:
    """The answer's columns in the exported series; none until it is finished."""
    found = finished_answer(view)
    if found is None:
        return {}
    band = {f"answer_trend_{end}": values for end, values in found.trend_band.items()}
    return {"answer_trend": found.trend, **band, "break_probability": found.break_probability}


PANELS = (
    Panel("answer", "The answer", "", _answer, answer=True, job=MAIN_ANSWER),
    Panel(
        "series-figure",
        "The series, its trend, and where it may break",
        "",
        _series,
        height=335,
        thirds=2,
    ),
    Panel("d-figure", "How much memory?", "", _d, height=290, thirds=1),
    Panel("likely-breaks", "The likely breaks, with dates and sizes", "", _breaks, folded=True),
    Panel(
        "probabilities", "The probabilities, and their precision", "", _probabilities, folded=True
    ),
    Panel("assumptions", "Does the answer turn on an assumption?", "", _assumptions, folded=True),
)
