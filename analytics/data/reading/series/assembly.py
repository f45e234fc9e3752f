"""From a layout to the finished table: names, the default series, and the notes."""

from collections import defaultdict

import numpy as np

from analytics.core.errors import InputError
from analytics.core.sample import MIN_OBSERVATIONS
from analytics.core.words import counted
from analytics.data.reading.cells.shapes import DATE, NUMBER
from analytics.data.reading.layouts.raw_series import Layout, RawSeries
from analytics.data.reading.remarks import NAMED, Remarks, quoted, some
from analytics.data.reading.series.coded_gaps import without_codes
from analytics.data.reading.series.doubts import (
    doubts_about_default,
    doubts_about_file,
    doubts_about_values,
)
from analytics.data.reading.series.names import current_names, former_names
from analytics.data.reading.series.time_order import Calendar, Entry, finish
from analytics.data.reading.table import Table

_SERIES_SEARCHED_FOR_GAPS = 20
_MOST_NOTES = 30


def assemble(layout: Layout, header_row: int | None) -> Table:
    found = without_codes(layout)
    raws = [raw for raw in found if np.count_nonzero(raw.values == raw.values)]
    offered = [raw for raw in raws if raw.offered]
    if not offered:
        raise _no_series(layout, header_row)
    former = former_names(raws, layout.grid.code_pages)
    names = current_names(offered, former)
    calendars: dict[bytes, Calendar] = {}
    finished = {
        raw: finish(raw, (names.get(raw) or former[raw]), layout.grid, calendars)
        for raw in raws
        if raw in names or raw in former
    }
    chosen = _default({raw: raw.rank for raw in offered}, finished)
    default, entries = names[chosen], {name: finished[raw] for raw, name in names.items()}
    former_default = (
        _default({raw: raw.former.rank for raw in former if raw.former}, finished)
        if former
        else None
    )
    refused = {name: entry.refusal for name, entry in entries.items() if entry.refusal}
    if default in refused:
        raise InputError(f"The series {quoted(default)} cannot be used. {refused[default]}", "data")
    usable = {name: entry for name, entry in entries.items() if name not in refused}
    shared = Remarks([*layout.grid.notes, *layout.remarks.notes], layout.remarks.warnings)
    shared.warnings += doubts_about_file(layout)
    finished[chosen].remarks.warnings += doubts_about_default(chosen, offered, layout)
    if empty := sum(raw.offered for raw in found) - len(offered):
        shared.notes.append(f"Left out for having no values: {counted(empty, 'series', 'series')}.")
    shared.warnings += [
        f"The series {quoted(name)} cannot be used. {refused[name]}"
        for name in list(refused)[:NAMED]
    ]
    aliases = {name: finished[raw] for raw, name in former.items() if name not in entries}
    return Table(
        default=default,
        notes=_all_notes(shared, usable, default),
        header_row=layout.header_row,
        dayfirst=layout.dayfirst,
        decimal=layout.numbers.decimal,
        _entries=entries,
        _remarks=shared,
        _aliases=aliases,
        _default_corrected=layout.redated or former_default not in (None, chosen),
    )


def _no_series(layout: Layout, header_row: int | None) -> InputError:
    if header_row is not None:
        below = f"below row {header_row:,}" if header_row else "in the file"
        return InputError(
            f"No column of numbers was found {below}. Choose another header row.", "header_row"
        )
    grid = layout.grid
    if not ((grid.kinds == NUMBER) | (grid.kinds == DATE)).any() and grid.height == 1:
        return InputError("The file has a header but no rows of data. Export it again.", "data")
    last = " ".join(filter(None, grid.cells[-1, :10]))
    return InputError(
        f"No column of numbers was found; {grid.row_name(grid.height - 1)}, the last, reads "
        f"{quoted(last, 60)}. Use a table with a column of numbers, and dates if you have them.",
        "data",
    )


def _default(ranks: dict[RawSeries, int], entries: dict[RawSeries, Entry]) -> RawSeries:
    """The best ranked of the sound series. Of equal ones, the first in the file."""
    ranked = sorted(ranks, key=lambda raw: (ranks[raw], -raw.period))
    sound = (raw for raw in ranked if not any(_flaws(raw, entries[raw])))
    return next(sound, None) or min(ranked, key=lambda raw: _flaws(raw, entries[raw]))


def _flaws(raw: RawSeries, entry: Entry) -> tuple[bool, ...]:
    values = raw.values[~np.isnan(raw.values)]
    constant = len(values) > 1 and values.min() == values.max()
    short = len(values) < min(MIN_OBSERVATIONS, len(raw.values) / 2) or len(raw.values) < 3
    return (constant, bool(entry.refusal), short)


def _all_notes(shared: Remarks, entries: dict[str, Entry], default: str) -> tuple[str, ...]:
    """Warnings first. A sentence that holds for only some of the series names them."""
    names = [default, *(name for name in entries if name != default)]
    warnings: dict[str, list[str]] = defaultdict(list)
    notes: dict[str, list[str]] = defaultdict(list)
    searched = names[:_SERIES_SEARCHED_FOR_GAPS]
    for i, name in enumerate(names):
        entry = entries[name]
        gaps = entry.gap_remarks() if i < len(searched) else Remarks()
        gaps.warnings += doubts_about_values(entry.series).warnings if i == 0 else []
        for text in dict.fromkeys(entry.remarks.warnings + gaps.warnings):
            warnings[text].append(name)
        for text in dict.fromkeys(entry.remarks.notes + (gaps.notes if i == 0 else [])):
            notes[text].append(name)

    def sentences(found: dict[str, list[str]]) -> list[str]:
        texts = [
            text
            if len(owners) == len(names)
            else f"{some([quoted(name) for name in owners[:NAMED]], len(owners))}: {text}"
            for text, owners in list(found.items())[:_MOST_NOTES]
        ]
        rest = len(found) - len(texts)
        return texts + [f"{rest:,} more notes concern single series."] * (rest > 0)

    everything = shared.warnings + sentences(warnings) + shared.notes + sentences(notes)
    return tuple(dict.fromkeys(everything))
