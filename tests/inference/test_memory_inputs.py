"""What must not change a test of d, what it refuses, and what it warns of."""

from functools import partial

import numpy as np
import pandas as pd
import pytest

from analytics.core.errors import InputError
from analytics.inference.memory.bandwidth_table import bandwidth_table
from analytics.inference.memory.break_intervals import break_intervals
from analytics.inference.memory.confidence_set import confidence_set
from analytics.inference.memory.local_power import local_power
from analytics.inference.memory.parametric import parametric_test
from analytics.inference.memory.semiparametric import semiparametric_test
from analytics.inference.verdict.diagnosis import diagnose
from analytics.simulation.process import Process, simulate
from tests.support.shared import real_series

N = 200
TIME = np.arange(float(N))
NOISE = np.random.default_rng(0).standard_normal(N)
ENTRY_POINTS = [
    semiparametric_test,
    partial(parametric_test, model="level"),
    bandwidth_table,
    diagnose,
    confidence_set,
    break_intervals,
]


def numbers(y, d0, model):
    options = {"model": model, "n_breaks": 1, "bootstrap": 39}
    tests = [parametric_test(y, d0, **options)]
    others = []
    if d0 < 1.5:
        tests.append(semiparametric_test(y, d0, **options))
        found = diagnose(y, d0, **options)
        others = [found.statistic, found.pvalue, found.pvalue_without_breaks, *found.plausible[0]]
        others += [*bandwidth_table(y, d0, model=model, max_breaks=2)["statistic"]]
        others += [*np.ravel(break_intervals(y, d0, **options).position_intervals)]
    return others + [x for t in tests for x in (t.statistic, t.bootstrap_pvalue, *t.fit.positions)]


@pytest.mark.parametrize(
    ("d0", "model"), [(-0.2, "level"), (0.3, "slope"), (0.8, "slope"), (1, "level"), (2.2, "slope")]
)
def test_units_level_and_an_extra_trend_change_nothing(d0, model):
    y = simulate(N, d0, Process(**{f"{model}_breaks": {0.4: 1.0}}), seed=2)
    changed = [y * 1e-9, y * 1e9, y + 1e6 * y.std(), -y]
    if model == "slope":
        changed.append(y + 1000 * TIME)
    expected = numbers(y, d0, model)
    for other in changed:
        assert numbers(other, d0, model) == pytest.approx(expected, rel=1e-4, abs=1e-4)


@pytest.mark.parametrize("call", ENTRY_POINTS)
@pytest.mark.parametrize(
    ("y", "cause"),
    [
        (NOISE[:29], "29 observations, and at least 30"),
        (np.append(NOISE, np.nan), "missing"),
        (np.append(NOISE, np.inf), "infinite"),
        (np.full(N, 3.0), "constant"),
        (1e6 + 0.1 * TIME, "rounding"),
        (0.1 + 0.7 * (TIME >= 80), "rounding"),
    ],
)
def test_unusable_series_are_refused(call, y, cause):
    with pytest.raises(InputError, match=cause) as error:
        call(y)
    assert error.value.field == "data"


@pytest.mark.parametrize("call", [semiparametric_test, bandwidth_table, diagnose, confidence_set])
def test_an_exact_cycle_is_refused(call):
    with pytest.raises(InputError, match="repeats itself"):
        call(np.tile([1.0, 4.0, 2.0, 0.0], 50))


@pytest.mark.parametrize("d0", [0, 1])
def test_a_noiseless_kink_is_refused(d0):
    with pytest.raises(InputError, match="rounding"):
        parametric_test(1e5 + 0.1 * TIME + 0.3 * np.maximum(TIME - 90, 0), d0)


@pytest.mark.parametrize(
    ("call", "options", "field", "cause"),
    [
        (semiparametric_test, {"d0": 1.5}, "d0", "parametric test"),
        (semiparametric_test, {"d0": -0.5}, "d0", "above −0.5"),
        (parametric_test, {"d0": 3.5}, "d0", "up to 3"),
        (diagnose, {"d0": float("nan")}, "d0", "finite"),
        (semiparametric_test, {"bandwidth": 100}, "bandwidth", "below half of the 200"),
        (semiparametric_test, {"bandwidth": 100, "d0": 1}, "bandwidth", "half of the 199"),
        (semiparametric_test, {"n_breaks": 9}, "n_breaks", "spacing"),
        (semiparametric_test, {"model": "both"}, "model", "step on top of a trend"),
        (parametric_test, {"model": "shift"}, "model", "step on top of a trend"),
        (parametric_test, {"alternative": "up"}, "alternative", "greater"),
        (parametric_test, {"bootstrap": -1}, "bootstrap", "whole number"),
        (parametric_test, {"d0": 1, "break_positions": [200]}, "break_positions", "199"),
        (bandwidth_table, {"bandwidths": [20, 150]}, "bandwidths", "below half"),
        (bandwidth_table, {"bandwidths": []}, "bandwidths", "empty"),
        (diagnose, {"bootstrap": 18}, "bootstrap", "at least 19"),
        (diagnose, {"alpha": 0.001, "alternative": "two-sided"}, "bootstrap", "at least 1,999"),
        (diagnose, {"alpha": 5}, "alpha", "below 1"),
        (confidence_set, {"confidence": 95}, "confidence", "below 1"),
        (confidence_set, {"bootstrap": 20}, "bootstrap", "at least 39"),
        (confidence_set, {"test": "joint"}, "test", "parametric"),
        (break_intervals, {"bootstrap": 5}, "bootstrap", "at least 19"),
    ],
)
def test_bad_options_name_their_field_and_cure(call, options, field, cause):
    with pytest.raises(InputError, match=cause) as error:
        call(NOISE, **options)
    assert error.value.field == field


def test_an_explosive_short_run_fit_is_refused():
    with pytest.raises(InputError, match=r"not stationary.*test a larger d0"):
        parametric_test(1.05**TIME + NOISE, n_breaks=0, ar=1)


@pytest.mark.parametrize(("options", "field"), [({"ar": [1]}, "ar"), ({"c": [np.nan]}, "c")])
def test_local_power_refuses_what_has_no_limit(options, field):
    with pytest.raises(InputError) as error:
        local_power("parametric", **{"c": 1.0} | options)
    assert error.value.field == field


@pytest.mark.parametrize("d0", [0.2, 1.0])
def test_known_positions_count_on_the_series_itself(d0):
    y = pd.Series(simulate(N, d0, Process(slope_breaks={0.4: 5.0}), seed=1), 1800 + np.arange(N))
    estimated = parametric_test(y, d0)
    known = parametric_test(y, d0, break_positions=[80])
    assert (estimated.fit.positions, estimated.fit.dates) == ((80,), (1879,))
    assert (known.fit.positions, known.statistic) == ((80,), pytest.approx(estimated.statistic))
    assert bandwidth_table(y, d0, break_positions=[80])["n_breaks"].unique().tolist() == [0, 1]


@pytest.mark.parametrize(
    ("call", "options", "words"),
    [
        (semiparametric_test, {"d0": 0.45, "n_breaks": 0}, "within 0.05 of 0.5"),
        (parametric_test, {"d0": 0.55}, "within 0.05 of 0.5"),
        (parametric_test, {"n_breaks": 2}, "proved for one break"),
        (semiparametric_test, {"model": "slope"}, "not proved"),
        (semiparametric_test, {"d0": 1, "model": "level"}, "only an outlier"),
        (parametric_test, {"d0": 2}, "no breaks are fitted"),
        (parametric_test, {"bootstrap": 19}, "at least 39 draws"),
    ],
)
def test_each_doubtful_setting_has_its_one_warning(call, options, words):
    (warning,) = call(NOISE, **options).warnings
    assert words in warning


def test_plain_noise_raises_no_alarm():
    batch = simulate(300, 0.0, Process(ar=(0.4,), innovations="t"), size=40, seed=7)
    assert not any(semiparametric_test(y, n_breaks=1).warnings for y in batch)


def test_the_most_breaks_allowed_is_flagged():
    assert "most allowed" in " ".join(diagnose(real_series("nile.csv"), bootstrap=0).warnings)


def test_volatility_clustering_is_flagged_only_for_the_automatic_bandwidth():
    returns = np.log(real_series("BTC-USD.csv", "Close")).diff().dropna()
    assert "volatility clustering" in " ".join(semiparametric_test(returns).warnings)
    assert not semiparametric_test(returns, bandwidth=0.6).warnings


@pytest.mark.parametrize("period", [2, 4, 7, 12])
def test_a_seasonal_peak_is_flagged_with_its_period(period):
    y = NOISE + 2 * np.cos(2 * np.pi * TIME / period)
    (warning,) = parametric_test(y).warnings
    assert float(warning.split("about ")[1].split()[0]) == pytest.approx(period, abs=0.15)


def test_only_unadjusted_prices_are_flagged_as_seasonal():
    for name, seasonal in (("USACPIALLMINMEI.csv", True), ("CPIAUCSL.csv", False)):
        warnings = parametric_test(np.log(real_series(name)["1970":]), 1).warnings
        assert any("seasonal" in warning for warning in warnings) == seasonal
