import numpy as np
import pytest

from tests.support.files import MONTHS, VALUES, assert_series, lines, read, refusal, workbook


def column(*cells, separator="\t"):
    rows = [f'{d:%Y-%m}{separator}"{cell}"' for d, cell in zip(MONTHS, cells, strict=False)]
    return "\n".join([f"Date{separator}Level", *rows])


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        *((cell, 1234.5) for cell in (
            "1,234.5", "1.234,5", "1 234,5", "1\u00a0234,5", "1\u202f234.5", "1'234.5", "$1,234.50",
            "1.234,50 €", "€ 1.234,5", "US$1234.5", "CHF 1’234.50", "1234.5 USD", "+1234.5",
            "1.2345e3", "1,2345E+03", "1.2345D+03", "１２３４．５", "1234.5 p", "1234.5*",
            "1234.5(r)", "1234.5²", "1.2345K", "1234.5%", "1234,5 %", "'1234.5",
        )),
        *((cell, -1234.5) for cell in (
            "−1234.5", "–1234.5", "(1,234.5)", "1234.5-", "-$1,234.5", "$-1234.5", "($1,234.50)",
            "$(1,234.50)", "- 1234,5",
        )),
        ("12,34,567.5", 1234567.5), ("1.234.567", 1234567), ("1,234,567", 1234567), ("-.5", -0.5),
        ("1.29M", 1290000), ("0,123", 0.123), ("0.123", 0.123), ("12.", 12),
    ],
)  # fmt: skip
def test_spellings(cell, value):
    assert list(read(column(cell, cell, cell)).select()) == [value] * 3


@pytest.mark.parametrize(
    "mark",
    [
        "",
        ".",
        "..",
        "...",
        "-",
        "—",
        ":",
        ": c",
        "NA",
        "N/A",
        "n.a.",
        "NaN",
        "null",
        "#N/A",
        "ND",
        "***",
        "x",
        "(NA)",
        "<NA>",
    ],
)
def test_missing_marks_are_not_stray_text(mark):
    table = read(column("1.5", mark, "2.5", "3.5"))
    assert_series(table.select(), MONTHS[:4], [1.5, np.nan, 2.5, 3.5])
    assert not any("Not a number" in note for note in table.notes)


@pytest.mark.parametrize(
    "text",
    ["about 12", "1.2.3", "12,5", "<0.5", "inf", "1e999", "#DIV/0!", "1 2", "1O.5", "1_0", "--5"],
)
def test_stray_text_is_named_and_spares_other_columns(text):
    values = [*VALUES[:7], text, *VALUES[8:]]
    table = read("Date\tA\tB\n" + lines("{d:%Y-%m}\t{v}\t{w}", values=values, others=VALUES))
    assert np.flatnonzero(table.series["A"].isna()) == [7]
    assert f"“{text}” in row 9" in table.describe("A").warnings[0]
    assert f"“{text}” in row 9" in table.notes[0]
    assert_series(table.series["B"])
    assert table.describe("B").warnings == ()


@pytest.mark.parametrize("code", [-99.99, -999, 9999.9])
def test_a_code_far_from_the_data_is_missing(code):
    table = read(column(*(VALUES[:20] - 100), code, 1.5))
    assert np.flatnonzero(table.select().isna()) == [20]
    assert "row 22" in table.notes[0]


def test_a_code_among_its_like_is_a_value():
    assert read(column(*(VALUES[:20] - 190), -99)).select().iloc[-1] == -99


@pytest.mark.parametrize(
    ("cells", "separator"), [(("1,234", "1,301"), "\t"), (("987", "1.002", "1.013"), ";")]
)
def test_a_mark_that_nothing_settles_is_asked_for(cells, separator):
    assert "decimals or thousands" in refusal(column(*cells, separator=separator), "decimal")


def test_the_user_decides_the_mark():
    text = column("1,234", "1,301")
    assert list(read(text, decimal=".").select()) == [1234, 1301]
    assert list(read(text, decimal=",").select()) == [1.234, 1.301]
    assert "row 2" in refusal(column("1.5", "2.5"), "decimal", decimal=",")


def test_another_column_settles_the_mark():
    table = read("Datum;Umsatz;Kurs\n" + lines("{d:%Y-%m};1.{i:03};{c}"))
    assert (table.series["Umsatz"].iloc[0], table.decimal) == (1001, ",")


@pytest.mark.parametrize(
    ("cell", "separator", "value"),
    [("1,234", ",", 1234), ("1.234", ";", 1.234), ("1,234", ";", 1.234)],
)
def test_a_likely_mark_is_used_with_a_warning(cell, separator, value):
    table = read(column(cell, cell, separator=separator))
    assert table.select().iloc[0] == value
    assert f"“{cell}” in row 2" in table.describe().warnings[0]


def test_a_workbooks_own_numbers_ignore_the_mark():
    data = workbook(Data=[["Year", "Level"], [2001, 1.234], [2002, "2,5"], [2003, 3]])
    assert list(read(data).select()) == list(read(data, decimal=",").select()) == [1.234, 2.5, 3]


@pytest.mark.parametrize("header", ["Kurs\n", ""])
def test_one_column_with_decimal_commas(header):
    assert_series(read(header + lines("{c}")).select(), None)


def test_two_columns_of_whole_numbers_are_not_decimal_commas():
    whole = np.rint(VALUES)
    assert_series(read(lines("{i},{v:.0f}", values=whole)).select(), None, whole)


@pytest.mark.parametrize(
    "body",
    [lines("{d:%Y-%m-%d},{c}"), lines("{d:%Y-%m-%d},{v:,}", values=[*VALUES[:30], 1234.5])],
    ids=["decimals", "thousands"],
)
def test_unquoted_commas_in_a_comma_file_are_refused(body):
    assert "3 cells where 2 are expected" in refusal("Date,Level\n" + body)


def test_unquoted_commas_are_refused_under_any_heading():
    assert "3 cells where 2" in refusal("Stichtag,Kurs\n" + lines("{d:%Y-%m-%d},{c}"))


def test_a_rising_column_of_decimal_commas_is_one_column():
    rising = np.round(VALUES.cumsum(), 2)
    assert_series(read(lines("{c}", values=rising)).select(), None, rising)


@pytest.mark.parametrize("header", ["Sales\n", ""])
def test_one_column_with_thousands_commas(header):
    thousands = np.rint(100 * VALUES)
    text = header + lines("{v:,.0f}", values=thousands)
    assert "decimals or thousands" in refusal(text, "decimal")
    assert_series(read(text, decimal=".").select(), None, thousands)
