"""The dates of breaks that a user knows of, as positions."""

import re
from collections.abc import Iterable
from itertools import pairwise
from numbers import Integral
from typing import Any

import numpy as np
import pandas as pd

from analytics.core.checks import is_list
from analytics.core.errors import InputError
from analytics.core.sample import Sample
from analytics.explanation.priors import GAP
from analytics.explanation.state import MAX_BREAKS

_FIELD = "known_breaks"


def known_positions(sample: Sample, dates: Iterable[Any]) -> tuple[int, ...]:
    given = list(dates) if is_list(dates) else [] if dates is None else [dates]
    positions = sorted({_position(sample, date) for date in given})
    if len(positions) >= MAX_BREAKS:
        raise InputError(
            f"{len(positions)} known breaks are too many; give at most {MAX_BREAKS - 1}.", _FIELD
        )
    for first, second in pairwise(positions):
        if second - first < GAP:
            raise InputError(
                f"The known breaks after {sample.date_text(first)} and {sample.date_text(second)} "
                f"are under {GAP} observations apart. Keep one of them.",
                _FIELD,
            )
    return tuple(positions)


def _position(sample: Sample, date: Any) -> int:
    """How many observations there are up to the end of this date, which may be a whole period."""
    index = sample.index
    if isinstance(index, pd.PeriodIndex):
        index = index.to_timestamp()
    span = f"from {sample.date_text(GAP)} to {sample.date_text(sample.n - GAP)}"
    try:
        if isinstance(index, pd.DatetimeIndex):
            position = int(np.sum(index.tz_localize(None) <= _end_of(date, index)))
        else:
            number = pd.api.types.is_numeric_dtype(index) and not isinstance(date, bool)
            (position,) = map(int, np.flatnonzero(index == (float(date) if number else date)) + 1)
    except (TypeError, ValueError, OverflowError):
        raise InputError(
            f"The known break {date!r} is not a date of this series. Give the last observation "
            f"before the break, {span}.",
            _FIELD,
        ) from None
    if not GAP <= position <= sample.n - GAP:
        raise InputError(
            f"The known break {date!r} leaves under {GAP} observations on one side. Give a date "
            f"{span}.",
            _FIELD,
        )
    return int(position)


def _end_of(date: Any, index: pd.DatetimeIndex) -> pd.Timestamp:
    if isinstance(date, Integral | str):
        text = str(date).strip()
        if not re.search(r"\d{4}", text):
            raise ValueError("no year")
        date = pd.Period(text.replace(" Q", "Q"))
    if isinstance(date, pd.Period):
        return date.end_time.floor("s")
    if isinstance(date, float):
        raise TypeError("a number is no date")
    stamp = pd.Timestamp(date)
    return (stamp.tz_convert(index.tz) if stamp.tz and index.tz else stamp).tz_localize(None)
