"""The detrended changes on which the unit root test works."""

import pandas as pd

from components.figures.marks import coordinates, horizontal, series_line, time_axis
from components.figures.residuals import noise_band
from components.figures.theme import DATA, Figure, axis, figure


def changes_figure(changes: pd.Series) -> Figure:
    return figure(
        [series_line(changes, "Change")],
        time_axis(changes.index),
        axis("Change"),
        shapes=[horizontal(0)],
        showlegend=False,
    )


def change_correlations_figure(correlations: pd.Series, n: int) -> Figure:
    bars = {
        "type": "bar",
        "name": "Autocorrelation",
        "x": coordinates(correlations.index),
        "y": coordinates(correlations),
        "marker": {"color": DATA},
        "hovertemplate": "Lag %{x}: %{y:.3f}<extra></extra>",
        "showlegend": False,
    }
    noise = noise_band(0.5, len(correlations) + 0.5, n)
    return figure([bars, noise], axis("Lag"), axis("Autocorrelation"), showlegend=True, bargap=0.4)
