"""Which row names a table's columns."""

import re
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from analytics.core.errors import InputError
from analytics.data.reading.cells.grid import Grid, as_slice
from analytics.data.reading.cells.separators import SPACES, WIDE_SPACES
from analytics.data.reading.cells.shapes import DATE, EMPTY, MISSING, NUMBER, TEXT
from analytics.data.reading.layouts.data_rows import Block
from analytics.data.reading.layouts.split_headings import (
    Names,
    is_remark,
    printed_headings,
    stacked_headings,
)
from analytics.data.reading.remarks import NAMED, capital, some
from analytics.data.reading.vocabulary import is_unit, names_counter, time_role

_ROWS_SEARCHED = 40
_LONGEST_LABEL = 200
_MOST_STACKED = 500


@dataclass(frozen=True)
class Header:
    """Each column's label in parts, the rows that gave them (the main one first), and a title.

    `former` has the labels as the first release cut them, cell by cell.
    """

    parts: Names
    rows: tuple[int, ...] = ()
    title: str = ""
    former: Names = field(default_factory=dict)

    def label(self, column: int) -> str:
        return " / ".join(self.parts.get(column, ()))


def find_header(grid: Grid, block: Block, dates: tuple[int, ...], chosen: int | None) -> Header:
    """`chosen` is 1 if the user named the grid's first row as the header, and 0 for none."""
    filled = [row for row in block.above[-_ROWS_SEARCHED:] if (grid.kinds[row] != EMPTY).any()]
    if chosen is not None and block.above.start == 0:
        band = [0] * chosen
    else:
        band = _nearest_band(grid, block, filled)
    if not band:
        return Header({}, title=_title(grid, filled))
    main = max(band, key=lambda row: _merit(grid, block, dates, row))
    labels = _labels(grid, block, main)
    parts: Names = {i: (text,) for i, text in enumerate(labels) if text}
    rows = [main]
    for row in band:
        if row != main and _tell_apart(parts, _spread(_labels(grid, block, row)), block.numeric):
            rows.append(row)
    title = _title(grid, [row for row in filled if row < min(rows)])
    names = (
        None if chosen is not None and len(band) == 1 else _pieced_together(grid, block, band, main)
    )
    if names is None:
        return Header(parts, tuple(rows), title, parts)
    return Header(names, tuple(rows) if names else (), title, parts)


def _pieced_together(grid: Grid, block: Block, band: list[int], main: int) -> Names | None:
    """Better labels than the cells of the rows give: none for a sentence. None to keep those."""
    if grid.printout.lines and (printed := printed_headings(grid, block, main)) is not None:
        return printed
    labels = _labels(grid, block, main)
    if is_remark(labels):
        return {}
    if grid.transposed or len(band) < 2 or len(block.numeric) > _MOST_STACKED:
        return None
    rows = [_labels(grid, block, row) for row in band]
    stacked = stacked_headings(rows, band.index(main), block.numeric)
    if stacked is None:
        return None
    names = {i: (text,) for i, text in enumerate(labels)} | stacked
    return {column: name for column, name in names.items() if any(name)}


def check_widths(grid: Grid, block: Block, header: Header) -> list[str]:
    """A row with too many or too few cells has its values under the wrong headings."""
    if grid.widths is None or not grid.separator:
        return []
    widths = grid.widths[block.rows]
    room = usual = int(np.bincount(widths).argmax())
    if header.rows and grid.separator not in (SPACES, WIDE_SPACES):
        headed = int(grid.widths[header.rows[0]]) + _lacks_row_names(grid, block, header.rows[0])
        room = headed if grid.separator == "," else max(headed, usual)
    long = block.rows[(grid.kinds[as_slice(block.rows), room:] == NUMBER).any(axis=1)]
    for row in long[:NAMED]:
        if _splits_a_number(grid, row):
            raise InputError(
                f"{capital(grid.row_name(row))} has {grid.widths[row]} cells where {room} are "
                "expected. Perhaps a number holds a comma or a space, which also separates the "
                "cells. Put such numbers in quotes, or save the file with semicolons or tabs.",
                "data",
            )
    short = block.rows[(widths < usual) & (widths <= max(block.numeric))]
    short = short[(grid.kinds[short][:, block.numeric] == NUMBER).any(axis=1)]
    faults = {
        "Cells are lacking in {}, and were taken to be the last ones.": short,
        "There are more cells than headings in {}. Check that none has moved.": long,
    }
    return [
        text.format(some([grid.row_name(row) for row in rows[:NAMED]], len(rows)))
        for text, rows in faults.items()
        if len(rows)
    ]


def _splits_a_number(grid: Grid, row: int) -> bool:
    """Whether two neighbouring cells could be the halves of 1,5 or 1 234."""
    pattern = r"\d+|\d{3}\.\d+" if grid.separator == "," else r"\d{3}([.,]\d+)?"
    return grid.separator in (",", SPACES) and any(
        re.fullmatch(r"\D?[\d.]*\d", left) and not re.search(r"\.(?!\d{3})", left)
        for left, right in pairwise(grid.cells[row])
        if re.fullmatch(pattern, right)
    )


def _nearest_band(grid: Grid, block: Block, filled: list[int]) -> list[int]:
    """The lowest run of adjacent rows that holds a possible header; only the possible ones."""
    band: list[int] = []
    for i, row in reversed(list(enumerate(filled))):
        if 0 < len(band) < 3 and filled[i + 1] != row + 1:
            break
        kinds = grid.kinds[row, block.numeric]
        named = (kinds > MISSING) | np.array([c.isalpha() for c in grid.cells[row, block.numeric]])
        # R heads two columns "x" and "", but in a wider table a lone first cell is a title.
        title = len(block.numeric) > 2 and not any(grid.cells[row, 1:])
        title |= grid.widths is not None and grid.widths[row] == 1 < grid.widths[block.rows[0]]
        if (named.any() and not title) or _lacks_row_names(grid, block, row):
            band.insert(0, row)
    return band


def _merit(grid: Grid, block: Block, dates: tuple[int, ...], row: int) -> tuple[float, ...]:
    cells = _labels(grid, block, row)
    labels = [cells[column] for column in block.numeric]
    corner = [cells[column] for column in dates]
    full = 2 * sum(map(bool, labels)) >= len(labels)
    # "Release date, 17 August" is a fact about the file, not a header.
    fact = len(labels) == 1 and grid.kinds[row, block.numeric[0]] == DATE
    units = all(map(is_unit, labels))
    announces_dates = full and not (fact or units) and any(map(time_role, corner))
    worded = np.mean(grid.kinds[row, block.numeric] != NUMBER) > 0.5
    remark = cells[0].endswith(":") or cells[0].startswith("#")
    if announces_dates:
        return (2, worded, sum(map(bool, labels)), row)
    spaced = grid.separator in (SPACES, WIDE_SPACES) or not grid.separator
    fits = grid.widths is not None and spaced and grid.widths[row] == grid.widths[block.rows[0]]
    # Of equal rows the top one has the names, and those below have units; but a title of one
    # cell, or of words that split like cells, stands above the names.
    order = row if spaced or (not dates and len(labels) == 1 and not is_unit(labels[0])) else -row
    complete = all(cells[column] for column in block.numeric + block.textual if column)
    return (full, not remark, worded, not units, fits, complete, order)


def _labels(grid: Grid, block: Block, row: int) -> list[str]:
    """A row's cells, moved to stand over the columns that they name."""
    cells = [" ".join(cell[:_LONGEST_LABEL].split()) for cell in grid.cells[row]]
    if grid.widths is None:
        return cells
    width, usual = int(grid.widths[row]), int(grid.widths[block.rows[-1]])
    if _lacks_row_names(grid, block, row):
        return ["", *cells[:-1]]
    if grid.separator == SPACES and width != usual:
        if width < usual and block.numeric[0] > 0:  # the date has several words
            shift = min(usual - width, block.numeric[0])
            return [cells[0], *[""] * shift, *cells[1 : len(cells) - shift]]
        if width > usual and block.numeric == [usual - 1]:
            return [*cells[: usual - 1], " ".join(cells[usual - 1 : width]), *cells[usual:]]
        if width > usual:  # no telling which words belong together
            return [""] * len(cells)
    return cells


def _lacks_row_names(grid: Grid, block: Block, row: int) -> bool:
    """R's write.table leaves out the heading of its first column."""
    if grid.widths is None or not grid.separator or row != block.above.stop - 1:
        return False
    last = block.rows[-1]
    one_short = grid.widths[row] + 1 == grid.widths[last] == grid.widths[block.rows[0]]
    if not one_short or grid.kinds[last, grid.widths[last] - 1] == EMPTY:
        return False
    firsts = grid.cells[block.rows[:3], 0]
    if list(firsts) == ["1", "2", "3"]:
        return bool(grid.widths[row] > 1 or not names_counter(grid.cells[row, 0]))
    if all(_splits_a_number(grid, data) for data in block.rows[:10]):
        return False
    short_label = grid.widths[row] > 1 or len(grid.cells[row, 0].split()) == 1
    return bool(short_label and not time_role(grid.cells[row, 0]) and grid.kinds[row, 0] == TEXT)


def _spread(labels: list[str]) -> list[str]:
    """A group's name stands over its first column only."""
    spread, last = [], ""
    for label in labels:
        last = label or last
        spread.append(last)
    return spread


def _tell_apart(parts: Names, extra: list[str], columns: list[int]) -> bool:
    """Add another row's words to the labels, if that leaves fewer columns with the same one."""
    before = {parts.get(column, ()) for column in columns}
    longer = {c: (*parts.get(c, ()), *filter(None, [extra[c]])) for c in columns}
    if len(set(longer.values())) <= len(before):
        return False
    counts: dict[tuple[str, ...], set[tuple[str, ...]]] = {}
    for column in columns:
        counts.setdefault(parts.get(column, ()), set()).add(longer[column])
    parts.update({c: longer[c] for c in columns if len(counts[parts.get(c, ())]) > 1})
    return True


def _title(grid: Grid, rows: list[int]) -> str:
    texts = [cell for row in rows[-1:] for cell in grid.cells[row] if cell]
    return " ".join(" ".join(texts)[:80].split())
