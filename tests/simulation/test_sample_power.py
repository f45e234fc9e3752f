from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from analytics.core.errors import InputError
from analytics.core.studies import merge
from analytics.inference.memory.parametric import parametric_test
from analytics.inference.memory.semiparametric import semiparametric_test
from analytics.simulation.process import Process, simulate
from analytics.simulation.sample_power import sample_power
from tests.support.monte_carlo import assert_rates_agree

OPTIONS = {"alternative": "greater", "n_breaks": 1, "bandwidth": 36}


@pytest.fixture(scope="module")
def y():
    return simulate(256, 0, Process({0.5: 1}), seed=1)


@pytest.fixture(scope="module")
def power(y):
    return sample_power(y, replications=300, **OPTIONS)


def test_the_limit_needs_no_draws(y):
    power = sample_power(y, replications=0, **OPTIONS)
    assert list(power.table) == ["limit"]
    assert power.size is None
    assert power.power_at(0.1) == pytest.approx(stats.norm.sf(stats.norm.isf(0.05) - 12 * 0.1))
    expected = (stats.norm.isf(0.05) + stats.norm.ppf(0.8)) / 12
    assert power.smallest_departure() == pytest.approx(expected, abs=1e-3)
    assert "limit" in power.text


def test_the_curves_agree_with_running_the_whole_bootstrap_on_each_sample(power):
    fit = power.observed.fit
    noise = simulate(256, 0.3, Process(ar=fit.short_run_ar), size=150, seed=2)
    series = fit.trend + fit.innovation_sd * noise
    tests = [semiparametric_test(y, bootstrap=99, seed=i, **OPTIONS) for i, y in enumerate(series)]
    asymptotic = np.mean([test.pvalue <= 0.05 for test in tests])
    calibrated = np.mean([test.bootstrap_pvalue <= 0.05 for test in tests])
    assert_rates_agree(power.power_at(0.3, "asymptotic"), 300, asymptotic, 150)
    assert_rates_agree(power.power_at(0.3), 300, calibrated, 150)
    assert power.power_at(0.3) < power.power_at(0.3, "size_corrected")


def test_a_strong_ar_term_shows_as_a_false_size_that_the_corrections_remove():
    y = simulate(256, 0, Process(ar=0.8), seed=0)
    power = sample_power(y, replications=200, **OPTIONS)
    assert power.size > 0.8
    assert power.power_at(0, "size_corrected") == pytest.approx(0.05, abs=0.01)
    assert power.power_at(0, "calibrated") < 0.15


def test_the_words_give_the_tables_numbers(power):
    assert f"finds d = 0.3 in {power.table.loc[0.3, 'calibrated']:.0%} of cases" in power.text
    departure = power.smallest_departure(0.5)
    assert power.power_at(departure) == pytest.approx(0.5, abs=0.005)
    assert power.smallest_departure(below=True) is None


def test_units_change_nothing(y):
    plain, scaled = (sample_power(x, replications=20, **OPTIONS) for x in (y, 1e-9 * (y + 1e6)))
    np.testing.assert_allclose(scaled.table, plain.table)


def test_the_parametric_test_looks_below_a_unit_root():
    y = simulate(200, 1, Process(slope_breaks={0.5: 1}), seed=0)
    power = sample_power(y, 1, test="parametric", alternative="less", ar=0, replications=40)
    assert power.observed.statistic == parametric_test(y, 1, ar=0).statistic
    assert (power.featured_d, power.table.index.max()) == (0.7, 1)
    assert power.power_at(0.7, "asymptotic") > 0.9


def test_a_long_series_is_simulated_one_value_of_d_at_a_time(y):
    assert sample_power.study(simulate(50_000, seed=0)).block_size == 1
    study = sample_power.study(y, replications=2, **OPTIONS)
    points = len(study.d)
    whole, single = replace(study, block_size=points), replace(study, block_size=1)
    pieces = merge([single.run_block(block) for block in range(2 * points - 1)])
    assert single.result(pieces).replications == 1
    for name, row in whole.run_block(0).rows.items():
        np.testing.assert_allclose(pieces.rows[name][:points], row, atol=1e-9)


@pytest.mark.parametrize(
    ("field", "options"),
    [("test", {"test": "joint"}), ("alpha", {"alpha": 0}), ("bootstrap", {"bootstrap": 9})],
)
def test_bad_input_is_refused(y, field, options):
    with pytest.raises(InputError) as caught:
        sample_power(y, **options)
    assert caught.value.field == field


def test_a_d_beyond_the_table_is_refused(power):
    with pytest.raises(InputError, match="from 0 to"):
        power.power_at(3)


def test_a_fixed_ar_order_is_raised_in_each_series_as_the_calibrated_test_raises_it():
    options = {"alternative": "greater", "ar": 0, "n_breaks": 0, "model": "level"}
    study = sample_power.study(simulate(200, seed=1), test="parametric", **options)
    power = replace(study, d=np.array([0.0, 0.3]), draws=600, block_size=100).run()
    series = replace(study.resampler, d=0.3).draw(np.random.default_rng(1), 150)
    tests = [parametric_test(x, bootstrap=99, seed=i, **options) for i, x in enumerate(series)]
    nested = np.mean([test.bootstrap_pvalue <= 0.05 for test in tests])
    assert_rates_agree(power.power_at(0.3), 300, nested, 150)  # 0.27 if the order stays fixed
