"""The library calls behind `/estimate`.

A long series gets fewer bandwidths and windows, so that the page keeps up; never fewer data.
"""

import math
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from analytics.breaks.fit import BreakFit, fit_breaks
from analytics.core.bandwidth import is_automatic, power_bandwidth, resolve_bandwidth
from analytics.core.errors import InputError
from analytics.core.sample import MIN_OBSERVATIONS
from analytics.estimators import methods
from analytics.estimators.batch import fewest_frequencies, transform_length
from analytics.estimators.comparison import Comparison, compare_estimators, estimator_table
from analytics.estimators.estimate import USUAL_EXPONENTS, Estimate, estimate_d, estimate_path
from analytics.estimators.methods import METHODS
from analytics.estimators.pattern import Pattern, read_estimates
from analytics.estimators.rolling import default_window, rolling_d
from analytics.inference.memory.spurious_memory import SpuriousMemoryTest, spurious_memory_test
from analytics.inference.memory.statistic_path import plainly_trends
from components.pages.estimate import controls as key
from components.state.calls import Call, on_residuals, on_series
from components.state.view import View
from components.ui import shared_controls as shared

R = TypeVar("R")

# Above n^0.8 for the longest series that a page takes.
_MOST_FREQUENCIES = 20_000
# An MA term widens every ARFIMA search, and beyond this one panel takes seconds.
_LONGEST_MA = 50_000
_MOST_POINTS = 40
_VALUES_PER_FIGURE = 3_000_000


def break_fit(view: View) -> Call[BreakFit] | None:
    if not view[key.REMOVE_BREAKS]:
        return None
    model, count = view[key.MODEL], view[key.N_BREAKS]
    if model == "auto":
        model = "slope" if view.run(on_series(plainly_trends)) else "level"
    return on_series(
        fit_breaks,
        model=model,
        n_breaks=count,
        max_breaks=view[shared.MAX_BREAK_COUNT],
        trim=view[shared.TRIM],
        spacing=view[shared.SPACING],
    )


def reading(view: View) -> Call[Pattern]:
    return _on_analysed(view, read_estimates)


def spurious(view: View) -> Call[SpuriousMemoryTest]:
    return _on_analysed(view, spurious_memory_test)


def comparison(view: View) -> Call[Comparison]:
    return _on_analysed(view, compare_estimators, bandwidth=view[key.BANDWIDTH], **orders(view))


def in_focus(view: View) -> Call[Estimate]:
    return _by_method(view, estimate_d, view[key.METHOD], bandwidth=view[key.BANDWIDTH])


def table_bandwidths(view: View) -> dict[int, float]:
    """Each column's count of frequencies, and the exponent that gives it."""
    return {power_bandwidth(_length(view), exponent): exponent for exponent in USUAL_EXPONENTS}


def table(view: View) -> Call[pd.DataFrame]:
    counts = list(table_bandwidths(view))
    return _on_analysed(view, estimator_table, bandwidths=counts, **orders(view))


def paths(view: View) -> dict[str, Call[pd.DataFrame]]:
    """The plain estimator, the one that allows for shifts, and the one in focus."""
    n, calls = _length(view), {}
    for method in dict.fromkeys(("lw", "lwlfc", view[key.METHOD])):
        # A narrow band cannot tell noise from memory.
        exponents = (0.6 if METHODS[method].models_noise else 0.45, 0.85)
        low, high = (power_bandwidth(transform_length(method, n), e) for e in exponents)
        high = min(high, _MOST_FREQUENCIES)
        low = max(low, fewest_frequencies(method, n, **orders(view, method)))
        grid = np.geomspace(low, max(low, high), _points(method, high, fewest=8))
        counts = sorted({round(m) for m in grid.tolist()})
        calls[method] = _by_method(view, estimate_path, method, bandwidths=counts)
    return calls


def window_length(view: View) -> int:
    n, given = _length(view), view[key.WINDOW]
    if given is None:
        return default_window(n)
    if not MIN_OBSERVATIONS <= given <= n or not given.is_integer():
        raise InputError(
            f"The window is {given:,.10g}; use a whole number from {MIN_OBSERVATIONS} to the "
            f"series' {n:,} observations.",
            key.WINDOW.name,
        )
    return int(given)


def windows(view: View) -> dict[str, Call[pd.DataFrame]]:
    """Each window takes the same power of its length as the bandwidth is of the whole series."""
    length, given, calls = window_length(view), view[key.BANDWIDTH], {}
    focus = view[key.METHOD]
    for method in dict.fromkeys(("lw", "lwlfc" if METHODS[focus].models_noise else focus)):
        bandwidth = given
        if not is_automatic(given):
            exponent = math.log(resolve_bandwidth(given, _length(view)), _length(view))
            bandwidth = power_bandwidth(transform_length(method, length), exponent)
        # Unlike bandwidths, windows share no transform, and one of prime length is slow.
        count = _points(method, 3 * length, fewest=2)
        calls[method] = _by_method(
            view, rolling_d, method, window=length, n_windows=count, bandwidth=bandwidth
        )
    return calls


def check(view: View) -> None:
    """The plain estimate is quick, and fails on whatever would stop every panel."""
    if view[key.MA] and _length(view) > _LONGEST_MA:
        raise InputError(
            f"The series has {_length(view):,} observations, and with an MA term this page takes "
            f"at most {_LONGEST_MA:,}. Leave the term out, or use the Python library.",
            key.MA.name,
        )
    if (fit := break_fit(view)) is not None and not view.run(fit).rss:
        raise InputError(view.run(fit).warnings[0], key.REMOVE_BREAKS.name)
    plain = view.run(_on_analysed(view, estimate_d, bandwidth=view[key.BANDWIDTH]))
    if plain.bandwidth > _MOST_FREQUENCIES:
        raise InputError(
            f"The bandwidth is {plain.bandwidth:,} frequencies, and this page takes at most "
            f"{_MOST_FREQUENCIES:,}. Use a narrower one, or the Python library.",
            "bandwidth",
        )
    window_length(view)


def fit_frame(view: View) -> pd.DataFrame:
    observed = view.data.series
    residuals = view.run(_on_analysed(view, estimate_d)).residuals
    return pd.DataFrame(
        {"observed": observed, "fitted": observed - residuals, "residuals": residuals}
    )


def script(view: View) -> Mapping[str, Call[Any]]:
    fit = break_fit(view)
    calls: dict[str, Call[Any]] = {} if fit is None else {"breaks": fit}
    calls |= {"reading": reading(view), "estimates": comparison(view), "table": table(view)}
    calls["spurious_memory"] = spurious(view)
    optional: dict[str, Call[Any]] = {"estimate": in_focus(view)}
    optional |= {f"path_{method}": call for method, call in paths(view).items()}
    optional |= {f"rolling_{method}": call for method, call in windows(view).items()}
    for name, call in optional.items():
        # What cannot run on the page must not stop the script.
        with suppress(InputError):
            view.run(call)
            calls[name] = call
    return calls


def true_d(view: View) -> float | None:
    truth = view.data.truth
    return None if truth is None else truth.d


def _on_analysed(view: View, function: Callable[..., R], **options: Any) -> Call[R]:
    """A call on the series, or on what its broken trend leaves."""
    fit, options["detrend"] = break_fit(view), view[key.DETREND]
    return on_series(function, **options) if fit is None else on_residuals(fit, function, **options)


def _by_method(view: View, function: Callable[..., R], method: str, **options: Any) -> Call[R]:
    return _on_analysed(view, function, method=method, **options, **orders(view, method))


def orders(view: View, method: str | None = None) -> dict[str, Any]:
    if method and not METHODS[method].models_arma:
        return {}
    return {"ar": view[key.AR], "ma": view[key.MA]}


def _points(method: str, values_per_fit: int, fewest: int) -> int:
    spec = METHODS[method]
    # The exact estimators filter the series many times over, and ARMA terms widen the search.
    passes = 12 if spec.robust_to == methods.TRENDING else 1
    most = _MOST_POINTS // 3 if spec.models_arma else _MOST_POINTS
    return min(max(_VALUES_PER_FIGURE // (passes * values_per_fit), fewest), most)


def _length(view: View) -> int:
    return len(view.data.series)
