"""Fixed-width tables, matrices and wrapped series, as climate archives keep them."""

import io

import numpy as np
import pandas as pd
import pytest

from tests.support.climate_files import (
    ANOMALY,
    DAILY,
    FILES,
    LEVEL,
    RINGS,
    by_month,
    each,
    ring_widths,
)
from tests.support.files import assert_series, read


def assert_equal(series, expected):
    assert_series(series.dropna(), expected.dropna().index, expected.dropna())


@pytest.mark.parametrize("kind", FILES)
def test_the_default_series_is_whole_and_right(kind):
    name, expected, text = FILES[kind]
    table = read(text)
    assert table.default == name
    assert_equal(table.select(), expected)
    expected_warnings = ("code for a missing", "missing value", "twelve columns", "out of order")
    for warning in table.describe().warnings:
        assert any(words in warning for words in expected_warnings), warning


def test_a_word_after_the_last_cell_and_flags_spoil_nothing():
    table = read(FILES["station with flags"][2])
    assert_equal(table.series["sun"], LEVEL[20:].map("{:.1f}".format).astype(float))


def test_headings_in_a_comment_name_their_columns():
    names = ["Monthly Anomaly", "Monthly Unc.", "Annual Anomaly", "Annual Unc."]
    assert list(read(FILES["comments with groups"][2]).series) == names
    table = read(FILES["comments in two lines"][2])
    names = ["de-season alized", "#days", "st.dev of days", "unc. of mon mean"]
    assert list(table.series)[-4:] == names
    assert [table.series[name].count() for name in names] == [96, 46, 46, 46]


def test_each_core_is_a_series_without_its_end_mark():
    table = read(FILES["ring widths"][2])
    assert list(table.series) == ["CORE01A", "CORE02B"]
    assert_equal(table.series["CORE02B"], RINGS[17:127] + 1)


def test_rings_before_the_year_one_are_numbered():
    text = ring_widths("OLD", RINGS, 999)
    shifted = "".join(f"{x[:8]}{int(x[8:12]) - 1900:4}{x[12:]}\n" for x in text.splitlines())
    table = read(shifted)
    assert_series(table.select(), None, RINGS)
    assert "the year -57 is observation 1" in " ".join(table.notes)


def test_coverage_is_offered_beside_the_values():
    assert read(FILES["coverage rows, codes to come"][2]).series["Coverage"].iloc[13] == 61


def test_four_seasons_are_quarters():
    table = read("Year,Season,Rain\n" + each("{d.year},{season},{v}", ANOMALY[::3]))
    assert_equal(table.select(), ANOMALY[::3])
    assert "DJF is January" in " ".join(table.notes)


def test_hours_across():
    load = np.arange(24 * 5).reshape(5, 24) % 17 + 0.5
    frame = pd.DataFrame(load, DAILY.index[:5], [f"HE{hour}" for hour in range(1, 25)])
    hours = pd.date_range("2003", periods=120, freq="h")
    assert_series(read(frame.to_csv()).select(), hours, load.ravel())


@pytest.mark.parametrize("header", [True, False])
def test_a_census_of_ten_regions_is_not_wrapped(header):
    people = np.outer(np.arange(20, 35), [5, 90, 2, 40, 7, 300, 11, 60, 3, 150])
    frame = pd.DataFrame(people, range(1850, 2000, 10), list("ABCDEFGHIJ"))
    table = read(frame.to_csv(header=header))
    assert [len(series) for series in table.series.values()] == [15] * 10


def test_thirty_one_regions_are_not_days():
    values = np.random.default_rng(0).normal(size=(96, 31)).round(2)
    assert (
        len(read(pd.DataFrame(values, LEVEL.index.to_period(), range(1, 32)).to_csv()).series) == 31
    )


def test_days_across_in_any_order_and_with_an_empty_column():
    frame = pd.read_csv(io.StringIO(FILES["days across, numbered"][2])).assign(**{"9": None})
    assert_equal(
        read(frame.iloc[:, ::-1].to_csv(index=False)).select(), DAILY[DAILY.index.day != 9]
    )


def test_days_that_do_not_exist_are_not_missing():
    series = read(by_month("{d.year},{d.month}", ",{}", DAILY, 0)).select()
    assert_series(series, DAILY.index, DAILY)
