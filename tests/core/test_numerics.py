import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special, stats

from analytics.core.bandwidth import resolve_bandwidth, safe_floor
from analytics.core.errors import InputError
from analytics.core.fractional import fractional_difference
from analytics.core.spectrum import autocorrelations, periodogram
from analytics.core.tails import normal_power, normal_pvalue, simulated_pvalue


@given(st.integers(2, 70), st.sampled_from([-1.3, -1, -0.4, 0, 0.25, 1, 1.7]))
def test_fractional_difference_is_the_binomial_sum(n, d):
    x = np.random.default_rng(n).normal(size=n)
    weights = [np.prod([(j - 1 - d) / j for j in range(1, k + 1)]) for k in range(n)]
    if d == 0.25:
        assert weights == pytest.approx([(-1) ** k * special.binom(d, k) for k in range(n)])
    assert fractional_difference(x, d) == pytest.approx(np.convolve(x, weights)[:n], abs=1e-9)


@given(st.integers(5, 60))
def test_periodogram_and_autocorrelations_match_their_definitions(n):
    x = np.random.default_rng(n).normal(size=n) + 1e3
    t, centred = np.arange(1, n + 1), x - x.mean()
    sums = [np.sum(centred * np.exp(2j * np.pi * j * t / n)) for j in range(1, (n + 1) // 2)]
    assert periodogram(x) == pytest.approx(np.abs(sums) ** 2 / (2 * np.pi * n))
    direct = [centred[:-lag] @ centred[lag:] / (centred @ centred) for lag in range(1, n)]
    assert autocorrelations(x, n - 1) == pytest.approx(direct, abs=1e-12)


def test_floors_forgive_rounding():
    assert safe_floor(0.29 * 100) == 29
    assert resolve_bandwidth(0.8, 1024) == 256
    assert safe_floor(28.9999) == 28


@pytest.mark.parametrize("bandwidth", [50, 0.95, 3, 0, -1, 1.5, "wide", True, float("nan")])
def test_bad_bandwidths_name_the_valid_range(bandwidth):
    with pytest.raises(InputError, match="from 4 to 49"):
        resolve_bandwidth(bandwidth, 100)


def test_tails_agree_with_scipy_and_with_counting():
    assert normal_pvalue(1.7, "two-sided") == pytest.approx(stats.chi2.sf(1.7**2, 1))
    assert normal_pvalue(1.7, "less") == pytest.approx(stats.norm.cdf(1.7))
    noncentral = stats.ncx2.sf(stats.chi2.isf(0.05, 1), 1, 4)
    assert normal_power(2, 0.05, "two-sided") == pytest.approx(noncentral)
    draws = np.arange(99.0)
    assert simulated_pvalue(95.0, draws, "greater") == pytest.approx(0.05)
    assert simulated_pvalue(95.0, draws, "two-sided") == pytest.approx(0.10)
