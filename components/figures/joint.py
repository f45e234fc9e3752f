"""The joint confidence region for memory and trend."""

from typing import Any

from analytics.inference.joint.memory_and_trend import JointTest
from components.figures.marks import line, points, vertical
from components.figures.theme import THEORY, TRUTH, WITHOUT_BREAKS, Figure, axis, faded, figure

_HOVER = "d = %{x:.3f}, slope = %{y:.4g}"


def region_figure(test: JointTest, confidence: float, true_d: float | None) -> Figure:
    outline = test.region(confidence)
    marker: dict[str, Any] = {"size": 11, "hovertemplate": _HOVER, "cliponaxis": False}
    traces = [
        line(
            outline["d"],
            outline["slope"],
            f"{100 * confidence:g}% region",
            WITHOUT_BREAKS,
            fill="toself",
            fillcolor=faded(WITHOUT_BREAKS),
            hoveron="points",
            hovertemplate=_HOVER,
        ),
        points([test.d], [test.slope], "Estimate", WITHOUT_BREAKS, **marker),
        points([test.d0], [test.slope0], "Null", THEORY, symbol="x", **marker),
    ]
    return figure(
        traces,
        axis("Memory parameter d", range=_padded([*outline["d"], test.d, test.d0, true_d])),
        axis("Slope per observation"),
        shapes=[] if true_d is None else [vertical(true_d, TRUTH, "dash", "True d")],
    )


def _padded(values: list[float | None]) -> list[float]:
    known = [value for value in values if value is not None]
    margin = 0.1 * (max(known) - min(known))
    return [min(known) - margin, max(known) + margin]
