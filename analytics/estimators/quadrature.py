"""A few dozen weighted frequencies that stand in for thousands while a search runs.

A fitted spectrum is smooth in log frequency. Interpolating it on each octave turns a sum over
ordinates into a short weighted sum, so that a step of the search costs the same at any bandwidth.
"""

from itertools import pairwise

import numpy as np
from numpy.polynomial import legendre

from analytics.core.arrays import Floats
from analytics.core.spectrum import frequencies

_POINTS = 6
_KEPT_WHOLE = 8
_NODES = legendre.leggauss(_POINTS)[0]
_TO_SERIES = np.linalg.inv(np.vander(_NODES))


def condense(power: Floats, n: int, widest: float) -> tuple[Floats, Floats]:
    """Frequencies, and for each row of `power` the weights that reproduce Σ power_j·h(λ_j).

    No panel spans more than an octave, or more than `widest` radians.
    """
    m = power.shape[-1]
    grid = frequencies(n, m)
    edges = [_KEPT_WHOLE]
    while edges[-1] < m:
        width = min(edges[-1], max(_POINTS, int(widest / grid[0])))
        edges.append(m if m - edges[-1] < 1.25 * width else edges[-1] + width)
    if _KEPT_WHOLE + _POINTS * (len(edges) - 1) >= m:
        return grid, power
    ends = np.log(grid[0] * (np.array(edges) + 0.5))
    centres, halves = (ends[1:] + ends[:-1]) / 2, np.diff(ends) / 2
    panel = np.repeat(np.arange(len(centres)), np.diff(edges))
    position = (np.log(grid[_KEPT_WHOLE:]) - centres[panel]) / halves[panel]
    shares = np.vander(position, _POINTS) @ _TO_SERIES
    weights = [
        np.einsum("rj,jk->rk", power[:, start:end], shares[start - _KEPT_WHOLE : end - _KEPT_WHOLE])
        for start, end in pairwise(edges)
    ]
    nodes = np.exp(centres[:, None] + halves[:, None] * _NODES).ravel()
    return np.append(grid[:_KEPT_WHOLE], nodes), np.hstack([power[:, :_KEPT_WHOLE], *weights])
