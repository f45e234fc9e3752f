"""The last line of defence: signs that a file was misread, whatever its layout."""

import re

import numpy as np
import pandas as pd

from analytics.core.arrays import Floats
from analytics.core.words import date_label
from analytics.data.reading.cells.grid import Grid
from analytics.data.reading.cells.shapes import NUMBER, TEXT, cell_kind, shape_kind
from analytics.data.reading.dates.from_numbers import numeric_dates
from analytics.data.reading.layouts.counters_and_totals import restates_dates
from analytics.data.reading.layouts.raw_series import JOINED, Layout, RawSeries, are_alike
from analytics.data.reading.remarks import Remarks, quoted
from analytics.data.reading.values.missing_codes import CODES

_FEWEST_VALUES = 10
_FEWEST_ALIKE = 6
_SAMPLE = 5_000
_CURE = "or save the series as two columns, dates and values"


def doubts_about_file(layout: Layout) -> list[str]:
    grid = layout.grid
    by_row = (grid.kinds == NUMBER).sum(axis=1, dtype=np.int32)
    total = int(by_row.sum()) + _numbers_in_text(grid)
    unused = total - int(by_row[layout.used].sum())
    if 2 * unused <= total or unused < 2 * _FEWEST_VALUES or grid.rows_above:
        return []
    return [
        f"{unused:,} of the file's {total:,} numbers were not used, so its layout may have been "
        f"misread. Compare the series with the file, {_CURE}."
    ]


def doubts_about_default(default: RawSeries, offered: list[RawSeries], layout: Layout) -> list[str]:
    name = " / ".join(default.label)
    doubts = []
    heading = (
        layout.grid.cells[layout.header_row - 1 - layout.grid.rows_above, default.columns[0]]
        if layout.header_row and not layout.grid.transposed
        else ""
    )
    if (
        _is_made_of_numbers(default.label[-1])
        and default.label[-1] in heading
        and not layout.grid.headed
    ):
        doubts.append(
            f"The name {quoted(name)} is made of numbers, so a row of data may have been taken for "
            "the header. If the file has none, set the header row to 0."
        )
    if _is_a_date_or_counter(default):
        doubts.append(
            f"{quoted(name)} rises evenly like a date or a row number, and is probably not the "
            f"series that you want. Choose another column, {_CURE}."
        )
    elif count := _unnamed_and_alike(default, offered):
        doubts.append(
            f"{quoted(name)} is one of {count} columns that look alike and have no headings. If "
            f"one series runs along the rows, this is only a part of it: save it as one column."
        )
    return doubts


def doubts_about_values(series: pd.Series) -> Remarks:
    """One value that is repeated far from the rest may be a code that is not known here."""
    values = series.to_numpy()
    known = values[np.abs(values) < 1e150]
    for end in dict.fromkeys((known.min(), known.max())) if len(known) else ():
        others = known[known != end]
        count = len(known) - len(others)
        if (
            count > 1
            and len(np.unique(others[:_SAMPLE])) >= _FEWEST_VALUES
            and _is_apart(end, count, others)
        ):
            first = date_label(series.index[np.argmax(values == end)], series.index)
            return Remarks(
                warnings=[
                    f"The value {end:.10g} occurs {count:,} times, first at {first}, apart from "
                    f"all others ({others.min():.6g} to {others.max():.6g}). If it marks missing "
                    "data, empty those cells: it can change every result."
                ]
            )
    return Remarks()


def _is_apart(end: float, count: int, others: Floats) -> bool:
    low, high = others.min(), others.max()
    if end < 0 <= low and end in CODES and count > np.count_nonzero(others == low):
        return True
    return bool(max(low - end, end - high) > (2 if count == 2 else 1) * (high - low))


def _numbers_in_text(grid: Grid) -> int:
    """Numbers that stayed together in one cell, for want of the right separator."""
    inside = np.zeros(len(grid.shapes), np.int64)
    for code, shape in enumerate(grid.shapes):
        words = re.split(r"[\s;|,]+", shape)
        if len(words) > 1 and shape_kind(shape) == TEXT:
            numbers = sum(shape_kind(word) == NUMBER for word in words)
            inside[code] = numbers if 3 * numbers > 2 * len(words) else 0
    return int(inside[grid.codes[grid.kinds == TEXT]].sum()) if inside.any() else 0


def _is_made_of_numbers(name: str) -> bool:
    """A short whole number is how programs head unnamed columns, and years head real ones."""
    words = name.split()
    return all(cell_kind(word) == NUMBER for word in words) and not (
        name.isdigit() and len(name) in (1, 4)
    )


def _is_a_date_or_counter(raw: RawSeries) -> bool:
    values = raw.values[~np.isnan(raw.values)][:_SAMPLE]
    if len(values) < _FEWEST_VALUES or np.abs(values).max() > 1e19:
        return False
    steps = np.diff(values)
    step = np.median(steps)
    even = step != 0 and np.mean(np.abs(steps - step) <= 1e-6 * abs(step)) >= 0.9
    one_way = (steps > 0).all() or (steps < 0).all()
    if raw.stamps is None:
        return bool(even or (one_way and numeric_dates(values, None)))
    # A dated series with a name of its own may well be a straight line.
    counts = even and abs(step) == 1 and abs(values).min() <= 1
    return bool(counts or (one_way and restates_dates(raw.values, raw.stamps)))


def _unnamed_and_alike(default: RawSeries, offered: list[RawSeries]) -> int:
    unnamed = [
        raw
        for raw in offered[:200]
        if raw.rows is default.rows and re.fullmatch(r"Column \d+", raw.label[-1])
    ]
    if default.rank == JOINED or default not in unnamed or len(unnamed) < _FEWEST_ALIKE:
        return 0
    return len(unnamed) if are_alike(np.column_stack([raw.values[:500] for raw in unnamed])) else 0
