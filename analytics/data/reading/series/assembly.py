"""From a layout to the finished table: names, the default series, and the notes."""

from collections import Counter, defaultdict
from collections.abc import Iterable

import numpy as np

from analytics.core.errors import InputError
from analytics.core.sample import MIN_OBSERVATIONS
from analytics.core.words import counted
from analytics.data.reading.cells.grid import DATE, NUMBER
from analytics.data.reading.layouts.detection import Layout
from analytics.data.reading.layouts.raw_series import RawSeries
from analytics.data.reading.remarks import NAMED, Remarks, quoted, some
from analytics.data.reading.series.time_order import Entry, finish
from analytics.data.reading.table import Table
from analytics.data.reading.vocabulary import PERIOD_NAMES

_SERIES_SEARCHED_FOR_GAPS = 20
_MOST_NOTES = 30


def assemble(layout: Layout, header_row: int | None) -> Table:
    tracks = [track for track in layout.tracks if not np.isnan(track.values).all()]
    if not tracks:
        raise _no_series(layout, header_row)
    entries = {
        name: finish(track, name, layout.grid)
        for name, track in zip(_names(tracks), tracks, strict=True)
    }
    demerits = {name: _demerit(entries[name], t) for name, t in zip(entries, tracks, strict=True)}
    default = min(demerits, key=demerits.__getitem__)
    refused = {name: entry.refusal for name, entry in entries.items() if entry.refusal}
    if default in refused:
        raise InputError(f"The series {quoted(default)} cannot be used. {refused[default]}", "data")
    usable = {name: entry for name, entry in entries.items() if name not in refused}
    shared = Remarks([*layout.grid.notes, *layout.remarks.notes], layout.remarks.warnings)
    if empty := len(layout.tracks) - len(tracks):
        shared.notes.append(f"Left out for having no values: {counted(empty, 'series', 'series')}.")
    shared.warnings += [
        f"The series {quoted(name)} cannot be used. {refused[name]}"
        for name in list(refused)[:NAMED]
    ]
    return Table(
        series={name: entry.series for name, entry in usable.items()},
        default=default,
        notes=_all_notes(shared, usable, default),
        header_row=layout.header_row,
        dayfirst=layout.dayfirst,
        decimal=layout.numbers.decimal,
        _entries=entries,
        _remarks=shared,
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


def _names(tracks: list[RawSeries]) -> list[str]:
    """A label's longest series keeps it. The others add their frequency, title or position."""
    labels = [" / ".join(track.label) for track in tracks]
    sizes: dict[str, Counter[int]] = defaultdict(Counter)
    for label, track in zip(labels, tracks, strict=True):
        sizes[label][track.period] += len(track.values)
    names = [
        label
        if track.period == sizes[label].most_common(1)[0][0]
        else f"{label} ({PERIOD_NAMES[track.period]})"
        for label, track in zip(labels, tracks, strict=True)
    ]
    titles = defaultdict(set)
    for name, track in zip(names, tracks, strict=True):
        titles[name].add(track.title)
    return _numbered(
        f"{track.title} / {name}" if track.title and len(titles[name]) > 1 else name
        for name, track in zip(names, tracks, strict=True)
    )


def _numbered(names: Iterable[str]) -> list[str]:
    taken: dict[str, None] = {}
    copies: Counter[str] = Counter()
    for name in names:
        unique = name
        while unique in taken:
            copies[name] += 1
            unique = f"{name} ({copies[name] + 1})"
        taken[unique] = None
    return list(taken)


def _demerit(entry: Entry, track: RawSeries) -> tuple[int, ...]:
    """Of equal series, the first in the file is the default."""
    values = track.values[~np.isnan(track.values)]
    constant = len(values) > 1 and values.min() == values.max()
    short = len(values) < min(MIN_OBSERVATIONS, len(track.values) / 2) or len(track.values) < 3
    return (constant, bool(entry.refusal), short, track.rank, -track.period)


def _all_notes(shared: Remarks, entries: dict[str, Entry], default: str) -> tuple[str, ...]:
    """Warnings first. A sentence that holds for only some of the series names them."""
    names = [default, *(name for name in entries if name != default)]
    warnings: dict[str, list[str]] = defaultdict(list)
    notes: dict[str, list[str]] = defaultdict(list)
    searched = names[:_SERIES_SEARCHED_FOR_GAPS]
    for i, name in enumerate(names):
        entry = entries[name]
        gaps = entry.gap_remarks() if i < len(searched) else Remarks()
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
