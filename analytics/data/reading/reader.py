"""From a file to its series."""

import warnings
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from analytics.core.checks import check_choice, check_count
from analytics.core.errors import InputError
from analytics.core.sample import MIN_OBSERVATIONS
from analytics.data.reading.cells.separators import unwrap
from analytics.data.reading.cells.sources import Book, Source, open_book
from analytics.data.reading.layouts.detection import find_layout
from analytics.data.reading.remarks import Remarks, quoted, some
from analytics.data.reading.series.assembly import assemble
from analytics.data.reading.table import Table

_SHEETS_SEARCHED = 12


def read_table(
    source: Source,
    *,
    sheet: str | int | None = None,
    header_row: int | None = None,
    dayfirst: bool | None = None,
    decimal: str | None = None,
) -> Table:
    """Read every series in a CSV, text or Excel file, given as a path, bytes or an open file.

    Each option is decided from the content when it is None, and an `InputError` whose `field`
    names the option asks for it when the content cannot tell.

    sheet: a sheet's name, or its position from 0.
    header_row: the row with the column names, counted from 1 as in a spreadsheet; 0 for none.
    dayfirst: whether 01/02/2024 is 1 February.
    decimal: "." or ",".
    """
    if header_row is not None:
        header_row = check_count(header_row, "header_row")
    if dayfirst is not None and not isinstance(dayfirst, bool | np.bool_):
        raise InputError(f"dayfirst is {dayfirst!r}; use True, False or None.", "dayfirst")
    if decimal is not None:
        check_choice(decimal, "decimal", (".", ","))
    book = open_book(source, decimal)

    def read(position: int) -> Table:
        grid = unwrap(book.load(position), decimal)
        table = assemble(find_layout(grid, header_row, dayfirst, decimal), header_row)
        return _in_book(table, book, position) if book.names else table

    if sheet is not None or len(book.names) < 2:
        return read(_position(book, sheet))
    tables, errors = [], []
    by_visibility = sorted(range(len(book.names)), key=lambda position: position in book.hidden)
    for position in by_visibility[:_SHEETS_SEARCHED]:
        try:
            tables.append(read(position))
        except InputError as error:
            if error.field in ("dayfirst", "decimal"):
                raise
            errors.append((book.names[position], error))
        if tables and _worth(tables[-1]) == (True, MIN_OBSERVATIONS):
            break
    if not tables:
        raise _no_sheet(book, errors)
    return max(tables, key=_worth)


def read_series(source: Source, column: str | None = None, **options: Any) -> pd.Series:
    """One series of a file, by default the most likely one. Takes `read_table`'s options.

    Stray text, duplicate dates and gaps are reported as a `UserWarning` each.
    """
    table = read_table(source, **options)
    for text in table.describe(column).warnings:
        warnings.warn(text, stacklevel=2)
    return table.select(column)


def sheet_names(source: Source) -> tuple[str, ...]:
    """The sheets of a workbook or the files of an archive; none for plain text."""
    return open_book(source).names


def _position(book: Book, sheet: str | int | None) -> int:
    if sheet is None:
        return 0
    if not book.names:
        raise InputError("The file is plain text, and has no sheets. Choose no sheet.", "sheet")
    if sheet in book.names:
        return book.names.index(sheet)
    if isinstance(sheet, int) and 0 <= sheet < len(book.names):
        return sheet
    raise InputError(
        f"The file has no sheet {quoted(str(sheet))}. Choose among {_listed(book.names)}.", "sheet"
    )


def _listed(names: tuple[str, ...]) -> str:
    return some([quoted(name) for name in names[:_SHEETS_SEARCHED]], len(names))


def _worth(table: Table) -> tuple[bool, int]:
    """The first sheet with enough dated observations wins; a page of notes has neither."""
    series = table.series[table.default]
    count = min(int(series.count()), MIN_OBSERVATIONS)
    return isinstance(series.index, pd.DatetimeIndex) and count >= 10, count


def _in_book(table: Table, book: Book, position: int) -> Table:
    name = book.names[position]
    others = book.names[:position] + book.names[position + 1 :]
    said = [f"The sheet {quoted(name)} was read, and not {_listed(others)}."] if others else []
    remarks = Remarks(said + table._remarks.notes, table._remarks.warnings)
    return replace(
        table, sheets=book.names, sheet=name, notes=(*table.notes, *said), _remarks=remarks
    )


def _no_sheet(book: Book, errors: list[tuple[str, InputError]]) -> InputError:
    """Report the fault of a sheet that has data, if any, and not that of a page of notes."""
    dull = ("No column", "The sheet is empty", "The file has a header")
    name, error = min(errors, key=lambda item: str(item[1]).startswith(dull))
    field = "sheet" if len(book.names) > _SHEETS_SEARCHED else error.field
    return InputError(f"No sheet could be read. In {quoted(name)}: {error}", field)
