"""The exact search for level breaks: dynamic programming with functional pruning (Rigaill 2015).

With S the cumulative sum, a regime (b, t] explains (S_t − S_b)² / (t − b) of the sum of squares.
As a function of that regime's mean μ, a last break at b explains gain_b − 2μS_b + bμ², plus terms
common to every b. A date that is nowhere on the upper envelope of these parabolas never wins.

On a series that trends or wanders, most dates stay on the envelope and the time grows with n².
The search then turns to `_bisect`, which prunes by a bound instead and is just as exact.
"""

import numpy as np

from analytics.breaks.plan import BreakPlan
from analytics.core.arrays import Floats, Integers, kernel

# Gains closer than this share are tied, and the earlier date wins whatever the data's units.
TIE = 1e-13

_CROWDED = 32  # pieces of the envelope, beyond which bisection is quicker
_LEAF = 12  # dates in a span that is not worth another split


def search_levels(x: Floats, plan: BreakPlan, rss: Floats, positions: Integers) -> None:
    _search(x, plan.first, plan.last, plan.gap, rss, positions)


@kernel
def _search(x: Floats, first: int, last: int, gap: int, rss: Floats, positions: Integers) -> None:
    n, most = x.shape[1], positions.shape[2]
    sums, gains = np.zeros(n + 1), np.empty((2, n + 1))
    previous = np.empty((most, n + 1), dtype=np.int64)
    for row in range(x.shape[0]):
        values, mean, total = x[row], 0.0, 0.0
        for t in range(n):
            mean += values[t] - values[0]
        for t in range(n):
            centred = values[t] - values[0] - mean / n
            sums[t + 1] = sums[t] + centred
            total += centred * centred
        rss[row, 0] = total
        for b in range(first, last + 1):
            gains[1, b] = sums[b] * sums[b] / b
        for k in range(1, most + 1):
            # gain[b] is the most explained up to b, when b is the k-th break.
            gain, start = gains[k % 2], first + (k - 1) * gap
            best, date = -1.0, start
            for b in range(start, last + 1):
                value = gain[b] + (sums[n] - sums[b]) * (sums[n] - sums[b]) / (n - b)
                if value > best * (1 + TIE):
                    best, date = value, b
            rss[row, k] = total - best
            for j in range(k - 1, -1, -1):
                positions[row, k, j] = date
                date = previous[j, date] if j else 0
            if k < most:
                out = gains[1 - k % 2]
                reached = _sweep(sums, gain, start, last, gap, out, previous[k])
                if reached < last:
                    _bisect(sums, gain, start, reached + 1, last, gap, out, previous[k])


@kernel
def _sweep(
    sums: Floats, gain: Floats, start: int, last: int, gap: int, out: Floats, previous: Integers
) -> int:
    """For each date t, the best earlier break and its gain. Returns the last date done."""
    lowest, highest = 0.0, 0.0
    for t in range(start, last + 1):
        lowest, highest = min(lowest, sums[t]), max(highest, sums[t])
    reach = (highest - lowest) / gap + 1e-300  # no regime's mean lies further from zero

    # Piece i of the envelope belongs to owners[i], and ends at ends[i].
    capacity = 3 * _CROWDED
    owners, new_owners = np.empty(capacity, np.int64), np.empty(capacity, np.int64)
    ends, new_ends = np.empty(capacity), np.empty(capacity)
    owners[0], ends[0], pieces = start, reach, 1
    for t in range(start + gap, last + 1):
        entrant = t - gap
        best = gain[entrant] + (sums[t] - sums[entrant]) * (sums[t] - sums[entrant]) / gap
        date, kept, left = entrant, 0, -reach
        for i in range(pieces):
            b, right = owners[i], ends[i]
            # b beats the entrant where age·μ² − 2·rise·μ + lead ≤ 0: an interval.
            age, rise, lead = float(entrant - b), sums[entrant] - sums[b], gain[entrant] - gain[b]
            low, high = left, right
            if (age * low - 2 * rise) * low + lead > 0 or (age * high - 2 * rise) * high + lead > 0:
                square = rise * rise - age * lead
                root = np.sqrt(square) if square > 0 else -1.0
                low, high = max(low, (rise - root) / age), min(high, (rise + root) / age)
            if low < high:
                if low > left:
                    kept -= kept > 0 and new_owners[kept - 1] == entrant
                    new_owners[kept], new_ends[kept] = entrant, low
                    kept += 1
                new_owners[kept], new_ends[kept] = b, high
                kept += 1
                value = gain[b] + (sums[t] - sums[b]) * (sums[t] - sums[b]) / (t - b)
                if value > best * (1 - TIE) and (b < date or value > best * (1 + TIE)):
                    best, date = value, b
            if low >= high or high < right:
                kept -= kept > 0 and new_owners[kept - 1] == entrant
                new_owners[kept], new_ends[kept] = entrant, right
                kept += 1
            left = right
        owners, new_owners, ends, new_ends, pieces = new_owners, owners, new_ends, ends, kept
        out[t], previous[t] = best, date
        if pieces > _CROWDED:
            return t
    return last


@kernel
def _bisect(
    sums: Floats,
    gain: Floats,
    start: int,
    resume: int,
    last: int,
    gap: int,
    out: Floats,
    previous: Integers,
) -> None:
    """The same from `resume` on, by halving the span of dates and thinning its candidates."""
    candidates = np.arange(start, last - gap + 1)
    spans = [(resume, last, len(candidates))]
    while spans:
        early, late, count = spans.pop()
        count = _thin(sums, gain, early, late, gap, candidates[:count])
        if late - early >= 2 * _LEAF:
            middle = (early + late) // 2
            spans.append((middle + 1, late, count))
            spans.append((early, middle, count))
            continue
        for t in range(early, late + 1):
            out[t], previous[t] = _best(sums, gain, t, t - gap, candidates[:count])


@kernel
def _best(
    sums: Floats, gain: Floats, t: int, latest: int, candidates: Integers
) -> tuple[float, int]:
    best, date = -1.0, 0
    for b in candidates:
        if b <= latest:
            value = gain[b] + (sums[t] - sums[b]) * (sums[t] - sums[b]) / (t - b)
            if value > best * (1 - TIE) and (b < date or value > best * (1 + TIE)):
                best, date = value, b
    return best, date


@kernel
def _thin(sums: Floats, gain: Floats, early: int, late: int, gap: int, candidates: Integers) -> int:
    """Move to the front the candidates that may win from `early` to `late`, and count them.

    A candidate's gain is convex in the point (t, S_t), and the leader's is at least its tangent
    plane. So a candidate that is below that plane at the corners of a parallelogram around the
    path of S is behind the leader on the whole span.
    """
    tilt, under, over = (sums[late] - sums[early]) / max(late - early, 1), 0.0, 0.0
    for t in range(early, late):
        away = sums[t] - sums[early] - tilt * (t - early)
        under, over = min(under, away), max(over, away)
    middle = (early + late) // 2
    leader = _best(sums, gain, middle, early - gap, candidates)[1]
    mean = (sums[middle] - sums[leader]) / (middle - leader)
    kept = 0
    for i, b in enumerate(candidates):
        if b > late - gap:
            continue
        may_win = b == leader or b >= early
        for t in (early, late):
            for height in (sums[t] + under, sums[t] + over):
                plane = gain[leader] + mean * (2 * (height - sums[leader]) - mean * (t - leader))
                rise = height - sums[b]
                may_win |= rise * rise > (plane + TIE * abs(plane) - gain[b]) * (t - b)
        if may_win:
            candidates[i], candidates[kept] = candidates[kept], b
            kept += 1
    return kept
