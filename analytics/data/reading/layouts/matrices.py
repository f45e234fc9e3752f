"""One series in a matrix: a year's months in each row, a month's days, or a day's hours."""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np

from analytics.core.arrays import Floats
from analytics.data.reading.cells.grid import Flags
from analytics.data.reading.dates.spellings import part_of_year
from analytics.data.reading.dates.stamps import Stamps, build_stamps, years_of
from analytics.data.reading.layouts.headers import Header
from analytics.data.reading.layouts.raw_series import JOINED, Former, RawSeries, join_columns
from analytics.data.reading.vocabulary import (
    DAY,
    MONTH,
    MONTH_PAIRS,
    MONTHS_IN,
    QUARTER,
    SEASON_NOTE,
    SEASONS,
    YEAR,
    plain,
)

# Each joined column's position, with the number of its month, quarter, day or hour.
Parts = dict[int, int]

_NUMBERED = re.compile(r"(\D{0,12})(\d\d?)(\D{0,3}|:00(?::00)?)")
_HOUR_WORDS = {"h", "he", "hr", "hour", "hora", "heure", "stunde", "時", "时", "시"}


def join_matrix(columns: list[RawSeries], header: Header, recut: bool) -> list[RawSeries]:
    """The columns as they are, or the series that they make together and then the others.

    `recut` says that the first release did not find these cells in the file.
    """
    if not 4 <= len(columns) <= 200 or columns[0].stamps is None:
        return columns
    labels = [column.label[0] for column in columns] if header.parts else []
    join = {YEAR: _join_year, MONTH: _join_month, DAY: _join_day}.get(columns[0].period)
    found = join(columns, labels) if join else None
    if not found:
        return columns
    joined, parts = found
    former = [column.former.label[0] for column in columns if column.former]
    known = _named_parts(former) if header.former else not header.parts and len(columns) in (12, 13)
    if known and joined.period != DAY:
        joined = joined if recut else replace(joined, former=Former(joined.label, JOINED))
        if header.former:
            return [joined, *(column for i, column in enumerate(columns) if i not in parts)]
        return [joined, *columns]
    return [joined, *(replace(c, offered=i not in parts) for i, c in enumerate(columns))]


def month_columns(labels: list[str]) -> Parts | None:
    found = _named_parts(labels) or _other_months(labels)
    return found[1] if found and found[0] == MONTH else None


def is_padding(values: Floats, impossible: Flags) -> bool:
    """Whether the cells for days such as 30 February are empty, or all hold one filler."""
    fillers = values[impossible & ~np.isnan(values)]
    if not len(fillers):
        return bool(impossible.any())
    commonest = np.unique(fillers, return_counts=True)[1].max()
    return bool(len(fillers) > 1 and len(fillers) - commonest <= 0.1 * impossible.sum())


def _named_parts(labels: list[str]) -> tuple[int, Parts] | None:
    """If the labels are a year's months or quarters: the period, and each position's part."""
    parts = {
        i: part
        for i, label in enumerate(labels)
        if plain(label) not in SEASONS and (part := part_of_year(label))
    }
    for period in (MONTH, QUARTER):
        found = {i: part for i, (own, part) in parts.items() if own == period}
        if sorted(found.values()) == list(range(1, 12 // MONTHS_IN[period] + 1)):
            return period, found
    numbered = {i: int(label) for i, label in enumerate(labels) if label.isdecimal()}
    return (MONTH, numbered) if sorted(numbered.values()) == list(range(1, 13)) else None


def _other_months(labels: list[str]) -> tuple[int, Parts] | None:
    """Rolling seasons, pairs of months, or the months' initials."""
    words = [re.sub(r"\W", "", plain(label)) for label in labels]
    for months in (SEASONS, MONTH_PAIRS):
        found = {i: months[word] for i, word in enumerate(words) if word in months}
        if sorted(found.values()) == list(range(1, 13)):
            return MONTH, found
    start = "".join(word if len(word) == 1 else " " for word in words).find("jfmamjjasond")
    return (MONTH, {start + i: i + 1 for i in range(12)}) if start >= 0 else None


def _join_year(columns: list[RawSeries], labels: list[str]) -> tuple[RawSeries, Parts] | None:
    found = _named_parts(labels) or _other_months(labels)
    unnamed = not labels and (len(columns) in (12, 13) or _ends_in_summaries(columns))
    if not (found or unnamed):
        return None
    period, parts = found or (MONTH, {i: i + 1 for i in range(12)})
    order = list(parts.values())
    later = np.zeros(len(order), np.int64)
    if order[0] != 1 and all((b - a) % len(order) == 1 for a, b in pairwise(order)):
        later[order.index(1) :] = 1
    by_time = np.argsort(np.array(order) + 12 * later)
    chosen = [columns[list(parts)[i]] for i in by_time]
    name = "Monthly values" if period == MONTH else "Quarterly values"
    note = f"The {len(order)} columns of each year were joined into one series."
    joined = join_columns(chosen, (*columns[next(iter(parts))].label[:-1], name), note)
    if later.any():
        joined.remarks.warnings.append(
            "Each row runs across a new year; its year was taken to be that of its first column."
        )
    if unnamed:
        joined.remarks.warnings.append(
            "The twelve columns after the year have no headings, and were taken to be its months."
        )
    if plain(chosen[0].label[0]) in SEASONS:
        joined.remarks.notes.append(SEASON_NOTE)
    stamps = build_stamps(years_of(_stamps(columns))[:, None] + later, order, period)
    return replace(joined, stamps=stamps[:, by_time].ravel(), period=period), parts


def _ends_in_summaries(columns: list[RawSeries]) -> bool:
    """Whether one of a few more columns is the mean or the sum of the first twelve."""
    if not 13 < len(columns) <= 20:
        return False
    matrix = np.clip(np.column_stack([column.values for column in columns]), -1e150, 1e150)
    matrix = matrix[~np.isnan(matrix).any(axis=1)]
    means, spread = matrix[:, :12].mean(axis=1), matrix[:, :12].std(axis=1)
    return len(matrix) > 2 and any(
        np.mean(np.abs(matrix[:, i] / count - means) < 0.05 * spread) > 0.8
        for i in range(12, len(columns))
        for count in (1, 12)
    )


def _numbered(labels: list[str], first: int, last: int, spare: int = 0) -> tuple[Parts, str] | None:
    """Labels that differ only in a number from `first` to `last`, and the words that they share.

    Up to `spare` numbers may be lacking, since an empty column is not among the labels.
    """
    families: dict[str, Parts] = {}
    for i, label in enumerate(labels):
        if match := _NUMBERED.fullmatch(plain(label)):
            families.setdefault(match[1] + match[3], {})[i] = int(match[2])
    for word, parts in families.items():
        found = set(range(first, last + 1)).intersection(parts.values())
        if len(parts) == len(found) > last - first - spare:
            return dict(sorted(parts.items(), key=lambda part: part[1])), word
    return None


def _join_month(columns: list[RawSeries], labels: list[str]) -> tuple[RawSeries, Parts] | None:
    found = _numbered(labels, 1, 31, spare=1)
    if not found and (labels or not 31 <= len(columns) <= 33):
        return None
    parts = found[0] if found else {i: i + 1 for i in range(31)}
    note = "The columns of each month's days were joined into one series."
    joined = join_columns([columns[i] for i in parts], ("Daily values",), note)
    months = _stamps(columns).astype("datetime64[M]")[:, None]
    days = months.astype("datetime64[D]") + np.array([*parts.values()]) - 1
    impossible = (days.astype("datetime64[M]") != months).ravel()
    if not is_padding(joined.values, impossible):  # 31 regions, say
        return None
    dated = replace(joined, stamps=days.ravel().astype("datetime64[us]"), period=DAY)
    return dated.take(~impossible), parts


def _join_day(columns: list[RawSeries], labels: list[str]) -> tuple[RawSeries, Parts] | None:
    found = _numbered(labels, 0, 23) or _numbered(labels, 1, 24)
    if not found or not (":" in found[1] or found[1].strip(" _") in _HOUR_WORDS):
        return None
    note = "The 24 columns of each day were joined into one series, each dated by its hour's start."
    joined = join_columns([columns[i] for i in found[0]], ("Hourly values",), note)
    hours = _stamps(columns)[:, None] + np.arange(24).astype("timedelta64[h]")
    return replace(joined, stamps=hours.ravel(), period=DAY), found[0]


def _stamps(columns: list[RawSeries]) -> Stamps:
    return np.asarray(columns[0].stamps)
