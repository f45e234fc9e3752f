import numpy as np
import pandas as pd
import pytest

from analytics.core.outliers import disturbance_warnings, find_outliers, replace_outliers
from analytics.core.rough_memory import rough_memory
from analytics.core.sample import as_sample
from analytics.estimators.estimate import estimate_d
from analytics.simulation.process import Process, simulate

MONTHS = pd.date_range("1980", periods=480, freq="MS")
BACKGROUNDS = {
    "white": (0, Process()),
    "memory": (0.4, Process()),
    "walk": (1, Process()),
    "breaks": (0, Process({0.2: 30, 0.5: -12, 0.52: 12, 0.995: 20})),
    "louder": (0, Process(variance_breaks={0.9: 6})),
}


def warnings(values, *bands, **options):
    return disturbance_warnings(as_sample(pd.Series(values, MONTHS)), *bands, **options)


@pytest.mark.parametrize("name", BACKGROUNDS)
def test_only_the_planted_outliers_are_found(name):
    y = simulate(480, *BACKGROUNDS[name], seed=3) + 5 * np.arange(480)
    assert len(find_outliers(y)) == 0
    y[[0, 150, 300, 301, 302]] += [40, -25, 30, 30, 30]
    assert list(find_outliers(y)) == [0, 150, 300, 301, 302]


def test_the_ends_of_a_steep_curve_are_not_outliers():
    assert len(find_outliers(np.linspace(-9, 9, 400) ** 2 + simulate(400, seed=1) / 100)) == 0


def test_a_rare_event_in_a_constant_series_is_the_data_and_not_an_outlier():
    assert len(find_outliers(1.0 * np.isin(np.arange(80), [10, 50]))) == 0


def test_replacing_draws_a_line_and_leaves_the_rest():
    y = np.array([9.0, 1, 99, 99, 4, 5])
    assert list(replace_outliers(y, np.array([0, 2, 3]))) == [1, 1, 2, 3, 4, 5]
    assert y[2] == 99


@pytest.mark.parametrize("d", [-0.3, 0.3, 1.0, 1.6])
def test_the_rough_d_is_near_the_exact_whittle_estimate(d):
    y = simulate(2000, d, seed=1)
    assert rough_memory(y) == pytest.approx(
        estimate_d(y, "two_step_elw", bandwidth=0.65).d, abs=0.05
    )


def test_an_outlier_is_named_only_if_it_moves_d():
    y = simulate(480, 0.3, seed=1)
    assert warnings(y) == ()
    y[180] += 8
    assert (len(find_outliers(y)), warnings(y)) == (1, ())
    y[180] += 90
    (warning,) = warnings(y)
    assert "1 outlier (Jan 1995)" in warning
    assert warnings(y, outliers=False) == ()


def test_seasons_are_named_only_if_the_band_reaches_them():
    y = simulate(480, 0.3, seed=1) + 2 * np.cos(2 * np.pi * MONTHS.month.to_numpy() / 12)
    (warning,) = warnings(y, [20, 60])
    assert "month of the year" in warning
    assert warnings(y, 20) == warnings(y, seasons=False) == ()
