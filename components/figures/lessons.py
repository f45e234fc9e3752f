"""The lessons' own figures."""

from collections.abc import Mapping

import pandas as pd

from components.figures.marks import band, horizontal, line, points, series_line, vertical
from components.figures.residuals import before_and_after
from components.figures.theme import (
    DATA,
    NOISE,
    THEORY,
    TRUTH,
    WITH_BREAKS,
    WITHOUT_BREAKS,
    Figure,
    axis,
    figure,
)


def path_figure(series: pd.Series) -> Figure:
    return figure([series_line(series, "Series")], axis("Observation"), axis("Value"))


def beside_ar_figure(
    memory: pd.Series, ar: pd.Series, names: tuple[str, str], x: str, y: str, log: bool = False
) -> Figure:
    """One summary of a fractional series and of its AR(1) twin. Log axes get points."""
    if log:
        traces = [
            points(memory.index, memory, names[0], DATA, size=5),
            points(ar.index, ar, names[1], NOISE, size=5, symbol="x"),
        ]
    else:
        traces = [
            series_line(memory, names[0], width=1.8),
            series_line(ar, names[1], NOISE, width=1.4, dash="dot"),
        ]
    scale = {"type": "log", "dtick": 1} if log else {}
    return figure(traces, axis(x, **scale), axis(y, **scale))


def step_figure(statistics: pd.DataFrame, step: float, critical: float) -> Figure:
    return figure(
        before_and_after(statistics.index, statistics["without_breaks"], statistics["with_breaks"]),
        axis("Size of the step"),
        axis("Statistic for d > 0"),
        shapes=[horizontal(critical, THEORY, "dash", "5% critical value"), vertical(step)],
        hovermode="x unified",
    )


def counts_figure(shares: pd.Series) -> Figure:
    bars = {
        "type": "bar",
        "name": "Share of samples",
        "x": shares.index.tolist(),
        "y": shares.tolist(),
        "marker": {"color": [WITH_BREAKS if count else TRUTH for count in shares.index]},
    }
    share = axis("Share of samples", tickformat=".0%", range=[0, 1])
    return figure([bars], axis("Breaks found (the truth is 0)", dtick=1), share)


def estimates_figure(path: pd.DataFrame, bandwidth: int, true_d: float) -> Figure:
    reach = 1.96 * path["se"]
    return figure(
        [
            band(path.index, path["d"] - reach, path["d"] + reach, WITHOUT_BREAKS),
            line(path.index, path["d"], "Estimate, with 95% band", WITHOUT_BREAKS),
        ],
        axis("Bandwidth m"),
        axis("Estimate of d", range=[-0.4, 1.2]),
        shapes=[horizontal(true_d, TRUTH, "dash", "True d"), vertical(bandwidth)],
        hovermode="x unified",
    )


def trade_off_figure(errors: pd.DataFrame, bandwidth: int) -> Figure:
    traces = [
        line(errors.index, errors["rmse"], "Total error", WITHOUT_BREAKS, width=3),
        line(errors.index, errors["bias"].abs(), "Bias", DATA, dash="dash"),
        line(errors.index, errors["sd"], "Spread", NOISE, dash="dot"),
    ]
    error = axis("Error in d", rangemode="tozero")
    shapes = [vertical(bandwidth)]
    return figure(traces, axis("Bandwidth m"), error, shapes=shapes, hovermode="x unified")


def power_figure(curves: Mapping[str, pd.Series], x: str, span: tuple[float, float]) -> Figure:
    """The first curve is the limit; a second is simulated."""
    styles = ((THEORY, "dash"), (WITH_BREAKS, "solid"))
    traces = [
        line(curve.index, curve, name, colour, dash=dash)
        for (name, curve), (colour, dash) in zip(curves.items(), styles, strict=False)
    ]
    rate = axis("Rejection rate", tickformat=".0%", range=[0, 1.03])
    return figure(traces, axis(x, range=list(span)), rate, showlegend=True, hovermode="x unified")
