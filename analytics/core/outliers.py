"""Values far from their neighbours on both sides, and whether they or seasons would move d."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from analytics.core.arrays import Floats, Integers
from analytics.core.bandwidth import largest_bandwidth, power_bandwidth
from analytics.core.rough_memory import differences_needed, rough_memory
from analytics.core.sample import Sample
from analytics.core.seasons import fit_seasons
from analytics.core.words import counted, date_label, fixed, listing

# The median of five neighbours survives a run of three outliers. A longer run is a spell.
_SIDE = 5
_SPREAD_WINDOW = 25
_THRESHOLD = 5.0
_LEAST_OBSERVATIONS = 20
_DATES_NAMED = 3
_LEAST_MOVE = 0.05

Bands = int | Sequence[int] | None


def find_outliers(values: Floats) -> Integers:
    """The offsets, from 0, of values five spreads beyond the level both before and after them.

    A value at a level break agrees with one side, so it is not an outlier. The spread is the
    largest of the whole series' and those just before and after, so nor is a turbulent spell.
    Remove any seasons first.
    """
    n = len(values)
    if n < _LEAST_OBSERVATIONS:
        return np.zeros(0, dtype=np.int64)
    drift = np.median(values[2 * _SIDE :] - values[: -2 * _SIDE]) / (2 * _SIDE)
    y = values - drift * np.arange(n)
    before, after = _each_side(y, _SIDE, 0.5, 1)
    before[0], after[-1] = _beyond_the_end(*y[:3]), _beyond_the_end(*y[:-4:-1])
    beyond = np.maximum(y - np.maximum(before, after), np.minimum(before, after) - y)
    deviations = np.abs(y - (before + after) / 2)
    overall = np.quantile(deviations, 0.9) / 1.645
    if overall <= 1e-10 * np.ptp(values) or not (beyond > _THRESHOLD * overall).any():
        return np.zeros(0, dtype=np.int64)
    nearby = np.fmax(*_each_side(deviations, _SPREAD_WINDOW, 0.75, _SPREAD_WINDOW // 2)) / 1.15
    return np.flatnonzero(beyond > _THRESHOLD * np.fmax(nearby, overall))


def replace_outliers(values: Floats, outliers: Integers) -> Floats:
    """A copy with a straight line through the places that `find_outliers` gave."""
    if not len(outliers):
        return values.copy()
    kept = np.delete(np.arange(len(values)), outliers)
    replaced = values.copy()
    replaced[outliers] = np.interp(outliers, kept, values[kept])
    return replaced


def outlier_dates(values: Floats, index: pd.Index, outliers: Integers) -> str:
    """The dates of the largest few, in time order, and a count of the rest."""
    sizes = np.abs(values - replace_outliers(values, outliers))[outliers]
    largest = np.sort(outliers[np.argsort(-sizes, kind="stable")[:_DATES_NAMED]])
    named = [date_label(index[at], index) for at in largest]
    if pd.api.types.is_integer_dtype(index) and (isinstance(index, pd.RangeIndex) or index[0] <= 1):
        named[0] = f"observation{'s' if len(named) > 1 else ''} {named[0]}"
    if len(outliers) > len(largest):
        named.append(f"{len(outliers) - len(largest):,} more")
    return listing(named)


@dataclass(frozen=True)
class Disturbances:
    """In words, each with how far it moves d. What would not move d is left empty."""

    seasons: str = ""
    seasons_move: float = 0.0
    outliers: str = ""
    outliers_move: float = 0.0


def find_disturbances(sample: Sample, m: Bands = None, *, outliers: bool = True) -> Disturbances:
    fit = fit_seasons(sample.values, sample.index)
    adjusted = sample.values - fit.component if fit else sample.values
    places = find_outliers(adjusted) if _has_a_large_step(adjusted) else np.zeros(0, dtype=np.int64)
    clean = replace_outliers(adjusted, places)
    found = Disturbances()
    if fit and (move := memory_move(clean + fit.component, clean, m)):
        found = Disturbances(fit.words, move)
    if outliers and len(places) and (move := memory_move(adjusted, clean, m)):
        dates = outlier_dates(adjusted, sample.index, places)
        found = replace(
            found, outliers=f"{counted(len(places), 'outlier')} ({dates})", outliers_move=move
        )
    return found


def disturbance_warnings(
    sample: Sample, m: Bands = None, *, seasons: bool = True, outliers: bool = True
) -> tuple[str, ...]:
    """A sentence on seasons and one on outliers, each only if removing them would move d.

    `m` is how many frequencies the method uses, or a list. Without it a narrow band and the
    whole spectrum are both tried. A method that deals with seasons or outliers turns that part off.
    """
    found = find_disturbances(sample, m, outliers=outliers)
    warnings = []
    if seasons and found.seasons:
        warnings.append(
            f"The series has a seasonal pattern, by {found.seasons}, that can distort this "
            f"result: removing it moves d by about {fixed(found.seasons_move)}. Remove the seasons "
            "when you prepare the series."
        )
    if found.outliers:
        warnings.append(
            f"The series has {found.outliers} that can distort this result: replacing outliers "
            f"moves d by about {fixed(found.outliers_move)}. Check the data, or replace them "
            "when you prepare the series."
        )
    return tuple(warnings)


def memory_move(values: Floats, clean: Floats, m: Bands = None) -> float:
    """How far cleaning moves d, or 0 if that is under 0.05 or half a standard error."""
    n = len(values)
    differences = differences_needed(clean)
    for band in (
        np.unique(m).tolist() if m is not None else [power_bandwidth(n, 0.65), largest_bandwidth(n)]
    ):
        move = abs(rough_memory(values, band, differences) - rough_memory(clean, band, differences))
        if move > max(_LEAST_MOVE, 0.25 / np.sqrt(band)):
            return move
    return 0.0


def _beyond_the_end(end: float, neighbour: float, second: float) -> float:
    """An end has one side only. Its neighbour stands for the other, which shields a late break.

    So does the line through its two neighbours, if that is nearer, which shields a steep curve.
    """
    return min(neighbour, 2 * neighbour - second, key=lambda level: abs(level - end))


def _has_a_large_step(values: Floats) -> bool:
    """A quick screen: with no step far beyond the rest, no outlier could move a long series' d."""
    squares = np.diff(values) ** 2
    rank = 9 * len(squares) // 10
    return bool(squares.max() > min(9 * np.partition(squares, rank)[rank], 0.01 * squares.sum()))


def _each_side(y: Floats, window: int, quantile: float, least: int) -> tuple[Floats, Floats]:
    """A quantile of the values just before each one, and of those just after."""
    padded = pd.Series(np.concatenate([[np.nan], y, np.full(window, np.nan)]))
    running = padded.rolling(window, min_periods=least).quantile(quantile).to_numpy()
    return running[: len(y)].copy(), running[window + 1 :].copy()
