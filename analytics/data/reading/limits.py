"""How much a file may hold, and the refusals past that."""

from analytics.core.errors import InputError

MAX_FILE_BYTES = 25 * 2**20
MAX_UNPACKED_BYTES = 200 * 2**20
MAX_ROWS = 1_000_000
MAX_COLUMNS = 20_000
MAX_CELLS = 15_000_000
MAX_SERIES = 20_000
MAX_TABLES = 500
MAX_UNPACKING_SECONDS = 30
# Titles, headers and footers may come on top of MAX_ROWS rows of data.
SPARE_ROWS = 1_000

LIMITS_TEXT = "Up to 25 MB a file, 200 MB unpacked and 1,000,000 rows."

_CURE = "Keep only the rows and columns that you need, and save it again."


def check_file_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(f"The file is larger than the limit of 25 MB. {_CURE}", "data")


def check_unpacked_size(size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        raise InputError(f"The file unpacks to more than the limit of 200 MB. {_CURE}", "data")


def check_rows(rows: int, spare: int = SPARE_ROWS) -> None:
    if rows > MAX_ROWS + spare:
        raise InputError(
            f"The file has at least {rows:,} rows, and the limit is {MAX_ROWS:,}. {_CURE}", "data"
        )


def check_extent(rows: int, columns: int) -> None:
    check_rows(rows)
    if columns > MAX_COLUMNS:
        raise InputError(
            f"The file has {columns:,} columns, and the limit is {MAX_COLUMNS:,}. {_CURE}", "data"
        )
    if rows * columns > MAX_CELLS:
        raise InputError(
            f"The file spans {rows:,} rows by {columns:,} columns, and the limit is "
            f"{MAX_CELLS:,} cells, empty ones included. {_CURE}",
            "data",
        )


def check_count_of(things: str, count: int, limit: int) -> None:
    if count > limit:
        raise InputError(
            f"The file holds more than {limit:,} {things}, which is the limit. {_CURE}", "data"
        )
