import datetime
import math

import numpy as np
import pandas as pd
import pytest

from analytics.core.errors import InputError
from analytics.data.aggregation import REALISED
from analytics.data.transforms import TRANSFORMS, prepare


def dated(values, step="MS", start="1970"):
    index = pd.date_range(start, periods=len(values), freq=step)
    return pd.Series(values, index=index, dtype=float, name="x")


def test_every_transform_by_hand():
    up, down = math.log(2), math.log(1 / 4)
    offset = 0.1 * (up**2 + down**2) / 2
    expected = {
        "none": [2, 4, 1],
        "log": [up, 2 * up, 0],
        "diff": [2, -3],
        "log_diff": [up, down],
        "abs_return": [up, -down],
        "log_squared_return": [math.log(up**2 + offset), math.log(down**2 + offset)],
    }
    assert expected.keys() == TRANSFORMS.keys() - set(REALISED)
    for transform, values in expected.items():
        result = prepare(dated([2, 4, 1]), transform)
        assert list(result) == pytest.approx(values)
        assert (result.name, result.index[-1]) == ("x", pd.Timestamp("1970-03-01"))


def test_the_offset_can_be_set_and_is_otherwise_free_of_scale():
    prices = dated([1, 1, 2, 3])
    assert prepare(prices, "log_squared_return", offset=1e-5).iloc[0] == math.log(1e-5)
    shift = prepare(prices**3, "log_squared_return") - prepare(prices, "log_squared_return")
    assert list(shift) == pytest.approx([math.log(9)] * 3)


def test_the_cut_comes_before_the_transform():
    assert list(prepare(dated([-1, 1, 1, 1]), "log_diff", start="1970-02")) == [0, 0]


@pytest.mark.parametrize(
    ("bound", "first", "last"),
    [
        ("1971", "1971-01-01 00:00", "1971-12-31 12:00"),
        (1971, "1971-01-01 00:00", "1971-12-31 12:00"),
        ("1971Q2", "1971-04-01 00:00", "1971-06-30 12:00"),
        (" 1971 q4", "1971-10-01 00:00", "1971-12-31 12:00"),
        (pd.Period("1971Q2"), "1971-04-01 00:00", "1971-06-30 12:00"),
        ("1972-02", "1972-02-01 00:00", "1972-02-29 12:00"),
        ("Feb 1972", "1972-02-01 00:00", "1972-02-29 12:00"),
        ("5 Mar 1971", "1971-03-05 00:00", "1971-03-05 12:00"),
        ("1971-3-5", "1971-03-05 00:00", "1971-03-05 12:00"),
        (datetime.date(1971, 3, 5), "1971-03-05 00:00", "1971-03-05 12:00"),
        (pd.Timestamp("1971-03-05"), "1971-03-05 00:00", "1971-03-05 12:00"),
        (np.datetime64("1971-03-05T12:00", "ns"), "1971-03-05 12:00", "1971-03-05 12:00"),
        ("1971-03-05 12:00", "1971-03-05 12:00", "1971-03-05 12:00"),
    ],
)
@pytest.mark.parametrize("zone", [None, "Asia/Tokyo"])
def test_a_bound_covers_its_whole_period(bound, first, last, zone):
    index = prepare(dated(range(2000), "12h").tz_localize(zone), start=bound, end=bound).index
    assert list(index[[0, -1]].strftime("%Y-%m-%d %H:%M")) == [first, last]


def test_years_before_1677():
    index = pd.date_range("0622-01-01", periods=600, freq="YS", unit="s")
    assert list(prepare(pd.Series(range(600), index), start="700", end="702")) == [78, 79, 80]
    modern = dated([1, 2])
    assert len(prepare(modern.set_axis(modern.index.as_unit("ns")), start="622", end="9999")) == 2


def test_undated_series_are_cut_by_observation_number():
    result = prepare([10, 20, 30, 40, 50], "diff", start="2", end=4)
    assert result.to_dict() == {3: 10, 4: 10}


def test_periods_and_unsorted_dates_are_accepted_and_the_input_is_untouched():
    series = dated([1, 2, 3])
    assert list(prepare(series.to_period("M"), start="1970-02")) == [2, 3]
    result = prepare(series[::-1])
    assert list(result) == [1, 2, 3]
    assert "time order" in result.attrs["notes"][0]
    assert prepare(series).attrs == {"notes": [], "warnings": []}
    assert series.attrs == {}


def test_a_dropped_month_is_counted_and_raises_the_alarm():
    result = prepare(dated([np.nan, 1, 2, np.nan, 4, 5, 6]))
    assert list(result) == [1, 2, 4, 5, 6]
    ends, dropped, hole = result.attrs["notes"]
    assert "1 missing value before" in ends
    assert dropped == "Dropped 1 missing value, at Apr 1970."
    assert "1 month between Mar 1970 and May 1970" in hole
    assert result.attrs["warnings"] == [hole]


def test_holidays_are_counted_calmly():
    series = dated(range(100), "B")
    series.iloc[[10, 50]] = np.nan
    result = prepare(series)
    assert "Dropped 2 missing values, the first at 15 Jan 1970" in result.attrs["notes"][0]
    assert result.attrs["warnings"] == []


@pytest.mark.parametrize("missing", ["drop", "interpolate"])
def test_empty_weekend_rows_are_neither_filled_nor_alarming(missing):
    series = dated(range(70), "D", "2024-01-03")
    result = prepare(series.where(series.index.day_of_week < 5), missing=missing)
    assert len(result) == 50
    assert result.attrs == {"notes": ["Dropped 20 empty rows at weekends."], "warnings": []}


def test_a_series_that_turns_from_quarterly_to_monthly_raises_the_alarm():
    series = pd.concat([dated(range(80), "QS"), dated(range(24), "MS", "1990")])
    (warning,) = prepare(series).attrs["warnings"]
    assert "mostly quarterly, but has 23 observations" in warning
    assert "Feb 1990" in warning
    assert prepare(series, start="1990").attrs["warnings"] == []


def test_interpolation_fills_blank_and_absent_months_but_never_extrapolates():
    full = dated(range(60), "ME")
    holed = full.drop(full.index[[20, 21]])
    holed.iloc[[0, 5, -1]] = np.nan
    result = prepare(holed, missing="interpolate")
    pd.testing.assert_series_equal(result, full.iloc[1:-1], check_freq=False)
    assert "Filled 3 missing values, the first at Jun 1970" in result.attrs["notes"][1]
    assert result.attrs["warnings"] == []


def test_a_quarterly_column_of_a_monthly_table_stays_quarterly():
    series = dated(range(37)).where(lambda values: values % 3 == 0)
    for missing in ("drop", "interpolate"):
        result = prepare(series, missing=missing)
        assert list(result) == list(range(0, 37, 3))
        assert result.attrs["warnings"] == []


def test_much_filling_is_a_warning():
    result = prepare([1, np.nan, np.nan, 4], missing="interpolate")
    assert "50% of the series" in result.attrs["warnings"][0]


@pytest.mark.parametrize(
    ("series", "options", "field", "words"),
    [
        (dated([1, 0, -2]), {"transform": "log"}, "transform", "2 values.*first at Feb 1970"),
        (dated([1, 2, -2]), {"transform": "abs_return"}, "transform", "Mar 1970"),
        (dated([1, 2]), {"transform": "sqrt"}, "transform", "'log_diff'"),
        (dated([1, 2]), {"missing": "zero"}, "missing", "'interpolate'"),
        (dated([1, 2]), {"offset": -1}, "offset", "0 or more"),
        (dated([1, 1, 2]), {"transform": "log_squared_return", "offset": 0}, "offset", "Feb 1970"),
        (dated([1, 1, 1]), {"transform": "log_squared_return"}, "data", "constant"),
        (dated([1, np.inf]), {}, "data", "infinite value, the first at Feb 1970"),
        (dated([np.nan] * 3), {}, "data", "no value"),
        ([], {}, "data", "no value"),
        (["a", "b"], {}, "data", "real numbers"),
        (dated([1, 2, 3]).iloc[[0, 1, 1, 2]], {}, "data", "repeated date.*Feb 1970"),
        (dated([1, 2]), {"start": "soon"}, "start", "not a date"),
        (dated([1, 2]), {"start": "19700"}, "start", "not a date"),
        (dated([1, 2]), {"end": "1970-02-30"}, "end", "not a date"),
        (dated([1, 2]), {"start": "1971", "end": "1970"}, "start", "after the end"),
        (dated([1, 2]), {"start": "1980"}, "start", "from Jan 1970 to Feb 1970"),
        (dated([1, 2]), {"end": "1960"}, "end", "up to 1960"),
        ([1, 2, 3], {"start": "1970-01"}, "start", "observation number from 1 to 3"),
        (pd.Series([1, 2], ["a", "b"]), {"end": "1970"}, "end", "labelled with text"),
    ],
)
def test_bad_input_names_its_cause(series, options, field, words):
    with pytest.raises(InputError, match=words) as caught:
        prepare(series, **options)
    assert caught.value.field == field
