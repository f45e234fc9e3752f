import numpy as np
import pandas as pd
import pytest

from tests.support.files import (
    DAYS,
    MONTHS,
    OTHERS,
    QUARTERS,
    VALUES,
    YEARS,
    assert_series,
    lines,
    read,
    refusal,
)
from tests.support.styles import FRAME, MATRIX, STYLES


@pytest.mark.parametrize("style", STYLES)
def test_styles(style):
    name, dates, text = STYLES[style]
    table = read(text)
    assert_series(table.select(), dates)
    assert table.default == name
    assert table.describe().warnings == ()


@pytest.mark.parametrize(
    "text",
    [
        MATRIX.assign(Annual=1.5, HALF1=2.5).to_csv(index_label="Year"),
        MATRIX.to_string(),
        MATRIX.T.to_csv(),
        MATRIX[::-1].to_csv(),
        MATRIX.set_axis(range(1, 13), axis=1).to_csv(index_label="Year"),
        MATRIX.to_csv(header=False, sep=" "),
    ],
)
def test_year_by_month_matrices(text):
    assert_series(read(text).select(), pd.date_range("2001", periods=36, freq="MS"), VALUES[:36])


def test_a_printed_matrix_may_start_and_end_within_a_year():
    frame = pd.DataFrame({"year": QUARTERS.year, "q": QUARTERS.quarter, "v": VALUES})
    matrix = frame.pivot(index="year", columns="q", values="v").add_prefix("Qtr")
    text = matrix.rename_axis(index=None, columns=None).to_string(na_rep="")
    assert_series(read(text).select().dropna(), QUARTERS)


def test_a_matrix_of_fiscal_years_runs_across_the_new_year():
    table = read(MATRIX.set_axis(MONTHS[4:16].strftime("%b"), axis=1).to_csv())
    assert_series(table.select(), pd.date_range("2001-07", periods=36, freq="MS"), VALUES[:36])
    assert "across a new year" in table.notes[0]


def test_an_empty_cell_in_aligned_text_keeps_its_place():
    frame = FRAME.copy()
    frame.iloc[5, 0] = np.nan
    table = read(frame.to_string(na_rep=""))
    assert_series(table.series["Level"], MONTHS, frame["Level"])
    assert_series(table.series["Other"], MONTHS, OTHERS)


@pytest.mark.parametrize(("form", "dates"), [("%Y-%m-%d", MONTHS), ("%Y", YEARS)])
def test_tables_side_by_side_keep_their_own_dates(form, dates):
    later = dates.shift(7)
    left = lines(f"{{d:{form}}},{{v}}", dates).split()
    right = lines(f"{{d:{form}}},{{w}}", later).split()
    table = read("Date,A,,Date,B\n" + "".join(map("{},,{}\n".format, left, right)))
    assert_series(table.series["A"], dates)
    assert_series(table.series["B"], later, OTHERS)


def test_stacked_tables_are_named_by_their_titles():
    table = read(
        "Value weighted\n,Small\n" + lines("{d:%Y%m},{v}")
        + "\nEqual weighted\n,Small\n" + lines("{d:%Y%m},{w}")
    )  # fmt: skip
    assert_series(table.series["Value weighted / Small"])
    assert_series(table.series["Equal weighted / Small"], MONTHS, OTHERS)


def test_a_new_header_may_swap_the_columns():
    table = read(
        "Date,A,B\n" + lines("{d:%Y-%m},{v},{w}", MONTHS[:20])
        + "Date,B,A\n" + lines("{d:%Y-%m},{w},{v}", MONTHS[20:], VALUES[20:])
    )  # fmt: skip
    assert_series(table.series["A"], MONTHS[:20], VALUES[:20])
    assert_series(table.series["A (2)"], MONTHS[20:], VALUES[20:])


def test_long_tables_with_several_measures():
    table = read("date,ticker,open,close\n" + lines("{d:%F},AA,{w},{v}\n{d:%F},BB,{v},{w}", DAYS))
    assert list(table.series) == ["AA / open", "AA / close", "BB / open", "BB / close"]
    assert table.default == "AA / close"
    assert_series(table.series["BB / close"], DAYS, OTHERS)


def test_the_user_decides_the_header_row():
    text = "Date,Level\nCode,X1\n" + lines("{d:%Y-%m},{v}")
    named = {row: read(text, header_row=row) for row in (None, 0, 1, 2)}
    assert [table.default for table in named.values()] == ["Level", "Column 2", "Level", "X1"]
    assert [table.header_row for table in named.values()] == [1, 0, 1, 2]
    assert_series(read(text, header_row=5).select(), MONTHS[3:], VALUES[3:])
    assert "ends at row 42" in refusal(text, "header_row", header_row=99)


def test_a_header_of_numbers_needs_the_option():
    assert_series(read("2020,2021\n" + lines("{v},{w}"), header_row=1).series["2020"], None)


@pytest.mark.parametrize("style", STYLES)
def test_stating_the_options_that_were_understood_changes_nothing(style):
    _, dates, text = STYLES[style]
    table = read(text)
    options = {name: getattr(table, name) for name in ("header_row", "dayfirst", "decimal")}
    assert_series(read(text, **options).select(), dates)


@pytest.mark.parametrize("sizes", [(5, 4), (13, 4, 3), (2, 2, 2, 2, 2, 2)])
@pytest.mark.parametrize("label", ["Group {}", "{}"], ids=["words", "ids"])
def test_long_tables_with_any_number_of_labels(sizes, label):
    levels = [[label.format(10 + i) for i in range(size)] for size in sizes]
    index = pd.MultiIndex.from_product([*levels, MONTHS[::-1].strftime("%YM%m")])
    values = np.random.default_rng(0).normal(100, size=len(index)).round(2)
    frame = pd.Series(values, index, name="Total").reset_index()
    frame.insert(0, "Unit", "Index")
    table = read(frame.to_csv(index=False, sep=";", decimal=","))
    assert len(table.series) == np.prod(sizes)
    assert_series(table.series[" / ".join(index[-1][:-1])], MONTHS, values[:-41:-1])
