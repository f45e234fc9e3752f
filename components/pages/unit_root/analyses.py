"""The library calls behind `/unit-root`."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from analytics.core.errors import InputError
from analytics.core.words import date_label
from analytics.data.spans import cut
from analytics.inference.joint.bandwidth_table import joint_table
from analytics.inference.joint.memory_and_trend import joint_test
from analytics.inference.joint.statistic import joint_procedure
from analytics.inference.unit_root.comparison import compare_unit_root_tests
from components.pages.unit_root import controls as key
from components.state.calls import Call, on_series
from components.state.main_answer import MAIN_ANSWER
from components.state.view import Job, View
from components.ui import shared_controls as shared

_SHORTEST_REGIME = 2
# Five tests run in the first request, which takes seconds beyond this.
_LONGEST = 100_000
# Each bootstrap draw iterates several ARMA fits, which takes seconds beyond this.
_LONGEST_MA = 10_000


def _draws(view: View) -> dict[str, Any]:
    return {"bootstrap": view[shared.BOOTSTRAP], "seed": view[shared.SEED]}


def _comparison_options(view: View) -> dict[str, Any]:
    keys = (key.MODEL, key.N_BREAKS, key.AR, key.MA, key.ALTERNATIVE, shared.ALPHA, shared.TRIM)
    options: dict[str, Any] = {each.name: view[each] for each in keys}
    if options["n_breaks"]:
        options |= {"dating": view[key.DATING], "pretest": view[key.PRETEST]}
        if options["dating"] == "trimmed":
            options["window"] = view[key.WINDOW]
        if date := view[key.BREAK_DATE]:
            options["break_positions"] = (_position(view.data.series, date),)
    return options | _draws(view)


def _position(series: pd.Series, date: str) -> int:
    try:
        position = len(cut(series, end=date))
    except InputError:
        position = 0
    if not _SHORTEST_REGIME <= position <= len(series) - _SHORTEST_REGIME:
        index = series.index
        first, last = (date_label(index[i], index) for i in (0, -1))
        dated = isinstance(index, pd.DatetimeIndex)
        example = index[len(index) // 2]
        raise InputError(
            f"The break must fall inside the series, which runs from {first} to {last}, with two "
            f"observations on each side. Write it like {example.date() if dated else example}.",
            key.BREAK_DATE.name,
        )
    return position


def _joint_hypothesis(view: View) -> dict[str, Any]:
    return {"d0": view[key.D0], "slope0": view[key.SLOPE0], "alternative": view[key.ALTERNATIVE]}


def _joint_options(view: View) -> dict[str, Any]:
    return _joint_hypothesis(view) | {"bandwidth": view[key.BANDWIDTH]} | _draws(view)


def _table_options(view: View) -> dict[str, Any]:
    return _joint_hypothesis(view) | {"bandwidths": view[key.BANDWIDTHS] or None} | _draws(view)


COMPARISON = Job(
    "unit-root",
    "Calibrating the test",
    lambda view: on_series(compare_unit_root_tests.study, **_comparison_options(view)),
)
JOINT = Job(
    "joint",
    "Calibrating the joint test",
    lambda view: on_series(joint_test.study, **_joint_options(view)),
)
TABLE = Job(
    "joint-table",
    "Calibrating the table",
    lambda view: on_series(joint_table.study, **_table_options(view)),
)
JOBS: tuple[Job[Any], ...] = (COMPARISON, JOINT, TABLE, MAIN_ANSWER)


def check(view: View) -> None:
    """Bad settings are refused here. A test that only this series defeats says so in its panel."""
    n = len(view.data.series)
    if n > _LONGEST:
        raise InputError(
            f"The series has {n:,} observations, and this page takes at most {_LONGEST:,}. "
            "Narrow the date range, or use the Python library.",
            "data",
        )
    if view[key.MA] and n > _LONGEST_MA:
        raise InputError(
            f"The series has {n:,} observations, and with an MA term this page takes at most "
            f"{_LONGEST_MA:,}. Use AR terms instead, or the Python library.",
            key.MA.name,
        )
    view.at_once(COMPARISON)
    joint_procedure(n, bandwidth=view[key.BANDWIDTH], **_joint_hypothesis(view))


def fit_frame(view: View) -> pd.DataFrame:
    fit = view.at_once(COMPARISON).fit
    columns = {"observed": view.data.series, "fitted": fit.fitted, "residuals": fit.residuals}
    return pd.DataFrame(columns)


def script(view: View) -> Mapping[str, Call[Any]]:
    return {
        "unit_root": on_series(compare_unit_root_tests, **_comparison_options(view)),
        "joint": on_series(joint_test, **_joint_options(view)),
        "joint_by_bandwidth": on_series(joint_table, **_table_options(view)),
    }
