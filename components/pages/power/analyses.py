"""The library call behind `/power`: power curves, the joint surface or the estimators' accuracy."""

from collections.abc import Mapping
from typing import Any

from analytics.core.errors import InputError
from analytics.estimators.methods import METHODS
from analytics.inference.memory.null_model import STATIONARY_LIMIT
from analytics.simulation.accuracy import USUAL_METHODS, estimator_accuracy
from analytics.simulation.power import PowerStudy, power_curve, usual_departures
from analytics.simulation.process import Process
from analytics.simulation.surface import power_surface
from components.pages.power import controls as key
from components.state.calls import Call, call
from components.state.view import Job, View
from components.ui import shared_controls as shared

_FINE_STEPS = 20
# About a second's work, in the units of `block_size_for`.
_HEAVIEST_BLOCK = 6_000_000


def _common(view: View, **features: Any) -> dict[str, Any]:
    ar = (view[key.TRUE_AR],) if view[key.TRUE_AR] else ()
    process = Process(ar=ar, innovations=view[key.INNOVATIONS], kind=view[key.KIND], **features)
    draws = {"replications": view[key.REPLICATIONS], "seed": view[shared.SEED]}
    return {"n": view[key.N], "process": process} | draws


def _decision(view: View) -> dict[str, Any]:
    return {"alternative": view[key.ALTERNATIVE], "alpha": view[shared.ALPHA]}


def _model(view: View) -> str:
    if view[key.MODEL] != "auto":
        return view[key.MODEL]
    stationary = view[key.TEST] != "unit_root" and view[key.D0] <= STATIONARY_LIMIT
    return "level" if stationary else "slope"


def _tuning(view: View) -> dict[str, Any]:
    test, count = view[key.TEST], view[key.N_BREAKS]
    if test == "unit_root":  # it takes no break or one, whatever another page left here
        return {"n_breaks": int(count != 0), "dating": view[key.DATING], "ar": view[key.AR]}
    own = {"ar": view[key.AR]} if test == "parametric" else {"bandwidth": view[key.BANDWIDTH]}
    return {"d0": view[key.D0], "n_breaks": count, **own}


def _curve_options(view: View) -> dict[str, Any]:
    model, breaks = _model(view), {view[key.BREAK_FRACTION]: view[key.BREAK_SIZE]}
    series = _common(
        view,
        level_breaks={} if model == "slope" else breaks,
        slope_breaks=breaks if model in ("slope", "both") else {},
    )
    options = {"test": view[key.TEST], "model": model} | series | _decision(view) | _tuning(view)
    if view[key.OTHER_SIZES]:
        options["other_sizes"] = view[key.OTHER_SIZES]
    if view[key.GRID] == "fine":
        trial = view.run(call(power_curve.study, **options)).trial
        options["c"] = tuple(usual_departures(trial, _FINE_STEPS).tolist())
    return options


def _surface_options(view: View) -> dict[str, Any]:
    return {"d0": view[key.D0], "bandwidth": view[key.BANDWIDTH]} | _common(view) | _decision(view)


def _accuracy_options(view: View) -> dict[str, Any]:
    methods = tuple(METHODS) if view[key.ESTIMATORS] == "all" else USUAL_METHODS
    series = _common(view, random_shifts=view[key.RANDOM_SHIFTS], noise_sd=view[key.NOISE_SD])
    return {"methods": methods, "d": view[key.TRUE_D], "bandwidth": view[key.BANDWIDTH]} | series


def _calls(view: View) -> tuple[str, Call[Any], Call[Any]]:
    """A name for the answer, the public call that gives it, and the same call as a study."""
    if view[key.STUDY] == "accuracy":
        options = _accuracy_options(view)
        return (
            "accuracy",
            call(estimator_accuracy, **options),
            call(estimator_accuracy.study, **options),
        )
    if view[key.TEST] == "joint":
        options = _surface_options(view)
        return "surface", call(power_surface, **options), call(power_surface.study, **options)
    options = _curve_options(view)
    return "power", call(power_curve, **options), call(power_curve.study, **options)


JOB: Job[Any] = Job(
    "simulation",
    "Simulating",
    lambda view: _calls(view)[2],
    extends="replications",
    unit="replications",
)


def latest(view: View) -> Any:
    """The answer from the draws so far, or the limit before the first."""
    return view.so_far(JOB) or view.at_once(JOB)


def check(view: View) -> None:
    study = view.study(JOB)
    if isinstance(study, PowerStudy) and study.block_effort > _HEAVIEST_BLOCK:
        raise InputError(
            f"Searching {view[key.N]:,} observations for breaks at every point of these curves is "
            "too slow to simulate live. Fit fewer breaks, shorten the series, use fewer points or "
            "break sizes, or call power_curve in Python.",
            "n_breaks",
        )
    view.at_once(JOB)


def script(view: View) -> Mapping[str, Call[Any]]:
    name, public, _ = _calls(view)
    return {name: public}
