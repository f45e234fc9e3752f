"""Published cells at the papers' own 10,000 samples. The validation script has them all."""

import pytest

from analytics.simulation.power import power_curve
from analytics.simulation.process import Process
from benchmarks.validation.published import level_break_rates, trend_break_rates
from tests.support.shared import reference

SAMPLES = 10_000


def published(table):
    tables = reference("published_rejection_rates")
    return next(rates for name, rates in tables.items() if name.startswith(table))


@pytest.mark.parametrize("d0", [0, 0.25, 0.75, 1, 1.25])
def test_size_under_a_trend_break(d0):
    expected = published("ILT Table 1 ")[f"d0={d0}"]
    assert trend_break_rates(d0, SAMPLES) == pytest.approx(expected, abs=0.015)


@pytest.mark.parametrize("row", ["less", "greater", "two-sided, no break fitted"])
def test_size_under_a_level_break(row):
    alternative, _, ignored = row.partition(",")
    found = level_break_rates(0, alternative, 0 if ignored else 1, SAMPLES)
    assert found == pytest.approx(published("INT Table S.1 ")[row], abs=0.015)


def test_power_under_a_level_break():
    expected = published("INT Table S.13 ")["two-sided"]
    assert level_break_rates(0.15, "two-sided", 1, SAMPLES) == pytest.approx(expected, abs=0.03)


def test_power_in_a_real_sample_falls_well_short_of_its_limit():
    options = {"d0": 1, "c": 2, "ar": 0, "process": Process(slope_breaks={0.5: 0})}
    row = power_curve("parametric", curves="estimated_dates", replications=3000, **options).table
    assert row.loc[2, "limit"] == pytest.approx(0.73, abs=0.005)
    assert row.loc[2, "estimated_dates"] == pytest.approx(0.42, abs=0.03)
