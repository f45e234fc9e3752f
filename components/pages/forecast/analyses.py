"""The library calls behind `/forecast`."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import pandas as pd

from analytics.core.cache import ByteCache
from analytics.core.errors import InputError
from analytics.data.preparation import preparation_of
from analytics.explanation.result import Explanation
from analytics.forecasting.arfima.fit import fit_arfima
from analytics.forecasting.backtest import USUAL_METHODS, backtest
from analytics.forecasting.backtest_result import Backtest
from analytics.forecasting.differencing import fractional_difference, stationary_difference
from analytics.forecasting.forecast import forecast, story_study
from analytics.forecasting.result import Forecast
from analytics.forecasting.scale import REVERSIBLE
from components.pages.forecast import controls as key
from components.state.calls import Call, on_series
from components.state.view import Job, View
from components.ui import shared_controls as shared

# The most observations behind one forecast of the backtest, so that each takes a moment.
BACKTEST_WINDOW = 1000
# Choosing ARFIMA's orders is one step, which must not hold the server for long.
_LONGEST_ARFIMA = 10_000

_FORECASTS = ByteCache(megabytes=8)


def _story_job(method: str, label: str) -> Job[Explanation]:
    return Job(
        method,
        label,
        lambda view: on_series(story_study, method=method, seed=view[shared.SEED]),
        unit="",
    )


STORY_JOBS = {
    "average": _story_job("average", "Weighing memory against breaks"),
    "memory": _story_job("memory", "Forecasting with memory alone"),
    "breaks": _story_job("breaks", "Forecasting with breaks alone"),
}
BACKTEST: Job[Backtest] = Job(
    "backtest",
    "Forecasting from past dates",
    lambda view: on_series(backtest.study, **_backtest_options(view)),
    unit="origins",
)
JOBS: tuple[Job[Any], ...] = (*STORY_JOBS.values(), BACKTEST)


def scale(view: View) -> str:
    """The original scale is the default, wherever there is one to go back to."""
    preparation = preparation_of(view.data.series)
    return view[key.SCALE] if preparation and preparation.transform in REVERSIBLE else "analysed"


def forecast_call(view: View, method: str) -> Call[Forecast]:
    return on_series(forecast, method=method, **_options(view))


def forecast_by(view: View, method: str) -> Forecast | None:
    """None until the draws that it needs are all in."""
    call = forecast_call(view, method)
    if method not in STORY_JOBS:
        return view.run(call)
    explanation = view.finished(STORY_JOBS[method])
    if explanation is None:
        return None
    return _FORECASTS.get(
        view.identify(call),
        lambda: forecast(view.data.series, explanation=explanation, **call.options),
    )


def chosen(view: View) -> Forecast | None:
    return forecast_by(view, view[key.METHOD])


def stories(view: View) -> list[Forecast]:
    """Memory alone and breaks alone, once both are ready."""
    both = [forecast_by(view, method) for method in ("memory", "breaks")]
    return [story for story in both if story] if all(both) else []


def check(view: View) -> Forecast:
    """The quickest method meets the same bad input as the rest."""
    if view[key.METHOD] == "arfima":
        arfima_call(view)
    return view.run(forecast_call(view, "no_change"))


def arfima_call(view: View) -> Call[Any]:
    if len(view.data.series) > _LONGEST_ARFIMA:
        raise InputError(
            f"This page fits ARFIMA to at most {_LONGEST_ARFIMA:,} observations. Narrow the dates, "
            "lower the frequency, or use fit_arfima in the Python library.",
            "method",
        )
    return on_series(fit_arfima)


def difference_call(view: View) -> Call[Any]:
    if (order := view[key.ORDER]) is None:
        return on_series(stationary_difference)
    return on_series(fractional_difference, d=order, level=float(view.data.series.iloc[0]))


def difference(view: View) -> pd.Series:
    found = view.run(difference_call(view))
    return found if isinstance(found, pd.Series) else found.series


def fit_frame(view: View) -> pd.DataFrame:
    columns = {"observed": view.data.series, "fractional_difference": difference(view)}
    with suppress(InputError):
        columns["arfima_residuals"] = view.run(arfima_call(view)).residuals
    return pd.DataFrame(columns)


def script(view: View) -> Mapping[str, Call[Any]]:
    """The calls that can run on this series."""
    calls = {
        "forecast": forecast_call(view, view[key.METHOD]),
        "memory_only": forecast_call(view, "memory"),
        "breaks_only": forecast_call(view, "breaks"),
        "difference": difference_call(view),
    }
    with suppress(InputError):
        calls["arfima"] = arfima_call(view)
    with suppress(InputError):
        view.study(BACKTEST)
        calls["backtest"] = on_series(backtest, **_backtest_options(view))
    return calls


def _options(view: View) -> dict[str, Any]:
    keys = (key.HORIZON, key.CONFIDENCE, shared.SEED)
    return {setting.name: view[setting] for setting in keys} | {"scale": scale(view)}


def _backtest_options(view: View) -> dict[str, Any]:
    return _options(view) | {
        "methods": tuple(dict.fromkeys((*USUAL_METHODS, view[key.METHOD]))),
        "origins": view[key.ORIGINS],
        "window": BACKTEST_WINDOW if len(view.data.series) > BACKTEST_WINDOW else None,
    }
