"""The library calls behind `/breaks`."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

import pandas as pd

from analytics.breaks.fit import BreakFit, fit_breaks
from analytics.core.errors import InputError
from analytics.inference.bootstrap import check_enough_draws
from analytics.inference.changes.slope import SlopeChange, slope_change_test
from analytics.inference.changes.trend_intervals import trend_intervals
from analytics.inference.changes.variance import VarianceChange, variance_change_test
from components.pages.breaks import controls as key
from components.state.calls import Call, on_series
from components.state.view import Job, View
from components.ui import shared_controls as shared

R = TypeVar("R")


def _slope_options(view: View, errors: str) -> dict[str, Any]:
    options = {"errors": errors, "trim": view[shared.TRIM]}
    if errors == "short":
        return options | {"bootstrap": view[shared.BOOTSTRAP], "seed": view[shared.SEED]}
    return options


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
    SLOPE["short"],
    VARIANCE,
    SLOPE["fractional"],
    SLOPE["variance_break"],
)


def attempt(analysis: Callable[[], R]) -> R | InputError:
    """A method that cannot run gives its reason, and leaves the others to carry on."""
    try:
        return analysis()
    except InputError as error:
        return error


def intervals_call(view: View) -> Call[Any]:
    return on_series(trend_intervals, trim=view[shared.TRIM])


def kink(view: View) -> BreakFit:
    """The trend with one change of slope, which every slope test starts from."""
    options = {"model": "slope", "n_breaks": 1, "max_breaks": 1, "trim": view[shared.TRIM]}
    return view.run(on_series(fit_breaks, **options))


def check(view: View) -> BreakFit:
    check_enough_draws(view[shared.BOOTSTRAP], view[shared.ALPHA], "greater")
    return kink(view)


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
    calls: dict[str, Call[Any]] = {
        f"slope_{errors}": on_series(slope_change_test, **_slope_options(view, errors))
        for errors, job in SLOPE.items()
        if _can_run(view, job.study(view))
    }
    if _can_run(view, VARIANCE.study(view)):
        calls["variance"] = on_series(variance_change_test, **_variance_options(view))
    if _can_run(view, intervals_call(view)):
        calls["intervals"] = intervals_call(view)
    return calls


def _can_run(view: View, call: Call[Any] | None) -> bool:
    return call is not None and not isinstance(attempt(lambda: view.run(call)), InputError)
