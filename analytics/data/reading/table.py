"""What a file was understood to hold."""

from dataclasses import dataclass, field
from difflib import get_close_matches

import pandas as pd

from analytics.core.errors import InputError
from analytics.core.words import counted, date_label
from analytics.data.frequency import frequency_name
from analytics.data.reading.remarks import Remarks, quoted, some
from analytics.data.reading.series.time_order import Entry

_NAMES_OFFERED = 8


@dataclass(frozen=True)
class Description:
    """One series in words. `notes` say what was understood; `warnings`, what to check."""

    name: str
    frequency: str
    span: str
    observations: int
    missing: int
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Table:
    """A file's series by name, in time order and with missing values as NaN.

    `default` names the one most likely wanted. `notes` are plain sentences on the whole file,
    warnings first. `sheet`, `header_row`, `dayfirst` and `decimal` are the options as they were
    understood; `dayfirst` is None when the dates can be read in only one way.
    """

    series: dict[str, pd.Series]
    default: str
    notes: tuple[str, ...]
    sheets: tuple[str, ...] = ()
    sheet: str | None = None
    header_row: int
    dayfirst: bool | None
    decimal: str
    _entries: dict[str, Entry]
    _remarks: Remarks = field(default_factory=Remarks)

    def select(self, column: str | None = None) -> pd.Series:
        """A series by its name, in any letter case; or the default."""
        return self._entry(column).series.copy()

    def describe(self, column: str | None = None) -> Description:
        entry = self._entry(column)
        series, index = entry.series, entry.series.index
        sources = (self._remarks, entry.remarks, entry.gap_remarks())
        ends = (series.first_valid_index(), series.last_valid_index())
        count = int(series.count())
        return Description(
            name=str(series.name),
            frequency=frequency_name(index),
            span=" to ".join(date_label(end, index) for end in ends),
            observations=count,
            missing=len(series) - count,
            notes=tuple(dict.fromkeys(text for each in sources for text in each.notes)),
            warnings=tuple(dict.fromkeys(text for each in sources for text in each.warnings)),
        )

    def __repr__(self) -> str:
        default = self.describe()
        head = (
            f"Table of {counted(len(self.series), 'series', 'series')}. Default: {default.name}, "
            f"{default.frequency}, {default.span}, {counted(default.observations, 'observation')}."
        )
        return "\n".join([head, *(f"- {note}" for note in self.notes)])

    def _entry(self, column: str | None) -> Entry:
        name = self.default if column is None else str(column)
        if name not in self._entries:
            name = self._only_match(name)
        entry = self._entries[name]
        if entry.refusal:
            raise InputError(f"The series {quoted(name)} cannot be used. {entry.refusal}", "column")
        return entry

    def _only_match(self, wanted: str) -> str:
        """The one name that equals `wanted`, or has it as a part, whatever the case."""
        folded = wanted.strip().casefold()
        names = list(self._entries)
        matches = [name for name in names if name.casefold() == folded]
        matches = matches or [name for name in names if folded in name.casefold().split(" / ")]
        if len(matches) == 1:
            return matches[0]
        offered = matches or get_close_matches(wanted[:100], names[:2000], _NAMES_OFFERED)
        offered = offered if len(names) > _NAMES_OFFERED and offered else names
        listed = some([quoted(name, 80) for name in offered[:_NAMES_OFFERED]], len(offered))
        raise InputError(
            f"The file has no series called {quoted(wanted)}. Choose among {listed}.", "column"
        )
