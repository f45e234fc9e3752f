"""The extended fixed-b test keeps near its level under long memory, where Diebold-Mariano fails."""

import numpy as np
import pytest

from analytics.core.errors import InputError
from analytics.forecasting.comparison import compare_forecasts, extended_fixed_b
from analytics.simulation.process import simulate


@pytest.mark.parametrize(("d", "critical_value"), [(0.0, 2.55), (0.2, 4.4), (0.4, 9.5)])
def test_critical_values_are_the_simulated_ones(d, critical_value):
    z = np.random.default_rng(0).standard_normal(300)
    statistic, _ = extended_fixed_b(z, d)
    moved = z + z.mean() * (critical_value / statistic - 1)
    assert extended_fixed_b(moved, d) == pytest.approx((critical_value, 0.05), abs=0.012)


def test_rejection_rates_under_long_memory():
    rng = np.random.default_rng(0)
    pvalues = []
    for seed in range(100):
        base = rng.standard_normal(200)
        z = np.asarray(simulate(200, 0.3, seed=seed))
        pvalues.append(compare_forecasts(base + z, base).table["pvalue"])
    extended, diebold_mariano, *_ = np.mean(np.array(pvalues) < 0.05, axis=0)
    assert extended < 0.2 and diebold_mariano > 0.5


@pytest.mark.parametrize(
    ("second", "message"),
    [(np.arange(19.0), "same origins"), (np.arange(1.0, 21), "same amount"), ([1, 2], "least 12")],
)
def test_bad_input(second, message):
    with pytest.raises(InputError, match=message):
        compare_forecasts(np.arange(20.0), second)


def test_the_size_holds_with_as_few_origins_as_a_backtest_has():
    losses = np.random.default_rng(0).standard_normal((500, 2, 20))
    size = np.mean([compare_forecasts(*pair).pvalue < 0.05 for pair in losses])
    assert size == pytest.approx(0.05, abs=3 * np.sqrt(0.05 * 0.95 / len(losses)))
