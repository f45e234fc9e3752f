"""Encodings, separators, workbooks and archives, and the limits on each."""

import datetime
import gzip
import io
import zipfile

import numpy as np
import pandas as pd
import pytest

from analytics.core.errors import InputError
from analytics.data.reading import MAX_FILE_BYTES, MAX_ROWS, limits, read_table, sheet_names
from tests.support.data_files import archive
from tests.support.files import (
    MONTHS,
    OTHERS,
    VALUES,
    assert_series,
    lines,
    read,
    refusal,
    workbook,
)

TEXT = "Date,Level\n" + lines("{d:%Y-%m-%d},{v}")
ROWS = [["Date", "Level"], *zip(MONTHS, VALUES, strict=True)]


def with_sheet_edited(old, new):
    with zipfile.ZipFile(io.BytesIO(workbook(Data=ROWS))) as file:
        parts = {name: file.read(name) for name in file.namelist()}
    sheet = parts["xl/worksheets/sheet1.xml"]
    assert old in sheet
    return archive({**parts, "xl/worksheets/sheet1.xml": sheet.replace(old, new)})


def test_every_kind_of_source(tmp_path):
    path = tmp_path / "wrongly named.xlsx"
    path.write_text(TEXT)
    data = TEXT.encode()
    for source in (path, str(path), data, bytearray(data), io.BytesIO(data), io.StringIO(TEXT)):
        assert_series(read_table(source).select())
    for source in (tmp_path / "absent.csv", tmp_path, TEXT, 5, "a\0b"):
        with pytest.raises(InputError, match="path"):
            read_table(source)


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        *((code, "Größe €") for code in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")),
        ("utf-32", "Größe €"),
        ("cp1252", "Größe €"),
        ("cp1251", "Индекс потребительских цен"),
        ("cp932", "消費者物価指数の推移について"),
    ],
)
def test_encodings(encoding, name):
    assert_series(read(TEXT.replace("Level", name).encode(encoding)).series[name])


def test_one_stray_byte_does_not_spoil_utf8():
    data = TEXT.replace("Level", "Größe für Café").encode().replace("é".encode(), b"\xe9")
    assert read(data).default == "Größe für Café"


@pytest.mark.parametrize("separator", [",", ", ", ";", " ; ", "\t", "|", " ", "   "])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_separators_and_line_ends(separator, end):
    table = read(TEXT.replace(",", separator).replace("\n", end))
    assert_series(table.series["Level"])
    assert table.notes == ()


def test_the_sheet_with_data_is_found_and_can_be_overruled():
    other = [["Date", "Rate"], *zip(MONTHS, OTHERS, strict=True)]
    data = workbook(Notes=[["Tables", 2], ["Edition", 7]], Blank=[], Prices=ROWS, Rates=other)
    table = read(data)
    assert (table.sheet, table.sheets) == ("Prices", ("Notes", "Blank", "Prices", "Rates"))
    assert sheet_names(data) == table.sheets
    assert_series(table.select())
    for sheet in ("Rates", 3):
        assert_series(read(data, sheet=sheet).select(), MONTHS, OTHERS)
    assert "“Prices”" in refusal(data, "sheet", sheet="Costs")


def test_a_table_away_from_the_corner_keeps_its_row_numbers():
    rows = [[], [], *([None, *row] for row in ROWS)]
    rows[6][2] = "see note"
    table = read(workbook(Data=rows))
    assert table.header_row == 3
    assert "“see note” in row 7" in table.notes[0]


def test_times_and_early_dates_in_a_workbook():
    hours = pd.date_range("2024-01-01", periods=40, freq="h")
    rows = [[d.date(), d.time(), v] for d, v in zip(hours, VALUES, strict=True)]
    assert_series(read(workbook(Data=rows)).select(), hours)
    rows = [
        ["31/12/1899", 1.5],
        [datetime.date(1900, 12, 31), 2.5],
        [datetime.date(1901, 12, 31), 3],
    ]
    assert list(read(workbook(Data=rows)).select().index.year) == [1899, 1900, 1901]


def test_a_csv_opened_into_one_column_of_a_workbook():
    assert_series(read(workbook(Data=[[line] for line in TEXT.split()])).series["Level"])


def test_compressed_text():
    assert_series(read(gzip.compress(TEXT.encode())).select())
    table = read(archive({"About.txt": "Made by us.", "data.csv": TEXT}))
    assert table.sheet == "data.csv"
    assert_series(table.select())


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf \r\n", "empty"),
        (b",,\n,,\n", "empty"),
        (b"Year,Level\n2001,\n2002,\n", "No column of numbers"),
        (b"Date,Level\n", "no rows of data"),
        (b"%PDF-1.7\n1 0 obj", "PDF"),
        (b"\x89PNG\r\n\x1a\n", "image"),
        (b"\xff\xd8\xff\xe0", "image"),
        (b"<!DOCTYPE html><p>1,2", "web page"),
        (b'{"observations": []}', "JSON, but holds no table"),
        (b'{"observations": [1, 2', "damaged"),
        (np.random.default_rng(0).bytes(5000), "binary"),
        (b"Dear reader,\nthere is no table here.", "No column of numbers"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
        (workbook(Data=ROWS)[:-200], "cut short"),
        (archive({"[Content_Types].xml": "", "word/document.xml": ""}), "document"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_other_things_are_refused_by_name(content, cause):
    assert cause in refusal(content)


def test_an_endless_stream_is_refused_at_the_size_limit():
    class Endless:
        given = 0

        def read(self, size):
            self.given += size
            return b"1" * size

    stream = Endless()
    assert "25 MB" in refusal(stream)
    assert stream.given < 1.1 * MAX_FILE_BYTES


def test_the_limit_on_unpacked_size(monkeypatch):
    zeros = bytes(2**20)
    assert "200 MB" in refusal(gzip.compress(zeros) * 201)
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 2**19)
    assert "unpacks to more" in refusal(archive({"xl/workbook.xml": zeros}))


def test_the_limit_on_rows_counts_data_and_not_the_header(monkeypatch):
    assert "1,000,000" in refusal(b"1\n" * 2 * MAX_ROWS)
    monkeypatch.setattr(limits, "MAX_ROWS", 40)
    assert_series(read(TEXT).select())
    assert "41 rows" in refusal(TEXT + "2001-07-01,5")


def test_wide_and_ragged_files_are_refused():
    assert "cells in one row" in refusal((b"1.5," * 100_000 + b"\n") * 3)
    assert "15,000,000 cells" in refusal(b"1.5," * 10_000 + b"\n" + b"1.5,2.5\n" * 10_000)


def test_a_huge_declared_range_is_harmless_but_a_far_cell_is_refused():
    assert_series(read(with_sheet_edited(b'ref="A1:B41"', b'ref="A1:XFD1048576"')).select())
    far = b'<row r="999999"><c r="XFD999999"><v>1</v></c></row></sheetData>'
    sparse = with_sheet_edited(b"</sheetData>", far)
    assert "999,999 rows by 16,384 columns" in refusal(sparse)


def test_a_cover_sheet_s_doubtful_dates_ask_no_question():
    cover = [["Made-up prices"], ["Tables", 1], ["Released:", "5/6/2024"], ["Next:", "5/7/2024"]]
    assert_series(read(workbook(Contents=cover, Data=ROWS)).select())
    doubtful = [
        [f"{month}/{day}/2024", day + 0.5] for month in range(1, 13) for day in range(1, 13)
    ]
    doubtful = [doubtful[i] for i in np.random.default_rng(0).permutation(144)]
    assert "day first" in refusal(workbook(First=doubtful, Data=ROWS), "dayfirst")


def test_a_file_that_is_slow_to_unpack_is_given_up(monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKING_SECONDS", 0)
    assert "seconds to open" in refusal(workbook(Data=ROWS))
