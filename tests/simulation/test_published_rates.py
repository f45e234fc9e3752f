"""Published cells. The validation script has them all, at the papers' own 10,000 samples."""

import pytest

from analytics.simulation.power import power_curve
from analytics.simulation.process import Process
from benchmarks.validation.printed_rates import LEVEL_BREAK_RATES, SAMPLES, TREND_BREAK_SIZES
from benchmarks.validation.published import level_break_rates, trend_break_rates
from tests.support.monte_carlo import assert_rates_agree

OURS = 4_000


@pytest.mark.parametrize(("d0", "printed"), TREND_BREAK_SIZES.items())
def test_size_under_a_trend_break(d0, printed):
    assert_rates_agree(trend_break_rates(d0, OURS), OURS, printed, SAMPLES)


@pytest.mark.parametrize(
    "design", [(0, "less", 1), (0, "greater", 1), (0, "two-sided", 0), (0.15, "two-sided", 1)]
)
def test_size_and_power_under_a_level_break(design):
    found = level_break_rates(*design, OURS)
    assert_rates_agree(found, OURS, LEVEL_BREAK_RATES[design], SAMPLES)


def test_power_in_a_real_sample_falls_well_short_of_its_limit():
    options = {"d0": 1, "c": 2, "ar": 0, "process": Process(slope_breaks={0.5: 0})}
    row = power_curve("parametric", curves="estimated_dates", replications=3000, **options).table
    assert row.loc[2, "limit"] == pytest.approx(0.73, abs=0.005)
    assert_rates_agree(row.loc[2, "estimated_dates"], 3000, 0.42, SAMPLES)
