"""`prepare`'s frequency, realised variance, seasons and outliers."""

import json

import numpy as np
import pandas as pd
import pytest

from analytics.core.errors import InputError
from analytics.data.preparation import preparation_of
from analytics.data.transforms import prepare
from analytics.estimators.estimate import estimate_d
from analytics.simulation.process import simulate


def counting(start, end, step):
    index = pd.date_range(start, end, freq=step)
    return pd.Series(np.arange(1.0, len(index) + 1), index)


@pytest.mark.parametrize(
    ("aggregate", "values", "dropped"),
    [
        ("mean", [4, 7], "2000 Q1 and 2000 Q4"),
        ("sum", [12, 21], "2000 Q1 and 2000 Q4"),
        ("last", [2, 5, 8], "Dropped 2000 Q4"),
    ],
)
def test_months_become_quarters_and_part_quarters_are_named(aggregate, values, dropped):
    months = counting("2000-02-01", "2000-10-01", "MS")
    quarters = prepare(months, frequency="quarterly", aggregate=aggregate)
    assert list(quarters) == values
    assert quarters.index[-1] == pd.Timestamp("2000-07-01")
    assert dropped in quarters.attrs["notes"][1]


@pytest.mark.parametrize(
    ("start", "end", "step", "frequency", "first", "last"),
    [
        ("2023-01-03", "2023-09-29", "B", "monthly", "2023-01-01", "2023-09-01"),
        ("2023-01-09", "2023-09-20", "B", "monthly", "2023-02-01", "2023-08-01"),
        ("2023-01-02", "2023-09-29", "D", "monthly", "2023-02-01", "2023-08-01"),
        ("2023-01-03", "2023-02-03", "B", "weekly", "2023-01-09", "2023-01-30"),
        ("2023-01-06", "2023-06-23", "W-FRI", "monthly", "2023-01-01", "2023-05-01"),
        ("2023-01-01 01:00", "2023-01-09 23:00", "h", "daily", "2023-01-02", "2023-01-09"),
        ("2000-03-31", "2003-09-30", "QE", "annual", "2000-01-01", "2002-01-01"),
    ],
)
def test_holidays_leave_a_period_whole_and_absence_does_not(
    start, end, step, frequency, first, last
):
    lowered = prepare(counting(start, end, step), frequency=frequency)
    assert list(lowered.index[[0, -1]]) == [pd.Timestamp(first), pd.Timestamp(last)]
    assert lowered.attrs["warnings"] == []


def test_a_sum_that_lacks_a_month_raises_the_alarm_unless_it_is_filled():
    months = counting("2000-01-01", "2003-12-01", "MS").drop(pd.Timestamp("2001-05-01"))
    (warning,) = prepare(months, frequency="annual", aggregate="sum").attrs["warnings"]
    assert "the first being 2001. Such sums are too small" in warning
    filled = prepare(months, frequency="annual", aggregate="sum", missing="interpolate")
    assert (filled.iloc[1], filled.attrs["warnings"]) == (sum(range(13, 25)), [])


def test_irregular_dates_stop_alarming_once_they_are_monthly():
    days = np.cumsum(np.random.default_rng(0).integers(1, 9, 300))
    series = pd.Series(1.0 * days, pd.Timestamp("2000") + pd.to_timedelta(days, "D"))
    assert prepare(series).attrs["warnings"]
    assert not prepare(series, frequency="monthly").attrs["warnings"]


def test_realised_variance_of_daily_prices_is_monthly():
    days = pd.bdate_range("2023-01-02", "2023-03-31")
    prices = pd.Series(np.exp(np.cumsum(0.01 * days.month.to_numpy())), days)
    expected = [21 * 0.01**2, 20 * 0.02**2, 23 * 0.03**2]
    assert list(prepare(prices, "realised_variance")) == pytest.approx(expected)
    assert list(prepare(prices, "log_realised_variance")) == pytest.approx(np.log(expected))


def test_realised_variance_of_a_market_leaves_out_the_nights():
    stamps = pd.date_range("2024-01-08", periods=120, freq="h", tz="America/New_York")
    stamps = stamps[(stamps.hour >= 10) & (stamps.hour <= 16)]
    returns = np.where(stamps.hour == 10, 0.5, 0.01 * (stamps.day != 10))
    prices = pd.Series(np.exp(np.cumsum(returns)), stamps)
    assert list(prepare(prices, "realised_variance")) == pytest.approx([6e-4, 6e-4, 0, 6e-4, 6e-4])
    logs = prepare(prices, "log_realised_variance")
    assert list(logs.index.day) == [8, 9, 11, 12]
    assert "did not move in 1 period" in logs.attrs["notes"][1]


@pytest.mark.parametrize(
    ("dated", "options", "field", "words"),
    [
        (True, {"frequency": "weekly"}, "frequency", "monthly, so it cannot be made weekly"),
        (True, {"frequency": "annual"}, "frequency", "one whole year"),
        (True, {"transform": "realised_variance", "frequency": "monthly"}, "frequency", "several"),
        (True, {"frequency": "M"}, "frequency", "'monthly'"),
        (True, {"season": True}, "season", "whole number"),
        (True, {"season": "auto"}, "season", "'remove'"),
        (True, {"outliers": "drop"}, "outliers", "'replace'"),
        (False, {"frequency": "annual"}, "frequency", "dates"),
        (False, {"transform": "realised_variance"}, "transform", "dates"),
        (False, {"season": "remove"}, "season", "such as 12"),
    ],
)
def test_refusals_name_the_argument_and_the_cure(dated, options, field, words):
    series = counting("2000-01-01", "2000-10-01", "MS")
    with pytest.raises(InputError, match=words) as refusal:
        prepare(series if dated else series.to_numpy(), **options)
    assert refusal.value.field == field


@pytest.mark.parametrize("d", [0.0, 0.4])
def test_removing_a_yearly_wave_gives_back_d(d):
    days = pd.date_range("2000", periods=2200)
    plain = simulate(len(days), d, seed=1)
    series = pd.Series(plain + 5 * np.sin(days.day_of_year.to_numpy() / 58.13), days)
    adjusted = prepare(series, season="remove")
    assert estimate_d(series).d > d + 0.2
    assert estimate_d(adjusted).d == pytest.approx(estimate_d(plain).d, abs=0.02)
    assert adjusted.mean() == pytest.approx(series.mean())
    assert adjusted.attrs["notes"] == ["Removed the seasonal pattern, by the day of the year."]


def test_a_regular_peak_is_kept_while_an_outlier_is_replaced():
    months = pd.date_range("1990", periods=240, freq="MS")
    series = pd.Series(simulate(240, 0, seed=1) + 30 * (months.month == 12), months)
    series["1995-12-01"] += 100
    cleaned = prepare(series, outliers="replace")
    assert list(months[cleaned != series]) == [pd.Timestamp("1995-12-01")]
    assert cleaned["1995-12-01"] == pytest.approx(30, abs=3)
    assert "1 outlier, at Dec 1995" in cleaned.attrs["notes"][0]


def test_a_series_without_seasons_is_left_alone_and_says_so():
    series = pd.Series(simulate(240, 0.3, seed=1), pd.date_range("1990", periods=240, freq="MS"))
    kept = prepare(series, season="remove")
    assert kept.equals(series)
    assert "no clear seasonal pattern" in kept.attrs["notes"][0]


def test_the_record_undoes_the_preparation_and_is_still_json():
    months = pd.date_range("1990", periods=240, freq="MS")
    prices = pd.Series(np.exp(0.01 * simulate(240, 1, seed=1) + 0.1 * (months.month == 7)), months)
    growth = prepare(prices, "log_diff", season="remove")
    record = preparation_of(growth.iloc[:-1])
    again = record.levels.iloc[0] * np.exp(np.cumsum(growth + record.seasons.at(growth.index)))
    np.testing.assert_allclose(again, prices.iloc[1:])
    assert json.loads(json.dumps(growth.attrs))["preparation"] == {"transform": "log_diff"}
