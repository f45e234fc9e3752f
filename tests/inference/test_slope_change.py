import pickle

import numpy as np
import pytest
from arch.covariance.kernel import QuadraticSpectral

from analytics.core.errors import InputError
from analytics.core.studies import Tally, merge
from analytics.inference.changes import slope_statistics as statistics
from analytics.inference.changes.null_laws import LAW_DRAWS, NullLaw, simulated_law
from analytics.inference.changes.slope import ERRORS, slope_change_test
from analytics.inference.long_run_variance import andrews_bandwidth, long_run_variance
from analytics.simulation.process import Process, simulate
from tests.support.monte_carlo import assert_rates_agree, assert_share

N = 100
TIME = np.arange(1.0, N + 1)
Y = simulate(N, 0.0, Process(ar=(0.4,), slope_breaks={0.3: 0.05}), seed=1)


def rough(y, **options):
    """The test with a short simulation, for when only its statistic matters."""
    return slope_change_test.study(y, **options).result(Tally(0))


def peer_variance(u):
    rho = u[1:] @ u[:-1] / (u @ u)
    bandwidth = 1.3221 * (4 * rho**2 / (1 - rho) ** 4 * len(u)) ** 0.2
    return QuadraticSpectral(u, bandwidth, center=False).cov.long_run.item()


def t_by_regression(y, trim=0.15, d=0.0):
    """The position and t-ratio of the best kink, from one regression a date."""
    n, t = len(y), np.arange(1.0, len(y) + 1)
    weights = np.cumprod(np.r_[1, (t[:-1] - 1 - d) / t[:-1]])
    fits = []
    for b in range(max(int(trim * n), 2), int((1 - trim) * n) + 1):
        columns = (y, np.ones(n), t, np.maximum(t - b, 0))
        z, *regressors = (np.convolve(column, weights)[:n] for column in columns)
        x = np.column_stack(regressors)
        coefficients = np.linalg.lstsq(x, z)[0]
        u = z - x @ coefficients
        fits.append((u @ u, b, coefficients[2] / np.sqrt(np.linalg.inv(x.T @ x)[2, 2]), u))
    _, b, ratio, u = min(fits, key=lambda fit: fit[0])
    return b, ratio / np.sqrt(peer_variance(u))


@pytest.mark.parametrize("ar", [-0.6, 0.0, 0.95])
def test_the_long_run_variance_is_archs(ar):
    x = simulate(300, 0.0, Process(ar=(ar,)), size=2, seed=0)
    assert long_run_variance(x) == pytest.approx([peer_variance(row) for row in x])
    padded, sizes = np.pad(x, ((0, 0), (0, 50))), np.array([300, 300])
    assert andrews_bandwidth(padded, sizes) == pytest.approx(andrews_bandwidth(x))
    assert long_run_variance(padded, sizes) == pytest.approx(long_run_variance(x))


def test_the_short_statistic_is_the_regressions():
    test = rough(Y)
    assert (test.position, test.statistic) == pytest.approx(t_by_regression(Y))
    assert test.fit.positions == (test.position,) == (test.path.idxmax(),)
    assert (test.path.index[0], test.path.index[-1]) == (15, 85)


def test_the_split_statistic_adds_two_regressions():
    y = simulate(N, 0.0, Process(variance_breaks={0.6: 5.0}), seed=2)
    test = rough(y, errors="variance_break")
    split = test.variance_position
    assert abs(split - 60) < 10
    parts = [t_by_regression(part)[1] ** 2 for part in (y[:split], y[split:])]
    assert test.statistic == pytest.approx(sum(parts))
    assert test.statistic == pytest.approx(statistics.split_statistics(y[None], 0.15)[0])


@pytest.mark.parametrize("d", [-0.3, 0.3, 1.2])
def test_the_wald_statistic_is_the_filtered_regressions(d):
    y = simulate(N, d, seed=3)
    test = rough(y, errors="fractional")
    position, ratio = t_by_regression(y, d=test.d)
    assert (test.position, test.statistic) == pytest.approx((position, ratio**2))


@pytest.mark.parametrize("errors", ERRORS)
def test_units_offsets_and_trends_change_nothing(errors):
    base = rough(Y, errors=errors)
    for y in (Y * 1e-9, Y * 1e9, Y + 1e6 * Y.std(), Y + 1e3 * TIME):
        test = rough(y, errors=errors)
        assert (test.statistic, test.pvalue) == pytest.approx((base.statistic, base.pvalue), 1e-5)


@pytest.mark.parametrize(
    ("statistic", "d", "expected"),
    [
        (statistics.short_statistics, 0.0, 2.56),
        (statistics.split_statistics, 0.0, 11.3),
        (statistics.wald_statistics, 1.0, 14.0),
    ],
)
def test_critical_values_match_an_independent_simulation(statistic, d, expected):
    law = simulated_law(NullLaw(statistic, 500, (0.15,), d))
    assert_rates_agree(law.pvalue(expected), law.draws, 0.05)
    assert law.pvalue(law.critical_values()[0.05]) == pytest.approx(0.05)


@pytest.mark.parametrize("errors", ERRORS)
def test_a_large_kink_is_found_and_its_pvalue_is_a_bound(errors):
    process = Process(slope_breaks={0.3: 5.0}, variance_breaks={0.7: 2.0})
    test = slope_change_test(simulate(N, 0.0, process, seed=4), errors=errors)
    assert test.position == 30
    assert test.pvalue_is_bound
    assert "< 0.0002" in test.summary()


def test_the_bootstrap_repairs_the_size_under_strong_autocorrelation():
    samples = simulate(N, 0.0, Process(ar=(0.8,)), size=200, seed=5)
    tests = [slope_change_test(y, bootstrap=39, seed=i) for i, y in enumerate(samples)]
    with pytest.raises(AssertionError):
        assert_share([test.pvalue <= 0.05 for test in tests], 0.05)
    assert_share([test.bootstrap_pvalue <= 0.05 for test in tests], 0.05)


def test_the_bootstrap_sees_a_kink_that_falls_on_the_variance_break():
    process = Process(slope_breaks={0.5: 0.3}, variance_breaks={0.5: 3.0})
    test = slope_change_test(simulate(N, 0, process, seed=6), errors="variance_break", bootstrap=99)
    assert test.bootstrap_pvalue == 0.01 < 0.05 < test.pvalue
    assert "nearly blind" in test.warnings[0]


def test_the_pretest_holds_its_size_under_a_unit_root():
    pvalues = statistics.fractional_slope_pvalues(simulate(N, 1.0, size=600, seed=7))
    assert_share(pvalues <= 0.05, 0.05, LAW_DRAWS)


@pytest.mark.parametrize("bootstrap", [0, 120])
def test_blocks_run_elsewhere_give_the_same_answer(bootstrap):
    study = pickle.loads(pickle.dumps(slope_change_test.study(Y, bootstrap=bootstrap, seed=3)))
    joined = study.result(merge([study.run_block(block) for block in range(study.n_blocks)]))
    assert joined.summary() == slope_change_test(Y, bootstrap=bootstrap, seed=3).summary()


def test_noise_that_breaks_the_assumptions_is_pointed_out():
    assert "close to a unit root" in rough(simulate(500, 1.0, seed=8)).warnings[0]
    assert "end of the range" in rough(simulate(N, 2.5, seed=8), errors="fractional").warnings[0]


@pytest.mark.parametrize(
    ("y", "options", "field"),
    [
        (Y, {"errors": "long"}, "errors"),
        (Y, {"trim": 0.6}, "trim"),
        (Y, {"bootstrap": -1}, "bootstrap"),
        (Y[:40], {"errors": "variance_break"}, "trim"),
        (np.abs(TIME - 40), {}, "data"),
        (np.r_[np.zeros(50), np.tile([5.0, -5.0], 25)], {"errors": "variance_break"}, "data"),
    ],
)
def test_bad_input_is_named(y, options, field):
    with pytest.raises(InputError) as caught:
        slope_change_test(y, **options)
    assert caught.value.field == field
