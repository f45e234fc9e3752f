"""Small files with known content, for the reader's tests."""

import io

import numpy as np
import openpyxl
import pandas as pd
import pytest

from analytics.core.errors import InputError
from analytics.data.reading import read_table

MONTHS = pd.date_range("1998-03-01", periods=40, freq="MS")
QUARTERS = pd.date_range("1995-04-01", periods=40, freq="QS")
YEARS = pd.date_range("1971-01-01", periods=40, freq="YS")
DAYS = pd.bdate_range("1999-12-06", periods=40)
VALUES = np.round(100 + np.random.default_rng(0).normal(size=40).cumsum() * 3, 2)
OTHERS = np.round(50 + np.random.default_rng(1).normal(size=40), 2)


def lines(template, dates=MONTHS, values=VALUES, others=OTHERS):
    """One line a date. The template sees d, the values v and w, the quarter q and a counter i."""
    rows = zip(dates, values, others, strict=False)
    return "".join(
        template.format(d=d, v=v, w=w, q=d.quarter, i=i, c=str(v).replace(".", ",")) + "\n"
        for i, (d, v, w) in enumerate(rows, 1)
    )


def read(content, **options):
    return read_table(content.encode() if isinstance(content, str) else content, **options)


def refusal(content, field="data", **options):
    with pytest.raises(InputError) as caught:
        read(content, **options)
    assert caught.value.field == field, caught.value
    return str(caught.value)


def assert_series(series, dates=MONTHS, values=VALUES):
    expected = pd.RangeIndex(1, len(values) + 1) if dates is None else dates
    assert list(series.index) == list(expected)
    np.testing.assert_array_equal(series.to_numpy(), values)


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()
