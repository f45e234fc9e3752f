"""The last line of defence, and what links made with the first release still mean."""

# A sample's line is easier to read whole.
# ruff: noqa: E501

import numpy as np
import pandas as pd
import pytest

from tests.support import climate_files as climate
from tests.support.files import DAYS, MONTHS, OTHERS, VALUES, assert_series, lines, read, workbook

CLOSES = VALUES
OPENS = np.append(100, CLOSES[:-1])
BARS = {
    "o": OPENS,
    "h": np.maximum(OPENS, CLOSES) + 0.5,
    "l": np.minimum(OPENS, CLOSES) - 0.5,
    "c": CLOSES,
}
STACKED = [
    ["Made-up stock data", None, None, None, None, None],
    [None, None, "Consumer", None, "Real", None],
    [None, "Share", "Price", "Real", "Total", "Real"],
    ["Date", "P", "CPI", "Price", "Price", "Dividend"],
    *([d, v, w, v + 1, v + 2, w + 1] for d, v, w in zip(MONTHS, VALUES, OTHERS, strict=True)),
]


def bars(order, header=False):
    frame = pd.DataFrame(BARS, DAYS.strftime("%Y.%m.%d"))[list(order)].assign(v=DAYS.day + 700)
    return frame.to_csv(header=header)


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("Date,x\n" + lines("{d:%F},{v}") + "Notes\n" + lines("see,{v},{w},{v}"), "120 of the file's 160"),
        ("Date,x,y\n" + lines("{d:%F},{v},{w} {v} {w}"), "numbers were not used"),
        ("when,12.75\n" + lines("{d:%F},{v}"), "“12.75” is made of numbers"),
        ("x\n" + lines("{v}", values=np.where(np.arange(40) % 9, VALUES, 0)), "0 occurs 5 times"),
        ("x\n" + lines("{v}", values=[-555, -555, *VALUES[2:]]), "-555 occurs 2 times"),
        ("x\n" + lines("{i}"), "like a date or a row number"),
        ("x\n" + lines("{d:%Y%m%d}"), "like a date or a row number"),
        ("Date,x\n" + lines("{d:%F},{d:%Y%m}"), "like a date or a row number"),
        (pd.DataFrame(climate.ANOMALY.to_numpy().reshape(12, 8)).to_csv(header=False, index=False), "one of 8 columns"),
    ],
    ids=lambda value: value if len(value) < 40 else "",
)  # fmt: skip
def test_a_result_that_looks_wrong_is_a_warning(text, doubt):
    table = read(text)
    assert doubt in " ".join(table.describe().warnings)
    assert doubt in " ".join(table.notes)


@pytest.mark.parametrize(
    "values",
    [np.maximum(VALUES - 100, 0), np.arange(40) % 2, np.repeat([1.5, 4.5], 20), [*VALUES[1:], 1e4]],
    ids=["dry days", "a dummy", "a step", "one outlier"],
)
def test_ordinary_repeats_raise_no_doubt(values):
    assert read("Date,x\n" + lines("{d:%F},{v}", values=values)).describe().warnings == ()


@pytest.mark.parametrize("restated", ["{d:%Y%m%d}", "{d.day_of_year}", "{d.value}"])
def test_a_date_in_another_form_is_not_the_default(restated):
    text = lines("{d:%F}," + restated + ",{v}", DAYS).replace("000000000,", ",")
    assert_series(read(text).select(), DAYS)


@pytest.mark.parametrize("order", ["ohlc", "lhoc", "chlo"])
@pytest.mark.parametrize("header", [False, True])
def test_the_close_is_known_by_its_values(order, header):
    assert_series(read(bars(order, header)).select(), DAYS, CLOSES)


def test_an_estimate_with_error_bands_is_not_a_price_bar():
    frame = pd.DataFrame({k: VALUES + k for k in (0, -1, 1, -2, 2)}, MONTHS)
    assert read(frame.to_csv(header=False)).default == "Column 2"


def test_a_corrected_default_gives_notice_and_old_names_keep_their_series():
    table = read(bars("ohlc"))
    assert "is now “Close”" in table.notice()
    assert table.notice("Column 2") == "The series “Column 2” is now called “Open”."
    assert table.notice("Close") is None
    for series in (table.select("column 2"), table.series["Column 2"]):
        assert_series(series, DAYS, OPENS)
    assert read("Date,x\n" + lines("{d:%F},{v}")).notice() is None


def test_stacked_headings_are_read_downwards():
    table = read(workbook(Data=STACKED))
    names = ["Share P", "Consumer Price CPI", "Real Price", "Real Total Price", "Real Dividend"]
    assert list(table.series) == names
    assert (table.default, table.notice()) == ("Real Price", None)
    old = ["P", "CPI", "Price / Consumer", "Price / Real", "Dividend"]
    assert [table.select(name).name for name in old] == names


def test_a_stack_that_starts_over_the_first_column_is_not_a_row_of_groups():
    table = read(
        ",Share,,Long,\n,Comp.,Real,Interest,\nDate,P,Price,Rate,Dividend\n"
        + lines("{d:%F},{v},{w},{v},{w}")
    )
    assert list(table) == ["Share Comp. P", "Real Price", "Long Interest Rate", "Dividend"]


def test_a_name_that_a_misreading_made_up_leads_to_the_whole_series():
    table = read(climate.FILES["span line and footer"][2])
    assert table.select("1988").name == table.select("Column 1").name == "Monthly values"
    assert "now called “Monthly values”" in table.notice("1988")
    daily = read(climate.FILES["daily counts, spaces"][2])
    assert daily.notice() and daily.select("1 / 31 / Column 5").name == "Column 5"


def test_a_garbled_name_is_an_alias():
    table = read(("月份,产量\n" + lines("{d:%Y年%m月},{v}")).encode("gbk"))
    assert table.select("产量".encode("gbk").decode("cp1252")).name == "产量"


def test_a_part_of_a_series_that_was_once_offered_stays_within_reach():
    table = read(climate.FILES["rolling seasons, commas"][2])
    assert list(table.series) == ["ONI"]
    np.testing.assert_array_equal(table.select("JFM"), climate.ANOMALY[1::12])
    assert "The whole series is “ONI”" in table.notice("JFM")
    assert table.notice()
