"""`backtest` sees nothing of the future, and scores what it forecast."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest

from analytics.core.errors import InputError
from analytics.data.transforms import prepare
from analytics.forecasting.backtest import backtest
from analytics.forecasting.words import METHODS
from analytics.simulation.process import Process, simulate

MONTHS = pd.date_range("2000-01-01", periods=200, freq="MS")
WALK = pd.Series(100 + np.random.default_rng(0).standard_normal(200).cumsum(), MONTHS)
SIMPLE = ["ar", "no_change"]


@pytest.mark.parametrize(("scale", "methods"), [("analysed", METHODS), ("original", SIMPLE)])
def test_no_future_value_reaches_a_forecast(scale, methods):
    other = WALK.copy()
    other.iloc[81:] = 500 + 90 * np.sin(np.arange(119) * np.pi / 6) + WALK.iloc[81:] / 2
    one, two = (
        backtest(prepare(y, "log_diff"), 3, methods=methods, origins=[80], scale=scale).forecasts
        for y in (WALK, other)
    )
    assert (one["actual"] != two["actual"]).all()
    assert one.drop(columns="actual").equals(two.drop(columns="actual"))


def test_scores_are_those_of_a_plain_loop():
    result = backtest(WALK, 4, methods=SIMPLE, origins=15, window=50, confidence=0.8)
    assert result.origins == tuple(range(112, 197, 6))
    y, errors, half_widths = WALK.to_numpy(), [], []
    for origin in result.origins:
        errors.append(y[origin + 2] - y[origin - 1])
        half_widths.append(1.2815516 * np.sqrt(3 * np.mean(np.diff(y[origin - 50 : origin]) ** 2)))
    misses = np.maximum(np.abs(errors) - half_widths, 0)
    row = result.table.loc[("no_change", 3)]
    assert row["rmse"] == pytest.approx(np.sqrt(np.mean(np.square(errors))))
    assert row["coverage"] == np.mean(misses == 0) < 1
    assert row["interval_score"] == pytest.approx(np.mean(2 * np.array(half_widths) + 10 * misses))
    assert result.forecasts.loc[(MONTHS[111], "ar", 2), "actual"] == y[113]
    assert result.headline.startswith("Nothing beats the simple baseline, “no change”")


def test_a_better_method_is_found_on_any_executor():
    y = simulate(600, 0, Process(ar=[-0.3]), seed=0)
    options = {"methods": SIMPLE, "origins": 100, "baseline": "no_change"}
    result = backtest(y, 1, **options)
    assert result.winners == ("ar",)
    assert "is beaten by an autoregression" in result.headline
    with ThreadPoolExecutor(2) as pool:
        assert backtest(y, 1, **options, executor=pool).table.equals(result.table)


def test_few_origins_give_no_test():
    result = backtest(np.diff(WALK), 2, methods=SIMPLE, origins=8, baseline="no_change")
    assert "pvalue" not in result.table
    assert result.headline.endswith("but a test needs 12 origins.")


def test_seasons_removed_with_hindsight_are_named():
    y = prepare(WALK + 9 * (MONTHS.month == 12), season="remove")
    assert "whole series" in backtest(y, 1, methods="ar", origins=1).warnings[0]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"origins": 170}, "needs 211 observations, and the series has 200. Use at most 159"),
        ({"origins": [190]}, "from 30 to 188"),
        ({"origins": [90, 80]}, "increasing order"),
        ({"methods": []}, "empty"),
        ({"methods": ["ar"], "baseline": "har"}, "use 'best' or 'ar'"),
    ],
)
def test_bad_input_names_its_cause(options, message):
    with pytest.raises(InputError, match=message):
        backtest(WALK, 12, **options)


def test_an_origin_that_cannot_be_forecast_is_named():
    with pytest.raises(InputError, match="up to Apr 2003: The series is constant"):
        backtest(WALK.where(np.arange(200) > 50, 1.0), 1, methods=SIMPLE, origins=[40])
