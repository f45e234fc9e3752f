import pickle

import numpy as np
import pytest
from scipy import stats
from scipy.special import gamma
from statsmodels.tsa.arima_process import arma_acovf

from analytics.core.errors import InputError
from analytics.simulation.process import Process, simulate
from analytics.simulation.shocks import Shocks, arch_filter, innovation_count
from tests.support.monte_carlo import ERRORS, assert_mean


def exact_covariance(n, d, process):
    """The filter is linear, so its response to every unit shock gives the covariance exactly."""
    response = Shocks(n, process, np.eye(innovation_count(n, process)), 0.0, 0.0).errors(d)
    return response.T @ response


def fractional_covariances(d, lags):
    k = np.abs(lags)
    return gamma(1 - 2 * d) * gamma(k + d) / (gamma(d) * gamma(1 - d) * gamma(k + 1 - d))


def test_the_truncated_process_equals_its_recursion():
    shocks = simulate(60, seed=3)
    x, y = np.zeros(61), np.zeros(60)
    for t in range(60):
        x[t] = 0.6 * x[t - 1] + shocks[t] - 0.3 * (shocks[t - 1] if t else 0)
        k = np.arange(t + 1)
        y[t] = np.sum(gamma(k + 0.7) / (gamma(0.7) * gamma(k + 1)) * x[t - k])
    np.testing.assert_allclose(simulate(60, 0.7, Process(ar=[0.6], ma=[-0.3]), seed=3), y)


@pytest.mark.parametrize("d", [-1.3, -0.5, -0.3, 0.2, 0.49])
def test_the_stationary_process_has_the_covariances_of_fractional_noise(d):
    lags = np.subtract.outer(np.arange(40), np.arange(40))
    found = exact_covariance(40, d, Process(kind="stationary"))
    np.testing.assert_allclose(found, fractional_covariances(d, lags), atol=1e-10)


def test_the_stationary_process_has_no_start_up_under_arma_terms():
    lags = np.arange(-100, 101)
    short_run = arma_acovf([1, -0.7], [1, 0.4], 101)[np.abs(lags)]
    expected = [short_run @ fractional_covariances(0.3, lags + k) for k in range(30)]
    found = exact_covariance(30, 0.3, Process(ar=[0.7], ma=[0.4], kind="stationary"))
    np.testing.assert_allclose(found[0], expected, rtol=1e-6)
    np.testing.assert_allclose(np.diag(found), expected[0], rtol=1e-6)


def test_beyond_one_half_the_stationary_process_is_a_running_sum():
    process = Process(kind="stationary")
    steps = simulate(50, 0.25, process, seed=1)
    np.testing.assert_allclose(simulate(50, 1.25, process, seed=1), steps.cumsum(), atol=1e-10)


def test_breaks_fall_after_the_stated_share_of_the_sample():
    process = Process({0.29: 2.0}, {0.5: -0.5}, level=1, slope=0.1)
    t = np.arange(1, 101)
    trend = 1 + 0.1 * t + 2 * (t > 29) - 0.5 * np.maximum(t - 50, 0)
    assert process.break_positions(100) == (29, 50)
    np.testing.assert_allclose(process.trend(100), trend, atol=1e-12)
    np.testing.assert_allclose(simulate(100, 0, process, seed=0) - simulate(100, seed=0), trend)


def test_a_variance_break_rescales_the_later_innovations():
    process = Process(variance_breaks={0.75: 0.5, 0.5: 3})
    ratio = simulate(8, 0, process, seed=0) / simulate(8, seed=0)
    np.testing.assert_allclose(ratio, [1, 1, 1, 1, 3, 3, 0.5, 0.5])
    assert process.variance_break_positions(8) == (4, 6)


def test_student_innovations_are_standardised():
    y = simulate(20_000, 0, Process(innovations="t"), seed=0)
    assert stats.kstest(y, stats.t(5, scale=np.sqrt(3 / 5)).cdf).pvalue > 0.05
    assert stats.kstest(y, "norm").pvalue < 1e-6


def test_arch_innovations_equal_their_recursion():
    z = np.random.default_rng(0).standard_normal(400)
    e = np.zeros(400)
    for t in range(400):
        e[t] = z[t] * np.sqrt(0.1 + 0.9 * e[t - 1] ** 2)
    found = arch_filter(z, 0.9)
    np.testing.assert_allclose(found, e[-len(found) :])


def test_random_shifts_and_noise_have_their_stated_sizes():
    plain = simulate(200, size=2000, seed=0)
    shifted = simulate(200, 0, Process(random_shifts=10, shift_sd=2), size=2000, seed=0)
    jumps = np.diff(shifted - plain, prepend=0)
    jumps = jumps[np.abs(jumps) > 1e-9]
    assert abs(len(jumps) - 20_000) < ERRORS * 20_000**0.5  # a Poisson count
    assert_mean(jumps**2, 4)
    noisy = simulate(200, 0, Process(noise_sd=3), size=2000, seed=0)
    assert_mean((noisy - plain) ** 2, 9)


def test_a_process_is_a_value():
    process = Process({0.5: 1}, ar=0.5, innovations="t")
    assert repr(process) == "Process(level_breaks={0.5: 1.0}, ar=(0.5,), innovations='t')"
    assert {process, eval(repr(process)), pickle.loads(pickle.dumps(process))} == {process}


@pytest.mark.parametrize(
    ("field", "value", "words"),
    [
        ("level_breaks", {256: 1}, "the fraction is 256"),
        ("level_breaks", [0.5], "fraction of the sample"),
        ("slope_breaks", {0.5: np.nan}, "finite"),
        ("variance_breaks", {0.5: 0}, "above 0"),
        ("ar", [0.6, 0.4], "not stationary"),
        ("ma", "big", "finite"),
        ("innovations", "cauchy", "'arch'"),
        ("degrees_of_freedom", 2, "above 2"),
        ("arch", 1, "0.99"),
        ("noise_sd", -1, "from 0"),
        ("kind", "I", "'stationary'"),
    ],
)
def test_a_bad_process_is_refused(field, value, words):
    with pytest.raises(InputError, match=words) as caught:
        Process(**{field: value})
    assert caught.value.field == field


@pytest.mark.parametrize(
    ("field", "arguments"),
    [
        ("n", {"n": 10.5}),
        ("d", {"d": 9}),
        ("size", {"size": 0}),
        ("seed", {"seed": -1}),
        ("process", {"process": {"ar": 0.5}}),
        ("level_breaks", {"process": Process({0.001: 1})}),
        ("random_shifts", {"process": Process(random_shifts=101)}),
    ],
)
def test_bad_arguments_are_refused(field, arguments):
    with pytest.raises(InputError) as caught:
        simulate(**{"n": 100} | arguments)
    assert caught.value.field == field
