"""Rows of numbers that only describe a table: its span, its code for missing, its coverage."""

import re
from dataclasses import replace

import numpy as np

from analytics.data.reading.cells.grid import Grid
from analytics.data.reading.cells.shapes import EMPTY, NUMBER
from analytics.data.reading.dates.stamps import Stamps
from analytics.data.reading.layouts.data_rows import Block
from analytics.data.reading.layouts.raw_series import RawSeries
from analytics.data.reading.remarks import quoted

_EDGE_ROWS = 200
_NUMBER = r"[-+]?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?"
_DECLARATION = re.compile(
    rf"(?:missing|fill.?value|no.?data|fehlwert)\D{{0,60}}?(?<![\w-])({_NUMBER})(?![\w/-])"
    rf"|(?<![\w.-])({_NUMBER})\W{{1,4}}(?:[a-z]+ ){{0,4}}(?:missing|no.?data)",
    re.IGNORECASE,
)


def erase_frame(grid: Grid) -> tuple[list[str], set[float]]:
    """Remove a first line that gives the table's first and last years, and all after the last.

    Returns a note, and the code for missing values that such a footer opens with.
    """
    if grid.width < 5 or grid.height < 3:
        return [], set()
    for row in range(min(grid.height - 2, 20)):
        span = re.fullmatch(r"(\d{3,4}) (\d{4})", grid.row_text(row))
        if span and grid.values[row + 1, 0] == int(span[1]) <= int(span[2]):
            break
    else:
        return [], set()
    steps = np.diff(grid.values[row + 1 :, 0], append=np.nan)
    end = row + 2 + int(np.argmax(~np.isin(steps, (0, 1))))
    if (grid.kinds[row + 1] != EMPTY).sum() < 5 or end - row < 3:
        return [], set()
    footer = np.arange(end, grid.height)
    if ((grid.kinds[footer] == NUMBER).sum(axis=1) > 0.7 * grid.width).any():  # more data
        footer = footer[:0]
    code = grid.row_text(end) if len(footer) else ""
    note = f"Skipped: {grid.row_name(row)} ({quoted(span[0])}), which gives the years"
    note += f", and the footer from {grid.row_name(end)}." if len(footer) else "."
    grid.erase(np.append(footer, row))
    return [note], {float(code)} if re.fullmatch(_NUMBER, code) else set()


def declared_codes(grid: Grid, used: np.ndarray) -> set[float]:
    """The codes named in titles and footnotes, as in "Missing values are denoted by -99.99"."""
    unused = np.flatnonzero(~used)
    rows = np.union1d(unused[:_EDGE_ROWS], unused[-_EDGE_ROWS:])
    rows = rows[(grid.kinds[rows] != EMPTY).any(axis=1)]
    found = (_DECLARATION.finditer(grid.row_text(row)[:300]) for row in rows)
    numbers = {float(match[1] or match[2]) for matches in found for match in matches}
    # "Missing since 1990" and "12 missing values" name no code.
    return {n for n in numbers if n < 0 or n >= 1e15 or re.fullmatch(r"9{2,}0?(\.9+)?", f"{n:g}")}


def split_companions(grid: Grid, block: Block, stamps: Stamps) -> tuple[Block, Block] | None:
    """Where every year has two rows and nothing to label them, the first ones and the second."""
    years = stamps[block.rows]
    paired = len(years) >= 4 and len(years) % 2 == 0 and (years[::2] == years[1::2]).all()
    if (
        not paired
        or block.textual
        or len(block.numeric) < 12
        or (years[2::2] == years[:-2:2]).any()
    ):
        return None
    first = grid.values[block.rows, block.numeric[0]]
    if len(set(first[::2])) == len(set(first[1::2])) == 1:  # a label after all, in digits
        return None
    return replace(block, rows=block.rows[::2]), replace(block, rows=block.rows[1::2])


def with_companions(series: list[RawSeries], companions: list[RawSeries]) -> list[RawSeries]:
    """The second rows' series goes beside the first rows'. Percentages are taken for coverage."""
    main, second = series[0], companions[0]
    known = second.values[~np.isnan(second.values)]
    coverage = bool(((known == np.rint(known)) & (known >= 0) & (known <= 100)).all())
    label = ("Coverage",) if coverage else ("Second rows",)
    main.remarks.notes.append(
        f"Each year has two rows. The second is offered as {quoted(label[0])}."
    )
    if coverage and len(main.values) == len(second.values):
        # Months still to come are printed as zeros with no coverage.
        unobserved = (main.values == 0) & (second.values == 0)
        main = replace(main, values=np.where(unobserved, np.nan, main.values))
    rest = [*series[1:], replace(second, label=label, rank=second.rank + 1, former=None)]
    return [replace(main, former=None), *rest]
