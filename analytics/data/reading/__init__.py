"""Reading series from files as publishers and spreadsheets save them."""

from analytics.data.reading.limits import LIMITS_TEXT, MAX_FILE_BYTES, MAX_ROWS, MAX_UNPACKED_BYTES
from analytics.data.reading.reader import read_series, read_table, sheet_names
from analytics.data.reading.table import Description, Table

__all__ = [
    "LIMITS_TEXT",
    "MAX_FILE_BYTES",
    "MAX_ROWS",
    "MAX_UNPACKED_BYTES",
    "Description",
    "Table",
    "read_series",
    "read_table",
    "sheet_names",
]
