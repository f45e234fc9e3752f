"""Files in formats that no installed library writes, built from their published layouts."""

import io
import struct
import zipfile

import numpy as np


def archive(parts):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as file:
        for name, content in parts.items():
            file.writestr(name, content)
    return packed.getvalue()


def _integers(*numbers):
    return struct.pack(f">{len(numbers)}i", *numbers)


def _r_string(text):
    return _integers(0x8009, len(text.encode())) + text.encode()


def _r_pairs(items):
    tagged = (_integers(0x402, 1) + _r_string(name) + item for name, item in items.items())
    return b"".join(tagged) + _integers(254)


def r_object(items, **attributes):
    """A vector of R's, serialised: of strings, of serialised objects, or of numbers."""
    if isinstance(items[0], str):
        kind, body = 16, b"".join(map(_r_string, items))
    elif isinstance(items[0], bytes):
        kind, body = 19, b"".join(items)
    else:
        kind = 13 if isinstance(items[0], int) else 14
        body = np.asarray(items, ">i4" if kind == 13 else ">f8").tobytes()
    named = {name.rstrip("_").replace("_", "."): item for name, item in attributes.items()}
    named = {name: v if isinstance(v, bytes) else r_object(v) for name, v in named.items()}
    flags = kind | 0x100 * ("class" in named) | 0x200 * bool(named)
    return _integers(flags, len(items)) + body + (_r_pairs(named) if named else b"")


def rds(saved):
    return b"X\n" + _integers(2, 0x40300, 0x20300) + saved


def workspace(**objects):
    return b"RDX2\n" + rds(_r_pairs(objects))


def ods(dates, values):
    def row(*cells):
        return (
            "<table:table-row>"
            + "".join(f"<table:table-cell {c}" for c in cells)
            + "</table:table-row>"
        )

    text = 'office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    rows = row(text.format("Date"), text.format("Level")) + "".join(
        row(
            f'office:value-type="date" office:date-value="{date:%F}"/>',
            f'office:value-type="float" office:value="{value}"/>',
        )
        for date, value in zip(dates, values, strict=True)
    )
    # Spreadsheets close a sheet with its million empty rows.
    rows += (
        '<table:table-row table:number-rows-repeated="1048000">'
        '<table:table-cell table:number-columns-repeated="1024"/></table:table-row>'
    )
    return archive(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest:manifest/>",
            "content.xml": "<office:document-content><office:body><office:spreadsheet>"
            f'<table:table table:name="Data">{rows}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        }
    )


def xlsb(rows):
    def record(kind, body=b""):
        return (
            (bytes([kind & 127 | 128, kind >> 7]) if kind > 127 else bytes([kind]))
            + bytes([len(body)])
            + body
        )

    def wide(text):
        return struct.pack("<I", len(text)) + text.encode("utf-16-le")

    def cell(column, value):
        place = struct.pack("<II", column, 0)
        if isinstance(value, str):
            return record(6, place + wide(value))
        return record(5, place + struct.pack("<d", value))

    body = b"".join(
        record(0, struct.pack("<I", i) + bytes(13))
        + b"".join(cell(*each) for each in enumerate(row))
        for i, row in enumerate(rows)
    )
    extent = record(148, struct.pack("<4I", 0, len(rows) - 1, 0, len(rows[0]) - 1))
    sheets = record(156, struct.pack("<II", 0, 1) + wide("rId1") + wide("Data"))
    links = '<Relationships><Relationship Id="rId1" Type="{}" Target="{}"/></Relationships>'
    kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/"
    return archive(
        {
            "_rels/.rels": links.format(kinds + "officeDocument", "xl/workbook.bin"),
            "xl/workbook.bin": record(131) + record(143) + sheets + record(144) + record(132),
            "xl/_rels/workbook.bin.rels": links.format(
                kinds + "worksheet", "worksheets/sheet1.bin"
            ),
            "xl/worksheets/sheet1.bin": record(129) + extent + record(145) + body + record(146),
        }
    )
