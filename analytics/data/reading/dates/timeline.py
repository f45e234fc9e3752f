"""Which columns of a grid hold the dates."""

from dataclasses import dataclass, replace

import numpy as np

from analytics.core.arrays import Floats, Integers
from analytics.data.reading.cells.grid import Grid, last_marked
from analytics.data.reading.cells.shapes import DATE, EMPTY, NUMBER, TEXT
from analytics.data.reading.dates.from_columns import add_count, add_days_of_year, are_days
from analytics.data.reading.dates.from_numbers import could_be_dates, numeric_dates
from analytics.data.reading.dates.from_text import text_dates, with_clock_column
from analytics.data.reading.dates.spellings import part_of_year
from analytics.data.reading.dates.stamps import (
    Dates,
    build_stamps,
    disorder,
    period_of_parts,
    years_of,
)
from analytics.data.reading.values.numbers import NumberReader
from analytics.data.reading.vocabulary import (
    DAY,
    MONTH,
    QUARTER,
    SEASON_NOTE,
    WEEK,
    YEAR,
    is_decoy,
    names_season,
    time_role,
)

_TOP_ROWS = 300
_SAMPLE = 2000
_EDGE_COLUMNS = 6
_MOST_CANDIDATES = 40


@dataclass(frozen=True, eq=False)
class Timeline:
    """`columns` are those that the dates were made from; `serves`, those that they date.

    `seasons` says that the months were written as rolling seasons, such as DJF; and
    `unnamed_days`, that no heading announced the column of days.
    """

    dates: Dates
    columns: tuple[int, ...]
    serves: range
    seasons: bool = False
    unnamed_days: bool = False


class TimelineFinder:
    def __init__(
        self, grid: Grid, numbers: NumberReader, dayfirst: bool | None, header: int | None
    ) -> None:
        self._grid, self._numbers, self._dayfirst, self._header = grid, numbers, dayfirst, header
        self._counts = {kind: (grid.kinds == kind).sum(axis=0) for kind in (NUMBER, DATE, TEXT)}
        self._rows_of_numbers = int((grid.kinds == NUMBER).any(axis=1).sum())
        self._headings = self._find_headings()
        self._roles = [next(filter(None, map(time_role, texts)), None) for texts in self._headings]

    def find(self) -> list[Timeline]:
        """One timeline, or one for each of several tables that stand side by side."""
        return [line for line in self._search() if line.dates.dated.any()]

    def _search(self) -> list[Timeline]:
        written = self._written_columns()
        variety = {column: self._variety(column) for column in written}
        trusted = [c for c in written if not any(map(is_decoy, self._headings[c][:1]))]
        if len(starts := self._side_by_side([c for c in trusted if variety[c] > 0.4])) > 1:
            return self._panels([self._from_text(column) for column in starts])
        best = max(
            trusted or written, key=lambda c: round(variety[c], 1) or variety[c], default=None
        )
        if best is not None and trusted and variety[best] > 0.9:
            return [self._from_text(best)]
        counted = [line for c in self._numeric_columns() if (line := self._from_numbers(c))]
        if counted:
            first = counted[0]
            if best is None or not trusted or _share_distinct(first.dates) > 1.2 * variety[best]:
                twins = [t for t in counted if self._is_twin(t.columns[0], first.columns[0])]
                return self._panels(sorted(twins, key=lambda line: line.columns[0]))
        if best is None or (self._grid.height > 5 and len(set(self._sample(best))) == 1):
            return []
        return [self._from_text(best)]

    def _find_headings(self) -> list[list[str]]:
        """The texts just above each column's first run of values, nearest first."""
        grid = self._grid
        if self._header is not None:
            return [[text] * self._header for text in grid.cells[0]]
        kinds = grid.kinds[:_TOP_ROWS]
        valued = (kinds == NUMBER) | (kinds == DATE)
        runs = valued & np.roll(valued, -1, axis=0)
        runs[-1] = False
        starts = np.where(runs.any(axis=0), runs.argmax(axis=0), valued.argmax(axis=0))
        above = (kinds == TEXT) & (np.arange(len(kinds))[:, None] < starts)
        above &= np.cumsum(above[::-1], axis=0, dtype=np.int16)[::-1] <= 3
        rows, columns = np.nonzero(above)
        headings: list[list[str]] = [[] for _ in range(grid.width)]
        for column, text in zip(columns.tolist(), grid.cells[rows, columns], strict=True):
            headings[column].insert(0, text)
        return headings

    def _written_columns(self) -> list[int]:
        dates, numbers, texts = (self._counts[kind] for kind in (DATE, NUMBER, TEXT))
        enough = (dates >= 2) & (dates >= 0.2 * numbers)
        enough &= (dates + numbers + texts >= 0.1 * self._rows_of_numbers) & (dates >= 0.05 * texts)
        lone = (dates == 1) & (self._rows_of_numbers == 1) & (numbers == 0)
        return [int(column) for column in np.flatnonzero(enough | lone)]

    def _sample(self, column: int) -> list[str]:
        rows = np.flatnonzero(self._grid.kinds[:, column] == DATE)
        return list(self._grid.cells[rows[:: max(1, len(rows) // _SAMPLE)], column])

    def _variety(self, column: int) -> float:
        sample = self._sample(column)
        return len(set(sample)) / len(sample)

    def _side_by_side(self, columns: list[int]) -> list[int]:
        """The date columns that each have numbers of their own to the right."""
        ends = [*columns[1:], self._grid.width]
        return [
            start
            for start, end in zip(columns, ends, strict=False)
            if (2 * self._counts[NUMBER][start + 1 : end] > self._counts[DATE][start]).any()
        ]

    def _panels(self, lines: list[Timeline]) -> list[Timeline]:
        starts = [0, *(min(line.columns) for line in lines[1:]), self._grid.width]
        return [replace(line, serves=range(*starts[i : i + 2])) for i, line in enumerate(lines)]

    def _is_twin(self, column: int, first: int) -> bool:
        same = self._headings[column][:1] == self._headings[first][:1]
        return column == first or (same and abs(column - first) > 1 and bool(self._headings[first]))

    def _numeric_columns(self) -> list[int]:
        """Those with a heading that names a date, then those near the left edge."""
        columns = [int(c) for c in np.flatnonzero(self._counts[NUMBER] >= 2)]
        if len(columns) < 2:  # the only numbers are the series, unless they are plainly not
            return [c for c in columns if self._roles[c] == "year"]
        named = [
            c for c in columns if self._roles[c] in ("year", "date", "month", "quarter", "day")
        ]
        rest = [c for c in columns[:_EDGE_COLUMNS] if self._roles[c] is None]
        return named[:_MOST_CANDIDATES] + list(filter(self._is_of_date_size, rest))

    def _is_of_date_size(self, column: int) -> bool:
        """A look at a sample, which spares converting long columns that cannot be dates."""
        sample = slice(None, None, max(1, self._grid.height // _SAMPLE))
        values = self._numbers.glance(self._grid.column(column, sample))
        values = values[~np.isnan(values)]
        return bool(len(values)) and could_be_dates(values)

    def _from_text(self, column: int) -> Timeline:
        grid = self._grid
        dates = text_dates(grid.column(column), self._dayfirst, grid.row_name)
        return self._refine(dates, column)

    def _from_numbers(self, column: int) -> Timeline | None:
        values, role = self._values(column), self._roles[column]
        if role is None and np.nanmin(values, initial=9999) >= 1500:
            # Too few years to step evenly are still known by the months beside them.
            known = np.unique(values[~np.isnan(values)])
            few = 0 < len(known) <= 2 and known[-1] < 2200 and set(np.diff(known)) <= {1}
            if self._named_parts(column) or (few and self._counted_parts(column)):
                role = "year"
        dates = numeric_dates(values, role)
        if dates is None:
            return None
        line = self._refine(dates, column)
        return line if 2 * line.dates.dated.sum() >= self._rows_of_numbers - 4 or role else None

    def _values(self, column: int) -> Floats:
        values = self._numbers.glance(self._grid.column(column)).copy()
        values[: self._header or 0] = np.nan
        return values

    def _refine(self, dates: Dates, column: int) -> Timeline:
        """Add the months, days and times that other columns hold."""
        used = [column]
        period = dates.usual_period
        if period == YEAR and (parts := self._named_parts(column) or self._counted_parts(column)):
            used.append(parts[0])
            dates = self._with_parts(dates, column, *parts)
            period = dates.usual_period
        elif period == YEAR and (days := self._days_of_year(dates, column + 1)):
            used.append(column + 1)
            dates, period = days, DAY
        for role, unit, needs in (("day", "D", MONTH), ("hour", "h", DAY), ("minute", "m", DAY)):
            at = self._column_of(role, used) if period == needs else None
            if at is None and period == needs == MONTH and len(used) == 2:
                at = self._unnamed_days(used[0], used[1])
            if at is not None and (finer := add_count(dates, self._values(at), unit)):
                dates, period = finer, DAY
                used.append(at)
        if period == DAY:
            for at in (column + 1, column + 2, column - 1):
                if self._holds_text(at) and (
                    timed := with_clock_column(dates, self._grid.column(at))
                ):
                    dates = timed
                    used.append(at)
                    break
        first = dates.dated.argmax()
        if seasons := any(names_season(self._grid.cells[first, c]) for c in used):
            dates.remarks.notes.append(SEASON_NOTE)
        unnamed_days = (
            len(used) > 2 and used[2] == 2 * used[1] - column and not self._roles[used[2]]
        )
        return Timeline(dates, tuple(used), range(self._grid.width), seasons, unnamed_days)

    def _days_of_year(self, years: Dates, column: int) -> Dates | None:
        last = column >= self._grid.width - 1  # The last column can only be the series.
        return None if last else add_days_of_year(years, self._values(column))

    def _unnamed_days(self, years: int, months: int) -> int | None:
        """The column after the months, if it makes each row a later day than the one before."""
        column = 2 * months - years
        if abs(months - years) != 1 or not 0 <= column < self._grid.width - 1:
            return None
        parts = self._grid.values[: 2 * _SAMPLE, [years, months, column]]
        headed, hourly = bool(self._headings[column]), self._column_of("hour", []) is not None
        return column if are_days(parts, headed, hourly) else None

    def _holds_text(self, column: int) -> bool:
        inside = 0 <= column < self._grid.width
        return inside and self._counts[TEXT][column] > self._counts[NUMBER][column]

    def _column_of(self, role: str, used: list[int]) -> int | None:
        found = (c for c, own in enumerate(self._roles) if own == role and c not in used)
        return next((c for c in found if self._counts[NUMBER][c] > self._counts[TEXT][c]), None)

    def _named_parts(self, years: int) -> tuple[int, Integers, Integers] | None:
        """A nearby column of "Jan", "Q1" or "M01": its position, periods and parts."""
        found = []
        for column in (years + 1, years - 1, years + 2, years - 2, years + 3):
            if not self._holds_text(column):
                continue
            codes, texts = self._grid.column(column).cells.distinct()
            known = [part_of_year(text) or (0, 0) for text in texts[:300]]
            if len(texts) > 300 or not np.any(known):
                continue
            periods, parts = np.array(known)[codes].T
            varied = len(np.unique(parts[periods > 0])) > 1
            if varied and (periods > 0).sum() >= 0.6 * min(self._rows_of_numbers, len(codes)) - 2:
                found.append((column, periods, parts))
        return max(found, key=lambda item: np.median(item[1][item[1] > 0]), default=None)

    def _counted_parts(self, years: int) -> tuple[int, Integers, Integers] | None:
        """A column that numbers the months or quarters, known by its heading or its cycle."""
        roles = {"month": MONTH, "week": WEEK, "quarter": QUARTER}
        named = [c for role in roles if (c := self._column_of(role, [years])) is not None]
        for column in [*named, years + 1, years - 1]:
            if not 0 <= column < self._grid.width or self._counts[NUMBER][column] < 2:
                continue
            values, year = self._values(column), self._values(years)
            whole = (values == np.rint(values)) & (values >= 1) & (values <= 53)
            if whole.sum() < 0.9 * np.count_nonzero(~np.isnan(values)) or whole.sum() < 2:
                continue
            parts = np.where(whole, values, 0).astype(np.int64)
            period = roles.get(self._roles[column] or "")
            if period is None:
                steps = np.diff(parts[whole])
                cycles = max(np.mean(steps == 1), np.mean(steps == -1)) >= 0.7
                days_follow = np.mean(steps == 0) > 0.9 and self._column_of("day", []) is not None
                days_follow |= self._unnamed_days(years, column) is not None
                if parts.max() > 13 or not (cycles or days_follow):
                    continue
                period = period_of_parts(parts[whole], year[np.abs(year) < 1e4].astype(np.int64))
            return column, np.where(whole, period, 0), parts
        return None

    def _with_parts(
        self, years: Dates, year_column: int, column: int, periods: Integers, parts: Integers
    ) -> Dates:
        """A year may be written once for all its months, above them or below."""
        own = years.dated
        may_inherit = own | (self._grid.kinds[:, year_column] == EMPTY)
        periods = np.where(own & (self._grid.kinds[:, column] == EMPTY), YEAR, periods)
        readings = []
        for source in (last_marked(own), len(own) - 1 - last_marked(own[::-1])[::-1]):
            known = may_inherit & (source >= 0) & (source < len(own))
            year = years_of(years.stamps[np.where(known, source, own.argmax())])
            readings.append(build_stamps(year, parts, np.where(known, periods, 0)))
        stamps = min(readings, key=lambda s: round(disorder(s[periods != YEAR]), 2))
        return replace(years, stamps=stamps, periods=periods)


def _share_distinct(dates: Dates) -> float:
    stamps = dates.stamps[dates.dated]
    sample = stamps[:: max(1, len(stamps) // _SAMPLE)]
    return len(np.unique(sample)) / max(len(sample), 1)
