"""Whether 01/02/2024 is in January or February, decided from the whole column."""

from collections.abc import Callable

import numpy as np

from analytics.core.arrays import Integers
from analytics.core.errors import InputError
from analytics.data.reading.dates.stamps import (
    Stamps,
    build_stamps,
    coverage,
    disorder,
    with_century,
)
from analytics.data.reading.remarks import quoted
from analytics.data.reading.vocabulary import DAY, MONTH

ORDER_NAMES = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}

# A cell's text and its place in the file, from its position.
Locate = Callable[[int], tuple[str, str]]


def choose_order(
    fields: tuple[Integers, Integers, Integers], dayfirst: bool | None, locate: Locate
) -> tuple[str | None, Stamps]:
    """The order and its dates. The order is None when it makes no difference."""
    orders = {None: ["dmy", "mdy", "ymd"], True: ["dmy"], False: ["mdy", "ymd"]}[dayfirst]
    if np.median(fields[2]) >= 100:
        orders = [order for order in orders if order != "ymd"]
    readings = {order: _read(order, fields) for order in orders}
    failures = {order: int(np.isnat(stamps).sum()) for order, stamps in readings.items()}
    fewest, size = min(failures.values()), len(fields[0])
    if fewest > 1 + 0.02 * size:
        _refuse_misfits(fields, dayfirst, locate)
    # One mistyped date must not overrule the spacing of all the others.
    running = [order for order in orders if failures[order] <= fewest + 1 + 0.005 * size]
    cover = {order: coverage(readings[order]) for order in running}
    if max(cover.values()) >= 0.5:
        running = [order for order in running if 3 * cover[order] > max(cover.values())]
    fewest = min(failures[order] for order in running)
    running = [order for order in running if failures[order] == fewest]
    mess = {order: disorder(readings[order]) for order in running}
    running = [order for order in running if mess[order] <= 3 * min(mess.values())]
    if running[:2] == ["dmy", "mdy"]:
        differs = readings["dmy"].astype(np.int64) != readings["mdy"].astype(np.int64)
        if not differs.any():
            return None, readings["dmy"]
        text, place = locate(int(differs.argmax()))
        raise InputError(
            f"The date {quoted(text)} in {place} could be day first or month first, and the other "
            "dates fit both. Choose the date order (dayfirst=True or False).",
            "dayfirst",
        )
    return running[0], readings[running[0]]


def short_months(first: Integers, last: Integers) -> Stamps:
    """01/95 or 95/01, whichever runs month by month. Days without a year do neither."""
    for month, year in ((first, last), (last, first)):
        stamps = build_stamps(with_century(year), month, MONTH)
        if not np.isnat(stamps).any() and not disorder(stamps) and coverage(stamps) > 0.8:
            return stamps
    return build_stamps(first, 0, MONTH)


def _read(order: str, fields: tuple[Integers, Integers, Integers]) -> Stamps:
    year, month, day = (fields[order.index(letter)] for letter in "ymd")
    short = year < 100
    year = year.copy()
    year[short] = with_century(year[short])
    return build_stamps(year, month, DAY, day)


def _refuse_misfits(
    fields: tuple[Integers, Integers, Integers], dayfirst: bool | None, locate: Locate
) -> None:
    by_day, by_month = (~np.isnat(_read(order, fields)) for order in ("dmy", "mdy"))
    only = {True: by_day & ~by_month, False: by_month & ~by_day}
    if dayfirst is not None and only[not dayfirst].any():
        text, place = locate(int(only[not dayfirst].argmax()))
        raise InputError(
            f"{quoted(text)} in {place} is not a date with the {'day' if dayfirst else 'month'} "
            "first. Choose the other date order.",
            "dayfirst",
        )
    if only[True].any() and only[False].any():
        (day, day_place), (month, month_place) = (locate(int(at.argmax())) for at in only.values())
        raise InputError(
            f"The dates mix two orders: {quoted(day)} in {day_place} is day first, and "
            f"{quoted(month)} in {month_place} is month first. Write them all one way.",
            "data",
        )
