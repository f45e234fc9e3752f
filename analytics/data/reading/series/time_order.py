"""Putting a series in time order, and saying what is wrong with it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from analytics.core.arrays import Floats, Integers
from analytics.core.words import counted, date_label
from analytics.data.frequency import Frequency, Holes, find_frequency, find_holes
from analytics.data.reading.cells.grid import Grid
from analytics.data.reading.layouts.raw_series import RawSeries
from analytics.data.reading.remarks import NAMED, Remarks, capital, quoted, some

# More repeats than this share are several series mixed together, not slips.
_REPEATS_TOLERATED = 0.05
_CALENDARS_KEPT = 4


@dataclass(frozen=True, eq=False)
class Calendar:
    """An index that many series may share, so that its spacing is worked out once."""

    index: pd.Index

    @cached_property
    def frequency(self) -> Frequency:
        return find_frequency(self.index)

    @cached_property
    def holes(self) -> Holes:
        return find_holes(self.index, self.frequency)


@dataclass(frozen=True, eq=False)
class Entry:
    """A finished series, with the row (or column) of each value, counted from `first_line`."""

    name: str
    values: Floats
    calendar: Calendar
    lines: Integers
    first_line: int
    line_word: str
    remarks: Remarks
    refusal: str | None = None

    @cached_property
    def series(self) -> pd.Series:
        """Made on first use: of a file's thousands, usually one is wanted."""
        return pd.Series(self.values, self.calendar.index.view(), name=self.name, copy=False)

    def gap_remarks(self) -> Remarks:
        """Holes and missing values, which are normal in daily data but not in monthly data."""
        frequency, remarks = self.calendar.frequency, Remarks()
        if holes := self.calendar.holes:
            named = [
                f"{counted(int(lost), frequency.period)} between {self._date(at - 1)} and "
                f"{self._date(at)}"
                for at, lost in zip(holes.positions[:NAMED], holes.missing, strict=False)
            ]
            remarks.warnings.append(
                f"The dates have {counted(len(holes), 'gap')}: {some(named, len(holes))}."
            )
        absent = self.series.isna().to_numpy()
        present = np.flatnonzero(~absent)
        inner = present[0] + np.flatnonzero(absent[present[0] : present[-1]])
        if len(inner):
            named = [self._date(at) for at in inner[:NAMED]]
            count = counted(len(inner), "missing value")
            text = f"{count} within the series: {some(named, len(inner))}."
            if frequency.holiday:
                remarks.notes.append(f"{text} Holidays are normal in daily data.")
            else:
                remarks.warnings.append(text)
        if outer := int(absent.sum()) - len(inner):
            remarks.notes.append(
                f"{counted(outer, 'missing value')} before the first value or after the last."
            )
        return remarks

    def _date(self, at: int) -> str:
        index = self.series.index
        label = date_label(index[at], index)
        prefix = "" if isinstance(index, pd.DatetimeIndex) else "observation "
        return f"{prefix}{label} ({self.line_word} {self.lines[at] + self.first_line})"


def finish(raw: RawSeries, name: str, grid: Grid, calendars: dict[bytes, Calendar]) -> Entry:
    """`calendars` keeps the first few runs of dates that were put in order."""
    remarks = Remarks(list(raw.remarks.notes), list(raw.remarks.warnings))
    if len(stray := raw.stray.nonzero()[0]):
        cells = [(raw.rows[at], raw.columns[at]) for at in stray[:NAMED]]
        named = [f"{quoted(grid.cells[cell])} in {grid.place(*cell)}" for cell in cells]
        remarks.warnings.append(f"Not a number, so read as missing: {some(named, len(stray))}.")
    refusal = None
    if raw.stamps is None:
        calendar = Calendar(pd.RangeIndex(1, len(raw.values) + 1))
    elif (known := calendars.get(raw.stamps.tobytes())) is not None:
        calendar = known
    else:
        times = raw.stamps.view(np.int64)
        if not (times[1:] > times[:-1]).all():
            raw, refusal = _merge_repeats(_sort(raw, grid, remarks), grid, remarks)
        key = np.asarray(raw.stamps).tobytes()
        calendar = calendars.get(key) or Calendar(pd.DatetimeIndex(raw.stamps, copy=False))
        if not refusal and len(calendars) < _CALENDARS_KEPT:
            calendars[key] = calendar
    place = (raw.rows, grid.row_number(0), grid.row_word)
    return Entry(name, raw.values, calendar, *place, remarks, refusal)


def _sort(raw: RawSeries, grid: Grid, remarks: Remarks) -> RawSeries:
    times = np.asarray(raw.stamps).astype(np.int64)
    steps = np.diff(times)
    forward, back = np.flatnonzero(steps > 0), np.flatnonzero(steps < 0)
    if not len(back):
        return raw
    in_one_row = np.diff(raw.rows) == 0
    forward = forward[~in_one_row[forward]]
    if not len(forward):
        remarks.notes.append(f"The newest {grid.row_word} comes first; the order was reversed.")
    else:
        row = raw.rows[min(forward, back, key=len)[0] + 1]
        remarks.warnings.append(
            f"The dates are out of order, first in {grid.row_name(row)}, and were sorted."
        )
    return raw.take(np.argsort(times, kind="stable"))


def _merge_repeats(raw: RawSeries, grid: Grid, remarks: Remarks) -> tuple[RawSeries, str | None]:
    """Keep a repeated date once. If its values differ, neither is guessed to be the right one."""
    stamps = np.asarray(raw.stamps)
    starts = np.flatnonzero(np.append(True, stamps[1:] != stamps[:-1]))
    if len(starts) == len(stamps):
        return raw, None
    low, high = np.fmin.reduceat(raw.values, starts), np.fmax.reduceat(raw.values, starts)
    ends = np.append(starts[1:], len(stamps))
    differ = low < high
    merged = raw.take(starts)
    merged.values[:] = np.where(differ, np.nan, low)
    index = pd.DatetimeIndex(stamps[starts])

    def named(dates: Integers) -> str:
        texts = []
        for at in dates[:NAMED]:
            rows = raw.rows[starts[at] : ends[at]]
            numbers = some([str(grid.row_number(row)) for row in rows[:NAMED]], len(rows))
            day = np.datetime_as_string(stamps[starts[at]], "D")
            label = date_label(index[at], index)
            shown = label if ":" in label or label.isdigit() else day
            texts.append(f"{shown} in {grid.row_word}s {numbers}")
        return "; ".join(texts) + (f"; and {len(dates) - NAMED:,} more" * (len(dates) > NAMED))

    if len(same := np.flatnonzero((ends - starts > 1) & ~differ)):
        count = capital(counted(len(same), "duplicate date"))
        remarks.warnings.append(f"{count} with one value, kept once: {named(same)}.")
    if not len(clashes := np.flatnonzero(differ)):
        return merged, None
    text = f"{counted(len(clashes), 'duplicate date')} with different values"
    if len(clashes) > max(NAMED, _REPEATS_TOLERATED * len(starts)) or np.isnan(merged.values).all():
        return raw, (
            f"It has {text} ({named(clashes)}). Keep one value for each date, or add a column "
            "that names the series of each row."
        )
    remarks.warnings.append(f"{text}, read as missing: {named(clashes)}. Keep one row for each.")
    return merged, None
