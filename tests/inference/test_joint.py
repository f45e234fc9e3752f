import pickle

import numpy as np
import pytest
from scipy import integrate, special, stats

from analytics.core.errors import InputError
from analytics.core.tails import ALTERNATIVES
from analytics.inference.joint.bandwidth_table import joint_table
from analytics.inference.joint.limit_law import (
    JointLimit,
    joint_critical_value,
    joint_density,
    joint_pvalue,
)
from analytics.inference.joint.memory_and_trend import joint_test
from analytics.inference.joint.statistic import joint_procedure, slope_variance_factor
from analytics.simulation.process import Process, simulate
from benchmarks.validation import printed_rates
from tests.support.monte_carlo import assert_share
from tests.support.shared import real_series, reference

WALK = simulate(300, 1.0, Process(slope=0.1), seed=1)


@pytest.mark.parametrize("alternative", ALTERNATIVES)
def test_reproduces_the_reference_for_gdp(alternative):
    figures = reference("joint")
    y = np.log(real_series("GDPC1.csv")[:"2019-07"])
    test = joint_test(y, bandwidth=40, alternative=alternative)
    assert test.statistic == pytest.approx(figures[alternative.replace("-", "_")], abs=5e-4)
    assert test.d == pytest.approx(figures["dc"], abs=5e-5)
    assert test.d_se == pytest.approx(figures["se_d"], abs=5e-6)
    assert test.slope == pytest.approx(figures["beta"], abs=5e-7)
    assert test.slope_se == pytest.approx(figures["se_beta"], abs=5e-9)
    # The paper used an earlier vintage of the data.
    assert test.d_interval == pytest.approx(figures["published"]["d_interval"], abs=0.002)
    assert test.slope_interval == pytest.approx(figures["published"]["slope_interval"], abs=1e-4)


@pytest.mark.parametrize("alternative", ["two-sided", "less"])
def test_meets_the_published_sizes(alternative):
    printed = printed_rates.ABADIR_DISTASO_GIRAITIS[1, 0][alternative == "less"]
    procedure = pickle.loads(pickle.dumps(joint_procedure(501, alternative=alternative)))
    pvalues = procedure.pvalues(procedure.statistics(simulate(501, 1.0, size=4000, seed=2)))
    # docs/validation/unit_root.md measures the one-sided size 0.017 above the paper's.
    gap = 0.017 if alternative == "less" else 0.0
    assert_share(pvalues <= 0.1, printed, printed_rates.SAMPLES, gap)


@pytest.mark.parametrize("d", [-0.45, -0.2, 0.1, 0.49, 0.51, 0.8, 1.2, 1.45])
def test_the_slopes_variance_equals_the_papers_product(d):
    e = d - (d > 0.5)
    p = 2 * special.gamma(1 - 2 * e) * np.sin(np.pi * e) / (e * (1 + 2 * e))
    above = (2 * d - 1) / (8 * d * (2 * d + 1) * (2 * d + 3))
    sigma2 = 144 * (above if d > 0.5 else 1 / (2 * d + 3) - 1 / 4)
    assert slope_variance_factor(np.array(d)) == pytest.approx(p * sigma2)


def test_the_slopes_variance_where_the_product_is_undefined():
    at = slope_variance_factor(np.array([0.0, 0.5, 1.0, -0.5, -0.49, 1.5, 1.49]))
    assert at[:3] == pytest.approx([2 * np.pi * 12, 18, 2 * np.pi * 1.2])
    assert (at[3], at[5]) == (at[4], at[6])


def test_the_one_sided_law():
    values = [joint_critical_value(alpha, "less") for alpha in (0.1, 0.05, 0.01)]
    assert values == pytest.approx([3.808, 5.138, 8.273], abs=5e-4)
    tail = integrate.quad(joint_density, 2.0, np.inf, args=("greater",))[0]
    assert joint_pvalue(2.0, "greater") == pytest.approx(tail)


def test_limiting_power_is_that_of_two_independent_normals():
    c, shift = np.array([[-1.0], [0.0], [0.7]]), np.array([0.0, 1.5])
    expected = stats.ncx2.sf(stats.chi2.isf(0.05, 2), 2, 4 * c**2 + shift**2)
    assert JointLimit(1).power(c, 0.05, "two-sided", shift) == pytest.approx(expected)
    z = np.random.default_rng(0).standard_normal((2, 200_000, 1, 1))
    rejected = np.minimum(z[0] + 2 * c, 0) ** 2 + (z[1] + shift) ** 2 > 5.138
    assert_share(rejected, JointLimit(1).power(c, 0.05, "less", shift))
    assert_share(rejected, JointLimit(1).power(-c, 0.05, "greater", shift))


def test_limiting_power_is_near_the_published_power():
    power = joint_procedure(1001, alternative="less").limiting_power([1, 0.96], [0.1, 0.05], 0.1)
    assert power == pytest.approx([0.856, 0.612], abs=0.05)


@pytest.mark.parametrize("d", [0.2, 1.0])
def test_intervals_cover(d):
    procedure = joint_procedure(2000)
    process = Process(slope=0.3, kind="stationary")
    found = procedure.estimates(simulate(2000, d, process, size=400, seed=3))
    assert_share(np.abs(found.d - d) < 1.96 * procedure.d_se, 0.95)
    # The slope's standard error takes the estimate of d as exact, so it covers a little less.
    assert_share(np.abs(found.slope - 0.3) < 1.96 * found.slope_se, 0.95, gap=0.02)


@pytest.mark.parametrize("alternative", ALTERNATIVES)
def test_the_regions_outline_is_where_the_test_starts_to_reject(alternative):
    outline = joint_test(WALK, alternative=alternative).region(0.9)
    assert outline.iloc[0].equals(outline.iloc[-1])
    inside = outline[outline["d"].between(-0.49, 1.49)]
    assert len(inside) > 50
    assert (outline["d"].min() == -0.5) == (alternative == "less")
    assert (outline["d"].max() == 1.5) == (alternative == "greater")
    for d, slope in inside.to_numpy()[::15]:
        assert joint_test(WALK, d, slope, alternative=alternative).pvalue == pytest.approx(0.1)


def test_units_offset_and_a_matching_trend_change_nothing():
    def answers(y, slope0):
        test = joint_test(y, 1.0, slope0, bootstrap=49)
        return [test.statistic, test.bootstrap_pvalue, test.d]

    cases = [(WALK * 1e-9, 1e-10), (WALK * 1e9, 1e8), (WALK + 1e6 * WALK.std(), 0.1)]
    for case in [*cases, (WALK + 1e3 * np.arange(300), 1e3 + 0.1)]:
        assert answers(*case) == pytest.approx(answers(WALK, 0.1), abs=1e-6)


def test_the_fit_is_the_line_that_was_tested():
    test = joint_test(WALK)
    line = np.polyfit(np.arange(1, 300), WALK[1:], 1)
    assert test.fit.fitted.to_numpy() == pytest.approx(np.polyval(line, np.arange(300)))
    assert test.slope == pytest.approx(line[0])
    assert tuple(test.conf_int().loc["slope"]) == test.slope_interval


def test_the_bootstrap_repairs_the_size_under_an_ar_term():
    series = simulate(200, 1.0, Process(ar=(0.7,), slope=0.5), size=150, seed=4)
    tests = [joint_test(y, 1.0, 0.5, bootstrap=39, seed=seed) for seed, y in enumerate(series)]
    assert np.mean([test.pvalue <= 0.05 for test in tests]) > 0.2
    assert_share([test.bootstrap_pvalue <= 0.05 for test in tests], 0.05)
    assert joint_test(series[0], 1.0, 5.0, bootstrap=39).bootstrap_pvalue == 1 / 40


def test_each_row_of_the_table_is_the_test_at_that_bandwidth():
    options = {"slope0": 0.05, "alternative": "less", "bootstrap": 99, "seed": 3}
    table = joint_table(WALK, bandwidths=[0.7, 20, 54], **options)
    assert list(table.index) == [20, 54]
    for m, row in table.iterrows():
        single = joint_test(WALK, bandwidth=m, **options).to_frame().iloc[0]
        assert row.to_dict() == pytest.approx(single.drop("bandwidth").to_dict())
    assert list(joint_table(WALK).index) == [17, 22, 30, 40, 54, 71]


@pytest.mark.parametrize("d", [-1.0, 2.2])
def test_an_estimate_at_the_end_of_the_range_is_finite_and_flagged(d):
    test = joint_test(simulate(400, d, seed=5))
    assert np.isfinite(test.to_frame().to_numpy()).all()
    assert "end of the test's range" in test.warnings[-1]


def test_warns_near_one_half():
    assert "within 0.05" in joint_test(WALK, 0.5).warnings[0]
    assert not joint_test(WALK).warnings


@pytest.mark.parametrize(
    ("function", "name", "value"),
    [
        (joint_test, "d0", 1.5),
        (joint_test, "slope0", np.nan),
        (joint_test, "bandwidth", 150),
        (joint_test, "alternative", "up"),
        (joint_test, "bootstrap", 1.5),
        (joint_table, "bandwidths", []),
        (joint_table, "bandwidths", 0.65),
        (joint_table, "bandwidths", [20, 150]),
        (joint_table, "d0", -0.5),
    ],
)
def test_a_bad_option_is_named(function, name, value):
    with pytest.raises(InputError) as refusal:
        function(WALK, **{name: value})
    assert refusal.value.field == name


@pytest.mark.parametrize("y", [np.arange(99.0), np.r_[9.0, np.arange(99.0)], np.arange(101) % 2])
def test_a_series_without_noise_is_refused(y):
    with pytest.raises(InputError, match="random variation"):
        joint_test(y)
