"""The verdict warns when breaks that its search cannot reach would change its result."""

import numpy as np
import pandas as pd
import pytest

from analytics.inference.verdict.diagnosis import diagnose
from analytics.inference.verdict.unreachable_breaks import unreachable_fit
from analytics.simulation.process import Process, simulate

MANY = {k / 11: 2.5 * (-1) ** k for k in range(1, 11)}


def overturning(found):
    return [warning for warning in found.warnings if "Told those dates" in warning]


@pytest.mark.parametrize(
    ("process", "options", "words"),
    [
        (Process({0.95: 5}), {}, "a break after 380, but the search skips the last 60"),
        (Process({0.05: -5}), {}, "a break after 20, but the search skips the first 60"),
        (Process({0.5: 3, 0.54: -3}), {}, "but the search keeps breaks 40"),
        (Process(MANY), {"spacing": 0.05, "trim": 0.05}, "10 breaks, but the test fits at most 5"),
        (Process({0.5: 5}), {"break_positions": [100]}, "uses only the dates given"),
        (Process({0.5: 5}), {"n_breaks": 0}, "the test fits no breaks"),
        (Process(slope_breaks={0.95: 0.5}), {"model": "slope", "n_breaks": 1}, "skips the last"),
    ],
)
def test_a_false_rejection_names_the_breaks_and_the_obstacle(process, options, words):
    found = diagnose(simulate(400, 0, process, seed=3), bootstrap=99, **options)
    assert found.verdict == "rejected"
    assert found.headline.endswith("breaks that it cannot reach may be why")
    (warning,) = overturning(found)
    assert words in warning
    assert "does not reject short memory" in warning


def test_a_date_found_in_the_differences_is_named_on_the_series():
    y = simulate(300, 1, Process(slope_breaks={0.95: 8}), seed=1)
    dated = pd.Series(y, pd.date_range("1990", periods=300, freq="MS"))
    (warning,) = overturning(diagnose(dated, 1, bootstrap=99))
    assert "a break after Sep 2013" in warning


def test_a_break_out_of_reach_that_changes_nothing_gives_no_warning():
    found = diagnose(simulate(2000, 0.4, Process({0.97: 6}), seed=1), bootstrap=39)
    assert unreachable_fit(found.fit).null.plan.known == (1940,)
    assert found.verdict == "rejected"
    assert not overturning(found)


@pytest.mark.parametrize(
    ("d", "process"), [(0.45, Process()), (1, Process()), (0, Process({0.5: 2}, ar=0.7))]
)
def test_persistence_and_outliers_are_not_taken_for_such_breaks(d, process):
    series = simulate(300, d, process, size=30, seed=1)
    series[:, 100] += 15
    found = [unreachable_fit(diagnose(y, bootstrap=0).fit) for y in series]
    assert np.count_nonzero([fit is not None for fit in found]) <= 2
