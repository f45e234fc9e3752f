"""The estimators' errors and coverage in a simulation, one row for each."""

from typing import Any

import pandas as pd

from analytics.estimators.methods import BOTH, METHODS, NOISE, SHIFTS
from analytics.simulation.accuracy import EstimatorAccuracy
from components.figures import marks, theme
from components.figures.theme import Figure, Trace, axis, figure

# The names of the rows take half the width, so the legend starts from the card's own edge.
_LEGEND = {
    "title": {"text": "Allows for:"},
    "orientation": "h",
    "xref": "container",
    "x": 0,
    "y": 1.02,
    "yanchor": "bottom",
}
_PLAIN = ("Neither", theme.WITHOUT_BREAKS, "circle")
_LOOKS = {
    SHIFTS: ("Shifts", theme.WITH_BREAKS, "square"),
    NOISE: ("Noise", theme.NOISE, "triangle-up"),
    BOTH: ("Both", theme.WITH_BREAKS, "diamond"),
}


def bias_figure(accuracy: EstimatorAccuracy) -> Figure:
    table, traces = accuracy.table, []
    if accuracy.replications:
        traces = _dots(table["bias"], table["sd"], table["sd"], "%{x:.3f}")
    truth = marks.vertical(0.0, theme.TRUTH, "dash")
    return figure(
        traces, axis("Estimate less the true d"), _rows(table), shapes=[truth], legend=_LEGEND
    )


def coverage_figure(accuracy: EstimatorAccuracy) -> Figure:
    table, traces = accuracy.table, []
    if accuracy.replications:
        rates = table["coverage"]
        below, above = rates - table["coverage_low"], table["coverage_high"] - rates
        traces = _dots(rates, below, above, "%{x:.1%}")
    promised = marks.vertical(accuracy.confidence, theme.THEORY, "dash")
    across = axis("Intervals that hold the true d", range=[-0.04, 1.04], tickformat=".0%")
    return figure(traces, across, _rows(table), shapes=[promised], legend=_LEGEND)


def _rows(table: pd.DataFrame) -> dict[str, Any]:
    labels = [METHODS[method].label for method in table.index]
    rows = list(range(len(labels)))
    return axis(ticktext=labels, tickvals=rows, range=[len(rows) - 0.5, -0.5], fixedrange=True)


def _dots(values: pd.Series, below: pd.Series, above: pd.Series, hover: str) -> list[Trace]:
    groups: dict[tuple[str, str, str], list[int]] = {}
    for row, method in enumerate(values.index):
        groups.setdefault(_LOOKS.get(METHODS[method].robust_to, _PLAIN), []).append(row)
    traces = []
    for (name, colour, symbol), rows in groups.items():
        reach = {"array": above.iloc[rows].tolist(), "arrayminus": below.iloc[rows].tolist()}
        look: dict[str, Any] = {
            "error_x": reach | {"color": colour, "thickness": 1.5, "width": 3},
            "hovertemplate": f"{hover}<extra></extra>",
        }
        traces.append(
            marks.points(values.iloc[rows], rows, name, colour, size=9, symbol=symbol, **look)
        )
    return traces
