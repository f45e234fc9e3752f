"""From draws to probabilities, the law of d, the likely breaks and the trend."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from analytics.core.arrays import Floats, Integers
from analytics.explanation.model import Model
from analytics.explanation.priors import GAP
from analytics.explanation.state import (
    HIGHEST_D,
    KINK,
    LOWEST_D,
    SPIKE,
    STEP,
    D,
    Records,
    in_use,
)

Flags = NDArray[np.bool_]

EXPLANATIONS = ("neither", "breaks", "memory", "both")
# From here a step is all but the same as one large shock, so it is no finding.
NEAR_UNIT_ROOT = 0.9
_LIKELY, _WORTH_A_LOOK, _CLEAR = 0.5, 0.15, 0.97
_D_BIN = 0.025
_BAND_POINTS, _BAND_DRAWS = 800, 256


def counted_breaks(draws: Records, known: Sequence[int]) -> Flags:
    """Which slots of each draw hold a break: a kink after the start, or a step that is no shock."""
    kind, position = draws["kind"], draws["position"]
    lasting = draws["dynamics"][..., D, None] < NEAR_UNIT_ROOT
    step = (kind == STEP) & (lasting | np.isin(position, known))
    counted: Flags = (position > 0) & (step | (kind == KINK))
    return counted


def events(draws: Records, known: Sequence[int]) -> dict[str, Floats]:
    """For each thing that has a probability, 1 in the draws where it holds and 0 elsewhere."""
    d = draws["dynamics"][..., D]
    memory, breaks = d > 0, counted_breaks(draws, known).any(axis=-1)
    held = {name: 2 * memory + breaks == code for code, name in enumerate(EXPLANATIONS)}
    held |= {"any_memory": memory, "any_breaks": breaks, "unit_root": d >= 1}
    return {name: flags.astype(float) for name, flags in held.items()}


def has_trend(draws: Records) -> Flags:
    sloped: Flags = ((draws["kind"] == KINK) & (draws["position"] == 0)).any(axis=-1)
    return sloped


def d_interval(d: Floats, confidence: float) -> tuple[float, float]:
    """While memory is possible, the interval also reaches as high as d may be if there is any."""
    low, high = _shortest_interval(d, confidence)
    if low <= 0 and np.mean(d > 0) > 1 - confidence:
        high = max(high, _shortest_interval(d[d > 0], confidence)[1])
    return low, high


def _shortest_interval(d: Floats, confidence: float) -> tuple[float, float]:
    """Equal tails would stretch to d = 0 for a small chance there, across values that have none."""
    ordered, inside = np.sort(d), int(np.ceil(confidence * len(d)))
    first = int((ordered[inside - 1 :] - ordered[: len(d) - inside + 1]).argmin())
    return float(ordered[first]), float(ordered[first + inside - 1])


def d_distribution(d: Floats) -> pd.DataFrame:
    """Bins of equal width, and a row of no width for each of d = 0 and d = 1."""
    edges = np.linspace(LOWEST_D, HIGHEST_D, round((HIGHEST_D - LOWEST_D) / _D_BIN) + 1).round(6)
    counts = np.histogram(d[(d != 0) & (d != 1)], edges)[0]
    lower, upper = np.append(edges[:-1], [0, 1]), np.append(edges[1:], [0, 1])
    shares = np.append(counts, [np.sum(d == 0), np.sum(d == 1)]) / len(d)
    table = pd.DataFrame({"lower": lower, "upper": upper, "probability": shares})
    return table.sort_values(["lower", "upper"], ignore_index=True)


def break_probability(model: Model, draws: Records) -> pd.Series:
    positions = draws["position"][counted_breaks(draws, model.beliefs.known)]
    counts = np.bincount(positions - 1, minlength=model.sample.n)
    return model.sample.series(counts / len(draws), "break_probability")


def likely_breaks(model: Model, draws: Records, confidence: float) -> pd.DataFrame:
    """Take the most favoured date, and from each draw its nearest break; then the next, and so on.

    The reach is so short that breaks scattered at random would not add up to a likely one.
    """
    owner, slot = np.nonzero(counted_breaks(draws, model.beliefs.known))
    position, kind = draws["position"][owner, slot], draws["kind"][owner, slot]
    size = draws["coefficient"][owner, slot] * model.unit
    usual_count = len(owner) / max(len(np.unique(owner)), 1)
    reach = max(GAP - 1, int(model.sample.n / (4 * usual_count + 1)))
    tails = [(1 - confidence) / 2, (1 + confidence) / 2]
    rows, left = [], np.arange(len(owner))
    while len(left) >= _WORTH_A_LOOK * len(draws):
        distance = np.abs(position[left] - _peak(position[left], reach))
        near = left[distance <= reach][np.argsort(distance[distance <= reach], kind="stable")]
        group = near[np.unique(owner[near], return_index=True)[1]]
        left = np.setdiff1d(left, group, assume_unique=True)
        sloped = np.mean(kind[group] == KINK) > 0.5
        alike = size[group[(kind[group] == KINK) == sloped]]
        # A break that the data cannot see keeps its prior chance, but has no clear direction.
        direction = max(np.mean(alike > 0), np.mean(alike < 0))
        if len(group) >= _LIKELY * len(draws) and (direction >= _CLEAR or len(group) == len(draws)):
            best = int(np.median(position[group])) if sloped else _peak(position[group], 0)
            first, last = np.quantile(position[group], tails, method="inverted_cdf")
            kind_name, share = "slope" if sloped else "level", len(group) / len(draws)
            sizes = (np.median(alike), *np.quantile(alike, tails))
            rows.append((best, min(first, best), max(last, best), kind_name, share, *sizes))
    return _break_table(model, sorted(rows))


def likely_spikes(model: Model, draws: Records) -> Integers:
    """The offsets, from 0, of the observations that most draws set aside as outliers."""
    counts = np.bincount(draws["position"][draws["kind"] == SPIKE], minlength=model.sample.n)
    return np.flatnonzero(counts >= _LIKELY * len(draws))


def trend_with_band(
    model: Model, draws: Records, breaks: Sequence[int], confidence: float
) -> pd.DataFrame:
    """The mean trend at every date. A long series' band is joined up from fewer dates."""
    n = model.sample.n
    drawn = in_use(draws) & (draws["kind"] != SPIKE)
    sizes = np.where(drawn, draws["coefficient"], 0.0)
    # From d = 0.5 a series has no mean to return to, so the trend is put through its average.
    spans = n - draws["position"]
    averages = (sizes * np.where(draws["kind"] == KINK, spans * (spans + 1) / 2, spans)).sum(1) / n
    sizes[:, 1] -= np.where(draws["dynamics"][:, D] >= 0.5, averages, 0.0)

    mean = _paths(draws, sizes / len(draws), np.arange(n), pooled=True)[0]
    beside = np.add.outer(np.asarray(breaks, dtype=int), np.arange(-GAP, GAP)).ravel()
    times = np.union1d(np.linspace(0, n - 1, min(n, _BAND_POINTS)).round(), beside).astype(int)
    times = times[(times >= 0) & (times < n)]
    some = slice(None, None, max(len(draws) // _BAND_DRAWS, 1))
    paths = _paths(draws[some], sizes[some], times, pooled=False)
    gaps = np.quantile(paths, [(1 - confidence) / 2, (1 + confidence) / 2], axis=0) - mean[times]
    below, above = (np.interp(np.arange(n), times, gap) for gap in gaps)
    columns = {"trend": mean, "lower": mean + below.clip(max=0), "upper": mean + above.clip(min=0)}
    return model.centre + model.unit * pd.DataFrame(columns, index=model.sample.index)


def _paths(draws: Records, sizes: Floats, times: Integers, *, pooled: bool) -> Floats:
    """Each draw's trend at these offsets, or the sum of them all."""
    owner, slot = np.nonzero(sizes)
    position, size = draws["position"][owner, slot], sizes[owner, slot]
    sloped = draws["kind"][owner, slot] == KINK
    levels, slopes = np.zeros((2, 1 if pooled else len(draws), len(times) + 1))
    where = (owner * (not pooled), np.searchsorted(times, position))
    np.add.at(levels, where, np.where(sloped, size * (1 - position), size))
    np.add.at(slopes, where, np.where(sloped, size, 0.0))
    paths: Floats = levels.cumsum(axis=1)[:, :-1] + slopes.cumsum(axis=1)[:, :-1] * times
    return paths


def _peak(positions: Integers, reach: int) -> int:
    """The position with the most others close by, the nearest counting most."""
    places, counts = np.unique(positions, return_counts=True)
    running = np.append(0, counts.cumsum())
    score = counts.astype(float)
    for width in (reach // 16, reach // 4, reach):
        score += running[np.searchsorted(places, places + width, "right")]
        score -= running[np.searchsorted(places, places - width)]
    return int(places[score.argmax()])


def _break_table(model: Model, rows: Sequence[tuple[object, ...]]) -> pd.DataFrame:
    types = {"position": int, "first": int, "last": int, "kind": str}
    types |= dict.fromkeys(("probability", "size", "size_lower", "size_upper"), float)
    table = pd.DataFrame(rows, columns=list(types)).astype(types)
    sources = {
        "date": table["position"],
        "earliest": table.pop("first"),
        "latest": table.pop("last"),
    }
    for place, (name, positions) in enumerate(sources.items()):
        table.insert(place, name, model.sample.index[positions.to_numpy() - 1])
    return table
