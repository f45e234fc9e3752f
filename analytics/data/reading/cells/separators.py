"""From text to a grid: finding the separator, and cutting lines into cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from analytics.core.errors import InputError
from analytics.data.reading import limits
from analytics.data.reading.cells.batches import Batch, from_rows, line_batches, split_at
from analytics.data.reading.cells.decoding import decode, tidy
from analytics.data.reading.cells.fixed_records import record_splitter
from analytics.data.reading.cells.fixed_width import SpacedTable
from analytics.data.reading.cells.grid import Grid, Printout, build_grid
from analytics.data.reading.cells.shapes import DATE, NUMBER, cell_kind
from analytics.data.reading.dates.from_numbers import numeric_dates

SPACES, WIDE_SPACES, NO_SEPARATOR = " ", "  ", ""
# Commas and spaces also occur inside cells, so they must explain more to be believed.
_TRUST = {"\t": 2.0, ";": 2.0, "|": 2.0, ",": 1.1, WIDE_SPACES: 1.05, SPACES: 1.0}
_SAMPLE_LINES, _SAMPLE_WIDTH = 40, 600
_LINES_SPREAD, _LINES_KEPT = 200, 500
_MARKUP = re.compile(r"<(?:!doctype|html|\?xml|table|head|body|meta|div|svg)\b", re.IGNORECASE)


def text_grid(data: bytes, decimal: str | None) -> Grid:
    text, code_pages = decode(data)
    grid = split_text(text, decimal)
    if code_pages is None:
        return grid
    note = f"The file is not UTF-8, and its letters were read in the code page {code_pages[0]}."
    return replace(grid, notes=(note, *grid.notes), code_pages=code_pages)


def split_text(text: str, decimal: str | None) -> Grid:
    text = text.replace("\0", "")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    text = text.rstrip()
    limits.check_rows(text.count("\n") + 1)
    text = tidy(text)
    _refuse_other_content(text)
    sample = _sample(text)
    if cut := record_splitter(sample):
        grid = build_grid(_by_line(lines, cut) for lines in line_batches(text))
        return replace(grid, widths=None, recut=True)
    separator = _choose_separator(sample, decimal)
    one_line = len(sample) == 1 and bool(separator)
    _refuse_wide(text, separator, limits.MAX_ROWS if one_line else limits.MAX_COLUMNS)
    spaced = separator in (SPACES, WIDE_SPACES)
    if one_line:
        split = partial(_split_line, separator=separator)
        batch = _by_line(text, split) if spaced else _delimited(text, separator)
        column = replace(batch, widths=np.ones(len(batch.starts), np.int64))
        return replace(build_grid([column]), separator=NO_SEPARATOR)
    if spaced:
        return _spaced_grid(text, separator)
    batches = line_batches(text, quoted=bool(separator) and '"' in text)
    grid = build_grid(_delimited(lines, separator) for lines in batches)
    return replace(grid, separator=separator)


def unwrap(grid: Grid, decimal: str | None) -> Grid:
    """Split again a CSV that a spreadsheet opened into one column and then saved."""
    if grid.width != 1 or grid.height < 3 or np.mean(grid.kinds >= DATE) < 0.8:
        return grid
    text = "\n".join(grid.cells[:, 0].tolist())
    if not _choose_separator(_sample(text), decimal):
        return grid
    return replace(split_text(text, decimal), notes=grid.notes, code_pages=grid.code_pages)


def _refuse_other_content(text: str) -> None:
    head = text[:2000].lstrip()
    if not text.strip(' \t\n,;|"'):
        raise InputError("The file is empty. Choose a file that holds a table.", "data")
    if _MARKUP.match(head):
        raise InputError(
            "The file is a web page or XML, whatever its name says. Download the data as CSV, or "
            "open the file in a spreadsheet and save it as CSV or xlsx.",
            "data",
        )


def _refuse_wide(text: str, separator: str, most: int) -> None:
    """Count before splitting, so that a huge file is refused at once."""
    if not separator:
        return
    spaced = separator in (SPACES, WIDE_SPACES)
    # A line with that many cells is long enough to span one of these points.
    end = 0
    for point in range(0, len(text), most):
        if point >= end:
            end = text.find("\n", point) % (len(text) + 1)
            line = text[text.rfind("\n", 0, point) + 1 : end]
            count = len(line.split(None, most)) if spaced else line.count(separator)
            limits.check_count_of("cells in one row", count, most)


def _sample(text: str) -> list[str]:
    """The first lines, then lines from the middle and the end, where the data is sure to be."""
    lines = _lines_from(text, 0, 5 * _SAMPLE_LINES + 2)
    if len(lines) > 5 * _SAMPLE_LINES + 1:
        del lines[_SAMPLE_LINES:]
        rest = sum(map(len, lines)) + len(lines)
        lines += _lines_from(text, (rest + len(text)) // 2, _SAMPLE_LINES)[1:]
        start = len(text)
        for _ in range(_SAMPLE_LINES):
            start = text.rfind("\n", 0, start)
        lines += text[start + 1 :].split("\n")
    return [line[:_SAMPLE_WIDTH] for line in lines if line.strip()] or ["", ""]


def _lines_from(text: str, start: int, count: int) -> list[str]:
    lines: list[str] = []
    while len(lines) < count and start <= len(text):
        end = text.find("\n", start) % (len(text) + 1)
        lines.append(text[start:end])
        start = end + 1
    return lines


def _choose_separator(lines: list[str], decimal: str | None) -> str:
    """The separator under which most of the digits fall in whole numbers and dates."""
    scores = {
        separator: trust * _digits_explained(lines, separator)
        for separator, trust in _TRUST.items()
        if any(separator in line for line in lines) or separator == SPACES
    }
    best = max(scores, key=scores.__getitem__)
    whole = [line for line in lines if cell_kind(line.strip('" ')) == NUMBER]
    if not scores[best]:
        return NO_SEPARATOR
    if sum(map(_digits, whole)) >= 0.9 * scores[best] / _TRUST[best]:
        return NO_SEPARATOR if _is_one_column(lines, whole, best, decimal) else best
    return best


def _digits(text: str) -> int:
    return sum(map(text.count, "0123456789"))


def _digits_explained(lines: list[str], separator: str) -> int:
    by_width: Counter[int] = Counter()
    for line in lines:
        cells = _split_line(line, separator)
        if len(cells) > 1:
            known = "".join(cell for cell in cells if cell_kind(cell) in (NUMBER, DATE))
            by_width[len(cells)] += _digits(known)
    # Rows of the usual width count twice: the true separator gives a regular table.
    return (by_width.total() + max(by_width.values(), default=0)) // 2


def _is_one_column(lines: list[str], whole: list[str], separator: str, decimal: str | None) -> bool:
    """Whether lines such as "1,5" or "1 234" are one number each, and not two."""
    if any(len(_split_line(line, separator)) == 1 for line in whole[1:-1]):
        return True
    if decimal != "," and _has_a_time_column(whole[: _SAMPLE_LINES // 2], separator):
        return False
    if first := lines.index(whole[0]):
        return not re.search(r",(?! )" if separator == "," else r"\S\s+\S", lines[first - 1])
    if separator == "," and decimal == ".":
        return all(re.fullmatch(r"\D*\d{1,3}(,\d{3})+(\.\d*)?\D*", line) for line in whole)
    return separator in (",", SPACES)


def _has_a_time_column(lines: list[str], separator: str) -> bool:
    """Whether the first or last cells count the rows, or are dates such as 20240131."""
    for side in (0, -1):
        cells = [_split_line(line, separator)[side] for line in lines]
        if len(cells) > 2 and all(cell.isascii() and cell.isdigit() for cell in cells):
            numbers = np.array(cells, float)
            if set(np.diff(numbers)) in ({1}, {-1}) or numeric_dates(numbers, None):
                return True
    return False


def _spaced_grid(text: str, separator: str) -> Grid:
    sample = top = _lines_from(text, 0, _LINES_KEPT)
    if len(top) == _LINES_KEPT:
        points = range(0, len(text), len(text) // _LINES_SPREAD)
        sample = [_lines_from(text, point, 2)[-1] for point in points]
    table = SpacedTable(sample, partial(_split_line, separator=separator))
    grid = build_grid(map(table.batch, line_batches(text)))
    printout = Printout(top, table.columns)
    return replace(grid, separator=separator, printout=printout, recut=table.recut)


def _delimited(lines: str, separator: str) -> Batch:
    # With no separator, a quote that spans lines is more likely a slip than a cell.
    if (separator or '"' not in lines) and (batch := split_at(lines, separator)):
        return batch
    if separator:
        file = io.StringIO(lines + "\n")
        with suppress(csv.Error):
            rows = csv.reader(file, delimiter=separator, skipinitialspace=True, strict=True)
            return from_rows(list(rows))
    # An unclosed quote would swallow the rows after it, so confine each quote to its line.
    return _by_line(lines, partial(_split_line, separator=separator))


def _by_line(lines: str, split: Callable[[str], list[str]]) -> Batch:
    return from_rows([split(line) for line in lines.split("\n")])


def _split_line(line: str, separator: str) -> list[str]:
    if not separator:
        line = line.strip()
        return [line[1:-1].replace('""', '"') if line[:1] == '"' == line[-1:] else line]
    if separator == WIDE_SPACES:
        return [cell.strip('"') for cell in re.split(r"\s{2,}|\t", line.strip())]
    if '"' not in line or len(line) > csv.field_size_limit():
        return line.split(None if separator == SPACES else separator)
    if separator == SPACES:
        line = line.strip().replace("\t", " ")
    if line.count('"') % 2:
        return _split_line(line.replace('"', ""), separator)
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
