"""Estimates of d: side by side, against the bandwidth, and through time."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from analytics.core.tails import normal_critical_value
from analytics.estimators import methods
from analytics.estimators.comparison import Comparison
from analytics.estimators.estimate import Estimate
from analytics.estimators.methods import GROUPS, METHODS
from components.figures import marks
from components.figures.theme import (
    NOISE,
    TRUTH,
    WITH_BREAKS,
    WITHOUT_BREAKS,
    Figure,
    Trace,
    axis,
    faded,
    figure,
)

_Z = normal_critical_value(0.05, "two-sided")
_DASHES = {methods.TRENDING: "dash", methods.NOISE: "dashdot", methods.BOTH: "dot"}
_HEADINGS = {
    methods.PLAIN: "Plain",
    methods.TRENDING: "Allow for wandering",
    methods.SHIFTS: "Allow for level shifts",
    methods.NOISE: "Allow for noise",
    methods.BOTH: "Allow for shifts and noise",
}
_ROUND_COUNTS = [step * 10**power for power in range(6) for step in (1, 2, 5)]
_LONGEST_REACH = 0.45  # of an interval beyond the estimates, before the axis cuts it off


def method_colour(method: str) -> str:
    group = METHODS[method].robust_to
    if group == methods.NOISE:
        return NOISE
    return WITH_BREAKS if group in (methods.SHIFTS, methods.BOTH) else WITHOUT_BREAKS


def comparison_figure(comparison: Comparison, true_d: float | None) -> Figure:
    """A dot and its 95% interval for each method, under its group's heading."""
    # Names sit inside the plot, each above its own line: a phone has no room for them beside it.
    traces, names, row = [], [], 0.0
    ticks: list[float] = []
    for group in GROUPS:
        names.append(_name(f"<b>{_HEADINGS[group]}</b>", row + 0.7))
        row += 0.7
        for method in (name for name, spec in METHODS.items() if spec.robust_to == group):
            row += 1 if ticks and ticks[-1] == row else 0.65
            if method in comparison.estimates:
                traces.append(_interval(comparison.estimates[method], row))
            refused = ": cannot run (see below)" * (method in comparison.refusals)
            names.append(_name(METHODS[method].label + refused, row))
            ticks.append(row)
        row += 0.5
    rows = axis(range=[row, 0], tickvals=ticks, showticklabels=False, fixedrange=True)
    guides = [marks.vertical(0.0)]
    if true_d is not None:
        guides.append(marks.vertical(true_d, TRUTH, "dash", "True d"))
    span = _span([comparison.to_frame()], true_d)
    return figure(
        traces,
        axis("Memory parameter d", range=span, showgrid=False),
        rows,
        shapes=guides,
        annotations=names,
        margin={"l": 4, "r": 4, "t": 8, "b": 32},
    )


def path_figure(paths: Mapping[str, pd.DataFrame], in_use: int, true_d: float | None) -> Figure:
    traces = [trace for method, path in paths.items() for trace in _banded(path, method, "m = ")]
    guides = [*_levels(true_d), marks.vertical(in_use, name="In use")]
    x = axis(
        "Bandwidth m (frequencies)",
        type="log",
        tickvals=_ROUND_COUNTS,
        tickformat=",d",
    )
    y = axis("Estimate of d", range=_span(paths.values(), true_d))
    return figure(traces, x, y, shapes=guides)


def rolling_figure(
    windows: Mapping[str, pd.DataFrame], index: pd.Index, true_d: float | None
) -> Figure:
    traces = [trace for method, path in windows.items() for trace in _banded(path, method, "To ")]
    x = marks.time_axis(index)
    x["title"]["text"] = "End of the window"
    y = axis("Estimate of d", range=_span(windows.values(), true_d))
    return figure(traces, x, y, shapes=_levels(true_d), showlegend=True)


def _interval(estimate: Estimate, row: float) -> Trace:
    colour = method_colour(estimate.method)
    return marks.points(
        [estimate.d],
        [row],
        estimate.label,
        colour,
        size=10,
        symbol="diamond-open" if estimate.warnings else "circle",
        error_x={"array": [_Z * estimate.se], "color": colour, "thickness": 1.8, "width": 0},
        hovertemplate=f"d = %{{x:.3f}} ± {_Z * estimate.se:.3f}",
        showlegend=False,
    )


def _name(text: str, row: float) -> dict[str, Any]:
    place = {"xref": "paper", "x": 0, "xanchor": "left", "y": row, "yanchor": "bottom"}
    return {"text": text, "showarrow": False, "yshift": 2, **place}


def _banded(path: pd.DataFrame, method: str, prefix: str) -> list[Trace]:
    spec, colour = METHODS[method], method_colour(method)
    # Two methods of one group share a colour, so the less usual one takes a dash.
    dash = _DASHES.get(spec.robust_to, "solid" if method in ("lw", "lwlfc") else "dash")
    return [
        marks.band(
            path.index,
            path.d - _Z * path.se,
            path.d + _Z * path.se,
            colour,
            legendgroup=method,
            fillcolor=faded(colour, 0.07 if spec.models_noise else 0.18),
        ),
        marks.line(
            path.index,
            path.d,
            spec.label,
            colour,
            dash=dash,
            mode="lines" if len(path) > 8 else "lines+markers",
            legendgroup=method,
            hovertemplate=f"{prefix}%{{x}}: d = %{{y:.3f}}",
        ),
    ]


def _levels(true_d: float | None) -> list[dict[str, Any]]:
    truth = [] if true_d is None else [marks.horizontal(true_d, TRUTH, "dash", "True d")]
    return [marks.horizontal(0.0, dash="solid"), *truth]


def _span(frames: Iterable[pd.DataFrame], true_d: float | None) -> list[float]:
    """Every estimate and zero in view; an interval that says nothing must not flatten the rest."""
    joined = pd.concat(frames)
    marked = np.append(joined.d, [0.0, true_d or 0.0])
    low = max((joined.d - _Z * joined.se).min(), marked.min() - _LONGEST_REACH)
    high = min((joined.d + _Z * joined.se).max(), marked.max() + _LONGEST_REACH)
    return [float(min(low, marked.min())) - 0.04, float(max(high, marked.max())) + 0.04]
