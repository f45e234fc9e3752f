"""A series as it lies in the file, before it is put in time order and named."""

from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from analytics.core.arrays import Floats, Integers
from analytics.data.reading.cells.grid import Flags
from analytics.data.reading.dates.spellings import part_of_year
from analytics.data.reading.dates.stamps import Stamps, build_stamps, years_of
from analytics.data.reading.remarks import Remarks
from analytics.data.reading.vocabulary import MONTH, MONTHS_IN, QUARTER


@dataclass(frozen=True, eq=False)
class RawSeries:
    """Each value with its date and its cell. Undated values have no `stamps` and `period` 0."""

    label: tuple[str, ...]
    values: Floats
    stray: Flags
    rows: Integers
    columns: Integers
    stamps: Stamps | None = None
    period: int = 0
    rank: int = 0
    title: str = ""
    remarks: Remarks = field(default_factory=Remarks)

    def take(self, at: Integers | slice) -> "RawSeries":
        return replace(
            self,
            values=self.values[at],
            stray=self.stray[at],
            rows=self.rows[at],
            columns=self.columns[at],
            stamps=None if self.stamps is None else self.stamps[at],
        )


def calendar_columns(labels: list[str]) -> tuple[int, dict[int, int]] | None:
    """If the labels are a year's months or quarters: the period, and each position's part."""
    parts = {i: part for i, label in enumerate(labels) if (part := part_of_year(label))}
    for period in (MONTH, QUARTER):
        found = {i: part for i, (own, part) in parts.items() if own == period}
        if sorted(found.values()) == list(range(1, 12 // MONTHS_IN[period] + 1)):
            return period, found
    numbered = {i: int(label) for i, label in enumerate(labels) if label.isdecimal()}
    if sorted(numbered.values()) == list(range(1, 13)):
        return MONTH, numbered
    return None


def stack_calendar(
    tracks: list[RawSeries], period: int, parts: dict[int, int], name: str
) -> RawSeries:
    """One series from a year-by-month matrix, given as one annual track for each month."""
    order = list(parts.values())
    remarks = Remarks([f"The {len(order)} columns of each year were joined into one series."])
    later = np.zeros(len(order), np.int64)
    if order[0] != 1 and all((b - a) % len(order) == 1 for a, b in pairwise(order)):
        later[order.index(1) :] = 1
        remarks.warnings.append(
            "Each row runs across a new year; its year was taken to be that of its first column."
        )
    chosen = [tracks[i] for i in parts]
    for track in chosen:
        remarks.add(track.remarks.notes, track.remarks.warnings)
    first = chosen[0]
    assert first.stamps is not None
    stamps = build_stamps(years_of(first.stamps)[:, None] + later, order, period)
    by_time = np.argsort(np.array(order) + 12 * later)

    def joined(name: str) -> np.ndarray:
        return np.column_stack([getattr(track, name) for track in chosen])[:, by_time].ravel()

    return replace(
        first,
        label=(*first.label[:-1], name),
        values=joined("values"),
        stray=joined("stray"),
        rows=joined("rows"),
        columns=joined("columns"),
        stamps=stamps[:, by_time].ravel(),
        period=period,
        rank=-1,
        remarks=remarks,
    )
