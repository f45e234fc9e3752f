"""What a file was understood to hold."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from difflib import get_close_matches
from functools import cached_property

import pandas as pd

from analytics.core.errors import InputError
from analytics.core.words import counted, date_label
from analytics.data.reading.remarks import Remarks, quoted, some
from analytics.data.reading.series.doubts import doubts_about_values
from analytics.data.reading.series.time_order import Entry

_NAMES_OFFERED = 8
_MISREAD_NAME = re.compile(r"[-\d. /]+|Column \d+")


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


class SeriesByName(dict[str, pd.Series]):
    """Lists today's names, and also answers to those of earlier versions."""

    def __init__(self, entries: dict[str, Entry], aliases: dict[str, Entry]) -> None:
        super().__init__({name: e.series for name, e in entries.items() if not e.refusal})
        self._aliases = {name: entry for name, entry in aliases.items() if not entry.refusal}

    def __missing__(self, name: str) -> pd.Series:
        return self._aliases[name].series


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Table:
    """A file's series, and how the file was understood. `read_table` makes it.

    ``table[name]`` is ``table.select(name)``, and iterating gives the names.

    Attributes
    ----------
    series : dict of str to pandas.Series
        Every series by name: floats in time order, with NaN for missing values. A name that an
        earlier version gave is not listed, but still finds its series.
    default : str
        The name of the series most likely wanted.
    notes : tuple of str
        Sentences on the whole file, warnings first.
    sheets : tuple of str
        The sheets of a workbook, the files of an archive or the objects of an R workspace.
    sheet : str or None
        The one that was read.
    header_row : int
        The row with the column names, counted from 1; 0 if there is none.
    dayfirst : bool or None
        Whether the day comes before the month. None if the dates can be read in only one way.
    decimal : str
        The decimal mark.

    Examples
    --------
    >>> data = b"Year,Open,Close\\n2022,1.2,1.4\\n2023,1.4,1.9\\n2024,1.9,1.7"
    >>> table = fracbreak.read_table(data)
    >>> table
    Table of 2 series. Default: Close, annual, 2022 to 2024, 3 observations.
    >>> table["open"].tolist()
    [1.2, 1.4, 1.9]
    """

    default: str
    notes: tuple[str, ...]
    sheets: tuple[str, ...] = ()
    sheet: str | None = None
    header_row: int
    dayfirst: bool | None
    decimal: str
    _entries: dict[str, Entry]
    _remarks: Remarks = field(default_factory=Remarks)
    _aliases: dict[str, Entry] = field(default_factory=dict)
    _default_corrected: bool = False

    @cached_property
    def series(self) -> dict[str, pd.Series]:
        """Every series by name."""
        return SeriesByName(self._entries, self._aliases)

    def select(self, column: str | None = None) -> pd.Series:
        """One series.

        Parameters
        ----------
        column : str, optional
            Its name, or a part that only its name has, in any letter case. By default, `default`.

        Returns
        -------
        pandas.Series
            A copy, which may be changed freely.
        """
        return self._entry(column).series.copy()

    def describe(self, column: str | None = None) -> Description:
        """One series in words.

        Parameters
        ----------
        column : str, optional
            As in `select`.

        Returns
        -------
        Description
            Its `name`, `frequency`, `span`, `observations` and `missing`; `notes` on what was
            understood; and `warnings` on what to check.
        """
        entry = self._entry(column)
        series, index = entry.series, entry.series.index
        sources = (self._remarks, entry.remarks, doubts_about_values(series), entry.gap_remarks())
        ends = (series.first_valid_index(), series.last_valid_index())
        count = int(series.count())
        return Description(
            name=str(series.name),
            frequency=entry.calendar.frequency.name,
            span=" to ".join(date_label(end, index) for end in ends),
            observations=count,
            missing=len(series) - count,
            notes=tuple(dict.fromkeys(text for each in sources for text in each.notes)),
            warnings=tuple(dict.fromkeys(text for each in sources for text in each.warnings)),
        )

    def notice(self, column: str | None = None) -> str | None:
        """What has changed for a link or a program that an earlier version read this file for.

        Parameters
        ----------
        column : str, optional
            The name that was asked for, or None if the default was used.

        Returns
        -------
        str or None
            A sentence if the default was corrected or the name is an old one, and else None.
        """
        if column is None:
            if not self._default_corrected:
                return None
            return (
                f"The default series of this file is now {quoted(self.default)}. An earlier "
                "version misread the file, so an older link may have shown another series."
            )
        if (column := str(column)) in self._entries or not (entry := self._alias(column)):
            return None
        name = entry.name
        if name in self._entries:
            return f"The series {quoted(column)} is now called {quoted(name)}."
        return (
            f"{quoted(column)} is how an earlier version read a part of this file. The whole "
            f"series is {quoted(self.default)}."
        )

    def __getitem__(self, column: str) -> pd.Series:
        return self.select(column)

    def __iter__(self) -> Iterator[str]:
        return (name for name, entry in self._entries.items() if not entry.refusal)

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __repr__(self) -> str:
        default = self.describe()
        head = (
            f"Table of {counted(len(self), 'series', 'series')}. Default: {default.name}, "
            f"{default.frequency}, {default.span}, {counted(default.observations, 'observation')}."
        )
        return "\n".join([head, *(f"- {note}" for note in self.notes)])

    def _entry(self, column: str | None) -> Entry:
        name = self.default if column is None else str(column)
        if not (entry := self._entries.get(name) or self._alias(name)):
            name = self._only_match(name)
            entry = self._entries.get(name) or self._aliases[name]
        if entry.refusal:
            raise InputError(f"The series {quoted(name)} cannot be used. {entry.refusal}", "column")
        return entry

    def _alias(self, name: str) -> Entry | None:
        if name in self._aliases or not self._default_corrected:
            return self._aliases.get(name)
        # A misread file's names were its own numbers, or places that it no longer has.
        last = name.rpartition(" / ")[2]
        if last in self._entries and _MISREAD_NAME.fullmatch(name.removesuffix(last)):
            return self._entries[last]
        lost = len(self._entries) == 1 or self.default.endswith(" values")
        return self._entries[self.default] if lost and _MISREAD_NAME.fullmatch(name) else None

    def _only_match(self, wanted: str) -> str:
        """The one name that equals `wanted`, or has it as a part, whatever the case."""
        folded = wanted.strip().casefold()
        names = list(self._entries)
        matches: list[str] = []
        for known in (names, list(self._aliases)):
            matches = matches or [name for name in known if name.casefold() == folded]
        for known in (names, list(self._aliases)):
            matches = matches or [name for name in known if folded in name.casefold().split(" / ")]
        if len(matches) == 1:
            return matches[0]
        offered = matches or get_close_matches(wanted[:100], names[:2000], _NAMES_OFFERED)
        offered = offered if len(names) > _NAMES_OFFERED and offered else names
        listed = some([quoted(name, 80) for name in offered[:_NAMES_OFFERED]], len(offered))
        raise InputError(
            f"The file has no series called {quoted(wanted)}. Choose among {listed}.", "column"
        )
