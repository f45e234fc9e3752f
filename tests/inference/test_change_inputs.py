"""What all the tests for a change owe their caller."""

import pickle
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from inspect import signature

import numpy as np
import pandas as pd
import pytest

from analytics.core.errors import InputError
from analytics.core.studies import Tally, merge
from analytics.inference.changes.level import level_change_test
from analytics.inference.changes.persistence import METHODS, persistence_change_test
from analytics.inference.changes.slope import slope_change_test
from analytics.inference.changes.trend_intervals import trend_intervals
from analytics.inference.changes.variance import variance_change_test
from analytics.simulation.process import Process, simulate
from benchmarks.validation.changes import rejections

N = 120
Y = simulate(N, 0.3, Process(level_breaks={0.5: 1.5}), seed=1)
MONTHS = pd.date_range("2000-01-01", periods=N, freq="MS")
BOOTSTRAPPED = {"level": level_change_test, "persistence": persistence_change_test}
FUNCTIONS = [*BOOTSTRAPPED.values(), slope_change_test, variance_change_test, trend_intervals]


def quickly(function, y, **options):
    if function is trend_intervals:
        return function(y, **options)
    return function.study(y, **options).result(Tally(0))


@pytest.mark.parametrize("test", BOOTSTRAPPED.values())
def test_units_and_offsets_change_nothing(test):
    def numbers(y):
        found = test(y, bootstrap=19)
        return found.statistic, found.bootstrap_pvalue, found.position, *found.position_interval

    for y in (Y * 1e-30, Y * 1e30, Y + 1e6):
        assert numbers(y) == pytest.approx(numbers(Y), rel=1e-6)


@pytest.mark.parametrize("test", BOOTSTRAPPED.values())
def test_draws_made_elsewhere_give_the_same_answer(test):
    study = pickle.loads(pickle.dumps(test.study(Y, bootstrap=60, seed=3)))
    joined = study.result(merge([study.run_block(block) for block in range(study.n_blocks)]))
    with ThreadPoolExecutor(2) as pool:
        spread = test(Y, bootstrap=60, seed=3, executor=pool)
    assert joined.to_frame().equals(spread.to_frame())
    assert joined.bootstrap == 60


@pytest.mark.parametrize("name", BOOTSTRAPPED)
def test_the_validation_makes_the_public_tests_decisions(name):
    x = simulate(N, 0.0, Process(level_breaks={0.5: 0.6}), size=12, seed=2)
    if name == "persistence":
        x[:, N // 2 :] = simulate(N // 2, 0.5, size=12, seed=3)
    test = partial(BOOTSTRAPPED[name], bootstrap=39)
    decisions = [test(y, seed=seed).bootstrap_pvalue <= 0.05 for seed, y in enumerate(x)]
    assert list(rejections(name, x, 39, range(12))) == decisions
    assert len(set(decisions)) == 2


@pytest.mark.parametrize("function", FUNCTIONS)
def test_seasons_and_outliers_are_named(function):
    y = pd.Series(Y, MONTHS)
    assert not any("season" in text or "outlier" in text for text in quickly(function, y).warnings)
    seasonal = y + np.resize([4.0, -3, 1, 0, 5, -6, 2, -2, 3, -4, 0, 0], N)
    assert "month of the year" in " ".join(quickly(function, seasonal).warnings)
    y.iloc[30] += 60
    assert "Jul 2002" in " ".join(quickly(function, y).warnings)


def test_an_outlier_that_hides_a_change_in_variance_is_named_though_it_leaves_d_alone():
    y = simulate(400, 0.0, Process(variance_breaks={0.5: 2.0}), seed=4)
    y[100] = 25
    test = quickly(variance_change_test, y)
    assert test.pvalue > 0.05
    assert "observation 101" in " ".join(test.warnings)


@pytest.mark.parametrize("function", FUNCTIONS)
def test_every_odd_argument_is_refused_by_name(function):
    for name in signature(function).parameters.keys() - {"y", "executor", "progress"}:
        for value in ("many", [0.1, 0.2], np.array([1, 2]), -7, np.nan, pd.Timestamp("2005")):
            with pytest.raises(InputError) as caught:
                quickly(function, Y, **{name: value})
            assert caught.value.field == name, (name, value)
    for y in (None, "gdp", {"a": 1}, np.ones((N, 2)), quickly(function, Y)):
        with pytest.raises(InputError):
            quickly(function, y)


@pytest.mark.parametrize(
    ("test", "y", "options", "field"),
    [
        (level_change_test, Y, {"n_breaks": 8}, "n_breaks"),
        (level_change_test, np.arange(N) // 40, {"n_breaks": 1}, "data"),
        (persistence_change_test, np.arange(N) // 40, {}, "data"),
        (persistence_change_test, Y[:50], {}, "trim"),
        (persistence_change_test, Y, {"lags": 15}, "lags"),
        (persistence_change_test, Y, {"n_breaks": "hqic"}, "n_breaks"),
    ],
)
def test_what_cannot_be_tested_is_refused(test, y, options, field):
    with pytest.raises(InputError) as caught:
        test(y, **options)
    assert caught.value.field == field


@pytest.mark.parametrize(
    "y",
    [
        np.arange(N) % 2,
        np.arange(N) == 60,
        np.r_[np.zeros(60), Y[60:]],
        np.exp(np.arange(N) / 8) + Y,
        np.sin(np.arange(N) / 3),
        np.diff(Y, 2),
        np.random.default_rng(5).poisson(0.1, N),
    ],
    ids=["alternating", "spike", "flat start", "explosive", "wave", "over-differenced", "rare"],
)
def test_an_odd_series_gets_finite_numbers_or_a_refusal(y):
    tests = [level_change_test, *(partial(persistence_change_test, method=m) for m in METHODS)]
    for test in tests:
        try:
            found = test(y, bootstrap=5)
        except InputError as error:
            assert error.field == "data"
        else:
            assert np.isfinite(found.to_frame().to_numpy(float)).all()
            assert np.isfinite(found.path).all()
