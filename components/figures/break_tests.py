"""Variance regimes as bands, and a statistic against the candidate date of a break."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from analytics.inference.changes.variance import VarianceChange
from components.figures.marks import band, horizontal, points, series_line, time_axis, vertical
from components.figures.theme import (
    NOISE,
    THEORY,
    WITH_BREAKS,
    Figure,
    Trace,
    axis,
    faded,
    figure,
)

_DASHES = ("dash", "solid")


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
    top = 1.08 * max(path.max(), *critical_values.values())
    return figure(
        [
            series_line(path, "Statistic", WITH_BREAKS, width=2),
            points(best.index, best, "Best fit", WITH_BREAKS, size=11, symbol="diamond"),
        ],
        time_axis(path.index, showgrid=False),
        axis(title, range=[0, float(top)]),
        shapes=[horizontal(value, THEORY, dash, name) for (name, value), dash in bars],
    )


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
