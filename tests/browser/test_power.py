"""`/power` under gunicorn with two workers."""

import json

import numpy as np
import pytest

from analytics.simulation.accuracy import estimator_accuracy
from analytics.simulation.power import power_curve
from analytics.simulation.process import Process
from analytics.simulation.surface import power_surface
from tests.support.browser import DRAWN

ESTIMATED = "Break dates estimated"


def replications_so_far(visitor):
    return visitor.page.locator(".job progress").evaluate("bar => bar.value")


def wait_for_more_than(visitor, replications):
    visitor.page.wait_for_function(
        "count => document.querySelector('.job progress').value > count", arg=replications
    )
    return replications_so_far(visitor)


def wait_for_curve(visitor, other_than=None):
    """The drawn curve for estimated dates, once it differs from an earlier one."""
    found = visitor.page.wait_for_function(
        """([name, before]) => {
            const y = fracbreak.panels.plotOf('power-curves').data.find(t => t.name === name)?.y;
            return y && String(y) !== String(JSON.parse(before)) && y;
        }""",
        arg=[ESTIMATED, json.dumps(other_than)],
    )
    return found.json_value()


def test_a_run_grows_restarts_stops_and_gives_the_librarys_numbers(visitor):
    visitor.open("/power?seed=11&replications=10000&bandwidth=57", until=DRAWN)
    assert "Large-sample limit" in visitor.traces("power-curves")
    first = wait_for_curve(visitor)
    wait_for_curve(visitor, other_than=first)
    assert 0 < replications_so_far(visitor) < 10_000

    visitor.type("break_size", 2, until=DRAWN)
    wait_for_more_than(visitor, replications_so_far(visitor))
    visitor.page.get_by_role("button", name="Stop").click()
    visitor.wait()
    made = replications_so_far(visitor)
    assert 0 < made < 10_000
    assert f"stopped at {made:,} of 10,000" in visitor.text("power-answer")

    # Equal to the last digit only if no block of the abandoned run was counted.
    expected = power_curve(
        process=Process({0.5: 2}), n_breaks=1, bandwidth=57, replications=made, seed=11
    )
    traces = visitor.traces("power-curves")
    assert traces[ESTIMATED]["y"] == expected.table["estimated_dates"].tolist()
    assert traces["Breaks ignored"]["y"] == expected.table["no_break"].tolist()
    assert traces[ESTIMATED]["x"] == expected.table["d"].tolist()
    assert f"Actual size: {expected.size:.1%} of {made:,}" in visitor.text("null-figure")

    visitor.choose("axis", "Scaled departure c")
    assert visitor.traces("power-curves")[ESTIMATED]["x"] == expected.table.index.tolist()
    assert replications_so_far(visitor) == made


def test_a_preset_redraws_a_published_figure_and_more_replications_extend_it(visitor):
    visitor.open("/power?replications=25&true_ar=0.5&n=64")
    visitor.click("Figure 5")
    visitor.click("More replications")
    expected = power_curve(
        "parametric",
        d0=1,
        c=np.arange(-20, 21) / 4,
        process=Process(slope_breaks={0.5: 1}),
        curves=["estimated_dates"],
        ar=0,
        replications=50,
    )
    curve = visitor.traces("power-curves")["Dates estimated, break of 1"]
    assert curve["x"] == expected.table.index.tolist()
    assert curve["y"] == expected.table["estimated_dates"].tolist()


def test_the_joint_surface_and_the_estimators_match_the_library(visitor):
    visitor.open("/power?test=joint&d0=1&n=128&replications=20")
    drawn = visitor.traces("surface-figure")["Rejection rate"]["z"]
    np.testing.assert_allclose(drawn, 100 * power_surface(n=128, replications=20).grid())

    visitor.choose("study", "The estimators")
    process = Process(random_shifts=10)
    table = estimator_accuracy(["lwlfc"], n=128, d=0.2, process=process, replications=20).table
    assert f"{table.loc['lwlfc', 'rmse']:.3f}" in visitor.text("accuracy-table")
    assert visitor.traces("bias-figure")["Shifts"]["x"][-1] == pytest.approx(table["bias"].item())

    visitor.type("random_shifts", 500)
    assert "more than one for each of the 128" in visitor.error("random_shifts")
