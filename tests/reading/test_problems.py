"""What is wrong with a file is named, with its row."""

import numpy as np
import pytest

from analytics.core.errors import InputError
from analytics.data.reading import read_series
from tests.support.files import (
    DAYS,
    MONTHS,
    OTHERS,
    VALUES,
    YEARS,
    assert_series,
    lines,
    read,
    refusal,
)

ROWS = ["Date,A,B", *lines("{d:%Y-%m-%d},{v},{w}").split()]


def with_rows(at, *new, replacing=0):
    """The file with new rows, the first of which is row number `at`."""
    return "\n".join([*ROWS[: at - 1], *new, *ROWS[at - 1 + replacing :]])


def test_a_clean_file_needs_no_comment():
    table = read("\n".join(ROWS))
    described = table.describe()
    assert (described.name, described.frequency) == ("A", "monthly")
    assert described.span == "Mar 1998 to Jun 2001"
    assert (described.observations, described.missing) == (40, 0)
    assert table.notes == described.notes == described.warnings == ()
    assert "Default: A, monthly" in repr(table)


def test_a_repeated_row_is_kept_once():
    table = read(with_rows(4, ROWS[2]))
    assert_series(table.select())
    assert table.notes == (
        "1 duplicate date with one value, kept once: 1998-04-01 in rows 3 and 4.",
    )


def test_neither_of_two_values_for_a_date_is_guessed():
    table = read(with_rows(4, f"1998-04-01,1.5,{OTHERS[1]}"))
    assert np.flatnonzero(table.series["A"].isna()) == [1]
    assert "different values, read as missing: 1998-04-01 in rows 3 and 4" in table.notes[0]
    assert_series(table.series["B"], MONTHS, OTHERS)


def test_series_mixed_with_no_label_are_refused():
    assert "1998-03-01 in rows 2 and 42" in refusal(
        "Date,A\n" + lines("{d:%F},{v}") + lines("{d:%F},{w}")
    )


def test_a_refused_column_spares_the_others():
    table = read("Date,A,B\n" + lines("{d:%F},1.{i},{v}\n{d:%F},2.{i},{v}"))
    assert list(table.series) == ["B"]
    assert_series(table.select())
    with pytest.raises(InputError, match="40 duplicate dates") as caught:
        table.select("A")
    assert caught.value.field == "column"


def test_a_flag_on_a_repeated_date_does_not_split_the_series():
    table = read("Date,A,Status\n" + lines("{d:%F},{v},final") + f"2001-06-01,{VALUES[-1]},revised")
    assert_series(table.series["A"])


def test_a_change_of_ticker_is_reported():
    text = lines("{d:%F},FB,{v}", MONTHS[:20]) + lines("{d:%F},META,{v}", MONTHS[20:])
    assert "“Ticker” changes in row 22" in read("Date,Ticker,Close\n" + text).notes[0]


def test_a_hole_in_monthly_data_is_a_warning():
    assert read(with_rows(5, replacing=2)).describe().warnings == (
        "The dates have 1 gap: 2 months between May 1998 (row 4) and Aug 1998 (row 5).",
    )
    blank = read(with_rows(5, "1998-06-01,,1", replacing=1))
    assert blank.describe().warnings == ("1 missing value within the series: Jun 1998 (row 5).",)


def test_holidays_are_no_cause_for_alarm():
    text = lines("{d:%F},{v}", DAYS.delete([14, 19]), [*VALUES[:9], ".", *VALUES[10:]])
    described = read(text).describe()
    assert (described.missing, described.warnings) == (1, ())


@pytest.mark.parametrize("row", [2, 10, 41])
def test_an_impossible_date_is_named(row):
    table = read(with_rows(row, "1999-02-30,1.5,2.5", replacing=1))
    assert f"row {row} (“1999-02-30”)" in table.describe().warnings[0]
    assert (table.default, table.select().count()) == ("A", 39)


def test_rows_out_of_order_are_sorted():
    table = read("\n".join([*ROWS[:5], *ROWS[6:], ROWS[5]]))
    assert_series(table.select())
    assert "out of order, first in row 41" in table.notes[0]


def test_a_row_cut_short_is_named():
    assert "row 41" in read(with_rows(41, "2001-06-01,9", replacing=1)).notes[0]


def test_row_numbers_count_titles_and_empty_rows():
    text = "Title\n\n" + with_rows(5, "", "1998-06-01,oops,1", replacing=1)
    for header_row in (None, 3):
        notes = read(text, header_row=header_row).notes
        assert "“oops” in row 8" in notes[0]
        assert "1 empty row skipped: row 7." in notes


def test_read_series_warns_since_it_returns_no_notes():
    with pytest.warns(UserWarning) as caught:
        series = read_series(with_rows(5, "1998-06-01,oops,1", replacing=1).encode(), "a")
    assert "“oops” in row 5" in str(caught[0].message)
    assert (series.name, series.dtype, series.count()) == ("A", float, 39)


def test_an_unknown_column_lists_the_choices():
    with pytest.raises(InputError, match="“A” and “B”") as caught:
        read("\n".join(ROWS)).select("C")
    assert caught.value.field == "column"


def test_names_are_unique_and_stay_text():
    names = '"=SUM(A1)","<b>x</b>",A,A,'
    table = read(f"Date,{names}\n" + lines("{d:%F},{v},{v},{v},{w},{w}"))
    assert list(table.series) == ["=SUM(A1)", "<b>x</b>", "A", "A (2)", "Column 6"]


@pytest.mark.parametrize(
    ("header", "wanted"),
    [
        ("Open,Close,Adj Close", "Adj Close"),
        ("Volume,Open,close", "close"),
        ("Prev Close,High,Last", "Last"),
        ("id,Volume,Rate", "Rate"),
    ],
)
def test_the_default_is_the_column_that_people_want(header, wanted):
    assert read(f"Date,{header}\n" + lines("{d:%F},{w},{w},{v}")).default == wanted


def test_a_constant_or_a_counter_is_never_the_default():
    assert read("Date,Scale,Serial,Rate\n" + lines("{d:%F},6,{i},{v}")).default == "Rate"


@pytest.mark.parametrize(
    ("option", "value"),
    [
        ("header_row", -1),
        ("header_row", "2"),
        ("dayfirst", "yes"),
        ("decimal", ";"),
        ("sheet", "A"),
        ("sheet", np.arange(2)),
        ("decimal", [","]),
    ],
)
def test_a_bad_option_is_named(option, value):
    assert refusal("\n".join(ROWS), option, **{option: value})


def test_what_a_pandas_user_would_try():
    table = read("\n".join(ROWS))
    assert (list(table), len(table), "B" in table) == (["A", "B"], 2, True)
    assert_series(table["a"])
    for column in (0, ["A", "B"]):
        with pytest.raises(InputError, match="“A” and “B”"):
            table[column]
    with pytest.raises(InputError, match="sep is not an option"):
        read_series(b"1;2", sep=";")
    with pytest.raises(InputError, match="needs no reading"):
        read_series(table["A"])


def test_a_row_with_a_cell_too_many_is_named():
    text = with_rows(9, "1998-10-01,,1.5,2.5", replacing=1)
    assert "more cells than headings in row 9" in read(text).notes[0]


def test_an_unlabelled_total_is_not_an_observation():
    table = read("x\n" + lines("{v}") + f"{VALUES.sum():.2f}")
    assert_series(table.select(), None)
    assert "Row 42 is the sum" in table.notes[0]


def test_a_count_that_starts_again_is_reported():
    table = read("t,y\n" + lines("{i},{v}") + lines("{i},{w}"))
    assert table.default == "y"
    assert "starts again in row 42" in table.notes[0]


def test_shuffled_years_are_still_years():
    order = np.random.default_rng(0).permutation(40)
    assert_series(read(lines("{d.year},{v}", YEARS[order], VALUES[order])).select(), YEARS)


def test_an_absurd_year_is_only_a_bad_date():
    table = read("Year,n,Level\n" + lines("{d.year},{d.month},{v}") + "1e30,7,1.5")
    assert_series(table.select())
    assert "row 42" in table.notes[0]
