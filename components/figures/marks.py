"""Lines, bands and guides. Long series are thinned here, for drawing only."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from analytics.core.arrays import Integers
from analytics.core.words import date_precision
from components.figures.theme import DATA, Trace, axis, faded

MOST_POINTS = 2400

_HOVER_DATES = {"year": "%Y", "quarter": "%Y Q%q", "month": "%b %Y", "day": "%-d %b %Y"}


def coordinates(values: ArrayLike) -> list[Any]:
    """Numbers or dates as Plotly reads them, years before 1677 included."""
    array = np.asarray(values)
    if array.dtype.kind == "M":
        array = np.datetime_as_string(array, unit="auto")
    listed: list[Any] = array.tolist()
    return listed


def coordinate(label: Any) -> Any:
    return coordinates(pd.Index([label]))[0]


def extremes(values: ArrayLike, log_spaced: bool = False, most: int = MOST_POINTS) -> Integers:
    """At most `most` positions: the two ends, and the low and high of each stretch."""
    y = np.asarray(values, dtype=float)
    if len(y) <= most:
        return np.arange(len(y))
    spacing = np.geomspace if log_spaced else np.linspace
    starts = np.unique(spacing(1, len(y), most // 2 - 1, endpoint=False).astype(int)) - 1
    stretch = np.repeat(np.arange(len(starts)), np.diff(starts, append=len(y)))
    kept = [np.array([0, len(y) - 1])]
    for pick in (np.fmin, np.fmax):
        hits = np.flatnonzero(y == pick.reduceat(y, starts)[stretch])
        kept.append(hits[np.diff(stretch[hits], prepend=-1) > 0])
    return np.unique(np.concatenate(kept))


def line(
    x: ArrayLike,
    y: ArrayLike,
    name: str,
    colour: str,
    *,
    width: float = 2,
    dash: str = "solid",
    log_spaced: bool = False,
    most: int = MOST_POINTS,
    **options: Any,
) -> Trace:
    kept = extremes(y, log_spaced, most)
    return {
        "type": "scatter",
        "mode": "lines",
        "name": name,
        "x": coordinates(np.asarray(x)[kept]),
        "y": coordinates(np.asarray(y)[kept]),
        "line": {"color": colour, "width": width, "dash": dash},
        **options,
    }


def series_line(series: pd.Series, name: str, colour: str = DATA, **options: Any) -> Trace:
    return line(series.index, series, name, colour, **{"width": 1.1, **options})


def points(
    x: ArrayLike,
    y: ArrayLike,
    name: str,
    colour: str,
    *,
    size: float = 7,
    symbol: str = "circle",
    **options: Any,
) -> Trace:
    marker = {"color": colour, "size": size, "symbol": symbol}
    return line(x, y, name, colour, **{"mode": "markers", "marker": marker, **options})


def band(x: ArrayLike, low: ArrayLike, high: ArrayLike, colour: str, **options: Any) -> Trace:
    kept = np.union1d(extremes(low), extremes(high))
    across = coordinates(np.asarray(x)[kept])
    return {
        "type": "scatter",
        "mode": "none",
        "x": across + across[::-1],
        "y": coordinates(np.asarray(high)[kept]) + coordinates(np.asarray(low)[kept])[::-1],
        "fill": "toself",
        "fillcolor": faded(colour),
        "hoverinfo": "skip",
        "showlegend": False,
        **options,
    }


def vertical(x: Any, colour: str = DATA, dash: str = "dot", name: str = "") -> dict[str, Any]:
    """A guide for `shapes`. With a name, it has an entry in the legend."""
    at = coordinate(x)
    return _guide(colour, dash, name) | {"x0": at, "x1": at, "yref": "paper", "y0": 0, "y1": 1}


def horizontal(y: float, colour: str = DATA, dash: str = "dot", name: str = "") -> dict[str, Any]:
    return _guide(colour, dash, name) | {"xref": "paper", "x0": 0, "x1": 1, "y0": y, "y1": y}


def shaded(start: Any, end: Any, colour: str = DATA, name: str = "") -> dict[str, Any]:
    """A stretch of the x axis, for `shapes`."""
    span = {"x0": coordinate(start), "x1": coordinate(end), "yref": "paper", "y0": 0, "y1": 1}
    fill = {"type": "rect", "fillcolor": faded(colour, 0.13), "line": {"width": 0}}
    return span | fill | {"layer": "below", "name": name, "showlegend": bool(name)}


def time_axis(index: pd.Index, **options: Any) -> dict[str, Any]:
    precision = date_precision(index)
    if precision is None:
        return axis("Observation", exponentformat="none", **options)
    return axis(type="date", hoverformat=_HOVER_DATES.get(precision, ""), **options)


def _guide(colour: str, dash: str, name: str) -> dict[str, Any]:
    stroke = {"color": colour, "width": 1.4, "dash": dash}
    return {"type": "line", "line": stroke, "name": name, "showlegend": bool(name)}
