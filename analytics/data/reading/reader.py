"""From a file to its series."""

import warnings
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from analytics.core.checks import check_choice, check_count
from analytics.core.errors import InputError
from analytics.core.sample import MIN_OBSERVATIONS
from analytics.core.words import listing
from analytics.data.reading.cells.grid import Grid
from analytics.data.reading.cells.separators import unwrap
from analytics.data.reading.cells.shapes import NUMBER
from analytics.data.reading.cells.sources import Book, Source, open_book
from analytics.data.reading.layouts.detection import find_layout
from analytics.data.reading.remarks import Remarks, quoted, some
from analytics.data.reading.series.assembly import assemble
from analytics.data.reading.table import Table

_SHEETS_SEARCHED = 12
_OPTIONS = ("sheet", "header_row", "dayfirst", "decimal")


def read_table(
    source: Source,
    *,
    sheet: str | int | None = None,
    header_row: int | None = None,
    dayfirst: bool | None = None,
    decimal: str | None = None,
) -> Table:
    """Read every series in a file, as its publisher or a spreadsheet saved it.

    The content decides the format, layout, dates and numbers, and never the file's name. Each
    option is decided in the same way when it is None.

    Parameters
    ----------
    source : str, path, bytes or open file
        CSV or other text, a workbook (xlsx, xlsb, xls, ods), a Stata, Parquet or R data file, or
        JSON; perhaps compressed. A `str` is always a path.
    sheet : str or int, optional
        A workbook's sheet, an archive's file or an R workspace's object, by name or by position
        from 0. By default, the first with 30 dated observations.
    header_row : int, optional
        The row with the column names, counted from 1 as in a spreadsheet; 0 if there is none.
    dayfirst : bool, optional
        Whether 01/02/2024 is 1 February.
    decimal : {".", ","}, optional
        The decimal mark.

    Returns
    -------
    Table
        The series by name, the one most likely wanted, and notes on what was assumed.

    Raises
    ------
    InputError
        If the file holds no series or exceeds a limit; or if the content cannot settle an option,
        which the error's `field` then names.

    See Also
    --------
    read_series : One series, with its doubts as warnings.

    Examples
    --------
    >>> table = fracbreak.read_table(b"Zeit;Index;Rate\\nApr 2024;98,1;2,5\\nMai 2024;98,6;2,2")
    >>> list(table.series), table.default
    (['Index', 'Rate'], 'Index')
    >>> table.select("rate").tolist()
    [2.5, 2.2]
    """
    if header_row is not None:
        header_row = check_count(header_row, "header_row")
    if dayfirst is not None and not isinstance(dayfirst, bool | np.bool_):
        raise InputError(f"dayfirst is {dayfirst!r}; use True, False or None.", "dayfirst")
    if decimal is not None:
        check_choice(decimal, "decimal", (".", ","))
    dayfirst = None if dayfirst is None else bool(dayfirst)
    book = open_book(source, decimal)

    def read(grid: Grid, position: int) -> Table:
        table = assemble(find_layout(grid, header_row, dayfirst, decimal), header_row)
        return _in_book(table, book, position) if book.names else table

    if sheet is not None or len(book.names) < 2:
        position = _position(book, sheet)
        return read(unwrap(book.load(position), decimal), position)
    tables, errors = [], []
    by_visibility = sorted(range(len(book.names)), key=lambda position: position in book.hidden)
    for position in by_visibility[:_SHEETS_SEARCHED]:
        numbers = 0
        try:
            grid = unwrap(book.load(position), decimal)
            numbers = int((grid.kinds == NUMBER).sum())
            tables.append(read(grid, position))
        except InputError as error:
            # A cover sheet's two dates may be in doubt, but are not worth a question.
            if error.field in ("dayfirst", "decimal") and numbers >= MIN_OBSERVATIONS:
                raise
            errors.append((book.names[position], error))
        if tables and _worth(tables[-1]) == (True, MIN_OBSERVATIONS):
            break
    best = max(tables, key=_worth, default=None)
    questions = [error for _, error in errors if error.field in ("dayfirst", "decimal")]
    if questions and not (best and _worth(best)[0]):
        raise questions[0]
    if best is None:
        raise _no_sheet(book, errors)
    return best


def read_series(source: Source, column: str | None = None, **options: Any) -> pd.Series:
    """Read one series from a file.

    Parameters
    ----------
    source : str, path, bytes or open file
        Any file that `read_table` reads. A `str` is always a path.
    column : str, optional
        The series' name, in any letter case. By default, the one most likely wanted.
    **options
        `sheet`, `header_row`, `dayfirst` and `decimal`, as in `read_table`.

    Returns
    -------
    pandas.Series
        Floats in time order, with NaN for missing values. The index holds the dates, or counts
        from 1 if the file has none.

    Warns
    -----
    UserWarning
        For each thing to check: stray text, codes for missing values, duplicate dates, gaps, and
        signs that the layout was misread.

    Examples
    --------
    >>> series = fracbreak.read_series(b"Quarter,GDP\\n2024Q2,101.5\\n2024Q1,100.9")
    >>> series.name, series.tolist(), str(series.index[0].date())
    ('GDP', [100.9, 101.5], '2024-01-01')
    """
    for name in options.keys() - _OPTIONS:
        raise InputError(
            f"{name} is not an option; use {listing(_OPTIONS, 'or')}. Separators, encodings and "
            "dates are found from the content.",
            name,
        )
    table = read_table(source, **options)
    notice = table.notice(column) if column is not None else None
    for text in filter(None, (notice, *table.describe(column).warnings)):
        warnings.warn(text, stacklevel=2)
    return table.select(column)


def sheet_names(source: Source) -> tuple[str, ...]:
    """List what `read_table`'s `sheet` may name in a file.

    Parameters
    ----------
    source : str, path, bytes or open file
        Any file that `read_table` reads. A `str` is always a path.

    Returns
    -------
    tuple of str
        The sheets of a workbook, the files of an archive or the objects of an R workspace. It is
        empty for a file that holds one table.

    Examples
    --------
    >>> import io, zipfile
    >>> file = io.BytesIO()
    >>> with zipfile.ZipFile(file, "w") as archive:
    ...     archive.writestr("prices.csv", "Year,Price\\n2023,1.5\\n2024,1.7")
    >>> fracbreak.sheet_names(file.getvalue())
    ('prices.csv',)
    """
    return open_book(source).names


def _position(book: Book, sheet: str | int | None) -> int:
    if sheet is None:
        return 0
    if not book.names:
        raise InputError("The file holds one table, and has no sheets. Choose no sheet.", "sheet")
    if isinstance(sheet, str) and sheet in book.names:
        return book.names.index(sheet)
    if isinstance(sheet, int | np.integer) and 0 <= sheet < len(book.names):
        return int(sheet)
    raise InputError(
        f"The file has no sheet {quoted(str(sheet))}. Choose among {_listed(book.names)}.", "sheet"
    )


def _listed(names: tuple[str, ...]) -> str:
    return some([quoted(name) for name in names[:_SHEETS_SEARCHED]], len(names))


def _worth(table: Table) -> tuple[bool, int]:
    """The first sheet with enough dated observations wins; a page of notes has neither."""
    series = table.select()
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
