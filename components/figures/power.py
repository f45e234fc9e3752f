"""Power curves with their Monte Carlo bands, and the null statistic beside its limiting law."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from analytics.simulation.sample_power import TARGET_POWER, SamplePower
from components.figures import marks
from components.figures.theme import (
    DATA,
    THEORY,
    WITH_BREAKS,
    Figure,
    Trace,
    axis,
    figure,
)

LIMIT_NAME = "Large-sample limit"

_SMOOTH_POINTS = 161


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
        group = {"legendgroup": style.name}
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
    rates = axis("Samples in which the test rejects", range=[-0.02, 1.03], tickformat=".0%")
    across = axis(x_title, hoverformat=".3~f")
    return figure(traces, across, rates, shapes=guides, hovermode="x unified", showlegend=True)
