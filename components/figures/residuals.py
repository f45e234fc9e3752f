"""What is left after the breaks, and how their number was chosen."""

import pandas as pd
from numpy.typing import ArrayLike

from components.figures.marks import band, horizontal, line, points, series_line, time_axis
from components.figures.theme import (
    DATA,
    THEORY,
    WITH_BREAKS,
    WITHOUT_BREAKS,
    Figure,
    Trace,
    axis,
    figure,
)


def before_and_after(
    x: ArrayLike, before: ArrayLike, after: ArrayLike, log_spaced: bool = False
) -> list[Trace]:
    """Dashed and solid as well as coloured, so that the two read without colour."""
    return [
        line(x, before, "Ignoring breaks", WITHOUT_BREAKS, dash="dash", log_spaced=log_spaced),
        line(x, after, "Allowing for breaks", WITH_BREAKS, log_spaced=log_spaced),
    ]


def noise_band(first: float, last: float, n: int) -> Trace:
    """Where the autocorrelations of n independent values fall."""
    reach = [1.96 / n**0.5] * 2
    low = [-edge for edge in reach]
    return band([first, last], low, reach, THEORY, name="Pure noise (95%)", showlegend=True)


def residuals_figure(residuals: pd.Series) -> Figure:
    return figure(
        [series_line(residuals, "Residual", WITH_BREAKS)],
        time_axis(residuals.index),
        axis("Residual"),
        shapes=[horizontal(0)],
        showlegend=False,
    )


def autocorrelation_figure(correlations: pd.DataFrame, n: int) -> Figure:
    lags = correlations.index
    noise = noise_band(lags[0], lags[-1], n)
    curves = before_and_after(lags, correlations["without_breaks"], correlations["with_breaks"])
    return figure([*curves, noise], axis("Lag"), axis("Autocorrelation"), hovermode="x unified")


def criteria_figure(criteria: pd.DataFrame, n_breaks: int) -> Figure:
    """Each criterion is drawn from its own minimum, since its level means nothing."""
    excess = criteria[["hqic", "bic"]] - criteria[["hqic", "bic"]].min()
    traces = [
        line(excess.index, excess[name], name.upper(), DATA, dash=dash, mode="lines+markers")
        | {"marker": {"symbol": symbol, "size": 7}}
        for name, dash, symbol in (("hqic", "solid", "circle"), ("bic", "dash", "square"))
    ]
    if n_breaks in excess.index:
        in_use = excess.loc[n_breaks]
        ring = points([n_breaks] * 2, in_use, "In use", WITH_BREAKS, size=16, symbol="circle-open")
        ring["marker"]["line"] = {"width": 2}
        traces.append(ring)
    return figure(traces, axis("Number of breaks", dtick=1), axis("Criterion above its minimum"))
