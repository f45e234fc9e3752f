"""Where the series is headed, how surely, and whether the explanation matters."""

from analytics.forecasting.result import Forecast, date_text, row_texts
from analytics.forecasting.stories import does_it_matter
from analytics.forecasting.words import percent, to_precision
from components.page import Content
from components.pages.forecast import analyses
from components.state.view import View
from components.ui.cards import figures, headline, warnings
from components.ui.html import join, paragraph, strong

_BASES = {
    "average": "The forecast allows for doubt about the memory, the breaks and the "
    "variance, and for breaks yet to come.",
    "memory": "The forecast assumes long memory and no breaks.",
    "breaks": "The forecast assumes breaks, which may go on, and no long memory.",
    "arfima": "The forecast takes the fitted ARFIMA model to be true, with no breaks.",
    "ar": "The forecast takes a fitted autoregression to be true.",
    "har": "The forecast takes a regression on recent averages (HAR) to be true.",
    "no_change": "The forecast takes the series to be a random walk.",
}


def answer(view: View) -> Content:
    forecast, stories = analyses.chosen(view), analyses.stories(view)
    if forecast is None:
        return Content(headline("Weighing the explanations, to forecast from them…", "pending"))
    matters = does_it_matter(*stories) if stories else "Forecasting under each story…"
    numbers = {"Latest value": _latest(forecast)}
    numbers |= {
        f"Forecast for {date_text(forecast, row)}": row_texts(forecast, row)[0] for row in (0, -1)
    }
    numbers[f"{percent(forecast.confidence)} interval"] = " to ".join(row_texts(forecast, -1)[1:])
    return Content(
        join(
            headline(forecast.headline, "neutral" if stories else "pending"),
            paragraph(strong("How surely? "), _direction(forecast), " ", _BASES[forecast.method]),
            paragraph(strong("Does the explanation matter? "), matters),
            figures(numbers),
            warnings(forecast.warnings),
        )
    )


def _latest(forecast: Forecast) -> str:
    end = forecast.table.iloc[-1]
    return to_precision(forecast.observed.iloc[-1], end["upper"] - end["lower"])


def _direction(forecast: Forecast) -> str:
    now, end = forecast.observed.iloc[-1], forecast.table.iloc[-1]
    middle = forecast.quartiles.iloc[-1]
    start = f"from the latest value, {_latest(forecast)}"
    move = "rise" if end["mean"] > now else "fall"
    if not end["lower"] <= now <= end["upper"]:
        return f"The whole interval points to a {move} {start}."
    if not middle["lower"] <= now <= middle["upper"]:
        return f"A {move} {start}, is likely, but the interval leaves room for the opposite."
    return f"The series could well rise or fall {start}."
