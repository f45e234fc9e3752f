"""Long tables: the columns that say which series a row belongs to."""

from dataclasses import dataclass
from functools import reduce

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from analytics.core.arrays import Integers
from analytics.data.reading import limits
from analytics.data.reading.cells.grid import Grid, as_slice, last_marked
from analytics.data.reading.cells.shapes import EMPTY
from analytics.data.reading.layouts.data_rows import Block
from analytics.data.reading.layouts.headers import Header
from analytics.data.reading.remarks import quoted
from analytics.data.reading.vocabulary import names_key

_MOST_CANDIDATES = 40
_NEARLY_ALL = 0.95
_ROOM = 8
_BLANK = "(blank)"


@dataclass(frozen=True, eq=False)
class Key:
    column: int
    codes: NDArray[np.integer]
    labels: list[str]


@dataclass(frozen=True, eq=False)
class Groups:
    """Each row's group, each group's labels, and the columns that gave them."""

    codes: Integers
    labels: list[tuple[str, ...]]
    columns: tuple[int, ...] = ()


def find_groups(grid: Grid, block: Block, times: Integers) -> Groups:
    """Add columns, the most telling first, for as long as they explain repeated dates."""
    size = len(times)
    steps = np.diff(times)
    if (steps > 0).all() or (steps < 0).all():
        return Groups(np.zeros(size, np.int64), [()])
    cells = pd.factorize(times, size_hint=256)[0]
    keys: list[Key] = []
    candidates = _candidates(grid, block) if cells.max() + 1 < size else []
    while candidates and (distinct := cells.max() + 1) < size:
        gains = [(_count_pairs(cells, key.codes) - distinct, key) for key in candidates]
        gains = [(gain, key) for gain, key in gains if _explains(gain, key, size - distinct, block)]
        if not gains:
            break
        gain, best = max(gains, key=lambda item: _merit(item[0], item[1], block))
        keys.append(best)
        candidates = [key for key in candidates if key is not best and distinct + gain < size]
        cells = _combine(cells, best.codes) if candidates else cells
    if candidates and 2 * (cells.max() + 1) <= size + 1:
        keys = _jointly(keys, candidates, cells, block)
    keys.sort(key=lambda key: key.column)
    codes = keys[0].codes.astype(np.int64) if keys else np.zeros(size, np.int64)
    codes = reduce(_combine, (key.codes for key in keys[1:]), codes)
    limits.check_count_of("series", int(codes.max()) + 1, limits.MAX_SERIES)
    # Codes are in order of first appearance, so a group starts where their maximum rises.
    firsts = np.flatnonzero(np.diff(np.maximum.accumulate(codes), prepend=-1))
    labels = [tuple(key.labels[key.codes[first]] for key in keys) for first in firsts]
    return Groups(codes, labels, tuple(key.column for key in keys))


def _jointly(keys: list[Key], others: list[Key], cells: Integers, block: Block) -> list[Key]:
    """With many labels, none explains enough alone. Take all, then drop those not needed."""

    def distinct(chosen: list[Key]) -> int:
        return int(reduce(_combine, (key.codes for key in chosen), cells).max()) + 1

    size = len(cells)
    chosen = [key for key in others if key.column in block.textual]
    if distinct(chosen) < _NEARLY_ALL * size:  # ids in digits; but the last numbers are the values
        chosen = [key for key in others if key.column != block.numeric[-1]]
    most = distinct(chosen)
    if most < _NEARLY_ALL * size:
        return keys
    for key in sorted(chosen, key=lambda key: (_merit(0, key, block), -key.column)):
        rest = [other for other in chosen if other is not key]
        if distinct(rest) >= most - 0.002 * size:
            chosen = rest
    groups = reduce(_combine, (key.codes for key in keys + chosen), np.zeros(size, np.int64))
    return keys + chosen if 3 * (groups.max() + 1) <= size else keys


def unexplained_keys(grid: Grid, block: Block, header: Header, groups: Groups) -> list[str]:
    """Warn when a column such as "Ticker" changes within what is read as one series."""
    for column in block.textual[:_MOST_CANDIDATES]:
        if not groups.columns and names_key(header.label(column)):
            key = _key(grid, block, column)
            if key and key.codes.any():
                row = block.rows[key.codes.astype(bool).argmax()]
                return [
                    f"{quoted(header.label(column))} changes in {grid.row_name(row)}, but no date "
                    "repeats, so all rows were read as one series."
                ]
    return []


def _candidates(grid: Grid, block: Block) -> list[Key]:
    columns = block.textual[:_MOST_CANDIDATES]
    if len(block.numeric) > 1:  # numbers such as a firm's id or a bond's maturity
        sample = block.rows[:: max(1, len(block.rows) // 100)]
        for column in block.numeric[:_MOST_CANDIDATES]:
            cells = grid.cells[sample, column]
            if all(map(str.isdigit, cells)) or 4 * len(set(cells)) <= len(cells):
                columns.append(column)
    keys = (_key(grid, block, column) for column in columns)
    return [key for key in keys if key and 1 < len(key.labels) <= len(block.rows) / 2]


def _key(grid: Grid, block: Block, column: int) -> Key | None:
    """None if the column has far more labels than a file may have series."""
    cells = grid.cells.part((as_slice(block.rows), column))
    filled = grid.kinds[as_slice(block.rows), column] != EMPTY
    if filled[0] and filled.mean() < 0.4:  # merged cells: a label is written once for its rows
        cells = cells.part(last_marked(filled))
    codes, distinct = cells.distinct()
    if len(distinct) > 3 * limits.MAX_SERIES:
        return None
    texts = distinct[:]
    # "France", "FRANCE" and "France." are one label, shown in its commonest spelling.
    spellings = [" ".join(text.casefold().rstrip(".").split()) for text in texts]
    folded = pd.factorize(np.array(spellings, object))[0]
    labels = {folded[i]: texts[i] for i in np.argsort(np.bincount(codes), kind="stable")}
    shown = [" ".join(labels[i][:200].split()) or _BLANK for i in range(len(labels))]
    return Key(column, folded.astype(np.int32)[codes], shown)


def _combine(first: Integers, second: NDArray[np.integer]) -> Integers:
    """A number for each distinct pair, in order of first appearance."""
    pairs = first * (int(second.max()) + 1) + second
    if pairs.max() > _ROOM * len(pairs):
        return np.asarray(pd.factorize(pairs)[0])
    # A table with a place for every pair is several times quicker than hashing a million of them.
    positions = np.arange(len(pairs), dtype=np.int32)
    firsts = np.empty(pairs.max() + 1, np.int32)
    firsts[pairs[::-1]] = positions[::-1]
    firsts = firsts[pairs]
    return np.asarray(np.cumsum(firsts == positions)[firsts] - 1)


def _count_pairs(first: Integers, second: NDArray[np.integer]) -> int:
    pairs = first * (int(second.max()) + 1) + second
    if pairs.max() > _ROOM * len(pairs):
        return len(pd.unique(pairs))
    seen = np.zeros(pairs.max() + 1, bool)
    seen[pairs] = True
    return int(np.count_nonzero(seen))


def _explains(gain: int, key: Key, repeats: int, block: Block) -> bool:
    """A true key's groups overlap in time; a flag that differs on one repeated date is not one."""
    outside_largest = len(key.codes) - np.bincount(key.codes).max()
    if gain < 2 or (3 * gain < outside_largest and not gain == repeats > 20):
        return False
    if key.column in block.textual:
        return True
    in_runs = np.count_nonzero(np.diff(key.codes)) < len(key.labels)
    return bool(5 * len(key.labels) <= len(key.codes) and (in_runs or gain == repeats))


def _merit(gain: int, key: Key, block: Block) -> tuple[int, ...]:
    """Labels before ids and flags; and of a code and a name for one thing, the name."""
    worded = any(label != label.upper() for label in key.labels[:20])
    return (key.column in block.textual, _BLANK not in key.labels, gain, worded)
