"""The same series, saved in random mixes of ways, comes back the same or raises a question."""

import random

import numpy as np
import pandas as pd
import pytest

from analytics.core.errors import InputError
from tests.support.files import assert_series, read

DAILY = [
    "%Y-%m-%d",
    "%d/%m/%Y",
    "%m/%d/%Y",
    "%d.%m.%y",
    "%m/%d/%y",
    "%d-%b-%y",
    "%b %d, %Y",
    "%Y%m%d",
]
MONTHLY = [*DAILY, "%Y-%m", "%b-%y", "%YM%m", "%Y%m", "%B %Y", "%m/%Y"]
FORMS = {"B": DAILY, "D": DAILY, "W": DAILY, "ME": DAILY, "MS": MONTHLY, "QS": MONTHLY}
FORMS["YS"] = [*DAILY, "%Y"]


def saved_at_random(rng):
    step = rng.choice(list(FORMS))
    start = pd.Timestamp("1950") + pd.Timedelta(days=rng.randrange(18_000))
    dates = pd.date_range(start, periods=rng.randint(30, 38), freq=step)
    size, digits = rng.choice([0, 5, 100, 1000, 2000, 45_000, 1e6]), rng.choice([0, 1, 2, 4])
    values = [round(rng.gauss(size, 1 + size / 20), digits) for _ in dates]
    separator, form = rng.choice(",;\t|"), rng.choice(FORMS[step])
    grouping, decimal = rng.choice([("", "."), (",", "."), ("", ","), (".", ","), (" ", ",")])
    # With no decimals shown, 1.234 in a file of its own is rightly read as a fraction.
    marks = str.maketrans({",": grouping if digits or grouping != "." else "", ".": decimal})
    rows = [
        [date.strftime(form), f"{value:,.{digits}f}".translate(marks)]
        for date, value in zip(dates, values, strict=True)
    ][:: rng.choice([1, -1])]
    header = rng.choice([[["Date", "Level"]], [["", "x"]], [["Stichtag", "Kurs"], ["", "EUR"]], []])
    order = rng.choice([1, 1, -1])
    table = [
        separator.join(f'"{cell}"' if separator in cell else cell for cell in row[::order])
        for row in header + rows
    ]
    title = rng.choice([[], ["Table 3.1: prices, 2015 = 100", ""], ["# Exported 2024-09-11"]])
    footer = rng.choice([[], ["", "Source: the office, 2024"]])
    return "\r\n".join(title + table + footer), dates, values


def is_read_back(text, dates, values):
    try:
        table = read(text)
    except InputError as error:
        assert error.field in ("dayfirst", "decimal"), text
        return False
    series = table.select()
    if not np.array_equal(series, values) and table.describe().warnings:
        return False
    assert_series(series, dates, values)
    return True


@pytest.mark.parametrize("seed", range(2))
def test_nothing_is_misread_silently(seed):
    rng = random.Random(seed)
    assert sum(is_read_back(*saved_at_random(rng)) for _ in range(150)) > 135
