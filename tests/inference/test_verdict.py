"""The verdict, the confidence set, and the numbers behind their figures."""

import re

import numpy as np
import pytest

from analytics.data.examples import example
from analytics.inference.memory.bandwidth_table import bandwidth_table
from analytics.inference.memory.confidence_set import confidence_set
from analytics.inference.memory.inversion import accepted
from analytics.inference.memory.parametric import parametric_test
from analytics.inference.memory.semiparametric import semiparametric_test
from analytics.inference.memory.semiparametric_statistic import mean_statistic_sd, mean_statistics
from analytics.inference.memory.statistic_path import (
    periodogram_frame,
    plainly_trends,
    residual_autocorrelations,
    statistic_path,
)
from analytics.inference.verdict.diagnosis import diagnose
from analytics.simulation.process import Process, simulate
from tests.support.monte_carlo import assert_mean
from tests.support.shared import real_series

MEMORY = simulate(500, 0.3, Process(level_breaks={0.5: 2.0}), seed=1)


@pytest.mark.parametrize(
    ("name", "verdict"),
    [
        ("nile_flow", "explained_by_breaks"),
        ("sp500_volatility", "rejected"),
        ("sp500_returns", "not_rejected"),
    ],
)
def test_verdicts_on_the_examples(name, verdict):
    assert diagnose(example(name)).verdict == verdict


def test_where_calibration_changes_the_answer_both_are_given():
    inflation = np.log(real_series("CPIAUCSL.csv")["1970":"2019"]).diff().dropna()
    for y in (inflation, real_series("nile.csv")):
        found = diagnose(y)
        assert (found.verdict, found.direction) == ("rejected", "above")
        assert found.asymptotic_verdict == "explained_by_breaks"
        assert found.headline == "The test rejects short memory, even allowing for breaks"
        assert "not proof of memory" in found.text
        assert f"p = {found.pvalue:.3f}" in found.text
        assert f"p = {found.asymptotic_pvalue:.3f}" in found.text
        assert "from just above 0" in found.text


def test_the_statistic_is_the_mean_of_the_tables_four_fixed_bandwidths():
    found, table = diagnose(MEMORY, bootstrap=0), bandwidth_table(MEMORY).query("not automatic")
    assert found.statistic == pytest.approx(table.query("hqic")["statistic"].mean())
    plain = table.query("n_breaks == 0")["statistic"].mean()
    assert found.statistic_without_breaks == pytest.approx(plain)


def test_the_mean_statistic_has_the_stated_spread():
    drawn = mean_statistics(simulate(2048, size=1500, seed=1), 0.0)
    assert_mean((drawn - drawn.mean()) ** 2, mean_statistic_sd(2048) ** 2)


def test_it_finds_long_memory_that_the_asymptotic_test_misses():
    found = [diagnose(y, bootstrap=39) for y in simulate(1024, 0.4, size=40, seed=1)]
    assert np.mean([each.verdict == "rejected" for each in found]) >= 0.65
    assert np.mean([each.plausible[0][0] < 0.4 < each.plausible[0][1] for each in found]) >= 0.9


@pytest.mark.parametrize("alternative", ["two-sided", "greater", "less"])
@pytest.mark.parametrize(("d", "d0"), [(0, 0), (0.4, 0), (-0.3, 0), (0.6, 1), (1, 1), (1, 0.3)])
def test_the_words_never_contradict_the_verdict(d, d0, alternative):
    for seed in range(3):
        y = simulate(300, d, Process(level_breaks={0.5: seed}), seed=seed)
        found = diagnose(y, d0, alternative=alternative, bootstrap=39)
        rejects = found.pvalue <= 0.05, found.pvalue_without_breaks <= 0.05
        fallback = "explained_by_breaks" if rejects[1] else "not_rejected"
        assert found.verdict == ("rejected" if rejects[0] else fallback)
        assert len(re.findall(r"\.(?: |$)", found.text)) in (2, 3)
        assert ("does not prove" in found.text) == (found.verdict != "rejected")
        if found.verdict != found.asymptotic_verdict:
            assert "he asymptotic test" in found.text
        for low, high in found.plausible:
            if found.direction:
                assert low >= d0 if found.direction == "above" else high <= d0
            else:
                assert low <= d0 <= high or "one-sided" in found.text


def test_prices_in_levels_are_not_passed_off_as_short_memory():
    for y in (example("us_gdp"), real_series("BTC-USD.csv", "Close")):
        found = diagnose(y, bootstrap=99)
        assert found.headline.startswith("Too persistent to tell")
        assert "difference the series" in found.text
        assert any("close to a unit root" in warning for warning in found.warnings)


def test_a_two_sided_verdict_gives_the_direction():
    found = diagnose(simulate(1000, 0.55, seed=1), 1, alternative="two-sided", bootstrap=199)
    assert found.direction == "below"
    assert "below 1" in found.headline


def test_a_verdict_is_provisional_until_every_draw_is_in():
    study = diagnose.study(MEMORY, alpha=0.01, bootstrap=150)
    early = study.result(study.run_block(0))  # 50 draws could never reject at 1%
    assert (early.bootstrap, early.pvalue) == (0, early.asymptotic_pvalue)
    assert early.provisional
    assert "provisional" in early.headline
    assert "provisional" in early.text
    assert not study.run().provisional


@pytest.mark.parametrize(
    ("name", "test"), [("semiparametric", semiparametric_test), ("parametric", parametric_test)]
)
def test_the_confidence_set_inverts_the_test(name, test):
    found = confidence_set(MEMORY, 0.9, test=name)
    for row in found.curve.iloc[::9].itertuples():
        assert row.pvalue == pytest.approx(test(MEMORY, row.d0).pvalue)
        assert row.pvalue_without_breaks == pytest.approx(test(MEMORY, row.d0, n_breaks=0).pvalue)
    inside = [d in found for d in np.arange(-0.437, 1.5, 0.05)]
    assert inside == [test(MEMORY, d).pvalue > 0.1 for d in np.arange(-0.437, 1.5, 0.05)]
    assert any(inside)


def test_a_set_narrower_than_the_grid_is_found_with_exact_ends():
    y = simulate(40_000, 0.34, seed=1)
    ((low, high),) = confidence_set(y, n_breaks=0).intervals
    assert low < 0.34 < high < low + 0.05
    for end in (low, high):
        assert semiparametric_test(y, end, n_breaks=0).pvalue == pytest.approx(0.05, abs=0.002)


def test_the_calibrated_set_inverts_the_calibrated_test():
    y = MEMORY[150:350]
    found = confidence_set(y, bootstrap=39, seed=2, bandwidth=0.65)
    assert found.calibrated
    for row in found.curve.iloc[1::4].itertuples():
        test = semiparametric_test(y, row.d0, bootstrap=39, seed=2, bandwidth=0.65)
        assert row.pvalue == test.bootstrap_pvalue
        assert (row.d0 in found) == (row.pvalue > 0.05)
    study = confidence_set.study(y, bootstrap=39)
    assert not study.result(study.run_block(0)).calibrated


def test_an_empty_set_says_so():
    found = confidence_set(simulate(2000, 2.2, seed=1), n_breaks=0, bandwidth=0.65)
    assert found.intervals == ()
    assert 1.0 not in found
    assert "empty" in found.text
    assert "empty" in found.warnings[0]


def test_a_set_can_come_in_pieces():
    grid, scores = np.arange(5.0) / 10, np.array([0, 4, 0, -1, -3])
    assert np.array(accepted(grid, scores, 2)) == pytest.approx(np.array([[0, 0.05], [0.15, 0.35]]))


@pytest.mark.parametrize("d0", [0.2, 1.2])
def test_the_figures_show_the_tests_own_numbers(d0):
    y = simulate(400, d0, Process(slope_breaks={0.5: 0.5}), seed=1)
    test = semiparametric_test(y, d0, model="slope", n_breaks=1, bandwidth=40)
    plain = semiparametric_test(y, d0, model="slope", n_breaks=0, bandwidth=40)
    assert statistic_path(test.fit).loc[40].tolist() == pytest.approx(
        [test.statistic, plain.statistic]
    )
    band = periodogram_frame(test.fit, 40).dropna()
    slope = np.polyfit(np.log(band["frequency"]), np.log(band["null_line"]), 1)[0]
    assert (len(band), slope) == (40, pytest.approx(-0.4))
    assert (band["with_breaks"] / band["null_line"]).mean() == pytest.approx(1)
    u = test.fit.residuals.to_numpy()
    first_lag = residual_autocorrelations(test.fit)["with_breaks"][1]
    assert first_lag == pytest.approx(u[1:] @ u[:-1] / (u @ u))


def test_a_fit_on_differences_is_reported_in_levels():
    y = simulate(2000, 1.0, Process(slope_breaks={0.5: 3.0}, ar=(0.5,)), seed=1)
    fit = parametric_test(y, 1).fit
    assert np.diff(fit.fitted) == pytest.approx(fit.fitted_differences.to_numpy())
    assert fit.fitted.mean() == pytest.approx(y.mean())
    assert (fit.differences - fit.fitted_differences).to_numpy() == pytest.approx(fit.u)
    assert (*fit.short_run_ar, fit.innovation_sd) == pytest.approx((0.5, 1.0), abs=0.06)


def test_only_a_plain_trend_gets_the_hint():
    assert plainly_trends(example("us_gdp"))
    assert plainly_trends(real_series("CPIAUCSL.csv"))
    assert plainly_trends(real_series("GSPC.csv", "Close")["1960":])
    assert not plainly_trends(example("nile_flow"))
    assert not plainly_trends(example("us_inflation"))
    assert not plainly_trends(simulate(300, 0.0, Process(level_breaks={0.5: 8.0}), seed=1))


def test_each_kind_of_pvalue_has_one_name_on_the_result_and_in_its_frame():
    found = diagnose(example("nile_flow"), bootstrap=99)
    row = found.to_frame().loc["with_breaks"]
    assert row["bootstrap_pvalue"] == found.bootstrap_pvalue == found.pvalue
    assert row["asymptotic_pvalue"] == found.asymptotic_pvalue == row["pvalue"] != found.pvalue
    assert "explain(y)" in found.summary()
    assert diagnose(example("nile_flow"), bootstrap=0).bootstrap_pvalue is None
