import numpy as np
import pandas as pd
import pytest
from arch.covariance.kernel import QuadraticSpectral

from analytics.breaks.fit import fit_breaks
from analytics.core.errors import InputError
from analytics.core.studies import Tally
from analytics.inference.changes.trend_intervals import trend_intervals
from analytics.inference.changes.variance import variance_change_test
from analytics.simulation.process import Process, simulate
from tests.support.monte_carlo import assert_rates_agree, assert_share

N = 200
Y = simulate(N, 0.0, Process(slope_breaks={0.5: 0.2}, variance_breaks={0.3: 4, 0.7: 1}), seed=0)


def rough(y, **options):
    return variance_change_test.study(y, **options).result(Tally(0))


@pytest.mark.parametrize(("count", "ar"), [(1, 0), (2, 0), (1, 1)])
def test_the_statistic_follows_its_definition(count, ar):
    u = fit_breaks(Y, "slope", 1).residuals.to_numpy()
    if ar:
        u = u[1:] - u[1:] @ u[:-1] / (u[:-1] @ u[:-1]) * u[:-1]
    regimes = fit_breaks(u**2, "level", count)
    z = u**2 / regimes.fitted.to_numpy() - 1
    rho, variance = z[1:] @ z[:-1] / (z @ z), np.mean(u**2)
    bandwidth = 1.3221 * (4 * rho**2 / (1 - rho) ** 4 * len(u)) ** 0.2
    psi = QuadraticSpectral(u**2 / variance - 1, bandwidth).cov.long_run.item()
    falls = -np.diff(regimes.regimes["level"]) * np.sqrt(len(u) / psi) / variance

    test = rough(Y, n_variance_breaks=count, ar=ar)
    assert test.statistic == pytest.approx(falls[0] if count == 1 else falls @ falls)
    assert test.positions == tuple(b + ar for b in regimes.positions)
    assert test.variances == pytest.approx(list(regimes.regimes["level"]))
    assert list(test.path[list(test.dates)]) == pytest.approx([abs(test.statistic)] * count)


@pytest.mark.parametrize(("trim", "expected"), [(0.05, 10.5), (0.15, 6.9)])
def test_critical_values_match_an_independent_simulation(trim, expected):
    test = variance_change_test(simulate(500, seed=1), trim=trim)
    assert_rates_agree(test.law.pvalue(expected), test.law.draws, 0.05)


def test_two_changes_are_found_and_dated():
    y = pd.Series(Y, pd.period_range("1970Q1", periods=N, freq="Q"))
    test = variance_change_test(y, n_variance_breaks=2)
    assert test.pvalue < 0.01
    assert test.positions == pytest.approx((60, 140), abs=6)
    assert list(test.regimes["sd"]) == pytest.approx([1, 4, 1], rel=0.3)
    assert test.date_texts[0] in test.summary()


def test_autocorrelated_residuals_get_a_warning_that_the_filter_removes():
    y = simulate(N, 0.0, Process(ar=(0.95,)), seed=2)
    assert "Raise the AR order" in rough(y).warnings[0]
    filtered = rough(y, ar="bic")
    assert (filtered.ar, filtered.warnings) == (1, ())


def test_a_long_series_borrows_the_law_of_a_shorter_one():
    test = rough(simulate(2503, seed=3), n_variance_breaks=8, n_breaks=2, ar=2)
    assert len(test.positions) == 8
    assert test.pvalue > 0.01


def test_units_offsets_and_trends_change_nothing():
    statistic, se = rough(Y).statistic, trend_intervals(Y).table["se"].to_numpy()
    for scale, added in ((1e-9, 0), (1e9, 0), (1, 1e6 * Y.std()), (1, 1e3 * np.arange(N))):
        y = scale * Y + added
        assert rough(y).statistic == pytest.approx(statistic, rel=1e-6)
        in_units = trend_intervals(y).table["se"].to_numpy() / [scale, scale, scale, scale, 1]
        assert in_units == pytest.approx(se, rel=1e-6)


@pytest.mark.parametrize(
    ("y", "options", "field"),
    [
        (Y, {"n_variance_breaks": 0}, "n_variance_breaks"),
        (Y, {"n_variance_breaks": 10}, "n_variance_breaks"),
        (Y, {"n_breaks": 10}, "n_breaks"),
        (Y, {"ar": -1}, "ar"),
        (np.arange(N) % 2, {"model": "level", "n_breaks": 0}, "data"),
    ],
)
def test_bad_input_is_named(y, options, field):
    with pytest.raises(InputError) as caught:
        variance_change_test(y, **options)
    assert caught.value.field == field


def test_the_trend_intervals_cover_under_a_variance_break():
    process = Process(level=3.0, slope=0.1, slope_breaks={0.5: 0.05}, variance_breaks={0.3: 3.0})
    truth = [3.0, 0.1, 0.05, 0.15, 250]
    tables = np.array(
        [trend_intervals(y).table for y in simulate(500, 0, process, size=300, seed=4)]
    )
    assert_share((tables[..., 2] <= truth) & (truth <= tables[..., 3]), 0.95)


def test_the_date_of_a_break_that_is_not_there_comes_with_a_warning():
    intervals = trend_intervals(simulate(N, seed=5), 0.99)
    early, late = intervals.position_interval
    assert 1 <= early < intervals.position < late < N
    assert "includes zero" in intervals.warnings[0]
    assert "99%" in intervals.summary()


def test_a_change_beyond_the_trimming_is_pointed_out():
    test = rough(simulate(N, 0.0, Process(variance_breaks={0.95: 6.0}), seed=6))
    assert test.positions == (170,)
    assert "edge of what the trimming allows" in test.warnings[-1]
