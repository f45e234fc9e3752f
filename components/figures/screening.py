"""Many series side by side: their d, and their breaks on one time line."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from analytics.screening.rows import Row
from components.figures.marks import coordinates, vertical
from components.figures.theme import WITH_BREAKS, Figure, axis, faded, figure, plain

_MOST_NAMED = 26
_LONGEST_NAME = 18
_STRETCHES = 60
# An uncertain date spreads a break over several stretches, so small shares must show too.
_SHADES = ((0.0, 0.0), (0.1, 0.25), (0.4, 0.7), (1.0, 1.0))


def d_across_series(rows: pd.DataFrame) -> Figure:
    """`rows` come from `screen`. The largest d is at the top."""
    rows = rows.sort_values("d", ascending=False, kind="stable")
    few = len(rows) <= _MOST_NAMED
    interval = {
        "array": (rows["d_high"] - rows["d"]).tolist(),
        "arrayminus": (rows["d"] - rows["d_low"]).tolist(),
        "color": faded(WITH_BREAKS, 0.55),
        "thickness": 2.5 if few else 1,
        "width": 0,
    }
    dots = {
        "type": "scatter",
        "mode": "markers",
        "name": "d",
        "x": rows["d"].tolist(),
        "y": list(range(len(rows))),
        "text": [plain(name) for name in rows.index],
        "error_x": interval,
        "marker": {"color": WITH_BREAKS, "size": 8 if few else 4},
        "hovertemplate": "%{text}: d = %{x:.2f}<extra></extra>",
    }
    guides = [vertical(0.0), vertical(1.0)]
    return figure([dots], axis("d"), _names_axis(rows.index), shapes=guides, showlegend=False)


def common_breaks(names: Sequence[str], rows: Sequence[Row]) -> pd.DataFrame:
    """The expected breaks, at most 1, of each series in each stretch of a shared time line."""
    span = [time for row in rows for time in row.span]
    edges = np.linspace(min(span), max(span), _STRETCHES + 1)
    masses = (np.reshape(row.break_mass, (-1, 2)).T for row in rows)
    shares = [np.histogram(times, edges, weights=mass)[0] for times, mass in masses]
    middles = (edges[1:] + edges[:-1]) / 2
    dated = all(row.dated for row in rows)
    columns = (middles * 86_400).astype(np.int64).astype("M8[s]") if dated else middles
    return pd.DataFrame(np.minimum(shares, 1.0), index=list(names), columns=columns)


def break_map(shares: pd.DataFrame) -> Figure:
    """A row for each series, under bars that add the rows up."""
    times = coordinates(shares.columns)
    cells = {
        "type": "heatmap",
        "name": "Probability of a break",
        "x": times,
        "y": list(range(len(shares))),
        "z": shares.round(2).to_numpy().tolist(),
        "zmin": 0,
        "zmax": 1,
        "colorscale": [[share, faded(WITH_BREAKS, opacity)] for share, opacity in _SHADES],
        "showscale": False,
        "hoverinfo": "skip",
    }
    places, stretches = np.nonzero(shares.to_numpy() >= 0.1)
    # Only the marked cells carry a name, which keeps the figure small.
    labels = {
        "type": "scatter",
        "mode": "markers",
        "x": [times[at] for at in stretches],
        "y": places.tolist(),
        "text": [
            f"{plain(shares.index[place])}: {shares.iat[place, at]:.0%}"
            for place, at in zip(places, stretches, strict=True)
        ],
        "marker": {"opacity": 0, "size": 1, "color": WITH_BREAKS},
        "hovertemplate": "%{text}, around %{x}<extra></extra>",
    }
    totals = {
        "type": "bar",
        "name": "Series that break",
        "x": times,
        "y": shares.sum().round(2).tolist(),
        "yaxis": "y2",
        "marker": {"color": WITH_BREAKS},
        "hovertemplate": "%{y:.1f} series around %{x}<extra></extra>",
    }
    dated = isinstance(shares.columns, pd.DatetimeIndex)
    across = axis(type="date", hoverformat="%b %Y") if dated else axis("Observation")
    return figure(
        [cells, labels, totals],
        across,
        _names_axis(shares.index) | {"domain": [0, 0.78]},
        yaxis2=axis("In all", domain=[0.82, 1], nticks=3, rangemode="tozero"),
        showlegend=False,
    )


def _names_axis(names: pd.Index) -> dict[str, Any]:
    frame: dict[str, Any] = {"range": [len(names) - 0.5, -0.5], "showgrid": False}
    if len(names) > _MOST_NAMED:
        return axis(f"{len(names)} series", showticklabels=False, **frame)
    shown = [str(name) for name in names]
    shown = [name if len(name) <= _LONGEST_NAME else f"{name[:_LONGEST_NAME]}…" for name in shown]
    return axis(tickvals=list(range(len(names))), ticktext=list(map(plain, shown)), **frame)
