import numpy as np
import pytest

from analytics.core.errors import InputError
from analytics.estimators.estimate import estimate_d
from analytics.inference.joint.memory_and_trend import joint_test
from analytics.simulation.accuracy import estimator_accuracy
from analytics.simulation.process import Process, simulate
from analytics.simulation.surface import power_surface
from tests.support.monte_carlo import ERRORS


def first_block(d, process, count):
    return simulate(128, d, process, size=count, seed=np.random.default_rng([0, 0]))


@pytest.mark.parametrize("alternative", ["two-sided", "less"])
def test_the_surface_counts_the_joint_tests_rejections(alternative):
    options = {"slope0": 0.1, "alternative": alternative}
    surface = power_surface(
        n=128, d=[0.8, 1], slope=[0, 0.1, 0.25], alpha=0.2, replications=12, **options
    )
    for (d, slope), rate in surface.table["power"].items():
        pvalues = [
            joint_test(y, **options).pvalue for y in first_block(d, Process(slope=slope), 12)
        ]
        assert rate == np.mean(np.array(pvalues) <= 0.2)
    assert surface.size == surface.grid().loc[0.1, 1]
    assert surface.grid("limit").loc[0.1, 1] == pytest.approx(0.2)


def test_the_surface_nears_its_limit_in_a_long_series():
    grids = {"d": [0.95, 1], "slope": [0, 0.05]}
    table = power_surface(n=4096, process=Process(ar=0.3), replications=400, **grids).table
    np.testing.assert_allclose(table["power"], table["limit"], atol=0.1)


def test_accuracy_summarises_the_public_estimates():
    process = Process(ar=0.3, random_shifts=3, noise_sd=0.5)
    methods = ["lw", "elw", "lwlfc"]
    table = estimator_accuracy(methods, n=128, d=0.2, process=process, replications=10).table
    for method in methods:
        fits = [estimate_d(y, method) for y in first_block(0.2, process, 10)]
        errors, row = np.array([fit.d - 0.2 for fit in fits]), table.loc[method]
        held = [low <= 0.2 <= high for low, high in (fit.conf_int() for fit in fits)]
        expected = errors.mean(), errors.std(), np.sqrt(np.mean(errors**2)), np.mean(held)
        np.testing.assert_allclose(row[["bias", "sd", "rmse", "coverage"]], expected, atol=1e-6)
        assert row["bandwidth"] == fits[0].bandwidth


def test_shifts_mislead_the_plain_estimator_and_not_the_robust_one():
    options = {"n": 1024, "process": Process(random_shifts=10), "replications": 100}
    table = estimator_accuracy(["lw", "lwlfc"], **options).table
    assert table.loc["lw", "bias"] > 0.3
    assert abs(table.loc["lwlfc", "bias"]) < ERRORS * table.loc["lwlfc", "bias_se"]


def test_an_estimator_that_cannot_run_says_why_and_the_others_do():
    accuracy = estimator_accuracy(["lw", "trimmed_lp"], bandwidth=20, replications=5)
    assert list(accuracy.table.index) == ["lw"]
    assert "at least" in accuracy.refusals["trimmed_lp"]
    assert accuracy.refusals["trimmed_lp"] in accuracy.summary()


def test_a_true_d_beyond_an_estimators_range_is_named():
    (warning,) = estimator_accuracy(["lw", "lwlfc"], d=1.2, replications=0).warnings
    assert "cannot find d = 1.2" in warning


@pytest.mark.parametrize(
    ("study", "field", "options"),
    [
        (power_surface, "d", {"d": [1, 7]}),
        (power_surface, "slope", {"slope": "steep"}),
        (power_surface, "process", {"process": Process(slope=1)}),
        (estimator_accuracy, "methods", {"methods": ["ols"]}),
        (estimator_accuracy, "methods", {"methods": []}),
        (estimator_accuracy, "bandwidth", {"bandwidth": 400}),
        (estimator_accuracy, "confidence", {"confidence": 95}),
    ],
)
def test_bad_input_is_refused(study, field, options):
    with pytest.raises(InputError) as caught:
        study(**options)
    assert caught.value.field == field
