"""The detrended changes on which the unit root test works."""

import pandas as pd

from components.figures.marks import band, coordinates, horizontal, series_line, time_axis
from components.figures.theme import DATA, THEORY, Figure, axis, figure


def changes_figure(changes: pd.Series) -> Figure:
    return figure(
        [series_line(changes, "Change")],
        time_axis(changes.index),
        axis("Change"),
        shapes=[horizontal(0)],
        showlegend=False,
    )


def change_correlations_figure(correlations: pd.Series, n: int) -> Figure:
    ends, reach = [0.5, len(correlations) + 0.5], 1.96 / n**0.5
    bars = {
        "type": "bar",
        "name": "Autocorrelation",
        "x": coordinates(correlations.index),
        "y": coordinates(correlations),
        "marker": {"color": DATA},
        "hovertemplate": "Lag %{x}: %{y:.3f}<extra></extra>",
        "showlegend": False,
    }
    noise = band(ends, [-reach] * 2, [reach] * 2, THEORY, name="Pure noise (95%)", showlegend=True)
    return figure([bars, noise], axis("Lag"), axis("Autocorrelation"), showlegend=True, bargap=0.4)
