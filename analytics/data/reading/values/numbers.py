"""From a column of cells to numbers, and which decimal mark they use."""

from copy import copy
from dataclasses import dataclass

import numpy as np

from analytics.core.arrays import Floats, Integers
from analytics.core.errors import InputError
from analytics.data.reading.cells.grid import MISSING, NUMBER, Column, Flags, Grid, Texts
from analytics.data.reading.remarks import quoted
from analytics.data.reading.values.spellings import NumberForm, number_form

MARK_NAMES = {".": "point", ",": "comma"}

_SENTINELS = (-99, -99.9, -99.99, -999, -999.9, -999.99, -9999, -9999.9, -99999, 999.9, 9999.9)


@dataclass(frozen=True, eq=False)
class Numbers:
    """`stray` cells hold something that is neither a number nor a mark for a missing one."""

    values: Floats
    stray: Flags
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


class NumberReader:
    """Reads each column under the decimal mark that it shows, or else the one its file shows."""

    def __init__(self, grid: Grid, decimal: str | None) -> None:
        self._grid = grid
        self._given = decimal
        codes = grid.codes[(grid.kinds == NUMBER) & ~grid.typed]
        counts = np.bincount(codes)
        self._shown = _mark_shown({grid.shapes[i]: n for i, n in enumerate(counts.tolist()) if n})
        self.decimal = decimal or self._shown or "."

    def over(self, grid: Grid) -> "NumberReader":
        """The same reader for the same cells, transposed or not."""
        reader = copy(self)
        reader._grid = grid
        return reader

    def glance(self, column: Column) -> Floats:
        """The values alone, asking no questions: for a column that may turn out to be dates."""
        groups = list(column.by_shape((column.kinds == NUMBER) & ~column.typed))
        own = _mark_shown({shape: len(at) for shape, at in groups})
        return _convert(column, groups, own or self.decimal)

    def read(self, column: Column, rows: Integers, position: int) -> Numbers:
        groups = list(column.by_shape((column.kinds == NUMBER) & ~column.typed))
        forms = [(form, at) for shape, at in groups if (form := number_form(shape))]
        own = _mark_shown({shape: len(at) for shape, at in groups})
        notes, warnings = [], []
        mark = self._given or own
        open_cells = [at for form, at in forms if form.marked and len(form.marks) == 2]
        if mark is None and open_cells:
            at = np.sort(np.concatenate(open_cells))
            mark, doubt = self._settle(column, groups, at, self._grid.place(rows[at[0]], position))
            warnings += doubt
            self.decimal = self._shown or mark
        mark = mark or self.decimal
        misfits = [at for form, at in forms if mark not in form.marks]
        if self._given and 2 * sum(map(len, misfits)) > sum(len(at) for _, at in forms):
            first = min(at[0] for at in misfits)
            raise InputError(
                f"{quoted(column.cells[first])} in {self._grid.place(rows[first], position)} is "
                f"not a number with a decimal {MARK_NAMES[mark]}. Choose the other decimal mark.",
                "decimal",
            )
        if mark == "," and any(form.marked for form, _ in forms):
            notes.append("Numbers were read with a decimal comma.")
        if any(form.percent for form, _ in forms):
            notes.append("Percentages keep their printed size: 2.5% is 2.5.")
        if any(form.power for form, _ in forms):
            notes.append("Numbers that end in K, M or B are thousands, millions or billions.")
        if any(form.flagged for form, _ in forms):
            notes.append("Flags after numbers, such as p for provisional, were ignored.")
        if "-" in column.cells[column.kinds == MISSING].tolist():
            notes.append("A dash was read as missing. Some offices print it for exactly zero.")
        values = _convert(column, groups, mark)
        stray = np.isnan(values) & (column.kinds > MISSING)
        if (code := _sentinel(values)) is not None:
            first = int(np.argmax(values == code))
            warnings.append(
                f"The value {code:g}, first in {self._grid.place(rows[first], position)}, lies far "
                "from all others and was read as a code for a missing value."
            )
            values[values == code] = np.nan
        return Numbers(values, stray, tuple(notes), tuple(warnings))

    def _settle(
        self, column: Column, groups: list[tuple[str, Integers]], at: Integers, place: str
    ) -> tuple[str, list[str]]:
        """The mark of a column in which every marked number looks like 1.234 or 1,234."""
        example: str = column.cells[at[0]]
        seen = "," if "," in example else "."
        other = "." if seen == "," else ","
        as_decimal = np.abs(_convert(column, groups, seen))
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
        if len(column.cells[column.typed]):  # text among a workbook's numbers
            typed = np.median(np.abs(column.cells[column.typed].astype(float)))
            return other if typed > 30 * np.nanmedian(as_decimal[at]) else seen, []
        raise InputError(
            f"In {quoted(example)} ({place}) the {MARK_NAMES[seen]} could mark decimals or "
            "thousands, and no other number tells which. Choose the decimal mark.",
            "decimal",
        )


def _mark_shown(counts: dict[str, int]) -> str | None:
    """The mark of most of the numbers that can be read in only one way."""
    votes = dict.fromkeys(MARK_NAMES, 0)
    for shape, count in counts.items():
        if (form := number_form(shape)) and len(form.marks) == 1:
            votes[form.marks] += count
    return max(votes, key=votes.__getitem__) if any(votes.values()) else None


def _convert(column: Column, groups: list[tuple[str, Integers]], mark: str) -> Floats:
    values = np.full(len(column), np.nan)
    typed = column.typed & (column.kinds == NUMBER)
    values[typed] = column.cells[typed].astype(float)
    for shape, at in groups:
        if (form := number_form(shape)) and mark in form.marks:
            values[at] = _convert_form(column.cells[at], form, mark)
    values[np.isinf(values)] = np.nan
    return values


def _convert_form(cells: Texts, form: NumberForm, mark: str) -> Floats:
    if form.plain and (mark == "." or not form.marked):
        return cells.astype(float)
    if form.exponent:
        text = "\n".join([f"{cell[form.digits]}e{cell[form.exponent]}" for cell in cells])
    else:
        text = "\n".join([f"{cell[form.digits]}e{form.power}" for cell in cells])
    for grouping in ".,'’ ".replace(mark, ""):
        text = text.replace(grouping, "")
    values = np.array(text.replace(",", ".").split("\n"), object).astype(float)
    return -values if form.negative else values


def _sentinel(values: Floats) -> float | None:
    """A code such as −999 that stands far outside every other value."""
    finite = values[~np.isnan(values)]
    if len(finite) < 10:
        return None
    for code in {float(finite.min()), float(finite.max())}.intersection(_SENTINELS):
        others = finite[finite != code] / code
        if len(others) >= 5 and others.max() < 0.75 and np.quantile(np.abs(others), 0.9) < 0.4:
            return float(code)
    return None
