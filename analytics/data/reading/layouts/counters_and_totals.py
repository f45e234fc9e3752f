"""Telling series from the other numbers in a table: row numbers, constants and totals."""

from dataclasses import replace

import numpy as np

from analytics.core.arrays import Floats, Integers
from analytics.data.reading.cells.grid import Grid
from analytics.data.reading.dates.stamps import Stamps, years_of
from analytics.data.reading.layouts.headers import Header
from analytics.data.reading.layouts.raw_series import RawSeries
from analytics.data.reading.remarks import Remarks, capital, quoted
from analytics.data.reading.vocabulary import UNWANTED, names_counter, time_role


def without_counters(
    tracks: list[RawSeries], grid: Grid, header: Header, stamps: Stamps | None, remarks: Remarks
) -> list[RawSeries]:
    """Row numbers are not a series. Without dates, they still tell which end comes first."""
    kept: list[RawSeries] = []
    undated, backwards = stamps is None, False
    years = np.nan if stamps is None else years_of(stamps)
    for i, track in enumerate(tracks):
        column = int(track.columns[0])
        label = header.label(column)
        known = np.flatnonzero(~np.isnan(track.values))
        steps = np.diff(track.values[known])
        one_way = len(steps) > 1 and bool((steps > 0).all() or (steps < 0).all())
        by_one = len(steps) > 1 and max(np.mean(steps == 1), np.mean(steps == -1)) >= 0.8
        named = names_counter(label) and (bool(label) or (i == 0 and bool(header.parts)))
        counts = one_way and ((by_one and (named or not label)) or (named and undated))
        if counts and (kept or i + 1 < len(tracks)):
            remarks.notes.append(
                f"{capital(grid.column_name(column))} only numbers the observations, and is not "
                "offered as a series."
            )
            backwards |= undated and steps[0] < 0 and bool(time_role(label) or label == "t")
            continue
        if undated and by_one and named and not one_way and np.median(steps) > 0:
            row = track.rows[known[np.argmax(steps <= 0) + 1]]
            remarks.warnings.append(
                f"The count in {quoted(label) if label else grid.column_name(column)} starts again "
                f"in {grid.row_name(row)}, but with no dates all rows were read as one series."
            )
        repeats_date = bool((np.abs(track.values - years - 0.5) <= 0.5).all())
        unwanted = by_one or repeats_date or (named and not label)
        kept.append(replace(track, rank=UNWANTED) if unwanted else track)
    if backwards:
        remarks.notes.append("The newest row comes first; the order was reversed.")
        return [track.take(slice(None, None, -1)) for track in kept]
    return kept


def without_total(tracks: list[RawSeries], grid: Grid, remarks: Remarks) -> list[RawSeries]:
    """With no dates and no label, only its size gives away a last row of sums."""
    if not tracks or not all(_ends_in_its_sum(track.values) for track in tracks):
        return tracks
    row = capital(grid.row_name(tracks[0].rows[-1]))
    remarks.warnings.append(f"{row} is the sum of those before it, and was skipped as a total.")
    return [track.take(slice(-1)) for track in tracks]


def varying(tracks: list[RawSeries], pieces: list[Integers]) -> list[RawSeries]:
    """In a long table, a number that never changes within a series only describes it."""
    firsts = np.empty(sum(map(len, pieces)), np.int64)
    for at in pieces:
        firsts[at] = at[0]
    changing = [t for t in tracks if not np.array_equal(t.values, t.values[firsts], equal_nan=True)]
    return changing or tracks


def _ends_in_its_sum(values: Floats) -> bool:
    rest, last = np.nan_to_num(values[:-1]), values[-1]
    if len(rest) < 10 or not last or np.abs(rest).max() > 1e100:
        return False
    # Small whole numbers can add up to the last one by chance.
    telling = last != np.rint(last) or abs(last) > 3 * np.abs(rest).max()
    return bool(telling and abs(rest.sum() - last) <= 1e-9 * abs(last))
