"""Excel (xlsx, xlsm, xlsb, xls) and OpenDocument. Only stored values are read, never formulas."""

import io

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from .sheets import Contents, Sheet


def unpack(data: bytes) -> Contents:
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]

    def load(position: int) -> Sheet:
        sheet = book.get_sheet_by_name(sheets[position].name)
        if sheet.end is None:
            return Sheet(0, [])
        width = sheet.end[1] + 1
        # The rows come without the empty columns on their left.
        rows = ([""] * (width - len(row)) + row for row in sheet.iter_rows())
        return Sheet(width, rows, headed=False)

    hidden = [i for i, sheet in enumerate(sheets) if sheet.visible != SheetVisibleEnum.Visible]
    return Contents(load, [sheet.name for sheet in sheets], hidden)
