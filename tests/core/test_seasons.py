import numpy as np
import pandas as pd
import pytest

from analytics.core.errors import InputError
from analytics.core.seasons import fit_seasons
from analytics.simulation.process import Process, simulate

MONTHS = pd.date_range("1980", periods=360, freq="MS")
MEANS = np.array([3.0, -1, 0, 2, -2, 1, 0, -3, 1, 0, -2, 1])


def yearly(index):
    return 2 * np.cos(2 * np.pi * (index.day_of_year.to_numpy() - 30) / 365.25)


def weekend(index):
    return 2.0 * (index.day_of_week >= 4)


@pytest.mark.parametrize(
    ("index", "pattern", "names"),
    [
        (MONTHS, lambda ix: MEANS[ix.month - 1], ["month of the year"]),
        (MONTHS.to_period("M"), lambda ix: MEANS[ix.month - 1], ["month of the year"]),
        (
            pd.date_range("1950", periods=200, freq="QE"),
            lambda ix: MEANS[ix.quarter - 1],
            ["quarter of the year"],
        ),
        (pd.date_range("2000", periods=520, freq="W"), yearly, ["week of the year"]),
        (
            pd.bdate_range("2000", periods=2100).delete(np.arange(7, 2100, 29)),
            lambda ix: yearly(ix) + weekend(ix),
            ["day of the week", "day of the year"],
        ),
        (
            pd.date_range("2021-03-01", periods=2000, freq="h", tz="Europe/Berlin"),
            lambda ix: MEANS[ix.hour // 2] + weekend(ix),
            ["time of day", "day of the week"],
        ),
    ],
)
def test_each_calendar_is_named_measured_and_continued(index, pattern, names):
    truth, n = np.asarray(pattern(index)), len(index) - 30
    truth = truth - truth[:n].mean()
    fit = fit_seasons(50 + truth[:n] + simulate(n, 0.2, seed=1), index[:n])
    assert list(fit.names) == names
    assert fit.component.mean() == pytest.approx(0, abs=1e-12)
    assert np.std(fit.component - truth[:n]) < 0.25
    assert np.abs(fit.at(index[n:]) - truth[n:]).max() < 0.6


@pytest.mark.parametrize("index", [MONTHS[:60], MONTHS, pd.bdate_range("2000", periods=800)])
def test_memory_breaks_and_outliers_are_not_taken_for_seasons(index):
    n = len(index)
    spiked = simulate(n, 0, seed=5)
    spiked[n // 3] = 100
    for y in (
        *(simulate(n, d, seed=seed) for seed, d in enumerate((0, 0.4, 1, 1.5))),
        simulate(n, 0, Process({0.3: 6, 0.8: -4}), seed=4),
        spiked,
        1.0 * (np.arange(n) > 20),
        np.arange(n) * 0.1,
    ):
        assert fit_seasons(y, index) is None


def test_a_trend_a_break_and_an_outlier_do_not_leak_into_the_pattern():
    y = MEANS[MONTHS.month - 1] + simulate(360, 1, Process({0.5: 40}), seed=2) + np.arange(360)
    y[100] += 200
    assert np.abs(fit_seasons(y, MONTHS).component[:12] - MEANS).max() < 0.5


def test_only_the_seasonal_frequencies_change():
    fit = fit_seasons(MEANS[MONTHS.month - 1] + simulate(360, 0.4, seed=3), MONTHS)
    changed = np.flatnonzero(np.abs(np.fft.rfft(fit.component)) > 1e-8)
    assert list(changed) == [30, 60, 90, 120, 150, 180]
    assert fit.n_parameters == 11


@pytest.mark.parametrize("unit", [1e-30, 1e30])
def test_units_do_not_matter(unit):
    y = MEANS[MONTHS.month - 1] + simulate(360, 0.4, seed=3)
    scaled = fit_seasons((y + 1000) * unit, MONTHS)
    np.testing.assert_allclose(scaled.component / unit, fit_seasons(y, MONTHS).component, atol=1e-6)


def test_undated_data_needs_a_period_and_goes_on_from_its_end():
    y, index = np.tile([1.0, 5, 3], 20)[:-1], pd.RangeIndex(1, 60)
    assert fit_seasons(y, index) is None
    fit = fit_seasons(y, index, 3)
    np.testing.assert_allclose(fit.at(pd.RangeIndex(60, 63)) + y.mean(), [3, 1, 5], atol=1e-6)
    with pytest.raises(InputError, match="from 2 to 29"):
        fit_seasons(y, index, 40)


def test_a_very_long_series_is_thinned_and_still_shows_every_hour():
    index = pd.date_range("2000", periods=50_000, freq="15min")
    truth = np.sin(2 * np.pi * (index.hour + index.minute / 60).to_numpy() / 24)
    fit = fit_seasons(truth + simulate(len(index), 0, seed=1), index)
    assert fit.names == ("time of day",)
    assert np.std(fit.component - truth) < 0.03
