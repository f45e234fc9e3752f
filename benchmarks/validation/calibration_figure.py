"""Stated probabilities against how often they came true, as SVG that needs no plotting package."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np
import pandas as pd

_EDGES = (0, 0.03, 0.1, 0.25, 0.5, 0.75, 0.9, 0.97, 1)
_LEFT, _TOP, _SIDE = 70, 20, 360
_STYLES = (("#1c62b9", "none"), ("#c2570c", "6 4"))


def calibration_svg(curves: Mapping[str, tuple[pd.Series, pd.Series]]) -> str:
    """Each curve is its stated probabilities, and whether each came true."""
    parts = ['<rect width="100%" height="100%" fill="white"/>']
    for tick in np.linspace(0, 1, 5):
        (x, y), (left, bottom) = _at(tick, tick), _at(0, 0)
        parts += [
            _line([(tick, 0), (tick, 1)], "#e3e3e3"),
            _line([(0, tick), (1, tick)], "#e3e3e3"),
        ]
        parts += [_text(x, bottom + 18, f"{tick:.0%}"), _text(left - 22, y + 4, f"{tick:.0%}")]
    parts.append(_line([(0, 0), (1, 1)], "#777"))
    for place, (name, (stated, true)) in enumerate(curves.items()):
        colour, dashes = _STYLES[place]
        bins = pd.cut(stated, _EDGES, include_lowest=True)
        points = pd.DataFrame({"x": stated, "y": true}).groupby(bins, observed=True).mean().values
        key = [(0.05, 0.93 - 0.07 * place), (0.17, 0.93 - 0.07 * place)]
        parts += [_line(line, colour, dashes, 2) for line in (points, key)]
        parts += [
            '<circle cx="{:.1f}" cy="{:.1f}" r="4" fill="{}"/>'.format(*_at(*point), colour)
            for point in points
        ]
        parts.append(_text(*_at(0.27, key[0][1] - 0.012), name))
    parts.append(_text(*_at(0.5, -0.11), "Stated probability of memory"))
    upright = _text(-_at(0, 0.5)[1], 16, "Share of those samples with memory")
    parts.append(f'<g transform="rotate(-90)">{upright}</g>')
    size = f'width="{_LEFT + _SIDE + 30}" height="{_TOP + _SIDE + 55}"'
    font = 'font-family="sans-serif" font-size="13"'
    opening = f'<svg xmlns="http://www.w3.org/2000/svg" {size} {font}>'
    return "\n".join([opening, *parts, "</svg>\n"])


def _at(x: float, y: float) -> tuple[float, float]:
    return _LEFT + x * _SIDE, _TOP + (1 - y) * _SIDE


def _line(
    points: Iterable[Sequence[float]], colour: str, dashes: str = "none", width: int = 1
) -> str:
    path = " ".join("{:.1f},{:.1f}".format(*_at(*point)) for point in points)
    stroke = f'stroke="{colour}" stroke-width="{width}" stroke-dasharray="{dashes}"'
    return f'<polyline points="{path}" fill="none" {stroke}/>'


def _text(x: float, y: float, words: str) -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="middle">{words}</text>'
