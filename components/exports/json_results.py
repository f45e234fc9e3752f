"""A finished view's numbers, as plain values for JSON."""

import math
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np
import pandas as pd

from analytics.core.errors import InputError
from analytics.core.results import Result
from components.exports.description import controls_in_use
from components.exports.snapshot import Snapshot
from components.state.calls import Call

_LEFT_OUT = object()
# Tables with a row for every date.
_WHOLE_SERIES = ("trend_band",)


def view_numbers(snapshot: Snapshot) -> dict[str, Any]:
    """`results` has the exported script's variables, each with the library's attribute names."""
    assert snapshot.page.script is not None
    calls = snapshot.page.script(snapshot.view)
    keys = [control.key for group in controls_in_use(snapshot).values() for control in group]
    data = snapshot.data and {
        "name": snapshot.data.title,
        "source": snapshot.data.source,
        "observations": len(snapshot.data.series),
        "first": snapshot.data.series.index[0],
        "last": snapshot.data.series.index[-1],
    }
    return {
        "data": _plain(data),
        "settings": {key.name: _plain(snapshot.settings[key]) for key in keys},
        "results": {name: _plain(_result(snapshot, call)) for name, call in calls.items()},
    }


def _result(snapshot: Snapshot, call: Call[Any]) -> Any:
    """A call whose study has run as a job is not run a second time."""
    view = snapshot.view
    twin = getattr(call.function, "study", None)
    try:
        for run in snapshot.runs:
            study = run.job.study(view)
            if study and study.function is twin and study.options == call.options:
                return run.study.result(run.tally)
        return view.run(call)
    except InputError as error:
        return {"error": str(error)}


def _plain(value: Any) -> Any:
    """Whole series and inner workings are left out; a missing number is None."""
    if isinstance(value, np.generic):
        value = value.item()
    if value is None or value is pd.NaT or value is pd.NA:
        return None
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, str | int):
        return value
    if isinstance(value, pd.Timestamp):
        return value.isoformat().removesuffix("T00:00:00")
    if isinstance(value, pd.Series) and value.index.inferred_type == "string":
        return _plain(value.to_dict())
    if isinstance(value, pd.DataFrame):
        return _plain(value.reset_index(drop=not any(value.index.names)).to_dict("records"))
    if isinstance(value, list | tuple):
        items = [_plain(item) for item in value]
        return _LEFT_OUT if any(item is _LEFT_OUT for item in items) else items
    if isinstance(value, Mapping):
        pairs = ((str(name), _plain(item)) for name, item in value.items())
        return {name: item for name, item in pairs if item is not _LEFT_OUT}
    return _plain(_attributes(value)) if isinstance(value, Result) else _LEFT_OUT


def _attributes(result: Result) -> dict[str, Any]:
    assert is_dataclass(result)
    kind = type(result)
    derived = [name for name in dir(kind) if isinstance(getattr(kind, name), property)]
    names = [*(field.name for field in fields(result)), *derived]
    return {name: getattr(result, name) for name in names if _is_wanted(name)}


def _is_wanted(name: str) -> bool:
    return not name.startswith("_") and name not in _WHOLE_SERIES
