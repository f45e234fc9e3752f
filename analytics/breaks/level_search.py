"""The exact search for level breaks: dynamic programming with functional pruning (Rigaill 2015).

With S the cumulative sum, a regime (b, t] explains (S_t − S_b)² / (t − b) of the sum of squares.
As a function of that regime's mean μ, a last break at b explains gain_b − 2μS_b + bμ², plus terms
common to every b. A date that is nowhere on the upper envelope of these parabolas never wins.
"""

import numpy as np

from analytics.breaks.plan import BreakPlan
from analytics.core.arrays import Floats, Integers, kernel

# Gains closer than this share are tied, and the earlier date wins whatever the data's units.
TIE = 1e-14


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
                _add_break(sums, gain, start, last, gap, gains[1 - k % 2], previous[k])


@kernel
def _add_break(
    sums: Floats, gain: Floats, start: int, last: int, gap: int, out: Floats, previous: Integers
) -> None:
    """For each date t, the best earlier break and its gain."""
    lowest, highest = 0.0, 0.0
    for t in range(start, last + 1):
        lowest, highest = min(lowest, sums[t]), max(highest, sums[t])
    reach = (highest - lowest) / gap + 1e-300  # no regime's mean lies further from zero

    # Piece i of the envelope belongs to owners[i], and ends at ends[i].
    capacity = 2 * (last - start) + 4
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
