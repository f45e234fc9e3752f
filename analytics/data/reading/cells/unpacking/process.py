"""The process itself.

Input: the file on stdin; its format, the sheet's position and the limits as arguments.
Output: the cells, each ending in NUL; one byte a cell (1 for a number); and a line of JSON.
"""

import json
import sys
from contextlib import suppress
from importlib import import_module
from pathlib import Path

from .sheets import NoTableError, Sheet

_MEMORY_BYTES = 640 * 2**20


def main() -> None:
    form, (position, most_rows, most_cells, most_bytes) = sys.argv[1], map(int, sys.argv[2:])
    _confine()
    facts: dict[str, object] = {"names": [], "hidden": [], "empty": True}
    with suppress(NoTableError):
        contents = import_module(f".{form}", __package__).unpack(sys.stdin.buffer.read())
        facts |= {"names": contents.names, "hidden": contents.hidden}
        facts |= _write(contents.load(position), most_rows, most_cells, most_bytes)
    sys.stdout.buffer.write(b"\n" + json.dumps(facts).encode())


def _confine() -> None:
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_DATA, (_MEMORY_BYTES, _MEMORY_BYTES))
    # If the machine runs out of memory first, Linux is to end this process and not the server.
    with suppress(OSError):
        Path("/proc/self/oom_score_adj").write_text("1000")


def _write(sheet: Sheet, most_rows: int, most_cells: int, most_bytes: int) -> dict[str, object]:
    """Stops just past a limit, which the caller then finds exceeded."""
    out, typed, rows, size = sys.stdout.buffer, bytearray(), 0, 0
    for row in sheet.rows:
        typed.extend([type(value) in (int, float) for value in row])
        # Most cells are fractions, and a call for each would double the time.
        texts = [repr(v) if type(v) is float and v % 1 > 0 else _text(v) for v in row]
        size += out.write("\0".join([*texts, ""]).encode(errors="replace"))
        rows += 1
        if rows > most_rows or len(typed) > most_cells or size > most_bytes:
            break
    out.write(typed)
    return {"shape": [rows, sheet.width], "size": size, "headed": sheet.headed, "empty": not typed}


def _text(value: object) -> str:
    if type(value) is float:
        return repr(value).removesuffix(".0") if value == value else ""
    return "" if value is None else str(value).replace("\0", "")
