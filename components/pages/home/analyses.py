"""The library calls behind `/`. Each study's answer with no draws is the asymptotic one."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from analytics.core.errors import InputError
from analytics.inference.memory.bandwidth_table import bandwidth_table
from analytics.inference.memory.break_intervals import break_intervals
from analytics.inference.memory.confidence_set import confidence_set
from analytics.inference.memory.parametric import parametric_test
from analytics.inference.memory.procedure import MemoryTest
from analytics.inference.memory.semiparametric import semiparametric_test
from analytics.inference.verdict.diagnosis import diagnose
from components.pages.home import controls as key
from components.state.calls import Call, on_series
from components.state.view import Job, View
from components.ui import shared_controls as shared

# The calibrated set repeats its draws at every d0, so it takes fewer.
_MOST_SET_DRAWS = 199
# With an MA term the set iterates an ARMA fit at every d0, which takes seconds beyond this.
_LONGEST_MA_SET = 2000


def is_parametric(view: View) -> bool:
    return view[key.TEST] == "parametric"


def beyond_breaks(view: View) -> bool:
    """From d0 = 1.5 only the parametric test applies, and it fits no breaks."""
    return is_parametric(view) and view[key.D0] >= 1.5


def _search(view: View) -> dict[str, Any]:
    count = view[key.N_BREAKS]
    return {
        "model": None if view[key.MODEL] == "auto" else view[key.MODEL],
        "max_breaks": max(view[shared.MAX_BREAK_COUNT], count if isinstance(count, int) else 0),
        "trim": view[shared.TRIM],
        "spacing": view[shared.SPACING],
    }


def _breaks(view: View) -> dict[str, Any]:
    return {"n_breaks": view[key.N_BREAKS], **_search(view)}


def _hypothesis(view: View) -> dict[str, Any]:
    return {"d0": view[key.D0], "alternative": view[key.ALTERNATIVE]}


def _tuning(view: View) -> dict[str, Any]:
    if is_parametric(view):
        return {"ar": view[key.AR], "ma": view[key.MA]}
    return {"bandwidth": view[key.BANDWIDTH]}


def _draws(view: View, wanted: bool = True) -> dict[str, Any]:
    return {"bootstrap": view[shared.BOOTSTRAP], "seed": view[shared.SEED]} if wanted else {}


def _test_options(view: View, with_breaks: bool = True) -> dict[str, Any]:
    breaks = _breaks(view) if with_breaks else {"n_breaks": 0, "model": _search(view)["model"]}
    return _hypothesis(view) | breaks | _tuning(view)


def _verdict_options(view: View) -> dict[str, Any]:
    return _hypothesis(view) | _breaks(view) | {"alpha": view[shared.ALPHA]} | _draws(view)


def _interval_options(view: View) -> dict[str, Any]:
    return {"d0": view[key.D0]} | _breaks(view) | _draws(view)


def _table_options(view: View) -> dict[str, Any]:
    rows = {"bandwidths": view[key.BANDWIDTHS] or None}
    calibrated = view[key.TABLE_PVALUES] == "calibrated"
    return _hypothesis(view) | rows | _search(view) | _draws(view, calibrated)


def _set_is_affordable(view: View) -> bool:
    return not (is_parametric(view) and view[key.MA]) or len(view.data.series) <= _LONGEST_MA_SET


def _set_options(view: View) -> dict[str, Any]:
    if not _set_is_affordable(view):
        raise InputError(
            f"With an MA term this curve is drawn for at most {_LONGEST_MA_SET:,} observations. "
            "Set the MA order to 0, or use the Python library.",
            "ma",
        )
    alpha = view[shared.ALPHA]
    options = {"confidence": 1 - alpha, "test": view[key.TEST]} | _breaks(view) | _tuning(view)
    if view[key.SET_PVALUES] == "asymptotic":
        return options
    enough = max(_MOST_SET_DRAWS, round(10 / alpha) - 1)
    return options | _draws(view) | {"bootstrap": min(view[shared.BOOTSTRAP], enough)}


def _test_study(view: View, with_breaks: bool) -> Call[Any]:
    study = parametric_test.study if is_parametric(view) else semiparametric_test.study
    return on_series(study, **_test_options(view, with_breaks), **_draws(view))


def _has_dates_to_bound(view: View) -> bool:
    return bool(view[shared.BOOTSTRAP] and chosen_test(view).fit.n_breaks)


VERDICT = Job(
    "verdict",
    "Calibrating the verdict",
    lambda view: (
        None if beyond_breaks(view) else on_series(diagnose.study, **_verdict_options(view))
    ),
)
TEST = Job("test", "Calibrating the test", lambda view: _test_study(view, with_breaks=True))
PLAIN_TEST = Job("plain-test", "Without breaks", lambda view: _test_study(view, with_breaks=False))
DATES = Job(
    "dates",
    "Intervals for the dates",
    lambda view: (
        on_series(break_intervals.study, **_interval_options(view))
        if _has_dates_to_bound(view)
        else None
    ),
)
TABLE = Job(
    "table",
    "Calibrating the table",
    lambda view: (
        None if beyond_breaks(view) else on_series(bandwidth_table.study, **_table_options(view))
    ),
)
SET = Job(
    "set",
    "Calibrating the curve",
    lambda view: on_series(confidence_set.study, **_set_options(view)),
    unit="",
)
JOBS: tuple[Job[Any], ...] = (VERDICT, TEST, PLAIN_TEST, DATES, TABLE, SET)


def chosen_test(view: View, with_breaks: bool = True) -> MemoryTest:
    """The test in the sidebar, calibrated or not, whose fit every figure shows."""
    result: MemoryTest = view.at_once(TEST if with_breaks else PLAIN_TEST)
    return result


def cautions(view: View) -> tuple[str, ...]:
    """Those that the verdict gives, which no other panel need repeat."""
    return () if beyond_breaks(view) else view.at_once(VERDICT).warnings


def fit_frame(view: View) -> pd.DataFrame:
    return chosen_test(view).fit.to_frame()


def script(view: View) -> Mapping[str, Call[Any]]:
    test = parametric_test if is_parametric(view) else semiparametric_test
    calls: dict[str, Call[Any]] = {}
    if not beyond_breaks(view):
        calls["verdict"] = on_series(diagnose, **_verdict_options(view))
    calls["with_breaks"] = on_series(test, **_test_options(view), **_draws(view))
    calls["without_breaks"] = on_series(test, **_test_options(view, False), **_draws(view))
    if _has_dates_to_bound(view):
        calls["dates"] = on_series(break_intervals, **_interval_options(view))
    if not beyond_breaks(view):
        calls["table"] = on_series(bandwidth_table, **_table_options(view))
    if _set_is_affordable(view):
        calls["confidence"] = on_series(confidence_set, **_set_options(view))
    return calls
