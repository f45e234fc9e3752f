"""Long tables: the columns that say which series a row belongs to."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics.core.arrays import Integers
from analytics.data.reading import limits
from analytics.data.reading.cells.grid import Grid, Texts, last_marked
from analytics.data.reading.layouts.data_rows import Block
from analytics.data.reading.layouts.headers import Header
from analytics.data.reading.remarks import quoted
from analytics.data.reading.vocabulary import names_key

_MOST_CANDIDATES = 40
_BLANK = "(blank)"


@dataclass(frozen=True, eq=False)
class Key:
    column: int
    codes: Integers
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
    cells = pd.factorize(times)[0]
    keys: list[Key] = []
    candidates = _candidates(grid, block) if cells.max() + 1 < size else []
    while candidates and (distinct := cells.max() + 1) < size:
        gains = [(_combine(cells, key.codes).max() + 1 - distinct, key) for key in candidates]
        gains = [(gain, key) for gain, key in gains if _explains(gain, key, size - distinct, block)]
        if not gains:
            break
        _, best = max(gains, key=lambda item: _merit(item[0], item[1], block))
        keys.append(best)
        candidates.remove(best)
        cells = _combine(cells, best.codes)
    keys.sort(key=lambda key: key.column)
    codes = np.zeros(size, np.int64)
    for key in keys:
        codes = _combine(codes, key.codes)
    limits.check_count_of("series", int(codes.max()) + 1, limits.MAX_SERIES)
    firsts = np.unique(codes, return_index=True)[1] if keys else [0]
    labels = [tuple(key.labels[key.codes[first]] for key in keys) for first in firsts]
    return Groups(codes, labels, tuple(key.column for key in keys))


def unexplained_keys(grid: Grid, block: Block, header: Header, groups: Groups) -> list[str]:
    """Warn when a column such as "Ticker" changes within what is read as one series."""
    for column in block.textual[:_MOST_CANDIDATES]:
        if not groups.columns and names_key(header.label(column)):
            key = _key(column, grid.cells[block.rows, column])
            if key.codes.any():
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
    keys = [_key(column, grid.cells[block.rows, column]) for column in columns]
    return [key for key in keys if 1 < len(key.labels) <= len(block.rows) / 2]


def _key(column: int, cells: Texts) -> Key:
    filled = cells != ""
    if filled[0] and filled.mean() < 0.4:  # merged cells: a label is written once for its rows
        cells = cells[last_marked(filled)]
    codes, texts = pd.factorize(cells)
    # "France", "FRANCE" and "France." are one label, shown in its commonest spelling.
    spellings = [" ".join(text.casefold().rstrip(".").split()) for text in texts]
    folded = pd.factorize(np.array(spellings, object))[0]
    labels = {folded[i]: texts[i] for i in np.argsort(np.bincount(codes), kind="stable")}
    shown = [" ".join(labels[i][:200].split()) or _BLANK for i in range(len(labels))]
    return Key(column, folded[codes], shown)


def _combine(first: Integers, second: Integers) -> Integers:
    return np.asarray(pd.factorize(first * (second.max() + 1) + second)[0])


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
