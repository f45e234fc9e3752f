"""The palette and the frame of every figure.

Figures are plain dicts, which Plotly takes as they are: building them through `graph_objects`
costs more than the statistics do. They are drawn for a light page; the stylesheet recolours
their text and grid in the dark, so that a change of theme needs no request.
"""

import html
from collections.abc import Iterable
from typing import Any, TypeAlias

Figure: TypeAlias = dict[str, Any]
Trace: TypeAlias = dict[str, Any]

# Okabe and Ito's colour-blind-safe hues, at a lightness that holds on light and dark pages.
DATA = "#7d8899"  # the series, and guides that are not results
WITH_BREAKS = "#2b83d3"  # anything that allows for breaks or level shifts
WITHOUT_BREAKS = "#d98a00"  # anything that ignores them
MEMORY = WITHOUT_BREAKS  # long memory, which is what breaks pass for when they are ignored
THEORY = "#c4699f"  # what the null or the limit implies: critical values, limiting power
TRUTH = "#009e73"  # what only a simulation knows: the true d, dates and errors
FORECAST = "#8a63d2"  # the chosen forecast and its intervals
NOISE = "#4fb8d6"  # short-run noise and its variance
REJECTED = "#d55e00"  # where a test rejects

_INK = "#3a4454"
_GRID = "#e6e9ef"
_FONT = "Inter, system-ui, -apple-system, Segoe UI, Roboto, Helvetica, Arial, sans-serif"

CONFIG = {
    "displayModeBar": False,
    "showSendToCloud": False,
    "showTips": False,
    "doubleClick": "reset",
}


def plain(text: object) -> str:
    """A user's text, safe in a title or trace name. Never put it in a hovertemplate."""
    return html.escape(str(text), quote=False).replace("$", "&#36;").replace("%", "&#37;")


def faded(colour: str, opacity: float = 0.16) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def axis(title: str = "", **options: Any) -> dict[str, Any]:
    return {
        "title": {"text": title, "standoff": 8},
        "automargin": True,
        "gridcolor": _GRID,
        "zeroline": False,
        "exponentformat": "power",
        **options,
    }


def figure(traces: Iterable[Trace], x: dict[str, Any], y: dict[str, Any], **layout: Any) -> Figure:
    return {
        "data": list(traces),
        "layout": {
            "xaxis": x,
            "yaxis": y,
            "font": {"family": _FONT, "size": 12, "color": _INK},
            "paper_bgcolor": "rgba(0,0,0,0)",
            "plot_bgcolor": "rgba(0,0,0,0)",
            "margin": {"l": 48, "r": 12, "t": 12, "b": 32},
            "legend": {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom"},
            "hovermode": "closest",
            "hoverlabel": {"namelength": -1},
            **layout,
        },
    }
