import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analytics.data.frequency import (
    absent_dates,
    describe_holes,
    find_frequency,
    find_holes,
    frequency_name,
)
from tests.support.shared import real_series

COMPLETE = {
    "YS": "annual",
    "YE": "annual",
    "5YS": "every 5 years",
    "6MS": "half-yearly",
    "QS": "quarterly",
    "QE": "quarterly",
    "MS": "monthly",
    "ME": "monthly",
    "W-FRI": "weekly",
    "14D": "every 14 days",
    "28D": "every 28 days",
}
OTHERS = {"BME": "monthly", "B": "business daily", "D": "daily", "h": "hourly", "5min": "intraday"}


@pytest.mark.parametrize(("step", "name"), (COMPLETE | OTHERS).items())
@pytest.mark.parametrize("zone", [None, "America/New_York"])
def test_regular_dates_are_named_and_have_no_holes(step, name, zone):
    index = pd.date_range("1990-03-01", periods=60, freq=step, tz=zone, unit="s")
    assert frequency_name(index) == name
    assert describe_holes(index) is None


@given(st.sampled_from(list(COMPLETE)), st.sets(st.integers(1, 58), max_size=12))
def test_exactly_the_removed_periods_are_found(step, removed):
    full = pd.date_range("0950-01-01", periods=60, freq=step, unit="s")
    index = full.delete(sorted(removed))
    frequency = find_frequency(index)
    assert frequency.name == COMPLETE[step]
    assert find_holes(index).missing.sum() == len(removed)
    assert absent_dates(index, frequency).equals(full[sorted(removed)])


def test_a_century_of_market_holidays_is_no_alarm_but_a_lost_month_is():
    index = real_series("GSPC.csv").index
    assert frequency_name(index) == "business daily"
    assert describe_holes(index) is None
    assert "31 days between 30 Apr 1990 and 1 Jun 1990" in describe_holes(
        index[(index.year != 1990) | (index.month != 5)]
    )


def test_a_week_from_sunday_to_thursday_is_business_daily():
    index = pd.bdate_range("2020-01-01", periods=90, freq="C", weekmask="Sun Mon Tue Wed Thu")
    assert frequency_name(index) == "business daily"


def test_a_weekly_date_moved_by_a_holiday_is_no_hole():
    dates = pd.date_range("2020-01-03", periods=30, freq="7D").to_numpy().copy()
    dates[14] -= np.timedelta64(1, "D")
    assert describe_holes(pd.DatetimeIndex(dates)) is None


def test_nights_are_holes_only_in_data_that_runs_round_the_clock():
    hours = pd.date_range("2020-03-02", periods=24 * 28, freq="h", tz="America/New_York")
    assert describe_holes(hours) is None
    assert list(find_holes(hours.delete(range(100, 105))).missing) == [5]
    assert describe_holes(hours[(hours.hour > 8) & (hours.hour < 17)]) is None
    assert describe_holes(hours[hours.day_of_week < 5]) is None


def test_many_holes_make_one_short_sentence():
    index = pd.date_range("2000", periods=100, freq="MS").delete([3, 4, 20, 30, 40, 50])
    text = describe_holes(index)
    assert text.startswith("The series has 5 holes: 2 months between Mar 2000 and Jun 2000, ")
    assert text.endswith("and 2 more.")


def test_what_has_no_frequency():
    days = np.cumsum(np.random.default_rng(0).integers(1, 200, 50))
    assert frequency_name(pd.to_datetime(days, unit="D")) == "irregular"
    assert frequency_name(pd.DatetimeIndex([])) == "irregular"
    assert frequency_name(pd.RangeIndex(9)) == "undated"
    assert len(find_holes(pd.RangeIndex(9))) == 0
