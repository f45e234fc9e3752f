"""The series of a table, one at a time."""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from analytics.core.errors import InputError
from analytics.data.reading.table import Table

Frame: TypeAlias = "pd.DataFrame | Table | Mapping[Any, Any] | np.ndarray"


@dataclass(frozen=True, eq=False)
class Column:
    """A series with its reader's `warnings`, or else the `refusal` that says why there is none."""

    name: Hashable
    series: Any = None
    refusal: str = ""
    warnings: tuple[str, ...] = ()


def columns_of(frame: Frame) -> tuple[int, Iterator[Column]]:
    """How many there are, and each in turn, so that the table is never held twice."""
    if isinstance(frame, Table):
        table = frame
        return len(table.series), (column_of(table, name) for name in table.series)
    if isinstance(frame, pd.Series) or (isinstance(frame, np.ndarray) and frame.ndim == 2):
        frame = pd.DataFrame(frame)
    if not isinstance(frame, pd.DataFrame | Mapping):
        raise InputError(
            f"frame is a {type(frame).__name__}; use a DataFrame with a column for each series, "
            "a dict of series, or the result of read_table.",
            "frame",
        )
    return len(frame.keys()), (Column(name, series) for name, series in frame.items())


def column_of(table: Table, name: str) -> Column:
    try:
        return Column(name, table.select(name), warnings=table.describe(name).warnings)
    except InputError as error:
        return Column(name, refusal=str(error))
