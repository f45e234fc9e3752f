import numpy as np
import pytest

from analytics.core.errors import InputError
from analytics.estimators.batch import estimate_rows, method_bandwidth
from analytics.estimators.estimate import estimate_d
from analytics.estimators.mixed import mixed_procedure
from analytics.inference.memory.spurious_memory import spurious_memory_test
from analytics.simulation.process import Process, simulate
from benchmarks.validation.printed_rates import HOU, HOU_SAMPLES
from tests.support.monte_carlo import assert_mean, assert_share
from tests.support.shared import real_series, reference


def sp500_volatility():
    close = real_series("GSPC.csv", "Close")["1962-07-02":"2004-03-25"]
    return np.log(np.log(close).diff().dropna() ** 2 + 1e-5)


@pytest.mark.parametrize(
    ("key", "method", "detrend", "digits"),
    [
        ("lw", "lw", 0, 5),
        ("elw", "elw", 0, 5),
        ("two_step_elw_trend1", "two_step_elw", 1, 5),
        ("gph", "gph", 0, 5),
        ("trimmed_lp", "trimmed_lp", 0, 5),
        ("lwlfc", "lwlfc", 0, 4),
        ("lwp", "lwp", 0, 4),
        ("lwplfc", "lwplfc", 0, 4),
    ],
)
def test_nile_minima(key, method, detrend, digits):
    y, figures = real_series("nile.csv"), reference("nile")
    for m, expected in zip(figures["bandwidths"], figures[key], strict=True):
        if expected is None:
            with pytest.raises(InputError, match="at least 54, not 40"):
                estimate_d(y, method, bandwidth=m)
        else:
            assert round(estimate_d(y, method, bandwidth=m, detrend=detrend).d, digits) == expected


@pytest.mark.parametrize("m", [653, 1648])
def test_sp500_volatility(m):
    y = sp500_volatility()
    for method, expected in reference("sp500_volatility", str(m)).items():
        assert round(estimate_d(y, method, bandwidth=m).d, 3) == expected


def test_fully_extended_estimate_of_gdp():
    estimate = estimate_d(np.log(real_series("GDPC1.csv")[:"2019-07-01"]), "felw", bandwidth=40)
    assert round(estimate.d, 5) == reference("joint", "d")
    assert round(estimate.se, 5) == reference("joint", "se_d")


def test_spurious_memory_statistics_of_the_nile():
    y, figures = real_series("nile.csv"), reference("nile")
    found = [spurious_memory_test(y, bandwidth=m).statistic for m in figures["bandwidths"]]
    assert np.round(found, 4).tolist() == figures["qu_eps_0.02"]


def test_mixed_procedure_establishes_memory_in_volatility():
    found, figures = mixed_procedure(sp500_volatility()), reference("sp500_volatility")
    assert found.established
    assert round(found.screen.d, 3) == figures["653"]["lwlfc"]
    assert round(found.d, 3) == figures["1648"]["lwplfc"]


def test_hous_bias_and_rmse_under_random_level_shifts():
    y = simulate(1024, 0.0, Process(random_shifts=10), size=500, seed=0)
    fits = estimate_rows(y, "lwlfc", method_bandwidth("lwlfc", 1024))
    assert_mean(fits.d, HOU["bias"], HOU_SAMPLES)
    assert_mean(fits.d**2, HOU["rmse"] ** 2, HOU_SAMPLES)
    assert_share(np.abs(fits.d) <= 1.96 * fits.se, 0.95)
