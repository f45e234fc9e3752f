import numpy as np
import pandas as pd
import pytest

from tests.support.files import (
    DAYS,
    MONTHS,
    QUARTERS,
    VALUES,
    YEARS,
    assert_series,
    lines,
    read,
    refusal,
    workbook,
)

SPELLINGS = [
    *((DAYS, f"{{d:{form}}}") for form in (
        "%Y-%m-%d", "%Y/%m/%d", "%Y.%m.%d", "%Y%m%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y",
        "%d/%m/%y", "%m/%d/%y", "%y/%m/%d", "%d.%m.%y", "%d %b %Y", "%d %b %y", "%d-%b-%y",
        "%b %d, %Y", "%B %d %Y", "%A, %B %d, %Y", "%a %d %b %Y", "%Y-%b-%d", "%y-%b-%d",
        "%d-%m-%Y", "%d%b%Y", "%d. %B %Y",
        "%Y-%m-%d 00:00:00", "%Y-%m-%dT00:00:00.000Z", "%m/%d/%Y 12:00:00 AM", "%Y年%m月%d日",
        "%Y-%m-%d 16:00:00-05:00", "%d%b%Y 00:00:00", "%Y. %m. %d.", "%YM%mD%d",
        "%a %b %d 00:00:00 EST %Y", "%a %b %d %Y 00:00:00 GMT+0100 (Central European Time)",
    )),
    (DAYS, "{d.month}/{d.day}/{d.year}"),
    *((MONTHS, f"{{d:{form}}}") for form in (
        "%Y-%m", "%Y/%m", "%Y%m", "%YM%m", "%Y-M%m", "%Y:%m", "%m/%Y", "%m.%Y", "%Y.%m", "%b %Y",
        "%b-%y", "%y-%b", "%B %Y", "%Y %b", "%Y%b", "%b. %Y", "%m/%y", "%m/01/%Y", "01/%m/%Y",
        "%m/1/%y", "%Y年%m月", "%b '%y",
    )),
    (MONTHS, "{d.year}m{d.month}"),
    *((QUARTERS, form) for form in (
        "{d.year}Q{q}", "{d.year} Q{q}", "{d.year}-Q{q}", "{d.year}q{q}", "Q{q} {d.year}",
        "Q{q}/{d:%y}", "{q}Q{d:%y}", "{q}Q {d.year}", "{d.year}-T{q}", "{d.year}K{q}",
        "{d.year}:0{q}", "{d.year}.{q}", "{d.year}{q}", "{q}. Quartal {d.year}", "{d:%y}Q{q}",
        "{d.year}:{q}", "01/{d:%m/%Y}", "{d:%m}/01/{d:%Y}", "{d.year}KW0{q}",
    )),
    *((YEARS, form) for form in (
        "{d.year}", "{d.year}.0", "{d.year}.5", "FY{d.year}", "{d.year}*", "01/01/{d.year}",
        "{d.year} [YR{d.year}]",
    )),
]  # fmt: skip


@pytest.mark.parametrize(("dates", "form"), SPELLINGS, ids=[form for _, form in SPELLINGS])
@pytest.mark.parametrize("header", ["Date;Level\n", ""], ids=["headed", "bare"])
def test_every_usual_spelling(dates, form, header):
    assert_series(read(header + lines(form + ";{v}", dates)).select(), dates)


@pytest.mark.parametrize(
    "names",
    [
        "Januar Februar März April Mai Juni Juli August September Oktober November Dezember",
        "Jän Feb Mrz Apr Mai Jun Jul Aug Sep Okt Nov Dez",
        "janv. févr. mars avr. mai juin juil. août sept. oct. nov. déc.",
        "ene feb mar abr may jun jul ago sep oct nov dic",
        "gen feb mar apr mag giu lug ago set ott nov dic",
        "janeiro fevereiro março abril maio junho julho agosto setembro outubro novembro dezembro",
        "jan feb mrt apr mei jun jul aug sep okt nov dec",
        "sty lut mar kwi maj cze lip sie wrz paź lis gru",
        "январь февраль март апрель май июнь июль август сентябрь октябрь ноябрь декабрь",
    ],
)
@pytest.mark.parametrize("between", [" ", ";"])
def test_month_names_in_other_languages(names, between):
    rows = [
        f"{names.split()[d.month - 1]}{between}{d.year};{v}"
        for d, v in zip(MONTHS, VALUES, strict=True)
    ]
    assert_series(read("\n".join(rows)).select())


@pytest.mark.parametrize(
    ("dates", "header", "form"),
    [
        (MONTHS, "Year,Month", "{d.year},{d.month}"),
        (MONTHS, "Monat,Jahr", "{d.month},{d.year}"),
        (MONTHS, "a,b", "{d.year},{d.month}"),
        (MONTHS, "YR,MON", "{d:%y},{d.month}"),
        (MONTHS, "Year,Period", "{d.year},M{d:%m}"),
        (MONTHS, "Year,Quarter,Month", "{d.year},{q},{d.month}"),
        (QUARTERS, "year,quarter", "{d.year},{q}"),
        (QUARTERS, ",", "{d.year},Q{q}"),
        (DAYS, "Year,Month,Day", "{d.year},{d.month},{d.day}"),
        (DAYS, "day,month,year", "{d.day},{d:%b},{d.year}"),
        (DAYS, "Date,Year,Month", "{d:%Y-%m-%d},{d.year},{d.month}"),
    ],
)
def test_dates_in_several_columns(dates, header, form):
    table = read(f"{header},Level\n" + lines(form + ",{v}", dates))
    assert table.default == "Level"
    assert_series(table.select(), dates)


@pytest.mark.parametrize("between", [",", " "])
@pytest.mark.parametrize("backwards", [False, True])
def test_a_year_written_once_serves_its_months(between, backwards):
    pairs = list(zip(MONTHS, VALUES, strict=True))[:: -1 if backwards else 1]
    rows = [
        f"{d.year if i == 0 or d.year != pairs[i - 1][0].year else ''}{between}{d:%b},{v}"
        for i, (d, v) in enumerate(pairs)
    ]
    assert_series(read("\n".join(rows)).select())


def dated_by(labels, header="Date"):
    rows = [f"{label},{v}" for label, v in zip(labels, VALUES, strict=True)]
    return read("\n".join([f"{header},Level", *rows]))


@pytest.mark.parametrize("header", ["Date", ""])
@pytest.mark.parametrize(
    ("dates", "labels"),
    [
        (DAYS, (DAYS - pd.Timestamp("1899-12-30")).days),
        (MONTHS, (MONTHS - pd.Timestamp("1899-12-30")).days),
        (DAYS, DAYS.as_unit("s").asi8),
        (DAYS, DAYS.as_unit("ms").asi8),
        (MONTHS, MONTHS.year + (MONTHS.month - 1) / 12),
        (MONTHS, np.round(MONTHS.year + (MONTHS.month - 1) / 12, 2)),
        (MONTHS, np.round(MONTHS.year + (MONTHS.month - 0.5) / 12, 3)),
        (MONTHS, np.round(MONTHS.year + MONTHS.month / 100, 2)),
        (QUARTERS, QUARTERS.year + (QUARTERS.quarter - 1) / 4),
        (YEARS, [f"{y}-{(y + 1) % 100:02}" for y in YEARS.year]),
        (YEARS, [f"{y}/{y + 1}" for y in YEARS.year]),
        (QUARTERS, [f"{d.year} {['I', 'II', 'III', 'IV'][d.quarter - 1]}" for d in QUARTERS]),
    ],
)
def test_dates_that_are_counted(dates, labels, header):
    assert_series(dated_by(labels, header).select(), dates)


def test_weeks_and_halves():
    mondays = pd.date_range("2020-09-07", periods=40, freq="W-MON")
    assert_series(dated_by(mondays.strftime("%G-W%V")).select(), mondays)
    halves = pd.date_range("2000-01-01", periods=40, freq="6MS")
    assert_series(dated_by([f"{d.year}-S{1 + d.month // 7}" for d in halves]).select(), halves)


def test_years_before_1677():
    series = dated_by([f"{year}-06-15" for year in range(1500, 1540)]).select()
    assert (series.index[0].year, series.index[-1].day) == (1500, 15)


def test_two_digit_years_may_span_more_than_the_pivot():
    table = dated_by([f"31/12/{year % 100:02}" for year in range(1926, 2006, 2)])
    assert list(table.select().index.year) == list(range(1926, 2006, 2))
    assert "Two-digit years were read as 1926 to 2004." in table.notes


@pytest.mark.parametrize(
    ("header", "form"),
    [
        ("Time", "{d:%Y-%m-%d %H:%M}"),
        ("Time", "{d:%m/%d/%Y %I:%M:%S %p}"),
        ("Time", "{d:%Y%m%d %H%M%S}"),
        ("Time", "{d:%Y-%m-%dT%H:%M:%S}+01:00"),
        ("Date,Time", "{d:%Y.%m.%d},{d:%H:%M}"),
        ("Date,Hour", "{d:%Y-%m-%d},{d.hour}"),
        ("year,month,day,hour", "{d.year},{d.month},{d.day},{d.hour}"),
    ],
)
def test_times_of_day(header, form):
    hours = pd.date_range("2024-01-30 09:00", periods=40, freq="h")
    assert_series(read(f"{header},Level\n" + lines(form + ",{v}", hours)).select(), hours)


def test_an_hour_that_the_clocks_repeat_is_not_a_duplicate():
    hours = pd.date_range("2023-10-28", periods=40, freq="h", tz="Europe/Berlin")
    assert_series(dated_by(hours).select(), hours.tz_convert(None))


def test_daily_stamps_keep_their_local_date():
    days = pd.date_range("2023-03-10", periods=40, tz="Australia/Sydney")
    assert_series(dated_by(days).select(), days.tz_localize(None))


@pytest.mark.parametrize(
    "labels",
    [[f"01/07/{year}" for year in range(1970, 2010)], [f"{i:02}/03/2020" for i in range(1, 13)]],
)
def test_an_order_that_nothing_settles_is_asked_for(labels):
    text = "Date,Level\n" + "".join(f"{d},{v}\n" for d, v in zip(labels, VALUES, strict=False))
    assert "row 2" in refusal(text, "dayfirst")
    for dayfirst, form in ((True, "%d/%m/%Y"), (False, "%m/%d/%Y")):
        table = read(text, dayfirst=dayfirst)
        assert list(table.select().index) == list(pd.to_datetime(labels, format=form))
        assert table.dayfirst is dayfirst


def test_one_mistyped_date_does_not_flip_the_order():
    labels = list(MONTHS.strftime("%m/01/%Y"))
    labels[20] = "13/01/1999"
    table = dated_by(labels)
    assert_series(table.select(), MONTHS.delete(20), np.delete(VALUES, 20))
    assert "row 22 (“13/01/1999”)" in table.notes[0]


def test_an_impossible_order_is_refused_with_the_row():
    assert "“13/12/1999” in row 6" in refusal(
        lines("{d:%d/%m/%Y},{v}", DAYS), "dayfirst", dayfirst=False
    )


def test_mixed_orders_are_refused():
    text = lines("{d:%d/%m/%Y},{v}", DAYS[:20]) + lines("{d:%m/%d/%Y},{v}", DAYS[20:])
    assert "mix two orders" in refusal(text)


def test_dates_that_a_spreadsheet_half_converted_are_mended():
    cells = [d.replace(month=d.day, day=d.month) if d.day <= 12 else f"{d:%d/%m/%Y}" for d in DAYS]
    table = read(workbook(Data=[["Date", "Level"], *zip(cells, VALUES, strict=True)]))
    assert_series(table.select(), DAYS)
    assert "swapped day and month" in table.notes[0]


@pytest.mark.parametrize("form", ["%d-%b", "%d/%m", "day %j"])
def test_dates_that_are_not_understood_are_reported(form):
    table = dated_by(DAYS.strftime(form))
    assert_series(table.select(), None)
    assert "row 2 was not understood as a date" in table.notes[0]


@pytest.mark.parametrize("centre", [1990, 45_000, 200_006, 20_200_615, 1.6e9])
@pytest.mark.parametrize("drift", [0, 3])
def test_numbers_of_the_size_of_dates_stay_numbers(centre, drift):
    walk = np.rint(centre + np.random.default_rng(3).normal(drift, 2, 40).cumsum())
    table = read("Stock,Flow\n" + lines("{v:.0f},{w}", values=walk))
    assert_series(table.select(), None, walk)


@pytest.mark.parametrize("header", ["YEAR,DOY,T2M\n", "year,yday,tmax\n", ""])
def test_a_year_beside_its_day_of_the_year(header):
    days = pd.date_range("2018-12-10", "2021-01-20")
    values = np.random.default_rng(0).normal(15, 5, len(days)).round(2)
    rows = (f"{d.year},{d.day_of_year},{v}\n" for d, v in zip(days, values, strict=True))
    (series,) = read(header + "".join(rows)).series.values()
    assert list(series.index) == list(days)
    np.testing.assert_array_equal(series, values)


def test_a_count_beside_one_row_a_year_is_no_day():
    text = "year,storms,damage\n" + "".join(f"{1900 + i},{60 + i},{i % 7}.5\n" for i in range(40))
    assert list(read(text).series["damage"].index.day_of_year) == [1] * 40


def test_an_evenly_stepping_axis_is_not_the_default():
    text = "depth_cm,d18O\n" + "".join(f"{10 + 20 * i},{v}\n" for i, v in enumerate(VALUES))
    assert read(text).select().name == "d18O"
