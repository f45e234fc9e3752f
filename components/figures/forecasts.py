"""A fan chart, the life of a shock, and a backtest's errors."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from analytics.core.words import fixed
from analytics.forecasting.backtest_result import Backtest
from analytics.forecasting.result import Forecast
from analytics.forecasting.words import METHODS, percent
from components.figures.marks import band, horizontal, line, series_line, time_axis, vertical
from components.figures.theme import (
    DATA,
    FORECAST,
    WITH_BREAKS,
    WITHOUT_BREAKS,
    Figure,
    Trace,
    axis,
    faded,
    figure,
    plain,
)

# Each method's colour, dash and marker.
_STYLES = {
    "average": (FORECAST, "solid", "circle"),
    "memory": (WITHOUT_BREAKS, "dash", "triangle-up"),
    "breaks": (WITH_BREAKS, "dot", "square"),
    "arfima": (WITHOUT_BREAKS, "dashdot", "diamond"),
    "ar": (DATA, "solid", "x"),
    "har": (DATA, "dash", "cross"),
    "no_change": (DATA, "dot", "circle-open"),
}
_PAST_PER_PERIOD_AHEAD, _LEAST_PAST = 4, 24
_MOST_MARKERS = 16


def fan_figure(forecast: Forecast, stories: Sequence[Forecast] = (), label: str = "") -> Figure:
    """The recent past, the forecast with its intervals, and other methods' forecasts as lines."""
    past = forecast.observed.iloc[-max(_PAST_PER_PERIOD_AHEAD * forecast.horizon, _LEAST_PAST) :]
    dates = past.index[-1:].append(forecast.table.index)

    def from_now(values: pd.Series) -> np.ndarray:
        return np.append(past.iloc[-1], values)

    def shade(interval: pd.DataFrame, level: float, opacity: float) -> Trace:
        lower, upper = (from_now(interval[end]) for end in ("lower", "upper"))
        look = {"name": f"{percent(level)} interval", "fillcolor": faded(FORECAST, opacity)}
        return band(dates, lower, upper, FORECAST, showlegend=True, **look)

    traces = [
        shade(forecast.table, forecast.confidence, 0.15),
        shade(forecast.quartiles, 0.5, 0.25),
        series_line(past, "Series", width=1.6),
        line(dates, from_now(forecast.table["mean"]), "Forecast", FORECAST, width=2.6),
    ]
    for story in stories:
        colour, dash, _ = _STYLES[story.method]
        mean = from_now(story.table["mean"])
        traces.append(line(dates, mean, METHODS[story.method], colour, dash=dash))
    return figure(
        traces,
        time_axis(forecast.observed.index, showgrid=False),
        axis(plain(label or past.name or "Value")),
        shapes=[vertical(past.index[-1])],
        hovermode="x unified",
    )


def response_figure(*forecasts: Forecast) -> Figure:
    return figure(
        [_method_line(each.response, each.method) for each in forecasts],
        axis("Periods after the shock"),
        axis("Share left", tickformat=".0%"),
        shapes=[horizontal(0.0)],
        hovermode="x unified",
    )


def backtest_figure(backtest: Backtest) -> Figure:
    errors = backtest.table["rmse"].unstack("method")
    return figure(
        [_method_line(errors[method], method) for method in backtest.overall.index],
        axis("Periods ahead", **({"dtick": 1} if len(errors) <= _MOST_MARKERS else {})),
        axis("Typical error (RMSE)"),
        hovermode="x unified",
    )


def difference_figure(series: pd.Series, d: float) -> Figure:
    return figure(
        [series_line(series, "Fractional difference")],
        time_axis(series.index, showgrid=False),
        axis(f"Difference of order {fixed(d)}"),
    )


def _method_line(values: pd.Series, method: str) -> Trace:
    colour, dash, symbol = _STYLES[method]
    marks: dict[str, Any] = {"mode": "lines+markers", "marker": {"symbol": symbol, "size": 6}}
    options = marks if len(values) <= _MOST_MARKERS else {}
    return line(values.index, values, METHODS[method], colour, dash=dash, **options)
