import warnings

import numpy as np
import pytest
from statsmodels.tsa.stattools import adfuller, kpss

from analytics.breaks.plan import MODELS
from analytics.core.errors import InputError
from analytics.data.examples import example
from analytics.estimators.estimate import estimate_d
from analytics.inference.unit_root.adf_kpss import adf_test, broken_kpss_pvalue, kpss_test
from analytics.inference.unit_root.comparison import TEST_NAMES, compare_unit_root_tests
from analytics.inference.unit_root.fractional import unit_root_test
from analytics.simulation.process import Process, simulate
from tests.support import unit_root_brute_force as brute

SERIES = simulate(300, 0.7, Process(ar=(0.4,), slope=0.05), seed=1)


@pytest.mark.parametrize(("model", "trend"), [("level", "c"), ("slope", "ct")])
def test_adf_and_kpss_agree_with_statsmodels_in_any_units(model, trend):
    with warnings.catch_warnings(action="ignore"):  # its table of p-values ends at 0.01
        statistic, pvalue, lags, *_ = adfuller(SERIES, regression=trend, autolag="BIC")
        kpss_statistic, _, kpss_lags, _ = kpss(SERIES, regression=trend)
    for y in (SERIES, SERIES * 1e-9, SERIES * 1e9 + 1e15):
        adf, stationarity = adf_test(y, model=model), kpss_test(y, model=model)
        assert (adf.statistic, adf.lags) == pytest.approx((statistic, lags))
        assert adf.pvalue == pytest.approx(pvalue, abs=0.01)
        assert (stationarity.statistic, stationarity.lags) == pytest.approx(
            (kpss_statistic, kpss_lags)
        )


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("fraction", [0.2, 0.5])
def test_the_simulated_kpss_law_is_the_weighted_chi_square_that_theory_gives(model, fraction):
    x = brute.regressors(200, model, int(200 * fraction))
    summed = np.cumsum(brute.residuals(np.eye(200), x), axis=0) / 200
    weights = np.linalg.svd(summed, compute_uv=False) ** 2
    draws = np.random.default_rng(0).chisquare(1, (20_000, 20)) @ weights[:20] + weights[20:].sum()
    for alpha, error in ((0.5, 0.03), (0.05, 0.012)):
        pvalue = broken_kpss_pvalue(np.quantile(draws, 1 - alpha), model, fraction)
        assert pvalue == pytest.approx(alpha, abs=error)


def test_a_break_fools_plain_kpss_only():
    y = simulate(300, 0.0, Process(level_breaks={0.4: 2.0}), seed=2)
    assert kpss_test(y, model="level").pvalue < 0.01
    assert kpss_test(y, model="level", n_breaks=1).pvalue > 0.1
    assert "KPSS stops rejecting" in " ".join(compare_unit_root_tests(y, model="level").reading)


def test_kpss_survives_strong_negative_correlation():
    y = simulate(200, 0.0, Process(ar=(-0.95,)), seed=3)
    assert kpss_test(y).pvalue > 0.05


def test_each_row_is_the_test_of_that_name():
    options = {"model": "both", "ar": 1, "alternative": "less", "bootstrap": 99, "seed": 2}
    comparison, alone = (
        compare_unit_root_tests(SERIES, **options),
        unit_root_test(SERIES, **options),
    )
    frame = comparison.to_frame()
    elw = estimate_d(alone.fit.residuals, "two_step_elw")
    assert frame["statistic"].to_dict() == pytest.approx(
        {
            "fractional": alone.statistic,
            "adf": adf_test(SERIES).statistic,
            "kpss": kpss_test(SERIES).statistic,
            "kpss_break": kpss_test(SERIES, model="both", n_breaks=1).statistic,
            "elw": (elw.d - 1) / elw.se,
        }
    )
    assert frame.loc["fractional", "bootstrap_pvalue"] == alone.bootstrap_pvalue


@pytest.mark.parametrize(
    ("d", "headline", "reading"),
    [
        (0.0, "less persistent", "ADF and KPSS agree on a series that returns"),
        (0.45, "less persistent", "neither textbook case fits"),
        (1.0, "cannot be ruled out", "agree that the series is highly persistent"),
        (1.35, "more persistent", "is no conflict"),
    ],
)
@pytest.mark.parametrize("bootstrap", [0, 99])
def test_the_words_follow_the_truth(d, headline, reading, bootstrap):
    comparison = compare_unit_root_tests(simulate(1500, d, seed=4), bootstrap=bootstrap)
    assert headline in comparison.headline
    assert reading in " ".join(comparison.reading)
    assert ("not proof" in comparison.text) == (d == 1)


def test_both_answers_are_given_when_calibration_changes_the_verdict():
    y = simulate(1500, 1.0, Process(ar=(0.4,)), seed=4)
    comparison = compare_unit_root_tests(y, bootstrap=99)
    assert "does not reject d = 1" in comparison.text
    assert "The asymptotic test rejects" in comparison.text


def test_the_headline_owns_up_when_the_estimate_contradicts_the_test():
    comparison = compare_unit_root_tests(example("nile_flow"), bootstrap=99)
    assert not comparison.evidence.rejects("fractional")
    assert comparison.headline == "The tests disagree, but d appears to be below 1"


def test_too_few_draws_to_reject_leave_the_asymptotic_answer():
    comparison = compare_unit_root_tests(simulate(300, 0.0, seed=5), bootstrap=9)
    assert "less persistent" in comparison.headline
    assert "asymptotic" in comparison.text


def test_a_test_that_cannot_run_says_why_and_the_others_still_do():
    comparison = compare_unit_root_tests(SERIES[:40], ar=8, bootstrap=99)
    assert set(comparison.tests) == set(TEST_NAMES) - {"fractional"}
    assert "too many for 40 observations" in comparison.summary()
    assert "cannot run" in comparison.headline


def test_adf_refuses_a_series_that_follows_its_past_exactly():
    comparison = compare_unit_root_tests(np.sin(np.arange(120) / 3))
    assert "follows its own past" in str(comparison.refusals["adf"])
    assert "kpss" in comparison.tests


@pytest.mark.parametrize(("name", "value"), [("model", "x"), ("n_breaks", 3), ("alpha", 1)])
def test_a_bad_option_stops_the_whole_comparison(name, value):
    with pytest.raises(InputError) as refusal:
        compare_unit_root_tests(SERIES, **{name: value})
    assert refusal.value.field == name


@pytest.mark.parametrize(("model", "trend"), [("level", "c"), ("slope", "ct")])
def test_the_adf_for_long_series_agrees_with_statsmodels(model, trend, monkeypatch):
    monkeypatch.setattr("analytics.inference.unit_root.adf_kpss._LONG_SERIES", 100)
    statistic, pvalue, lags, *_ = adfuller(SERIES, regression=trend, autolag="BIC")
    adf = adf_test(SERIES, model=model)
    assert (adf.statistic, adf.lags) == pytest.approx((statistic, lags))
    assert adf.pvalue == pytest.approx(pvalue, abs=0.01)
