"""Unpack one sheet of a workbook, as a process of its own.

The parser is native code that allocates what the file declares, and aborts when it cannot. A
damaged workbook must not take the server down with it. This script imports nothing from the
project, so that it starts in a few hundredths of a second.

Input: the workbook on stdin; the sheet's position and the most cells allowed as arguments.
Output: a line of JSON, then one byte a cell (1 for a number), then the cells, joined by NUL.
"""

import io
import json
import sys
from contextlib import suppress

_MEMORY_BYTES = 3 * 2**30


def _text(value: object) -> str:
    if type(value) is float:
        return repr(value).removesuffix(".0")
    return str(value).replace("\0", "")


def main() -> None:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_AS, (_MEMORY_BYTES, _MEMORY_BYTES))
    position, most_cells = map(int, sys.argv[1:])
    book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    sheet = book.get_sheet_by_name(sheets[position].name)
    last_row, last_column = sheet.end or (-1, -1)
    facts = {
        "names": [sheet.name for sheet in sheets],
        "hidden": [i for i, s in enumerate(sheets) if s.visible != SheetVisibleEnum.Visible],
        "shape": [last_row + 1, last_column + 1],
    }
    out = sys.stdout.buffer
    out.write(json.dumps(facts).encode() + b"\n")
    if 0 < (last_row + 1) * (last_column + 1) <= most_cells:
        rows = sheet.to_python(skip_empty_area=False)
        out.write(bytes(type(value) in (int, float) for row in rows for value in row))
        out.write("\0".join("\0".join(map(_text, row)) for row in rows).encode(errors="replace"))


if __name__ == "__main__":
    main()
