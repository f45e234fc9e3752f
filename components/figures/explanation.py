"""The figures of an Explanation: the series with its breaks, the law of d, the four chances."""

import math
from typing import Any

import numpy as np
import pandas as pd

from analytics.explanation.result import Explanation
from analytics.explanation.words import percent
from components.figures.marks import band, points, series_line, time_axis, vertical
from components.figures.theme import (
    DATA,
    MEMORY,
    TRUTH,
    WITH_BREAKS,
    Figure,
    Trace,
    axis,
    faded,
    figure,
    plain,
)
from components.figures.trend import date_labels, room_for_labels, trend_line
from components.state.dataset import Truth

EXPLANATIONS = {
    "memory": "Memory only",
    "breaks": "Breaks only",
    "both": "Both",
    "neither": "Neither",
}

_MOST_STRETCHES = 800
_MOST_LABELS = 6
_STRIP = 0.17  # of the height, for the probability of a break
_STRIP_TOPS = (0.1, 0.25, 0.5, 1.0)
_LABEL_REACH = 0.25
_D_BIN = 0.05
_MARGIN = {"l": 48, "r": 12, "t": 8, "b": 24}


def series_figure(
    observed: pd.Series, found: Explanation | None, label: str, truth: Truth | None = None
) -> Figure:
    """The series and its trend, over a strip with the probability of a break at each date."""
    index = observed.index
    traces, labels, tallest = [series_line(observed, "Series")], [], 0.0
    if found:
        positions = list(found.breaks["position"])
        spread = found.trend_band
        shade = band(index, spread["lower"], spread["upper"], WITH_BREAKS, legendgroup="trend")
        trend = trend_line(
            found.trend, positions, f"Trend, with {found.confidence:.0%} band", WITH_BREAKS
        )
        strip = _break_strip(found.break_probability)
        traces = [shade, *traces, trend | {"legendgroup": "trend"}, strip]
        tallest = max(strip["y"])
        labels = date_labels(index, positions) if len(positions) <= _MOST_LABELS else []
    if truth:
        traces.append(trend_line(truth.trend, truth.positions, "True trend", TRUTH, dash="dash"))
    top = next(top for top in _STRIP_TOPS if tallest <= top)
    # Near a unit root the band is far wider than the data, which should fill the frame.
    margin = 0.04 * float(np.ptp(observed.to_numpy()))
    span = [float(observed.min()) - margin, room_for_labels(observed, labels) + margin]
    return figure(
        traces,
        time_axis(index, showgrid=False, anchor="y2" if found else "y", ticklabelstandoff=4),
        axis(plain(label), nticks=6, domain=[_STRIP + 0.05, 1], range=span),
        yaxis2=axis(
            "Break",
            domain=[0, _STRIP],
            range=[0, 1.05 * top],
            tickvals=[0, top],
            tickformat=".0%",
            hoverformat=".0%",
            fixedrange=True,
        ),
        shapes=[vertical(entry["x"], WITH_BREAKS) | {"y0": _STRIP + 0.05} for entry in labels],
        annotations=labels,
        margin=_MARGIN,
        hovermode="x unified",
        hoversubplots="axis",
    )


def _break_strip(chances: pd.Series) -> Trace:
    """A long series is summed over short stretches, since no single date of it is likely."""
    width = math.ceil(len(chances) / _MOST_STRETCHES)
    starts = np.arange(0, len(chances), width)
    summed = pd.Series(np.add.reduceat(chances.to_numpy(), starts), chances.index[starts])
    name = "Probability of a break" + (f" within {width:,} observations" if width > 1 else "")
    drawn = series_line(summed.clip(upper=1), name, WITH_BREAKS, yaxis="y2", fill="tozeroy")
    drawn["line"]["shape"] = "hvh"
    return drawn | {"fillcolor": faded(WITH_BREAKS, 0.55)}


def d_figure(found: Explanation, true_d: float | None = None) -> Figure:
    """Bars for stretches of d, and a pin for each of the values that can hold exactly."""
    table = found.d_distribution
    exact = table["lower"] == table["upper"]
    spread, pins = table[~exact], table[exact & (table["probability"] >= 0.005)]
    middles = (np.floor((spread["lower"] + spread["upper"]) / 2 / _D_BIN) + 0.5) * _D_BIN
    bins = spread["probability"].groupby(middles.round(6)).sum()
    bins = bins[bins > 0]
    bars = {
        "type": "bar",
        "name": "d",
        "showlegend": False,
        "x": bins.index.tolist(),
        "y": bins.tolist(),
        "width": 0.86 * _D_BIN,
        "marker": {"color": [MEMORY if d > 0 else DATA for d in bins.index]},
        "hovertemplate": "d near %{x:.2f}: %{y:.0%}<extra></extra>",
    }
    tallest = max([*bins, *pins["probability"]])
    return figure(
        [bars, *(_pin(d, p) for d, p in zip(pins["lower"], pins["probability"], strict=True))],
        axis(
            range=[-0.52, 1.52],
            tickvals=[-0.5, 0, 0.5, 1, 1.5],
            ticktext=["−0.5", "0<br>short<br>memory", "0.5", "1<br>unit<br>root", "1.5"],
            tickangle=0,
            ticklabelstandoff=4,
        ),
        axis("Probability", range=[0, 1.25 * tallest], tickformat=".0%", nticks=5),
        margin=_MARGIN,
        shapes=[] if true_d is None else [vertical(true_d, TRUTH, "dash", "True d")],
        annotations=[
            _pin_label(d, p, bins) for d, p in zip(pins["lower"], pins["probability"], strict=True)
        ],
    )


def _pin(d: float, chance: float) -> Trace:
    colour = MEMORY if d else DATA
    stem = {"symmetric": False, "array": [0], "arrayminus": [chance], "width": 0, "thickness": 3}
    options: dict[str, Any] = {"hoverinfo": "skip", "showlegend": False}
    return points([d], [chance], f"d = {d:g}", colour, size=9, error_y=stem, **options)


def _pin_label(d: float, chance: float, bins: pd.Series) -> dict[str, Any]:
    """Above the pin, and above any bar that the words would cover."""
    height = max([chance, *bins.loc[d - _LABEL_REACH : d + _LABEL_REACH]])
    place = {"x": d, "y": chance, "ax": 0, "ay": height, "ayref": "y", "yanchor": "bottom"}
    leader = {"arrowhead": 0, "arrowwidth": 1, "arrowcolor": DATA, "yshift": 5}
    return place | leader | {"text": f"exactly {d:g}<br>{plain(percent(chance))}"}


def chances_figure(found: Explanation) -> Figure:
    """For a notebook or a paper; the page draws these bars as HTML."""
    chances = [found.probabilities[name] for name in EXPLANATIONS]
    bars = {
        "type": "bar",
        "orientation": "h",
        "y": list(EXPLANATIONS.values()),
        "x": chances,
        "text": [plain(percent(chance)) for chance in chances],
        "textposition": "outside",
        "hoverinfo": "skip",
        "marker": {
            "color": [MEMORY, WITH_BREAKS, MEMORY, DATA],
            "pattern": {
                "shape": ["", "", "/", ""],
                "fillmode": "overlay",
                "fgcolor": WITH_BREAKS,
                "fgopacity": 1,
                "solidity": 0.5,
            },
        },
    }
    return figure(
        [bars],
        axis("Probability", range=[0, 1.12], tickvals=[0, 0.25, 0.5, 0.75, 1], tickformat=".0%"),
        axis(autorange="reversed", showgrid=False),
    )
