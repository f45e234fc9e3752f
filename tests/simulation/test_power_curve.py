import numpy as np
import pytest
from scipy import stats

from analytics.core.errors import InputError
from analytics.inference.joint.memory_and_trend import joint_test
from analytics.inference.memory.parametric import parametric_test
from analytics.inference.memory.semiparametric import semiparametric_test
from analytics.inference.unit_root.fractional import unit_root_test
from analytics.simulation.power import power_curve
from analytics.simulation.process import Process, simulate
from analytics.simulation.rates import rate_interval

N = 128
STEP, KINK = Process({0.5: 1.0}), Process(slope_breaks={0.5: 0.3})


def first_block(d, process, count):
    return simulate(N, d, process, size=count, seed=np.random.default_rng([7, 0]))


@pytest.mark.parametrize(
    ("name", "test", "process", "options"),
    [
        ("semiparametric", semiparametric_test, STEP, {"alternative": "greater"}),
        ("semiparametric", semiparametric_test, KINK, {"d0": 1, "bandwidth": 20, "n_breaks": 1}),
        ("parametric", parametric_test, KINK, {"d0": 0.75}),
        ("unit_root", unit_root_test, KINK, {"alternative": "less"}),
    ],
)
def test_each_curve_counts_the_public_tests_rejections(name, test, process, options):
    curves = power_curve(
        name, n=N, c=[-1, 0, 1.5], process=process, alpha=0.3, replications=12, seed=7, **options
    )
    told = {
        "no_break": {"n_breaks": 0},
        "known_dates": {"break_positions": [64]},
        "estimated_dates": {},
    }
    for c, row in curves.table.iterrows():
        for curve, knowledge in told.items():
            results = [test(y, **options | knowledge) for y in first_block(row["d"], process, 12)]
            assert row[curve] == np.mean([result.pvalue <= 0.3 for result in results])
        if c == 0:
            np.testing.assert_allclose(curves.null_statistics, [r.statistic for r in results])
            assert curves.size == row["estimated_dates"]


def test_the_joint_test_has_one_curve():
    curves = power_curve("joint", n=N, d0=1, c=[-1], alpha=0.3, replications=12, seed=7)
    assert list(curves.table) == ["d", "limit", "no_break"]
    row = curves.table.loc[-1]
    pvalues = [joint_test(y).pvalue for y in first_block(row["d"], Process(), 12)]
    assert row["no_break"] == np.mean(np.array(pvalues) <= 0.3)
    assert row["limit"] == pytest.approx(stats.ncx2.sf(stats.chi2.isf(0.3, 2), 2, 4))


def test_the_true_errors_curve_is_the_score_of_the_innovations():
    curves = power_curve(
        "parametric", n=N, d0=0.75, process=KINK, ar=0, curves="true_errors", replications=5, seed=7
    )
    scores = [
        sum(e[j:] @ e[:-j] / j for j in range(1, N)) / (e @ e) * np.sqrt(6 * N) / np.pi
        for e in first_block(0, Process(), 5)
    ]
    np.testing.assert_allclose(curves.null_statistics, scores)


@pytest.mark.parametrize(
    ("test", "options", "rate", "noncentrality"),
    [
        ("semiparametric", {"bandwidth": 57}, 57, 4),
        ("parametric", {}, 512, np.pi**2 / 6),
        ("parametric", {"ar": 1}, 512, np.pi**2 / 6 - 1),
        ("parametric", {"process": Process(ar=0.5)}, 512, np.pi**2 / 6 - 3 * np.log(2) ** 2),
    ],
)
def test_the_limit_needs_no_draws(test, options, rate, noncentrality):
    curves = power_curve(test, c=[-1, 2], replications=0, **options)
    assert list(curves.table) == ["d", "limit"]
    assert curves.size is None
    np.testing.assert_allclose(curves.table["d"], np.array([-1, 2]) / np.sqrt(rate))
    expected = stats.ncx2.sf(stats.chi2.isf(0.05, 1), 1, noncentrality * np.array([1, 4]))
    np.testing.assert_allclose(curves.table["limit"], expected)


def test_a_rate_does_not_depend_on_what_is_simulated_beside_it():
    options = {"n": N, "replications": 120, "alternative": "greater"}
    whole = power_curve(process=STEP, other_sizes=[3], **options)
    alone = power_curve(process=STEP, c=1, curves=["estimated_dates"], **options)
    larger = power_curve(process=Process({0.5: 3}), **options)
    assert list(whole.table)[2:6] == ["true_errors", "no_break", "known_dates", "estimated_dates"]
    assert alone.table.loc[1, "estimated_dates"] == whole.table.loc[1, "estimated_dates"]
    np.testing.assert_array_equal(alone.null_statistics, whole.null_statistics)
    np.testing.assert_array_equal(whole.table["estimated_dates_3"], larger.table["estimated_dates"])
    np.testing.assert_array_equal(whole.table["known_dates"], larger.table["known_dates"])


@pytest.mark.parametrize("rejections", [0, 7, 40])
def test_bands_are_wilson_intervals(rejections):
    expected = stats.binomtest(rejections, 40).proportion_ci(0.9, "wilson")
    np.testing.assert_allclose(rate_interval(rejections / 40, 40, 0.9), expected, atol=1e-12)


def test_bands_hold_their_curves_and_the_summary_shows_them():
    curves = power_curve(n=N, process=STEP, replications=50)
    bands = curves.bands()
    for name in curves.curves:
        assert curves.table[name].between(bands[f"{name}_low"], bands[f"{name}_high"]).all()
        assert name in curves.summary()


@pytest.mark.parametrize(
    ("test", "options", "words"),
    [
        ("semiparametric", {"process": KINK}, "kink for memory"),
        ("parametric", {"process": STEP}, "step for memory"),
        ("parametric", {"process": Process(ar=0.5), "ar": 0}, "fewer AR or MA"),
        ("semiparametric", {"process": Process(slope=1)}, "no trend"),
        ("semiparametric", {"process": Process(noise_sd=1)}, "added noise"),
        ("joint", {"process": STEP}, "no break"),
    ],
)
def test_a_process_outside_the_tests_model_is_named(test, options, words):
    (warning,) = power_curve(test, replications=0, **options).warnings
    assert words in warning


@pytest.mark.parametrize(
    ("field", "options"),
    [
        ("test", {"test": "adf"}),
        ("n", {"n": 10}),
        ("d0", {"d0": 2}),
        ("d0", {"test": "unit_root", "d0": 0.5}),
        ("c", {"c": []}),
        ("c", {"c": [np.nan]}),
        ("c", {"c": 500}),
        ("alpha", {"alpha": 5}),
        ("replications", {"replications": -1}),
        ("curves", {"curves": ["best"]}),
        ("curves", {"test": "joint", "curves": ["known_dates"]}),
        ("other_sizes", {"other_sizes": [1]}),
        ("ar", {"ar": 1}),
        ("bootstrap", {"bootstrap": 99}),
        ("bandwidth", {"bandwidth": 300}),
        ("process", {"test": "unit_root", "process": Process({0.3: 1, 0.6: 1})}),
    ],
)
def test_bad_input_is_refused(field, options):
    with pytest.raises(InputError) as caught:
        power_curve(**options)
    assert caught.value.field == field
