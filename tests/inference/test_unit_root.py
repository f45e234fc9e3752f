import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analytics.breaks.plan import MODELS
from analytics.core.errors import InputError
from analytics.core.studies import Tally
from analytics.inference.changes.slope import slope_change_test
from analytics.inference.unit_root.fractional import unit_root_test
from analytics.inference.unit_root.statistic import DATINGS, null_differences, unit_root_procedure
from analytics.simulation.process import Process, simulate
from benchmarks.validation import printed_rates
from tests.support import unit_root_brute_force as brute
from tests.support.monte_carlo import assert_rates_agree, assert_share
from tests.support.shared import real_series, reference

KINK = Process(slope_breaks={0.5: 1.0})
WALK = simulate(150, 1.0, KINK, seed=0)


def warned(test, words):
    return any(words in warning for warning in test.warnings)


@pytest.mark.parametrize("country", ["USA", "CAN", "DEU", "FRA"])
def test_reproduces_the_reference_for_consumer_prices(country):
    case = reference("unit_root", "cases", country)
    y = np.log(real_series(f"{country}CPIALLMINMEI.csv")["1969":"2007"])
    test = unit_root_test(y)
    assert test.fit.positions == (case["position"],)
    assert f"{test.fit.dates[0]:%Y-%m}" == case["published_date"]
    assert test.statistic == pytest.approx(case["S_ar0"], abs=5e-4)
    assert unit_root_test(y, ar=1).statistic == pytest.approx(case["S_ar1"], abs=5e-4)


@pytest.mark.parametrize("model", ["slope", "both"])
def test_meets_the_published_sizes(model):
    y = simulate(150, 1.0, KINK, size=printed_rates.SAMPLES, seed=2)
    for dating, rate in printed_rates.CHANG_PERRON[model].items():
        statistics = unit_root_procedure(150, model=model, dating=dating).statistics(y)
        assert_share(statistics < -1.645, rate, printed_rates.SAMPLES)


@pytest.mark.parametrize("dating", DATINGS)
@pytest.mark.parametrize("model", MODELS)
@settings(max_examples=8)
@given(n=st.integers(30, 70), window=st.integers(1, 10), seed=st.integers(0, 10**6))
def test_equals_brute_force(model, dating, n, window, seed):
    y = simulate(n, 0.9, Process(slope_breaks={0.4: 0.3}, level_breaks={0.4: 2.0}), seed=seed)
    position = brute.best_position(y, model, dynamic=dating == "dynamic")
    test = unit_root_test(y, model=model, dating=dating, window=window)
    assert test.fit.positions == (position,)
    assert test.statistic == pytest.approx(brute.statistic(y, model, dating, position, window))


@pytest.mark.parametrize("model", MODELS)
def test_no_break_uses_the_differences(model):
    test = unit_root_test(WALK, model=model, n_breaks=0)
    assert test.statistic == pytest.approx(brute.unbroken_statistic(WALK, model))
    assert test.fit.n_breaks == len(test.dropped) == 0


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("position", [2, 3, 4, 5, 75, 146, 147, 148])
def test_known_dates_and_windows_that_reach_an_end(model, position):
    test = unit_root_test(WALK, model=model, break_positions=[position])
    assert test.statistic == pytest.approx(brute.statistic(WALK, model, "trimmed", position))
    assert list(test.dropped) == [t for t in range(position - 2, position + 4) if 1 <= t <= 150]
    assert warned(test, "reach an end") == (not 4 < position < 147)


@pytest.mark.parametrize("dating", DATINGS)
@pytest.mark.parametrize("model", MODELS)
def test_a_batch_equals_its_series_one_by_one(model, dating):
    options = {"model": model, "dating": dating, "window": 12, "trim": 0.05, "ar": "bic"}
    y = simulate(40, 0.6, size=10, seed=3)
    procedure = pickle.loads(pickle.dumps(unit_root_procedure(40, **options)))
    tests = [unit_root_test(row, **options) for row in y]
    assert procedure.statistics(y) == pytest.approx([test.statistic for test in tests])
    assert procedure.corrected_statistics(y) == pytest.approx(
        [test.corrected_statistic for test in tests]
    )


@pytest.mark.parametrize("dating", DATINGS)
@pytest.mark.parametrize("model", MODELS)
def test_units_offset_and_trend_change_nothing(model, dating):
    def answers(y):
        test = unit_root_test(y, model=model, dating=dating, ar=1, bootstrap=19)
        return [test.statistic, test.bootstrap_pvalue, *test.fit.positions]

    y = simulate(150, 1.0, seed=4)
    others = [y * 1e-9, y * 1e9, y + 1e6 * y.std()]
    others += [y + 1e3 * np.arange(150)] * (model != "level")
    for other in others:
        assert answers(other) == pytest.approx(answers(y), abs=1e-6)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("position", [2, 60, 148, 150])
def test_null_differences_are_the_residuals_of_the_differenced_regression(model, position):
    x = np.diff(brute.regressors(150, model, position if position < 150 else None), axis=0)
    expected = brute.residuals(np.diff(WALK), x)
    assert null_differences(WALK, model, position) == pytest.approx(expected, abs=1e-9)


def calibrated_rate(d, process, samples, **options):
    series = simulate(150, d, process, size=samples, seed=5)
    options |= {"alternative": "less", "bootstrap": 19}
    tests = [unit_root_test(y, seed=seed, **options) for seed, y in enumerate(series)]
    return np.mean([[test.pvalue <= 0.05, test.bootstrap_pvalue <= 0.05] for test in tests], axis=0)


def test_the_bootstrap_repairs_static_dating():
    asymptotic, calibrated = calibrated_rate(1.0, Process(), 200, model="shift", dating="static")
    assert asymptotic > 0.18
    assert_rates_agree(calibrated, 200, 0.05)


def test_the_bootstrap_allows_for_an_ar_term_that_was_not_asked_for():
    process = Process(slope_breaks={0.5: 1.0}, ar=(-0.5,))
    asymptotic, calibrated = calibrated_rate(1.0, process, 100)
    assert asymptotic > 0.9
    assert_rates_agree(calibrated, 100, 0.05)


def test_the_bootstrap_keeps_its_power_against_white_noise():
    assert calibrated_rate(0.0, KINK, 30)[1] > 0.6


def test_the_study_starts_from_the_asymptotic_answer_and_follows_its_seed():
    study = unit_root_test.study(WALK, bootstrap=99, seed=1)
    assert study.result(Tally(0)).bootstrap_pvalue is None
    pvalues = [unit_root_test(WALK, bootstrap=99, seed=s).bootstrap_pvalue for s in (0, 1, 2, 3, 0)]
    assert pvalues[0] == pvalues[-1]
    assert len(set(pvalues)) > 1


def test_the_pretest_keeps_only_a_clear_break():
    plain, steep = (
        simulate(150, 1.0, seed=6),
        simulate(150, 1.0, Process(slope_breaks={0.5: 4}), seed=6),
    )
    kept, dropped = unit_root_test(steep, pretest=True), unit_root_test(plain, pretest=True)
    assert kept.statistic == unit_root_test(steep).statistic
    assert dropped.statistic == unit_root_test(plain, n_breaks=0).statistic
    assert (kept.fit.n_breaks, dropped.fit.n_breaks) == (1, 0)
    slope_test = slope_change_test(plain, errors="fractional")
    assert dropped.pretest_pvalue == pytest.approx(slope_test.pvalue, abs=0.05)
    assert warned(kept, "advise against")
    batch = unit_root_procedure(150, pretest=True).statistics(np.array([steep, plain]))
    assert batch == pytest.approx([kept.statistic, dropped.statistic])


def test_an_ma_term_removes_its_own_autocorrelation():
    y = simulate(2000, 1.0, Process(ma=(0.6,)), seed=7)
    corrected = unit_root_test(y, n_breaks=0, ma=1)
    assert unit_root_test(y, n_breaks=0).statistic > 10
    assert abs(corrected.statistic) < 2.5
    assert corrected.ma_coefficients == pytest.approx([0.6], abs=0.06)


def test_power_on_the_true_errors_is_near_the_limit():
    procedure = unit_root_procedure(2000)
    limit = procedure.limit()
    statistics = procedure.on_errors(simulate(2000, 1 - 1.5 / limit.rate, size=1000, seed=8))
    assert_share(statistics < -1.645, limit.power(-1.5, 0.05, "less"), gap=0.02)  # n is finite


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"dating": "static"}, "oversized"),
        ({"dating": "static", "model": "both"}, "badly oversized"),
        ({"dating": "dynamic"}, "passes for d > 1"),
        ({"dating": "static", "model": "shift", "break_positions": [75]}, "outlier"),
        ({"model": "level"}, "drifts"),
        ({"n_breaks": 0}, "autocorrelated"),
    ],
)
def test_warns_where_the_test_misbehaves(options, words):
    assert warned(unit_root_test(WALK, **options), words)
    assert not unit_root_test(WALK).warnings


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("n_breaks", 2),
        ("n_breaks", "hqic"),
        ("break_positions", [40, 90]),
        ("model", "trend"),
        ("dating", "best"),
        ("window", 0),
        ("window", 51),
        ("pretest", "yes"),
        ("ar", -1),
        ("ma", 9),
        ("trim", 0.5),
        ("alternative", "smaller"),
        ("bootstrap", -1),
        ("seed", 0.5),
    ],
)
def test_a_bad_option_is_named(name, value):
    with pytest.raises(InputError) as refusal:
        unit_root_test(WALK, **{name: value})
    assert refusal.value.field == name


@pytest.mark.parametrize("dating", DATINGS)
@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("pretest", [False, True])
def test_a_line_or_a_noiseless_step_is_refused(model, dating, pretest):
    t = np.arange(150.0)
    for y in (3 + 0.1 * t, 1.0 * (t >= 75)):
        with pytest.raises(InputError, match="rounding"):
            unit_root_test(y, model=model, dating=dating, pretest=pretest)


def test_an_explosive_short_run_fit_is_refused():
    y = 1.2 ** np.arange(60) + WALK[:60]
    with pytest.raises(InputError, match=r"not stationary.*allows: difference the series"):
        unit_root_test(y, model="level", n_breaks=0, ar=1)
