"""“Python for this view”: the page's library calls, written out as a script."""

import inspect
import math
import re
import textwrap
from collections.abc import Callable, Mapping
from dataclasses import is_dataclass
from typing import Any

import numpy as np
import pandas as pd

from analytics import __version__
from analytics.breaks.plan import plan_breaks
from analytics.data.pulls import PROVIDERS
from analytics.data.reading import read_table
from analytics.data.store import open_store
from analytics.data.transforms import prepare
from components.exports.snapshot import Snapshot
from components.state.calls import Call
from components.state.collection import open_collection
from components.state.data_keys import DATA
from components.state.dataset import Dataset
from components.state.settings import Settings
from components.state.sources import File, reading_options

_LINE = 88
_PASTED = "pasted.txt"
_ANY_LETTERS = """# A file or a pipe on Windows lacks some letters.
if hasattr(sys.stdout, "reconfigure"):
    sys.stdout.reconfigure(errors="replace")"""


def python_script(snapshot: Snapshot) -> str:
    assert snapshot.page.script is not None
    blocks = [f'"""{snapshot.page.question} Written by fracbreak {__version__}."""']
    if unfinished := snapshot.unfinished():
        blocks.append(_comment(f"{unfinished} This script makes all the draws."))
    if snapshot.data:
        blocks += _data_blocks(snapshot.data, snapshot.file)
    elif DATA in snapshot.page.keys:
        imports, *loading = _table_blocks(snapshot.settings)
        blocks += [f"import sys\n\n{imports}", _ANY_LETTERS, *loading]
    else:
        blocks.append("import fracbreak")
    calls = snapshot.page.script(snapshot.view)
    names = {call.identity(): name for name, call in calls.items()}
    given = "y" if snapshot.data else "table"
    for name, call in calls.items():
        series = f"{names[call.after.identity()]}.residuals" if call.after else given
        leading = [series] if call.takes_series else []
        statement = _assignment(name, call.function, leading, call.options)
        blocks.append(f"{statement}\n{_printing(name, call)}")
    return "\n\n".join(blocks) + "\n"


def _data_blocks(data: Dataset, file: File | None) -> list[str]:
    preparing = _assignment("y", prepare, ["series"], data.preparing)
    options = dict(data.loading.options)
    if file is None:
        leading = [_literal(options.pop("name"))] if "name" in options else []
        loading = _assignment("series", data.loading.function, leading, options)
        return ["import fracbreak", f"{loading}\n{preparing}"]

    provider, _, code = open_store().get(file.key).origin.partition(":")
    if provider in PROVIDERS:
        pull = f"fracbreak.pull({_literal(provider)}, {_literal(code)})"
        remark = (
            f"# The copy from {file.credit}. For revised and newer data, use\n# series = {pull}"
        )
    elif file.name == _PASTED:
        remark = "# The pasted data, as it was read."
    else:
        loading = _reading("series", data.loading.function, options.pop("source"), options)
        return ["import fracbreak", f"{loading}\n{preparing}"]
    held = _held(file.table.select(options["column"]))
    return ["import fracbreak\nimport pandas as pd", f"{remark}\n{held}\n{preparing}"]


def _table_blocks(settings: Settings) -> list[str]:
    collection = open_collection(settings)
    if collection.is_example:
        return ["import fracbreak", "table = fracbreak.example_table()"]
    if collection.file_name not in (None, _PASTED):
        name = str(collection.file_name)
        return ["import fracbreak", _reading("table", read_table, name, reading_options(settings))]
    held = (
        f"{_held(column.series)}\ntable[{_literal(column.name)}] = series"
        for column in collection.columns
        if not column.refusal
    )
    remark = _comment(f"The numbers as the page read them: {collection.credit}.")
    return ["import fracbreak\nimport pandas as pd", f"{remark}\ntable = {{}}", *held]


def _reading(name: str, reader: Callable[..., Any], path: str, options: Mapping[str, Any]) -> str:
    # Only the last part of the path, so that the script reads nothing outside its folder.
    file_name = _literal(re.split(r"[/\\]", path)[-1])
    remark = "# Run this in the folder that holds the file, or give the file's full path."
    return f"{remark}\n{_assignment(name, reader, [file_name], options)}"


def _held(series: pd.Series) -> str:
    """The numbers themselves, for data that the user has in no file."""
    values = [value if math.isfinite(value) else None for value in series.tolist()]
    if isinstance(series.index, pd.DatetimeIndex):
        dates = " ".join(np.datetime_as_string(series.index.to_numpy(), unit="auto"))
        index = f'pd.to_datetime("{dates}".split(), format="ISO8601")'
    elif isinstance(series.index, pd.RangeIndex):
        index = f"pd.{series.index!r}"
    else:
        index = repr(series.index.tolist())
    built = f"pd.Series(values, index, dtype=float, name={_literal(series.name)})"
    return f"values = {values!r}\nindex = {index}\nseries = {built}"


def _assignment(
    name: str, function: Callable[..., Any], leading: list[str], options: Mapping[str, Any]
) -> str:
    defaults = _defaults(function)
    arguments = leading + [
        f"{key}={_literal(value)}"
        for key, value in options.items()
        if key not in defaults or _literal(value) != _literal(defaults[key])
    ]
    opening, listed = f"{name} = fracbreak.{function.__name__}(", ", ".join(arguments)
    if len(opening) + len(listed) < _LINE:
        return f"{opening}{listed})"
    if len(listed) + 4 <= _LINE:
        return f"{opening}\n    {listed}\n)"
    return "\n".join([opening, *(f"    {argument}," for argument in arguments), ")"])


def _defaults(function: Callable[..., Any]) -> dict[str, Any]:
    parameters = list(inspect.signature(function).parameters.values())
    if any(parameter.kind is parameter.VAR_KEYWORD for parameter in parameters):
        # Functions pass the options of the break search on without naming them.
        search = inspect.signature(plan_breaks).parameters.values()
        parameters = [p for p in search if p.kind is p.KEYWORD_ONLY] + parameters
    return {p.name: p.default for p in parameters if p.default is not p.empty}


def _literal(value: Any) -> str:
    if isinstance(value, np.generic | np.ndarray):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_literal, value))}]"
    if is_dataclass(value):
        return f"fracbreak.{value!r}".replace("'", '"')
    if isinstance(value, str) and not {'"', "'"} & set(value):
        return f'"{repr(value)[1:-1]}"'
    return repr(value)


def _printing(name: str, call: Call[Any]) -> str:
    """Results carry a title. A DataFrame needs one, and would print with columns left out."""
    if inspect.signature(call.function).return_annotation is pd.DataFrame:
        return f'print(f"{name}\\n{{{name}.to_string()}}\\n")'
    return f'print(f"{{{name}}}\\n")'


def _comment(text: str) -> str:
    return textwrap.fill(text, _LINE, initial_indent="# ", subsequent_indent="# ")
