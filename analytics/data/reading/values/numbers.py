"""From a column of cells to numbers, and which decimal mark they use."""

from copy import copy
from dataclasses import dataclass

import numpy as np

from analytics.core.arrays import Floats, Integers
from analytics.core.errors import InputError
from analytics.data.reading.cells.grid import Cells, Column, Flags, Grid
from analytics.data.reading.cells.shapes import MISSING, NUMBER, shape_kind
from analytics.data.reading.remarks import Remarks, quoted
from analytics.data.reading.values.conversion import convert
from analytics.data.reading.values.spellings import NumberForm, number_form

MARK_NAMES = {".": "point", ",": "comma"}

_CELLS_AT_ONCE = 2**20

# The spellings of numbers among some cells, by the code of their shape, with their counts.
Forms = dict[int, tuple[NumberForm, int]]


@dataclass(frozen=True, eq=False)
class Numbers:
    """`stray` cells hold something that is neither a number nor a mark for a missing one."""

    values: Floats
    stray: Flags
    remarks: Remarks


class NumberReader:
    """Reads each column under the decimal mark that it shows, or else the one its file shows."""

    def __init__(self, grid: Grid, decimal: str | None) -> None:
        self._grid = grid
        self._given = decimal
        self._shown = _mark_shown(_forms(grid))
        self._dash = grid.shapes.index("-") if "-" in grid.shapes else None
        self.decimal = decimal or self._shown or "."

    def over(self, grid: Grid) -> "NumberReader":
        """The same reader for the same cells, transposed or not."""
        reader = copy(self)
        reader._grid = grid
        return reader

    def glance(self, column: Column) -> Floats:
        """The values alone, asking no questions: for a column that may turn out to be dates."""
        forms = _forms(column)
        return _convert(column, forms, _mark_shown(forms) or self.decimal)

    def read(self, column: Column, rows: Integers, position: int) -> Numbers:
        forms, remarks = _forms(column), Remarks()
        mark = self._given or _mark_shown(forms)
        if mark is None and (unsure := [code for code in forms if forms[code][0].marked]):
            at = np.flatnonzero(_written_as(column, unsure))
            mark, doubt = self._settle(column, forms, at, self._grid.place(rows[at[0]], position))
            remarks.warnings += doubt
            self.decimal = self._shown or mark
        mark = mark or self.decimal
        misfits = {code: count for code, (form, count) in forms.items() if mark not in form.marks}
        if self._given and 2 * sum(misfits.values()) > sum(count for _, count in forms.values()):
            first = _written_as(column, list(misfits)).argmax()
            raise InputError(
                f"{quoted(column.cells[first])} in {self._grid.place(rows[first], position)} is "
                f"not a number with a decimal {MARK_NAMES[mark]}. Choose the other decimal mark.",
                "decimal",
            )
        remarks.notes += _spelling_notes([form for form, _ in forms.values()], mark)
        if self._dash and (column.codes == self._dash).any():
            remarks.notes.append(
                "A dash was read as missing. Some offices print it for exactly zero."
            )
        values = _convert(column, forms, mark)
        return Numbers(values, np.isnan(values) & (column.kinds > MISSING), remarks)

    def _settle(
        self, column: Column, forms: Forms, at: Integers, place: str
    ) -> tuple[str, list[str]]:
        """The mark of a column in which every marked number looks like 1.234 or 1,234."""
        example: str = column.cells[at[0]]
        seen = "," if "," in example else "."
        other = "." if seen == "," else ","
        as_decimal = np.abs(_convert(column, forms, seen))
        if (as_decimal[at] < 1).any():  # no thousands start with a zero
            return seen, []
        unmarked = np.delete(as_decimal, at)
        unmarked = unmarked[unmarked > 0]
        separator = self._grid.separator
        if self._shown:
            return self._shown, []
        if separator == ",":
            said = f"{quoted(example)} in {place} was read with a comma between thousands."
            return ".", [f"{said} If it is a decimal comma, choose that."] if seen == "," else []
        # 987 beside 1.002 is a series that crosses a thousand.
        crosses = len(unmarked) > 0 and np.median(unmarked) > 30 * np.nanmin(as_decimal[at])
        continental = separator == ";" and "99.99.9999" in self._grid.shapes
        if not crosses and separator == ";" and not (continental and seen == "."):
            return seen, [
                f"{quoted(example)} in {place} was read with a decimal {MARK_NAMES[seen]}. If it "
                f"marks thousands, choose the decimal {MARK_NAMES[other]}."
            ]
        if not crosses and seen == "." and not continental:
            return seen, []
        if column.typed.any():  # text among a workbook's numbers
            typed = np.nanmedian(np.abs(column.values[column.typed]))
            return other if typed > 30 * np.nanmedian(as_decimal[at]) else seen, []
        raise InputError(
            f"In {quoted(example)} ({place}) the {MARK_NAMES[seen]} could mark decimals or "
            "thousands, and no other number tells which. Choose the decimal mark.",
            "decimal",
        )


def _forms(cells: Cells) -> Forms:
    """Of the numbers that are written as text."""
    codes = cells.codes.ravel("K")
    if cells.typed.strides[0] and cells.typed.any():
        codes = cells.codes[~cells.typed]
    counts = np.bincount(codes[:_CELLS_AT_ONCE])
    for start in range(_CELLS_AT_ONCE, len(codes), _CELLS_AT_ONCE):  # bincount copies its input
        more = np.bincount(codes[start : start + _CELLS_AT_ONCE], minlength=len(counts))
        more[: len(counts)] += counts
        counts = more
    return {
        code: (form, counts[code])
        for code in counts.nonzero()[0].tolist()
        if shape_kind(cells.shapes[code]) == NUMBER and (form := number_form(cells.shapes[code]))
    }


def _written_as(column: Column, codes: list[int]) -> Flags:
    chosen = np.zeros(len(column.shapes), bool)
    chosen[codes] = True
    return chosen[column.codes] & ~column.typed


def _mark_shown(forms: Forms) -> str | None:
    """The mark of most of the numbers that can be read in only one way."""
    votes = dict.fromkeys(MARK_NAMES, 0)
    for form, count in forms.values():
        if len(form.marks) == 1:
            votes[form.marks] += count
    return max(votes, key=votes.__getitem__) if any(votes.values()) else None


def _spelling_notes(forms: list[NumberForm], mark: str) -> list[str]:
    notes = []
    if mark == "," and any(form.marked for form in forms):
        notes.append("Numbers were read with a decimal comma.")
    if any(form.percent for form in forms):
        notes.append("Percentages keep their printed size: 2.5% is 2.5.")
    if any(form.power for form in forms):
        notes.append("Numbers that end in K, M or B are thousands, millions or billions.")
    if any(form.flagged for form in forms):
        notes.append("Flags after numbers, such as p for provisional, were ignored.")
    return notes


def _convert(column: Column, forms: Forms, mark: str) -> Floats:
    """The grid's own values, which must not be changed, unless this mark reads some otherwise."""
    otherwise = [code for code, (form, _) in forms.items() if form.marked and form.marks[0] != mark]
    if not otherwise:
        return column.values
    values = column.values.copy()
    for shape, at in column.by_shape(_written_as(column, otherwise)):
        fits = mark in forms[column.codes[at[0]]][0].marks
        values[at] = convert(column.cells.as_bytes(at), shape, mark) if fits else np.nan
    return values
