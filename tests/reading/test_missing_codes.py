"""Codes for missing values are found at any level of the data, and real values are left alone."""

import numpy as np
import pandas as pd
import pytest

from tests.support.files import read

DATES = pd.date_range("2001", periods=80, freq="MS")
NOISE = np.random.default_rng(3).normal(size=80).round(2)
COUNTS = np.random.default_rng(4).integers(0, 200, 80) * (np.arange(80) % 9 > 0)
DIP = np.rint(12 + 13 * np.cos(np.arange(80) / 4))


def table_of(values, code=None, at=(), title=""):
    values = np.array(values, float).round(3)
    values[list(at)] = code
    return read(title + pd.Series(values, DATES, name="x").to_csv()), values


@pytest.mark.parametrize("at", [[9], [0, 1, 30], range(45)], ids=["once", "thrice", "mostly"])
@pytest.mark.parametrize(
    ("level", "spread", "code"),
    [
        *((level, 3, -99.99) for level in (0, 20, 400, 1e6, -400)),
        *((2000, 40, code) for code in (-999, -9999, -99, 999.9, 99999)),
        (0, 0.3, -9.999), (0, 0.4, -9.9), (5, 1, -9), (0, 60, -999), (-5000, 100, -999.9),
        (15, 3, 999), (40, 10, 9999), (0, 1, 1e20), (0, 1, -1e34), (300, 5, -32768), (30, 5, -1),
    ],
)  # fmt: skip
def test_a_code_is_missing(level, spread, code, at):
    table, values = table_of(level + spread * NOISE, code, at)
    np.testing.assert_array_equal(table.select(), np.where(values == code, np.nan, values))
    assert f"{code:.10g}" in table.describe().warnings[0]


@pytest.mark.parametrize(
    ("values", "value", "at"),
    [
        (np.rint(960 + 12 * NOISE), 999, [3, 9]),
        (np.rint(1000 + 300 * NOISE), 999, [3, 9, 20]),
        (1013 + 4 * NOISE, 999.9, [3, 9]),
        (30 * NOISE - 10, -99, [5]),
        (4 * NOISE, -9.99, [5, 6, 7]),
        (np.rint(2 * NOISE), -1, [5]),
        (np.sign(NOISE), -1, [5]),
        (DIP, -1, []),
        (np.rint(80 + 6 * NOISE), 99, [1, 2, 3]),
        (np.repeat([49.99, 59.99, 79.99, 99.99], 20), 99.99, []),
        (NOISE, 99, [40]),
        (COUNTS, 0, []),
    ],
)
def test_a_real_value_that_equals_a_code_is_kept(values, value, at):
    table, written = table_of(values, value, at)
    assert value in written
    np.testing.assert_array_equal(table.select(), written)
    assert table.describe().warnings == ()


def test_minus_one_among_counts_spares_the_zeros():
    series = table_of(COUNTS, -1, [4, 50])[0].select()
    assert (list(np.flatnonzero(series.isna())), (series == 0).sum()) == ([4, 50], 9)


def test_two_codes_in_one_column():
    values = np.where(np.arange(80) == 7, -99.9, NOISE)
    assert list(np.flatnonzero(table_of(values, -9999, [20])[0].select().isna())) == [7, 20]


def test_a_code_repeated_among_values_of_its_size():
    assert (
        table_of(200 * NOISE + np.arange(80) / 100, -99.99, [1, 2, 50, 51])[0].describe().missing
        == 4
    )


@pytest.mark.parametrize(
    "title", ["Missing values are marked -5", "# -5 = missing", "NODATA: -5.0"]
)
def test_a_declared_code_needs_no_distance(title):
    table, _ = table_of(4 * NOISE + 0.001, -5, [8], title + "\n")
    assert list(np.flatnonzero(table.select().isna())) == [8]


def test_a_code_seen_in_one_column_holds_in_the_others():
    frame = pd.DataFrame({"a": np.where(np.arange(80) < 3, -999, NOISE), "b": -999.0}, DATES)
    frame["c"] = [1.5, 2.5, *[-999] * 78]
    table = read(frame.to_csv())
    assert {name: series.count() for name, series in table.series.items()} == {"a": 77, "c": 2}
