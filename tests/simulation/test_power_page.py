"""The settings of `/power`, without a browser."""

import numpy as np
import pytest

from components.live.jobs import finish, resume, with_runs
from components.live.resolve import resolve
from components.pages.power import PAGE
from components.pages.power.controls import N_BREAKS
from components.pages.power.presets import PRESETS
from components.state.settings import Settings

DESIGNS = [design for row in PRESETS.values() for design in row.values()]


def finished_view(**values):
    resolved = resolve(PAGE, Settings().changed(replications=2, **values))
    assert (resolved.error, resolved.replaced) == (None, {})
    runs = [finish(run) for run in resume(resolved.view, PAGE.jobs, {})]
    return resolved, with_runs(resolved.view, runs)


@pytest.mark.parametrize(
    "design",
    [
        *DESIGNS,
        {"n": 30, "true_ar": 0.99, "test": "parametric", "alternative": "less", "d0": -0.49},
        {"n": 30, "test": "parametric", "d0": 3, "alternative": "greater"},
        {"n": 30, "test": "joint", "d0": 1.49, "alternative": "greater", "alpha": 0.5},
        {"n": 30, "study": "accuracy", "estimators": "all", "bandwidth": 5, "true_d": 2},
        {"d0": 1, "model": "level", "n_breaks": "hqic", "innovations": "arch"},
        {"test": "unit_root", "model": "both", "n_breaks": "hqic", "break_fraction": 0.1},
    ],
    ids=str,
)
def test_every_panel_builds_before_and_after_the_draws(design):
    resolved, view = finished_view(**design)
    for panel in PAGE.panels:
        for stage in (resolved.view, view) if panel.when(resolved.settings) else ():
            content = panel.build(stage)
            assert content.words or content.figure or content.table
            assert "nan" not in f"{content.words} {content.notes} {content.figure}".lower()
    (public,) = PAGE.script(view).values()
    np.testing.assert_array_equal(view.run(public).table, view.finished(PAGE.jobs[0]).table)


def test_work_too_slow_for_a_page_is_refused_with_its_cure():
    error = resolve(PAGE, Settings().changed(n=5000, model="slope", n_breaks="hqic")).error
    assert error.field == "n_breaks"
    assert "power_curve in Python" in str(error)


def test_every_number_of_breaks_on_offer_fits_without_a_control_for_spacing():
    for count in N_BREAKS.labels:
        assert resolve(PAGE, Settings({"n_breaks": count, "n": "200"})).error is None
