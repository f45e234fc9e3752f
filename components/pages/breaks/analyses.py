"""The library calls behind `/breaks`."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

import pandas as pd

from analytics.breaks.fit import BreakFit, fit_breaks
from analytics.core.errors import InputError
from analytics.core.sample import require_noise
from analytics.inference.bootstrap import check_enough_draws
from analytics.inference.changes.level import LevelChange, level_change_test
from analytics.inference.changes.persistence import (
    METHODS,
    PersistenceChange,
    persistence_change_test,
)
from analytics.inference.changes.slope import SlopeChange, slope_change_test, suits_a_trend
from analytics.inference.changes.trend_intervals import TrendIntervals, trend_intervals
from analytics.inference.changes.variance import VarianceChange, variance_change_test
from components.pages.breaks import controls as key
from components.state.calls import Call, on_series
from components.state.main_answer import MAIN_ANSWER
from components.state.view import Job, View
from components.ui import shared_controls as shared

R = TypeVar("R")


def suit(view: View) -> dict[str, str]:
    """A kinked trend misdescribes a series that moves about a level, and so its variance too."""
    return {} if view.run(on_series(suits_a_trend)) else {"model": "level", "n_breaks": "bic"}


def has_trend(view: View) -> bool:
    return view[key.MODEL] != "level"


def _draw_options(view: View) -> dict[str, Any]:
    return {"bootstrap": view[shared.BOOTSTRAP], "seed": view[shared.SEED]}


def _search_options(view: View) -> dict[str, Any]:
    return {"trend": has_trend(view), "trim": view[shared.TRIM], "spacing": view[shared.SPACING]}


def _level_options(view: View, steps: int = 0) -> dict[str, Any]:
    return {"n_breaks": steps} | _search_options(view) | _draw_options(view)


def _persistence_options(view: View, method: str) -> dict[str, Any]:
    """The published tests keep their papers' settings."""
    if method != "regression":
        return {"method": method} | _draw_options(view)
    most = {"max_breaks": view[shared.MAX_BREAK_COUNT]}
    return _search_options(view) | most | _draw_options(view)


def _slope_options(view: View, errors: str) -> dict[str, Any]:
    options = {"errors": errors, "trim": view[shared.TRIM]}
    return options | _draw_options(view) if errors == "short" else options


def _variance_options(view: View) -> dict[str, Any]:
    chosen = (key.N_VARIANCE_BREAKS, key.MODEL, key.N_BREAKS, key.AR)
    search = (shared.TRIM, shared.SPACING, shared.MAX_BREAK_COUNT)
    return {setting.name: view[setting] for setting in (*chosen, *search)}


def _slope_job(errors: str, label: str) -> Job[SlopeChange]:
    return Job(
        errors,
        label,
        lambda view: on_series(slope_change_test.study, **_slope_options(view, errors)),
    )


def _persistence_job(method: str) -> Job[PersistenceChange]:
    return Job(
        f"persistence_{method}",
        "Calibrating the persistence test",
        lambda view: on_series(persistence_change_test.study, **_persistence_options(view, method)),
    )


LEVEL: Job[LevelChange] = Job(
    "level",
    "Calibrating the level test",
    lambda view: on_series(level_change_test.study, **_level_options(view)),
)
FURTHER_STEP: Job[LevelChange] = Job(
    "further_step",
    "Calibrating the test for one more step",
    lambda view: on_series(level_change_test.study, **_level_options(view, view[key.STEPS])),
)
PERSISTENCE = {method: _persistence_job(method) for method in METHODS}
SLOPE = {
    "short": _slope_job("short", "Calibrating the slope test"),
    "fractional": _slope_job("fractional", "Simulating noise with long memory"),
    "variance_break": _slope_job("variance_break", "Simulating the split test"),
}
VARIANCE: Job[VarianceChange] = Job(
    "variance",
    "Simulating the variance test",
    lambda view: on_series(variance_change_test.study, **_variance_options(view)),
)
JOBS: tuple[Job[Any], ...] = (
    LEVEL,
    VARIANCE,
    PERSISTENCE["regression"],
    *SLOPE.values(),
    FURTHER_STEP,
    PERSISTENCE["martins_rodrigues"],
    PERSISTENCE["cusum_squares"],
    MAIN_ANSWER,
)


def is_settled(view: View, job: Job[Any]) -> bool:
    """Whether a bootstrap has all its draws. With none asked for, the rough p-value stands."""
    return not view[shared.BOOTSTRAP] or view.finished(job) is not None


def attempt(analysis: Callable[[], R]) -> R | InputError:
    """A method that cannot run gives its reason, and leaves the others to carry on."""
    try:
        return analysis()
    except InputError as error:
        return error


def intervals_call(view: View) -> Call[TrendIntervals]:
    return on_series(trend_intervals, trim=view[shared.TRIM])


def kink(view: View) -> BreakFit:
    """The trend with one change of slope, which every slope test starts from."""
    options = {"model": "slope", "n_breaks": 1, "max_breaks": 1, "trim": view[shared.TRIM]}
    return view.run(on_series(fit_breaks, **options))


def kink_interval(view: View) -> tuple[int, int] | None:
    intervals = attempt(lambda: view.run(intervals_call(view)))
    return None if isinstance(intervals, InputError) else intervals.position_interval


def check(view: View) -> BreakFit:
    check_enough_draws(view[shared.BOOTSTRAP], view[shared.ALPHA], "greater")
    fit = kink(view)
    require_noise(fit.residuals.to_numpy(), view.data.series.to_numpy())
    return fit


def shown_trend(view: View) -> tuple[BreakFit, VarianceChange | None]:
    variance = attempt(lambda: view.at_once(VARIANCE))
    return (kink(view), None) if isinstance(variance, InputError) else (variance.fit, variance)


def fit_frame(view: View) -> pd.DataFrame:
    fit, _ = shown_trend(view)
    return pd.DataFrame(
        {"observed": view.data.series, "fitted": fit.fitted, "residuals": fit.residuals}
    )


def script(view: View) -> Mapping[str, Call[Any]]:
    """The calls that can run on this series."""
    tests: dict[str, tuple[Callable[..., Any], Job[Any]]] = {
        "level": (level_change_test, LEVEL),
        "further_step": (level_change_test, FURTHER_STEP),
        **{f"slope_{errors}": (slope_change_test, job) for errors, job in SLOPE.items()},
        "variance": (variance_change_test, VARIANCE),
        **{job.name: (persistence_change_test, job) for job in PERSISTENCE.values()},
    }
    calls: dict[str, Call[Any]] = {
        name: on_series(test, **study.options)
        for name, (test, job) in tests.items()
        if (study := job.study(view)) and _can_run(view, study)
    }
    if _can_run(view, intervals_call(view)):
        calls["intervals"] = intervals_call(view)
    return calls


def _can_run(view: View, call: Call[Any]) -> bool:
    return not isinstance(attempt(lambda: view.run(call)), InputError)
