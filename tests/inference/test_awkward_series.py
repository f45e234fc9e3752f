"""Series on which a plain answer misleads: seasons, outliers, no noise, one difference too many."""

import numpy as np
import pandas as pd
import pytest

import fracbreak
from fracbreak import InputError, Process, simulate

MONTHS = pd.date_range("1980", periods=360, freq="MS")
CLEAN = pd.Series(simulate(360, 0.3, seed=2), MONTHS)
SEASONAL = CLEAN + 5 * np.cos(2 * np.pi * MONTHS.month / 12)
OUTLYING = CLEAN.mask(MONTHS == "1992-03-01", 80.0)

METHODS = {
    "estimate_d": {},
    "estimate_path": {"bandwidths": [0.6, 0.8]},
    "estimator_table": {"bandwidths": [0.7]},
    "rolling_d": {"n_windows": 2},
    "compare_estimators": {"ar": 0},
    "read_estimates": {},
    "mixed_procedure": {},
    "spurious_memory_test": {},
    "semiparametric_test": {},
    "parametric_test": {},
    "bandwidth_table": {},
    "diagnose": {"bootstrap": 19},
    "confidence_set": {},
    "break_intervals": {"bootstrap": 19},
    "unit_root_test": {},
    "adf_test": {},
    "kpss_test": {},
    "compare_unit_root_tests": {},
    "joint_test": {},
    "joint_table": {},
}


def notes(name, y):
    found = getattr(fracbreak, name)(y, **METHODS[name])
    return " ".join(found.attrs["warnings"] if isinstance(found, pd.DataFrame) else found.warnings)


@pytest.mark.parametrize("name", METHODS)
def test_each_method_names_a_season_or_an_outlier_once_and_only_when_there_is_one(name):
    assert notes(name, SEASONAL).count("month of the year") == 1
    assert notes(name, OUTLYING).count("Mar 1992") == 1
    assert not any(word in notes(name, CLEAN) for word in ("season", "Mar 1992"))


def test_a_yearly_wave_in_daily_data_is_named_with_dates_and_measured_without():
    days = pd.date_range("2001", periods=2922)
    y = 3 * np.sin(2 * np.pi * days.day_of_year.to_numpy() / 365.25) + simulate(2922, seed=1)
    assert "of the year" in fracbreak.estimate_d(pd.Series(y, days)).warnings[0]
    assert "a cycle of about 365 observations" in fracbreak.estimate_d(y).warnings[0]


def test_a_cycle_outside_the_band_gives_no_warning():
    y = CLEAN.to_numpy() + 3 * np.cos(np.pi / 2 * np.arange(360))
    assert not fracbreak.estimate_d(y).warnings
    assert "about 4 observations" in fracbreak.estimate_d(y, bandwidth="all").warnings[0]


@pytest.mark.parametrize("model", ["level", "slope"])
@pytest.mark.parametrize("n", [60, 400])
def test_kpss_does_not_find_persistence_in_an_overdifferenced_series(n, model):
    tests = [fracbreak.kpss_test(np.diff(y), model=model) for y in simulate(n, size=40, seed=1)]
    assert sum(test.pvalue <= 0.05 for test in tests) <= 4
    assert any("differenced once too often" in " ".join(test.warnings) for test in tests)


@pytest.mark.parametrize(
    ("model", "process", "positions"),
    [
        ("level", Process({0.37: 0.1}, level=1e6), (37,)),
        ("level", Process({0.3: 2, 0.7: -2}), (30, 70)),
        ("slope", Process(slope_breaks={0.6: -0.3}, slope=0.1), (60,)),
        ("slope", Process(slope=0.1), ()),
        ("both", Process({0.4: 3}, {0.4: 1}), (40,)),
    ],
)
def test_a_break_with_no_noise_is_dated_but_not_tested(model, process, positions):
    y = process.trend(100)
    fit = fracbreak.fit_breaks(y, model)
    assert (fit.positions, fit.rss) == (positions, 0)
    assert "matches the series exactly" in fit.warnings[0]
    for series in (y, fit.residuals):
        with pytest.raises(InputError):
            fracbreak.estimate_d(series)


def test_breaks_beyond_those_that_fit_exactly_are_called_arbitrary():
    (warning,) = fracbreak.fit_breaks(Process({0.5: 1}).trend(80), n_breaks=2).warnings
    assert "needs 1 break; other dates are arbitrary" in warning


@pytest.mark.parametrize("name", METHODS)
def test_a_series_that_is_constant_but_for_a_few_values_is_called_that(name):
    y = np.full(120, 2.5)
    y[[0, 40, 41]] = 3, 7, 1
    with pytest.raises(InputError, match=r"117 of its 120 values are 2\.5, and 3 others"):
        notes(name, y)
