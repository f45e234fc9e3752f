"""Fractional differences against their definition, and the smallest stationary one."""

import numpy as np
import pandas as pd
import pytest
from scipy import special

from analytics.core.errors import InputError
from analytics.forecasting.differencing import (
    fractional_difference,
    fractional_integrate,
    stationary_difference,
)
from analytics.inference.unit_root.adf_kpss import adf_test
from analytics.simulation.process import simulate

WALK = 100 + np.random.default_rng(0).standard_normal(1500).cumsum()


@pytest.mark.parametrize("d", [-1.3, -0.4, 0, 0.35, 0.6, 1, 1.7, 2])
def test_the_difference_is_the_binomial_sum_and_is_undone(d):
    y = pd.Series(WALK, pd.bdate_range("2015-01-01", periods=1500, tz="Asia/Tokyo"), name="price")
    lags = np.arange(1500)
    expected = np.convolve(WALK - 100, (-1.0) ** lags * special.binom(d, lags))[:1500]
    differenced = fractional_difference(y, d, level=100)
    assert differenced.to_numpy() == pytest.approx(expected, rel=1e-7, abs=1e-8)
    restored = fractional_integrate(differenced, d, level=100)
    pd.testing.assert_series_equal(restored, y, rtol=1e-9, atol=0)


@pytest.mark.parametrize(
    ("y", "d", "message"),
    [([1, np.nan], 0.5, "the first at 2"), ([], 0.5, "empty"), ([1, 2], 9, "from -3 to 3")],
)
def test_bad_input(y, d, message):
    with pytest.raises(InputError, match=message):
        fractional_difference(y, d)


@pytest.mark.parametrize("d", [0.1, 0.7, 1.0, 1.4])
def test_the_smallest_difference_leaves_just_under_a_half(d):
    found = stationary_difference(simulate(4000, d, seed=1) + 50)
    assert found.d == 0 if d < 0.5 else 0.35 < d - found.d < 0.5
    assert not found.warnings


def test_the_dickey_fuller_rule_stops_too_soon_and_says_so():
    found = stationary_difference(WALK, rule="adf")
    before = fractional_difference(WALK, found.d - 0.01, level=WALK[0])
    assert adf_test(found.series, model="level").pvalue <= 0.05
    assert adf_test(before, model="level").pvalue > 0.05
    assert "not stationary" in found.warnings[0]


def test_a_drift_is_named():
    found = stationary_difference(WALK + 0.12 * np.arange(1500))
    assert "drifts" in found.warnings[0]
