"""The evidence on d: the periodogram, the statistic by bandwidth, and the p-value curve."""

from typing import Any

import numpy as np
import pandas as pd

from analytics.core.tails import normal_critical_value
from analytics.core.words import short
from analytics.inference.memory.confidence_set import ConfidenceSet
from components.figures.marks import horizontal, line, points, shaded, vertical
from components.figures.residuals import before_and_after
from components.figures.theme import (
    DATA,
    THEORY,
    TRUTH,
    WITH_BREAKS,
    WITHOUT_BREAKS,
    Figure,
    axis,
    figure,
)

# Markers cost far more to draw than a line's points do, and further right they only overlap.
_MOST_MARKERS = 24
_MOST_ORDINATES = 600
# Ordinates this far below the median are zeros up to rounding, and would flatten a log axis.
_FAINTEST = 1e-8


def periodogram_figure(frame: pd.DataFrame, bandwidth: int, d0: float) -> Figure:
    frequency = frame["frequency"]
    floor = _FAINTEST * frame["with_breaks"].median()
    traces = []
    for column, name, colour, symbol in (
        ("without_breaks", "Ignoring breaks", WITHOUT_BREAKS, "x"),
        ("with_breaks", "Breaks removed", WITH_BREAKS, "circle"),
    ):
        x, y = frequency.to_numpy(), frame[column].clip(lower=floor).to_numpy()
        marked: dict[str, Any] = {
            "size": 6,
            "symbol": symbol,
            "hoverinfo": "skip",
            "legendgroup": name,
        }
        unlisted: dict[str, Any] = {"legendgroup": name, "showlegend": False, "opacity": 0.6}
        traces += [
            points(x[:_MOST_MARKERS], y[:_MOST_MARKERS], name, colour, **marked),
            line(x, y, name, colour, width=1, log_spaced=True, most=_MOST_ORDINATES, **unlisted),
        ]
    decades = np.ptp(np.log10([value for trace in traces for value in trace["y"]]))
    ends = frame.iloc[[0, bandwidth - 1]]
    null = line(ends["frequency"], ends["null_line"], f"Slope if d = {short(d0)}", THEORY, width=3)
    return figure(
        [*traces, null],
        axis("Frequency (slow cycles on the left)", type="log", dtick=1),
        axis("Periodogram", type="log", dtick=1 + int(decades // 8)),
        shapes=[
            shaded(
                frequency.iloc[0],
                frequency.iloc[bandwidth - 1],
                DATA,
                f"Band in use (m = {bandwidth:,})",
            )
        ],
    )


def statistic_figure(path: pd.DataFrame, bandwidth: int, alternative: str, alpha: float) -> Figure:
    critical = normal_critical_value(alpha, alternative)
    signs = {"greater": [1], "less": [-1], "two-sided": [1, -1]}[alternative]
    guides = [
        horizontal(
            sign * critical, THEORY, "dash", "" if place else f"{100 * alpha:.3g}% critical value"
        )
        for place, sign in enumerate(signs)
    ]
    curves = before_and_after(
        path.index, path["statistic_without_breaks"], path["statistic"], log_spaced=True
    )
    return figure(
        curves,
        axis("Bandwidth m", type="log", dtick="D2", minorloglabels="complete", exponentformat="SI"),
        axis("Test statistic"),
        shapes=[*guides, vertical(bandwidth, DATA, name="In use")],
        hovermode="x unified",
    )


def confidence_figure(result: ConfidenceSet, d0: float, true_d: float | None) -> Figure:
    curve = result.curve
    # The model changes at 0.5, so the curves are not joined across it.
    gap = int(np.searchsorted(curve["d0"], 0.5, side="right"))
    x, before, after = (
        np.insert(curve[column].to_numpy(), gap, np.nan)
        for column in ("d0", "pvalue_without_breaks", "pvalue")
    )
    alpha = 1 - result.confidence
    shapes = [
        horizontal(alpha, THEORY, "dash", f"{100 * alpha:.3g}% level"),
        *(shaded(low, high, WITH_BREAKS) for low, high in result.intervals),
    ]
    if -0.5 <= d0 <= 1.5:
        shapes.append(vertical(d0, DATA, name="d₀ in use"))
    if true_d is not None:
        shapes.append(vertical(true_d, TRUTH, "dash", "True d"))
    return figure(
        before_and_after(x, before, after),
        axis("Hypothesised d₀", range=[-0.52, 1.52], hoverformat=".2f"),
        axis("Two-sided p-value", range=[-0.03, 1.03], hoverformat=".3f"),
        shapes=shapes,
        hovermode="x unified",
    )
