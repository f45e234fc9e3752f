"""Changes on a time line, variance regimes as bands, and a statistic against the candidate date."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from analytics.inference.changes.level import LevelChange
from analytics.inference.changes.result import DatedChange
from analytics.inference.changes.variance import VarianceChange
from components.figures.marks import (
    band,
    horizontal,
    line,
    points,
    series_line,
    time_axis,
    vertical,
)
from components.figures.theme import (
    DATA,
    NOISE,
    THEORY,
    WITH_BREAKS,
    Figure,
    Trace,
    axis,
    faded,
    figure,
    plain,
)

_DASHES = ("dash", "solid")
_LANES_SHARE = 0.27


class Lane(NamedTuple):
    """One kind of change, as a row of the time line."""

    name: str
    positions: Sequence[int]
    interval: tuple[int, int] | None
    established: bool


def time_line_figure(
    observed: pd.Series, fitted: pd.Series, name: str, lanes: Sequence[Lane], label: str
) -> Figure:
    """The series and `fitted` above, and each lane below. The first lane judges `fitted`."""
    index, dash = observed.index, "solid" if lanes[0].established else "dot"
    traces = [
        series_line(observed, "Series"),
        series_line(fitted, name, WITH_BREAKS, width=2.4, dash=dash),
    ]
    for row, lane in enumerate(lanes):
        if lane.interval:
            ends = index[np.array(lane.interval) - 1]
            look: Trace = {"width": 12, "showlegend": False, "hoverinfo": "x", "yaxis": "y2"}
            traces.append(line(ends, [row, row], lane.name, faded(WITH_BREAKS, 0.3), **look))
    traces += _lane_marks(index, lanes, True) + _lane_marks(index, lanes, False)
    rows: dict[str, Any] = {
        "tickvals": list(range(len(lanes))),
        "ticktext": [lane.name for lane in lanes],
    }
    return figure(
        traces,
        time_axis(index, showgrid=False, anchor="y2"),
        axis(plain(label), domain=[_LANES_SHARE + 0.04, 1]),
        yaxis2=axis(
            domain=[0, _LANES_SHARE], range=[len(lanes) - 0.5, -0.5], fixedrange=True, **rows
        ),
        shapes=[
            vertical(index[position - 1], WITH_BREAKS)
            for lane in lanes
            if lane.established
            for position in lane.positions
        ],
    )


def evidence_figure(test: DatedChange, alpha: float = 0.05) -> Figure:
    """The critical value joins the figure once the bootstrap has run."""
    law, peak = test.bootstrap_law, test.path.iloc[[test.path.argmax()]]
    bars = {f"{100 * alpha:g}% critical value": law.critical_value(alpha)} if law else {}
    title = "Likelihood ratio" if isinstance(test, LevelChange) else "Size of the statistic"
    return path_figure(test.path, peak, bars, title)


def with_variance_bands(trend: Figure, test: VarianceChange) -> Figure:
    """Add the regimes to a figure of the test's own trend, behind its lines."""
    fitted = test.fit.fitted
    bands = _bands(fitted, test.positions, test.fit.positions, test.regimes["sd_about_trend"])
    shapes = [*trend["layout"]["shapes"], *_changes(test)]
    return {"data": [bands, *trend["data"]], "layout": trend["layout"] | {"shapes": shapes}}


def shocks_figure(test: VarianceChange) -> Figure:
    index = test.fit.fitted.index
    name = f"AR({test.ar}) shocks" if test.ar else "Residuals"
    bands = _bands(pd.Series(0.0, index), test.positions, (), test.regimes["sd"])
    return figure(
        [bands, series_line(test.residuals, name)],
        time_axis(index, showgrid=False),
        axis(name),
        shapes=_changes(test),
    )


def path_figure(
    path: pd.Series, best: pd.Series, critical_values: Mapping[str, float], title: str
) -> Figure:
    """`best` holds the statistic at the chosen dates."""
    bars = zip(critical_values.items(), _DASHES, strict=False)
    top = 1.08 * max([path.max(), *critical_values.values()])
    return figure(
        [
            series_line(path, "Statistic", WITH_BREAKS, width=2),
            points(best.index, best, "Best fit", WITH_BREAKS, size=11, symbol="diamond"),
        ],
        time_axis(path.index, showgrid=False),
        axis(title, range=[0, float(top)]),
        shapes=[horizontal(value, THEORY, dash, name) for (name, value), dash in bars],
    )


def _lane_marks(index: pd.Index, lanes: Sequence[Lane], established: bool) -> list[Trace]:
    marks = [
        (position - 1, row)
        for row, lane in enumerate(lanes)
        if lane.established == established
        for position in lane.positions
    ]
    if not marks:
        return []
    places, rows = np.array(marks).T
    name, colour = ("Change", WITH_BREAKS) if established else ("Not established", DATA)
    symbol = "diamond" if established else "circle-open"
    look: Trace = {"yaxis": "y2", "hoverinfo": "x+name"}
    return [points(index[places], rows, name, colour, size=11, symbol=symbol, **look)]


def _bands(
    centre: pd.Series, changes: Sequence[int], corners: Sequence[int], sds: pd.Series
) -> Trace:
    """Both edges are straight between breaks, so the points beside each break are enough."""
    edges = np.array([0, *changes, *corners, len(centre)])
    kept = np.unique(np.clip([edges - 1, edges], 0, len(centre) - 1))
    middle = centre.to_numpy()[kept]
    reach = 2 * sds.to_numpy()[np.searchsorted(changes, kept, side="right")]
    style = {"name": "± 2 standard deviations", "showlegend": True, "fillcolor": faded(NOISE, 0.24)}
    return band(centre.index[kept], middle - reach, middle + reach, NOISE, **style)


def _changes(test: VarianceChange) -> list[dict[str, object]]:
    return [
        vertical(date, NOISE, "dashdot", "" if place else "Variance break")
        for place, date in enumerate(test.dates)
    ]
