"""From a file to its series."""

import io
from pathlib import Path
from typing import Any

import pandas as pd

from analytics.core.errors import InputError
from analytics.data.reading.table import Table


def read_table(
    source: Any,
    *,
    sheet: str | int | None = None,
    header_row: int | None = None,
    dayfirst: bool | None = None,
    decimal: str | None = None,
) -> Table:
    data = Path(source).read_bytes() if isinstance(source, str | Path) else source
    data = data.read() if hasattr(data, "read") else data
    data = data.encode() if isinstance(data, str) else data
    try:
        frame = pd.read_csv(io.BytesIO(data), index_col=0, na_values=["."]).astype(float)
        frame.index = pd.to_datetime(frame.index.str[:10]).as_unit("us")
        default = next((c for c in ("Adj Close", "Close") if c in frame), frame.columns[0])
    except (ValueError, AttributeError, IndexError) as error:
        raise InputError("The file is not a table of dates and numbers.", "data") from error
    return Table(dict(frame.sort_index().items()), default)


def read_series(source: Any, column: str | None = None, **options: Any) -> pd.Series:
    return read_table(source, **options).select(column)
