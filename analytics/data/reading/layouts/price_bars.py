"""Open, high, low and close, known by their values where no heading tells them apart."""

from dataclasses import replace

import numpy as np

from analytics.data.reading.layouts.raw_series import RawSeries
from analytics.data.reading.vocabulary import ORDINARY, preference

_SAMPLE, _COLUMNS_SEARCHED, _FEWEST_ROWS = 500, 12, 5


def with_price_bars(columns: list[RawSeries], headed: bool, newest_first: bool) -> list[RawSeries]:
    """Make the close the default. Columns without headings are also named."""
    if any(column.rank < ORDINARY for column in columns):
        return columns
    for first in range(min(len(columns), _COLUMNS_SEARCHED) - 3):
        bars = np.column_stack([column.values[:_SAMPLE] for column in columns[first : first + 4]])
        bars = bars[~np.isnan(bars).any(axis=1)]
        if roles := _roles(bars[::-1] if newest_first else bars, headed):
            named = list(columns)
            for i, role in roles.items():
                column = columns[first + i]
                label = column.label if headed else (role,)
                named[first + i] = replace(column, label=label, rank=preference(role))
            return named
    return columns


def _roles(bars: np.ndarray, headed: bool) -> dict[int, str] | None:
    if len(bars) < _FEWEST_ROWS or bars.min() <= 0 or bars.max() > 1e100:
        return None
    highest = (bars == bars.max(axis=1, keepdims=True)).mean(axis=0)
    lowest = (bars == bars.min(axis=1, keepdims=True)).mean(axis=0)
    high, low = int(highest.argmax()), int(lowest.argmax())
    if high == low or min(highest[high], lowest[low]) < 0.95:
        return None
    first, second = (i for i in range(4) if i not in (high, low))
    moves = bars[:, second] - bars[:, first]
    # Quantiles and error bands keep their order, whereas a price both rises and falls.
    if min(np.mean(moves > 0), np.mean(moves < 0)) < 0.1:
        return None
    # A period opens near the close before it.
    as_written = np.abs(bars[1:, first] - bars[:-1, second]).mean()
    swapped = np.abs(bars[1:, second] - bars[:-1, first]).mean()
    if 2 * swapped < as_written:
        first, second = second, first
    elif 2 * as_written > swapped and (headed or (high, low) != (1, 2)):
        return None
    return {first: "Open", high: "High", low: "Low", second: "Close"}
