"""What a notebook user would try first either works, or says what to do."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest

import fracbreak
from analytics.estimators.method import Fits, Method
from analytics.estimators.methods import METHODS
from fracbreak import InputError

NILE = fracbreak.example("nile_flow")


def test_the_statistics_path_takes_a_series_a_test_or_a_fit():
    test = fracbreak.semiparametric_test(NILE)
    expected = fracbreak.statistic_path(test.fit)
    for given in (NILE, test, fracbreak.diagnose(NILE, bootstrap=0), fracbreak.fit_breaks(NILE)):
        pd.testing.assert_frame_equal(fracbreak.statistic_path(given), expected)


@pytest.mark.parametrize("name", ["fitted_spectrum", "likelihood_profile", "plausible_values"])
def test_an_estimates_shapes_take_a_series_or_any_result_that_rests_on_one(name):
    shape, reading = getattr(fracbreak, name), fracbreak.read_estimates(NILE)
    assert np.array_equal(shape(NILE), shape(fracbreak.estimate_d(NILE)))
    assert np.array_equal(shape(reading), shape(reading.lead))
    assert np.array_equal(shape(reading.mixed), shape(reading.mixed.screen))


@pytest.mark.parametrize(
    ("call", "cure"),
    [
        (lambda: fracbreak.diagnose("nile.csv"), r"read_series\(path\)"),
        (lambda: fracbreak.estimate_d(NILE.reset_index()), "Pass one column, such as data"),
        (lambda: fracbreak.estimate_d(fracbreak.fit_breaks(NILE)), r"result's \.residuals"),
        (lambda: fracbreak.estimate_d(dict(NILE)), "Pass a pandas Series"),
        (lambda: fracbreak.statistic_path(fracbreak.estimate_d(NILE)), "of type Estimate; pass"),
        (lambda: fracbreak.fitted_spectrum(fracbreak.fit_breaks(NILE)), "or one estimate"),
        (lambda: fracbreak.fit_breaks(NILE, break_positions=[1898]), r"len\(y.loc\[:date\]\)"),
        (lambda: fracbreak.confidence_set(NILE, d0=0.3), "test of every d0"),
        (lambda: fracbreak.power_curve(NILE), "test is of type Series; use"),
    ],
)
def test_a_likely_slip_is_told_its_cure(call, cure):
    with pytest.raises(InputError, match=cure):
        call()


def test_paths_and_tables_have_usual_bandwidths():
    assert fracbreak.estimate_path(NILE).index.tolist() == [10, 15, 25, 39]
    assert fracbreak.estimate_path(NILE, "trimmed_lp").index.tolist() == [25, 39]


@pytest.mark.parametrize("name", ["diagnose", "compare_unit_root_tests", "joint_test"])
def test_a_bootstrap_takes_an_executor_and_shows_progress(name, capsys):
    class Counting(ThreadPoolExecutor):
        blocks = 0

        def submit(self, *arguments):
            self.blocks += 1
            return super().submit(*arguments)

    run = getattr(fracbreak, name)
    with Counting(2) as pool:
        spread = run(NILE, bootstrap=99, executor=pool, progress=True)
    assert pool.blocks == 2
    assert "100%" in capsys.readouterr().err
    assert spread.to_frame().equals(run(NILE, bootstrap=99).to_frame())


def test_a_sets_frame_says_which_kind_its_pvalues_are():
    assert "asymptotic_pvalue" in fracbreak.confidence_set(NILE).to_frame()
    frame = fracbreak.confidence_set(NILE, bootstrap=39, n_breaks=0).to_frame()
    assert frame["bootstrap_pvalue"].equals(frame["pvalue"])


def test_a_new_estimator_is_one_class_and_one_line(monkeypatch):
    class LagOne(Method):
        label = "From the first autocorrelation"
        valid_up_to = 0.25

        def fit(self, x, m, ar, ma):
            rho = np.vecdot(x[:, 1:], x[:, :-1]) / np.vecdot(x, x)
            d = np.tile((rho / (1 + rho))[:, None], len(m))
            return Fits(d, np.full(d.shape, 0.1))

    monkeypatch.setitem(METHODS, "lag_one", LagOne())
    estimate = fracbreak.estimate_d(NILE, "lag_one")
    assert estimate.d == pytest.approx(1 / 3, abs=0.005)
    assert "not reliable above d = 0.25" in estimate.summary()
    (span,) = fracbreak.plausible_values(estimate)
    assert span == pytest.approx(estimate.conf_int(), abs=0.005)
    assert len(fracbreak.fitted_spectrum(estimate)) == estimate.bandwidth
    assert "lag_one" in fracbreak.estimator_table(NILE, bandwidths=[20], ar=0)["method"].tolist()
    assert "lag_one" in fracbreak.estimator_accuracy(["lag_one"], replications=2).table.index
