"""A series with its fitted broken trend, its dated breaks, and the truth where it is known."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from analytics.core.words import date_label
from components.figures.marks import (
    coordinate,
    extremes,
    line,
    series_line,
    shaded,
    time_axis,
    vertical,
)
from components.figures.theme import TRUTH, WITH_BREAKS, Figure, Trace, axis, figure, plain
from components.state.dataset import Truth

# Labels nearer than this share of the axis go on different rows.
_LABEL_WIDTH = 0.24
_LABEL_ROWS = 3
_ROW_HEIGHT = 0.075
_MOST_TREND_POINTS = 1000


def trend_figure(
    observed: pd.Series,
    fitted: pd.Series,
    positions: Sequence[int],
    label: str,
    *,
    intervals: Sequence[tuple[int, int]] = (),
    truth: Truth | None = None,
    name: str = "Series",
) -> Figure:
    """Positions count the observations before each break; `intervals` are pairs of them."""
    index = observed.index
    traces = [
        series_line(observed, name),
        trend_line(fitted, positions, "Fitted trend", WITH_BREAKS),
    ]
    shapes = [vertical(index[b - 1], WITH_BREAKS) for b in positions]
    for place, (first, last) in enumerate(intervals):
        entry = "" if place else "Likely dates (95%)"
        shapes.append(shaded(index[first - 1], index[last - 1], WITH_BREAKS, entry))
    if truth:
        true_trend = trend_line(truth.trend, truth.positions, "True trend", TRUTH, dash="dash")
        traces.append(true_trend)
        shapes += [vertical(index[b - 1], TRUTH, "dash", "True break") for b in truth.positions]
    labels = date_labels(index, positions)
    return figure(
        traces,
        time_axis(index, showgrid=False),
        axis(plain(label), autorangeoptions={"include": room_for_labels(observed, labels)}),
        shapes=shapes,
        annotations=labels,
        hovermode="x unified",
    )


def trend_line(
    trend: pd.Series, positions: Sequence[int], name: str, colour: str, dash: str = "solid"
) -> Trace:
    """Straight between breaks, so a long one needs little more than its corners."""
    corners = np.array([b + side for b in positions for side in (-1, 0)], dtype=int)
    kept = np.union1d(extremes(trend, most=_MOST_TREND_POINTS), corners)
    return line(trend.index[kept], trend.iloc[kept], name, colour, width=2.4, dash=dash)


def room_for_labels(observed: pd.Series, labels: Sequence[dict[str, Any]]) -> float:
    """The top of an axis that leaves the rows of labels clear of the data."""
    rows = len({entry["y"] for entry in labels})
    return float(observed.max() + 1.25 * _ROW_HEIGHT * rows * (observed.max() - observed.min()))


def date_labels(index: pd.Index, positions: Sequence[int]) -> list[dict[str, Any]]:
    taken = [-np.inf] * _LABEL_ROWS
    labels = []
    for position in positions:
        share = position / len(index)
        free = [row for row, last in enumerate(taken) if share - last >= _LABEL_WIDTH]
        row = free[0] if free else int(np.argmin(taken))
        taken[row] = share
        labels.append(
            {
                "x": coordinate(index[position - 1]),
                "y": 1 - _ROW_HEIGHT * row,
                "yref": "paper",
                "xanchor": "left",
                "yanchor": "top",
                "text": date_label(index[position - 1], index),
                "showarrow": False,
            }
        )
    return labels
