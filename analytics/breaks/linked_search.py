"""The search for `slope` and `shift`, whose regimes share parameters and so do not separate.

Each break adds one regressor. Once detrended and scaled to length one, the regressors of dates
a ≤ b have the inner product p(a)·q(b), with p and q in the plane. A Cholesky factor can then be
extended by a later date in O(1), from a `State` of six numbers.

A recursion keeps the best state for each date and number of breaks. It sees every pair, so it is
exact for two breaks. For more, its best paths are the starts of a local search.
"""

from typing import TypeAlias

import numpy as np

from analytics.breaks.line_search import coarse_dates
from analytics.breaks.plan import BreakPlan
from analytics.breaks.regression import detrend
from analytics.core.arrays import Floats, Integers, kernel
from analytics.core.cache import remembered

# The gain, the vector Σwz and the matrix Σww', for the factor's rows w and the scores z so far.
State: TypeAlias = tuple[float, float, float, float, float, float]

_EMPTY = (0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
_COLLINEAR = 1e-11
_TIE = 1e-11  # wider than for levels: nearly collinear regressors magnify rounding
_STARTS = 8
_GRID = {"slope": 150, "shift": 450}  # the RSS is smooth in a kink's date, and rough in a step's


def search_linked(x: Floats, plan: BreakPlan, rss: Floats, positions: Integers) -> None:
    u = detrend(x)
    geometry = _geometry(plan.n, plan.model)
    scores = np.zeros((len(u), plan.n + 1))
    if plan.model == "shift":
        np.cumsum(-u, axis=-1, out=scores[:, 1:])
    else:
        np.cumsum(np.cumsum(u[:, :-1], axis=-1), axis=-1, out=scores[:, 2:])
    scores *= geometry[:, 4]
    gains = np.zeros_like(rss)
    exact = min(plan.most, 2 if plan.exact(2) else 1)
    _search_exactly(scores, geometry, plan.first, plan.last, plan.gap, exact, gains, positions)
    if exact < plan.most:
        dates = coarse_dates(plan, _GRID[plan.model])
        _search_from_starts(scores, geometry, dates, plan.gap, exact + 1, gains, positions)
    rss[:] = np.einsum("ij,ij->i", u, u)[:, None] - gains


@remembered(megabytes=2)
def _geometry(n: int, model: str) -> Floats:
    """For each position: p, q, and one over the detrended regressor's length.

    Up to a line, a regressor can be written as zero after its date or as zero before it. Written
    so, two regressors do not overlap, and only their projections on (1, t) are left.
    """
    b = np.arange(n + 1.0)
    after, middle = n - b, (n + 1) / 2
    if model == "shift":
        sizes, centres = (b, after), ((b + 1) / 2, (n + b + 1) / 2)
    else:
        sizes = (-b * (b - 1) / 2, after * (after + 1) / 2)
        centres = ((b + 1) / 3, b + (2 * after + 1) / 3)
    p, q = (
        np.stack([size, size * (centre - middle) * np.sqrt(12 / (n * n - 1.0))]) / np.sqrt(n)
        for size, centre in zip(sizes, centres, strict=True)
    )
    square = (p * q).sum(axis=0)
    scale = np.where(square > 0, square, np.inf) ** -0.5
    return np.ascontiguousarray(np.vstack([p * scale, q * scale, scale]).T)


@kernel
def _extend(state: State, score: float, geometry: Floats, b: int) -> State:
    gain, v0, v1, m00, m01, m11 = state
    q0, q1 = geometry[b, 2], geometry[b, 3]
    w0, w1 = geometry[b, 0] - m00 * q0 - m01 * q1, geometry[b, 1] - m01 * q0 - m11 * q1
    z, weight = score - v0 * q0 - v1 * q1, 1 / max(w0 * q0 + w1 * q1, _COLLINEAR)
    return (
        gain + z * z * weight,
        v0 + w0 * z * weight,
        v1 + w1 * z * weight,
        m00 + w0 * w0 * weight,
        m01 + w0 * w1 * weight,
        m11 + w1 * w1 * weight,
    )


@kernel
def _search_exactly(
    scores: Floats,
    geometry: Floats,
    first: int,
    last: int,
    gap: int,
    most: int,
    gains: Floats,
    positions: Integers,
) -> None:
    """Every date, and if `most` is two, every pair."""
    q0, q1 = geometry[:, 2].copy(), geometry[:, 3].copy()
    for row in range(scores.shape[0]):
        score, best = scores[row], -1.0
        for a in range(first, last + 1):
            if score[a] * score[a] > best * (1 + _TIE):
                best, positions[row, 1, 0] = score[a] * score[a], a
        gains[row, 1], best = best, -1.0
        if most < 2:
            continue
        for a in range(first, last + 1 - gap):
            own, p0, p1 = score[a], geometry[a, 0], geometry[a, 1]
            later, later0, later1 = score[a + gap : last + 1], q0[a + gap :], q1[a + gap :]
            # Counting vectorises, and most dates have no partner that beats the best pair.
            needed, better = best - own * own, 0
            for j in range(len(later)):
                overlap = p0 * later0[j] + p1 * later1[j]
                z = later[j] - overlap * own
                better += z * z > needed * (1 - overlap * overlap)
            for j in range(len(later) if better else 0):
                overlap = p0 * later0[j] + p1 * later1[j]
                z = later[j] - overlap * own
                value = own * own + z * z / max(1 - overlap * overlap, _COLLINEAR)
                if value > best * (1 + _TIE):
                    best, positions[row, 2, 0], positions[row, 2, 1] = value, a, a + gap + j
        gains[row, 2] = best


@kernel
def _gain(score: Floats, geometry: Floats, breaks: Integers) -> float:
    state: State = _EMPTY
    for b in breaks:
        state = _extend(state, score[b], geometry, b)
    return state[0]


@kernel
def _search_from_starts(
    scores: Floats,
    geometry: Floats,
    dates: Integers,
    gap: int,
    fewest: int,
    gains: Floats,
    positions: Integers,
) -> None:
    """For `fewest` breaks and more: refine the recursion's best paths, and the last fit."""
    most, m, first, last = positions.shape[2], len(dates), dates[0], dates[-1]
    stride = max((last - first) // m, 1)
    states, previous = np.empty((most, 6, m)), np.zeros((most, m), np.int64)
    for row in range(scores.shape[0]):
        score = scores[row]
        _recurse(score, geometry, dates, gap, states, previous)
        for k in range(fewest, most + 1):
            best, breaks, ends = -1.0, np.empty(k, np.int64), states[k - 1, 0]
            for start in range(_STARTS + 1):
                if start < _STARTS:
                    at = int(np.argmax(ends))
                    if ends[at] < 0:
                        continue
                    for i in range(max(at - m // 20, 0), min(at + m // 20 + 1, m)):
                        ends[i] = -1.0  # the next start ends somewhere else
                    for j in range(k - 1, -1, -1):
                        breaks[j], at = dates[at], previous[j, at]
                elif not _insert(
                    score, geometry, positions[row, k - 1], first, last, gap, stride, breaks
                ):
                    continue
                value = _refine(score, geometry, first, last, gap, breaks)
                if value > best * (1 + _TIE):
                    best = value
                    for j in range(k):
                        positions[row, k, j] = breaks[j]
            gains[row, k] = best


@kernel
def _recurse(
    score: Floats, geometry: Floats, dates: Integers, gap: int, states: Floats, previous: Integers
) -> None:
    """Fill `states` by number of breaks and last date. A gain of −1 marks one out of reach."""
    values = np.empty(len(dates))
    for k in range(states.shape[0]):
        before, lowest, eligible = states[max(k - 1, 0)], 0, 0
        while k and before[0, lowest] < 0:
            lowest += 1
        gain, v0, v1 = before[0, lowest:], before[1, lowest:], before[2, lowest:]
        m00, m01, m11 = before[3, lowest:], before[4, lowest:], before[5, lowest:]
        for i, b in enumerate(dates):
            state: State = _EMPTY
            if k:
                while dates[lowest + eligible] <= b - gap:
                    eligible += 1
                if not eligible:
                    states[k, 0, i] = -1.0
                    continue
                own, q0, q1 = score[b], geometry[b, 2], geometry[b, 3]
                for j in range(eligible):
                    z = own - v0[j] * q0 - v1[j] * q1
                    left = 1 - m00[j] * (q0 * q0) - m01[j] * (2 * q0 * q1) - m11[j] * (q1 * q1)
                    values[j] = gain[j] + z * z / max(left, _COLLINEAR)
                at, bar = 0, -1.0
                for j in range(eligible):
                    if values[j] > bar:
                        at, bar = j, values[j] * (1 + _TIE)
                previous[k, i] = lowest + at
                state = (gain[at], v0[at], v1[at], m00[at], m01[at], m11[at])
            for j, part in enumerate(_extend(state, score[b], geometry, b)):
                states[k, j, i] = part


@kernel
def _insert(
    score: Floats,
    geometry: Floats,
    smaller: Integers,
    first: int,
    last: int,
    gap: int,
    stride: int,
    breaks: Integers,
) -> bool:
    """Add the best further break to a smaller fit, if there is room for one."""
    k, best, trial = len(breaks), -1.0, breaks.copy()
    for slot in range(k):
        for j in range(k - 1):
            trial[j + (j >= slot)] = smaller[j]
        low = smaller[slot - 1] + gap if slot else first
        high = smaller[slot] - gap if slot < k - 1 else last
        for b in range(low, high + 1, stride):
            trial[slot] = b
            value = _gain(score, geometry, trial)
            if value > best * (1 + _TIE):
                best = value
                for j in range(k):
                    breaks[j] = trial[j]
    return best >= 0


@kernel
def _refine(
    score: Floats, geometry: Floats, first: int, last: int, gap: int, breaks: Integers
) -> float:
    """Move single breaks, and runs of neighbours together, until no move gains."""
    k, best = len(breaks), _gain(score, geometry, breaks)
    trial = breaks.copy()
    for _ in range(30):
        before = best
        for i in range(k):
            for j in range(i, k):
                low = (breaks[i - 1] + gap if i else first) - breaks[i]
                high = (breaks[j + 1] - gap if j < k - 1 else last) - breaks[j]
                chosen = 0
                for sign, limit in ((-1, -low), (1, high)):
                    distance = 1
                    while distance <= limit:
                        for moved in range(i, j + 1):
                            trial[moved] = breaks[moved] + sign * distance
                        value = _gain(score, geometry, trial)
                        if value > best * (1 + _TIE):
                            best, chosen = value, sign * distance
                        if distance == limit:
                            break
                        distance = min(distance + 1 + distance // (4 if i == j else 1), limit)
                for moved in range(i, j + 1):
                    breaks[moved] += chosen
                    trial[moved] = breaks[moved]
        if best == before:
            break
    return best
