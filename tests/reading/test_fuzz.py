"""Whatever the bytes, the reader gives a sound table or an InputError."""

import random

import numpy as np
import pandas as pd
import pytest

from analytics.core.errors import InputError
from tests.support.files import lines, read, workbook
from tests.support.styles import MATRIX, STYLES

PIECES = [
    *",;\t|\n\r\"' .-:/()%#\0−é²٣",
    *("", "  ", "\n\n", "NA", "Date", "Year", "Month", "Jan", "Q4", "M13", "Total"),
    *("1e999", "0", "1", "1871.1", "24:61"),
    *("12", "-999", "1999", "9999", "199913", "45000", "1,234", "1.234", "9" * 25),
    *("2020-02-30", "0000-00-00", "13/13/13", "01/02/03", "2020-W54", "10:30 PM", "+05:30"),
]  # fmt: skip
SEEDS = [
    *(text for _, _, text in STYLES.values()),
    MATRIX.to_csv(),
    "Time,x\n" + lines("{d:%Y-%m-%d} 0{q}:00+01:00,{v}"),
    "Year,Month,Day,Hour,x\n" + lines("{d.year},{d.month},{q},{q},{v}"),
    "Date,x\n" + lines("4{i:04},{v}"),
    "Date,x\n" + lines("{d.year}.{q},{v}"),
]


def mutate(text, rng):
    if rng.random() < 0.5:
        text = "\n".join(text.split("\n")[: rng.randint(1, 8)])
    for _ in range(rng.choice([1, 2, 5, 20])):
        at = rng.randrange(len(text) + 1)
        if rng.random() < 0.15:
            text = text.replace(text[at : at + rng.randint(1, 2)] or "1", rng.choice(PIECES))
        else:
            text = text[:at] + rng.choice(PIECES) + text[at + rng.choice([0, 1, 4, 30]) :]
    return text


def scramble(rng):
    separator, width = rng.choice(",;\t "), rng.randint(1, 5)
    pieces = rng.sample(PIECES, rng.randint(2, 8))
    return "\n".join(
        separator.join(rng.choices(pieces, k=width)) for _ in range(rng.randint(1, 12))
    )


def random_case(rng):
    text = mutate(rng.choice(SEEDS), rng) if rng.random() < 0.7 else scramble(rng)
    options = {
        "header_row": rng.choice([None] * 6 + [0, 1, 2, 5]),
        "dayfirst": rng.choice([None, None, True, False]),
        "decimal": rng.choice([None] * 4 + [".", ","]),
    }
    return text.encode(rng.choice(["utf-8"] * 6 + ["utf-16", "cp1252"]), "replace"), options


def is_read_soundly(data, **options):
    try:
        table = read(data, **options)
    except InputError as error:
        assert error.field in ("data", "dayfirst", "decimal", "sheet", "header_row")
        return False
    assert table.default in table.series
    for name, series in list(table.series.items())[:5]:
        assert series.name == name and series.dtype == float and not np.isinf(series).any()
        assert isinstance(series.index, pd.DatetimeIndex | pd.RangeIndex)
        assert series.index.is_monotonic_increasing and series.index.is_unique
        assert table.describe(name).observations > 0
    return True


@pytest.mark.parametrize("seed", range(4))
def test_damaged_text(seed):
    rng = random.Random(seed)
    cases = [random_case(rng) for _ in range(250)]
    assert 50 < sum(is_read_soundly(data, **options) for data, options in cases) < 250


def test_damaged_workbooks():
    rng = random.Random(0)
    sound = workbook(Data=[[year, year % 7] for year in range(1950, 2000)])
    outcomes = set()
    for _ in range(20):
        data = bytearray(sound)
        data[rng.randrange(len(data))] ^= 0xFF
        outcomes.add(is_read_soundly(data))
    assert outcomes == {True, False}
