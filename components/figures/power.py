"""Power curves with their Monte Carlo bands, and the null statistic beside its limiting law."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from analytics.core.arrays import Floats
from analytics.core.words import short
from analytics.simulation.power_result import PowerCurve, resized_curve
from analytics.simulation.sample_power_result import TARGET_POWER, SamplePower
from analytics.simulation.surface import PowerSurface
from analytics.simulation.trials import Trial
from components.figures import marks
from components.figures.theme import (
    DATA,
    REJECTED,
    THEORY,
    TRUTH,
    WITH_BREAKS,
    WITHOUT_BREAKS,
    Figure,
    Trace,
    axis,
    faded,
    figure,
)

LIMIT_NAME = "Large-sample limit"

_SMOOTH_POINTS = 161
_BINS = 40
# Opaque tints of REJECTED, so that the numbers on them read the same in either theme.
_PALEST, _DEEPEST = "#fdf7f2", "#e69e66"


@dataclass(frozen=True)
class Style:
    name: str
    colour: str
    dash: str = "solid"
    symbol: str = "circle"
    width: float = 1.6


SAMPLE_STYLES = {
    "asymptotic": Style("Asymptotic p-value", WITH_BREAKS, "dot", "square-open"),
    "size_corrected": Style("Size corrected, short run known", DATA, "dash", "diamond-open"),
    "calibrated": Style("Calibrated p-value", WITH_BREAKS, width=2.8),
}


_CURVE_STYLES = {
    "true_errors": Style("True trend known", TRUTH, "dot", "diamond"),
    "no_break": Style("Breaks ignored", WITHOUT_BREAKS, symbol="x"),
    "known_dates": Style("Break dates known", TRUTH, symbol="square-open"),
    "estimated_dates": Style("Break dates estimated", WITH_BREAKS, width=2.8),
}
_RESIZED_LOOKS = (("dash", "triangle-up"), ("dot", "triangle-down"), ("dashdot", "star"))


def curve_styles(curves: PowerCurve) -> dict[str, Style]:
    styles = dict(_CURVE_STYLES)
    for size, look in zip(curves.other_sizes, cycle(_RESIZED_LOOKS)):
        name = f"Dates estimated, break of {short(size)}"
        styles[resized_curve(size)] = Style(name, WITH_BREAKS, *look)
    return styles


def power_curve_figure(curves: PowerCurve, by_d: bool) -> Figure:
    table, trial = curves.table, curves.trial
    c = np.linspace(table.index[0], table.index[-1], _SMOOTH_POINTS)
    traces = [
        _limit(trial.d0 + c / trial.rate if by_d else c, trial.limit(c)),
        *_curves(table["d"] if by_d else table.index, table, curves.bands(), curve_styles(curves)),
    ]
    scaled = f"c, where d = {short(trial.d0)} + c / {short(trial.rate, 3)}"
    guides = [marks.horizontal(trial.alpha), marks.vertical(trial.d0 if by_d else 0.0)]
    return _rates_figure(traces, "True d" if by_d else scaled, guides)


def null_figure(statistics: Floats, trial: Trial) -> Figure:
    """The histogram of a statistic under the null. A far tail is gathered into the end bars."""
    joint = trial.test == "joint"
    low, high = (0.0, 2.5 * trial.critical_values[0]) if joint else (-4.0, 4.0)
    if len(statistics):
        tails = np.quantile(statistics, [0.02, 0.98])
        low, high = min(low, np.floor(tails[0])), max(high, np.ceil(tails[1]))
    edges = np.linspace(low, high, _BINS + 1)
    centres = (edges[:-1] + edges[1:]) / 2
    x = np.linspace(centres[0], high, 2 * _SMOOTH_POINTS)
    law = "Limiting law" if joint else "N(0, 1)"
    traces = [marks.line(x, trial.null_density(x), law, THEORY, dash="dash", hoverinfo="skip")]
    if len(statistics):
        heights, _ = np.histogram(statistics.clip(low, high), edges, density=True)
        bars = {"type": "bar", "name": "Simulated", "x": centres.tolist(), "y": heights.tolist()}
        colour = faded(WITHOUT_BREAKS if joint else WITH_BREAKS, 0.6)
        traces.append(bars | {"marker": {"color": colour}, "hoverinfo": "skip"})
    shapes = []
    for place, value in enumerate(trial.critical_values):
        end = low if trial.rejects(np.array(value - 1e-9)) else high
        shapes.append(marks.shaded(value, end, REJECTED, "" if place else "The test rejects"))
        shapes.append(marks.vertical(value, THEORY))
    across = axis("Statistic when the null is true", range=[low, high])
    up = axis("Density", rangemode="tozero")
    return figure(traces, across, up, shapes=shapes, bargap=0.06, showlegend=True)


def surface_figure(surface: PowerSurface, column: str) -> Figure:
    """Rejection rates as shades, each with its number. Until there are draws, only the frame."""
    trial, frame = surface.trial, surface.grid("limit")
    null = marks.points(
        [trial.d0], [trial.procedure.slope0], "The null", THEORY, size=24, symbol="circle-open"
    )
    cells = {
        "type": "heatmap",
        "name": "Rejection rate",
        "x": frame.columns.tolist(),
        "y": frame.index.tolist(),
        "z": (100 * surface.grid(column)).to_numpy().tolist() if column in surface.table else [],
        "zmin": 0,
        "zmax": 100,
        "colorscale": [[0, _PALEST], [1, _DEEPEST]],
        "showscale": False,
        "xgap": 1,
        "ygap": 1,
        "texttemplate": "%{z:.0f}",
        "textfont": {"size": 10},
        "hovertemplate": "d = %{x:.3~f}, slope %{y:.3~g}: %{z:.1f}%<extra></extra>",
    }
    across, up = axis("True d", showgrid=False), axis("True slope", showgrid=False)
    return figure([cells, null | {"hoverinfo": "skip"}], across, up, showlegend=True)


def sample_power_figure(power: SamplePower) -> Figure:
    d = power.table.index
    smooth = np.linspace(d[0], d[-1], _SMOOTH_POINTS)
    traces = [
        _limit(smooth, power.observed.local_power(smooth, power.alpha)),
        *_curves(d, power.table, power.bands(), SAMPLE_STYLES),
    ]
    guides = [marks.horizontal(power.alpha), marks.horizontal(TARGET_POWER)]
    return _rates_figure(traces, "True d", guides)


def _limit(x: ArrayLike, rates: ArrayLike) -> Trace:
    return marks.line(x, rates, LIMIT_NAME, THEORY, dash="dash", hovertemplate="%{y:.1%}")


def _curves(
    x: ArrayLike, table: pd.DataFrame, bands: pd.DataFrame, styles: Mapping[str, Style]
) -> list[Trace]:
    traces = []
    for curve, style in styles.items():
        if curve not in table:
            continue
        group: dict[str, Any] = {"legendgroup": style.name}
        low, high = bands[f"{curve}_low"], bands[f"{curve}_high"]
        look: dict[str, Any] = {
            "dash": style.dash,
            "width": style.width,
            "mode": "lines+markers",
            "marker": {"symbol": style.symbol, "size": 5},
            "hovertemplate": "%{y:.1%}",
        }
        traces.append(marks.band(x, low, high, style.colour, **group))
        traces.append(marks.line(x, table[curve], style.name, style.colour, **look, **group))
    return traces


def _rates_figure(traces: list[Trace], x_title: str, guides: list[dict[str, Any]]) -> Figure:
    rates = axis("Rejection rate", range=[-0.02, 1.03], tickformat=".0%")
    across = axis(x_title, hoverformat=".3~f")
    return figure(traces, across, rates, shapes=guides, hovermode="x unified", showlegend=True)
