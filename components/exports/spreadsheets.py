"""Tables and series as CSV, unrounded."""

import re
from typing import Any

import pandas as pd

# Where a spreadsheet could start a cell, under any list separator, and take it for a formula.
_FORMULA = re.compile(r"(^|[;\t\r\n])(?=[ \"]*[=+\-@])")


def table_csv(frame: pd.DataFrame, note: str = "") -> bytes:
    """A note gets a column of its own, since a line below the table would upset CSV readers."""
    cells = frame.assign(**{"Export note": note}) if note else frame
    return _written(cells.map(_as_text))


def series_csv(fit: pd.DataFrame, name: str) -> bytes:
    dated = isinstance(fit.index, pd.DatetimeIndex)
    frame = fit.rename(columns={"observed": f"observed ({name})"})
    return _written(frame.rename_axis("date" if dated else "observation").reset_index())


def _written(frame: pd.DataFrame) -> bytes:
    text: str = frame.rename(columns=_as_text).to_csv(index=False, lineterminator="\r\n")
    # Without the byte-order mark, Excel misreads every letter beyond ASCII.
    return text.encode("utf-8-sig", errors="replace")


def _as_text(value: Any) -> Any:
    """An apostrophe tells a spreadsheet that a cell is text."""
    return _FORMULA.sub(r"\1'", value) if isinstance(value, str) else value
