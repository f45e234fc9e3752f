"""Stata, Parquet, R and JSON files, and the rarer workbooks."""

# A sample's line is easier to read whole.
# ruff: noqa: E501

import bz2
import gzip
import io
import json
import lzma

import numpy as np
import pandas as pd
import pytest
from arro3.core import Array, DataType, Table
from arro3.io import write_parquet

from analytics.data.reading import limits
from analytics.data.reading.cells.unpacking import r_data
from tests.support.data_files import archive, ods, r_object, rds, workspace, xlsb
from tests.support.files import DAYS, MONTHS, OTHERS, VALUES, YEARS, assert_series, read, refusal
from tests.support.styles import FRAME

TIDY = FRAME.rename_axis("date").reset_index()
ISO, LEVELS = list(MONTHS.strftime("%F")), VALUES.tolist()
RECORDS = [{"date": date, "Level": value} for date, value in zip(ISO, LEVELS, strict=True)]
DAY_NUMBERS = DAYS.to_numpy().astype("datetime64[D]").astype(float)


def parquet(**columns):
    file = io.BytesIO()
    write_parquet(Table.from_pydict(columns), file, compression="snappy")
    return file.getvalue()


@pytest.mark.parametrize("version", [114, 118])
def test_stata_with_monthly_dates_and_value_labels(version):
    panel = pd.concat([TIDY.assign(geo="North"), TIDY.assign(geo="South", Level=OTHERS)])
    file = io.BytesIO()
    panel.astype({"geo": "category", "Level": "float32"}).to_stata(
        file, version=version, convert_dates={"date": "tm"}, write_index=False
    )
    table = read(file.getvalue())
    assert_series(table.series["North / Level"])
    assert_series(table.series["South / Level"], MONTHS, OTHERS)


def test_parquet_with_nulls_and_an_index_stored_last():
    micros = Array(MONTHS.as_unit("us").asi8.copy()).cast(DataType.timestamp("us"))
    table = read(
        parquet(
            Level=Array([None, *LEVELS[1:]], DataType.float64()),
            Other=Array(OTHERS.astype("float32")),
            __index_level_0__=micros,
        )
    )
    assert_series(table.series["Level"], MONTHS, [np.nan, *VALUES[1:]])
    assert_series(table.series["Other"], MONTHS, OTHERS)


def test_the_limits_hold_for_a_small_file_that_unpacks_to_much(monkeypatch):
    monkeypatch.setattr(limits, "MAX_ROWS", 1000)
    assert "the limit is 1,000" in refusal(parquet(x=Array(np.zeros(100_000))))
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 10_000)
    assert "unpacks to more" in refusal(parquet(x=Array(["a" * 1000] * 100, DataType.string())))


def test_an_r_data_frame():
    columns = [r_object(DAY_NUMBERS, class_=["Date"]), r_object(VALUES)]
    frame = r_object(columns, names=["day", "x"], class_=["data.frame"], row_names=[-(2**31), -40])
    table = read(gzip.compress(rds(frame)))
    assert_series(table.series["x"], DAYS)
    assert table.sheets == ()


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_an_r_workspace_s_series_are_its_sheets():
    labels = r_object([(254).to_bytes(4), r_object(["a", "b"])])
    saved = workspace(
        cpi=r_object(VALUES, tsp=[1998 + 2 / 12, 2001 + 5 / 12, 12.0], class_=["ts"]),
        note=r_object(["not a series"]),
        prices=r_object(
            [*OTHERS, *VALUES], dim=[40, 2], dimnames=labels, class_=["xts", "zoo"],
            index=r_object(DAY_NUMBERS * 86_400),
        ),
    )  # fmt: skip
    table = read(lzma.compress(saved))
    assert table.sheets == ("cpi", "prices")
    assert_series(table.select())
    # Each process imports pandas afresh, so the second object is unpacked here.
    sheet = r_data.unpack(saved).load(1)
    days = DAYS.strftime("%F")
    assert [*map(tuple, sheet.rows)] == [
        ("time", "a", "b"),
        *zip(days, OTHERS, VALUES, strict=True),
    ]


DOCUMENTS = {
    **{o: FRAME.to_json(orient=o) for o in ("columns", "index", "split", "table")},
    "records": TIDY.to_json(orient="records"),
    "lines": TIDY.to_json(orient="records", lines=True, date_format="iso"),
    "lists": {"date": ISO, "Level": LEVELS},
    "envelope": {"count": 40, "units": "x", "rows": [{k: str(v) for k, v in r.items()} for r in RECORDS]},
    "pages": [{"page": 1, "total": 40}, [{"country": {"id": "A"}, **r} for r in RECORDS[::-1]]],
    "by date": {"Meta": {"symbol": "A"}, "Series": {r["date"]: {"Level": r["Level"]} for r in RECORDS}},
    "branches": {"result": [{"meta": {"ranges": ["1d", "5d"]}, "timestamp": (MONTHS.as_unit("s").asi8).tolist(), "quote": [{"Level": LEVELS}]}]},
    "rows": [["date", "Level"], *map(list, zip(ISO, LEVELS, strict=True))],
    "series": [{"id": "Level", "data": RECORDS}, {"id": "Again", "data": RECORDS}],
    "cube": {"id": ["geo", "time"], "value": dict(enumerate([*OTHERS, *VALUES])), "dimension": {
        "geo": {"category": {"index": {"B": 1, "A": 0}, "label": {"A": "Other", "B": "Level"}}},
        "time": {"category": {"index": ISO}}}},
}  # fmt: skip


@pytest.mark.parametrize("style", DOCUMENTS)
def test_json_tables(style):
    document = DOCUMENTS[style]
    assert_series(
        read(document if isinstance(document, str) else json.dumps(document)).series["Level"]
    )


def test_a_data_file_in_an_archive():
    assert_series(read(archive({"a.json": json.dumps(RECORDS)})).select())
    assert_series(read(bz2.compress(json.dumps(RECORDS).encode())).select())


def test_opendocument_and_binary_workbooks():
    assert_series(read(ods(MONTHS, VALUES)).series["Level"])
    rows = [["Year", "Level"], *zip(YEARS.year, VALUES, strict=True)]
    assert_series(read(xlsb(rows)).series["Level"], YEARS)


def test_a_damaged_data_file_is_refused_by_name():
    assert "Parquet file: it is damaged" in refusal(parquet(x=Array(VALUES))[:-20])
