"""Invented files in the layouts of climate and hydrology archives, with their right values."""

# A sample's line is easier to read whole.
# ruff: noqa: E501

import numpy as np
import pandas as pd

MONTHS = pd.date_range("1981", periods=96, freq="MS")
DAYS = pd.date_range("2003", "2004-12-31")
YEARS = range(1981, 1989)
MONTH_NAMES = list(MONTHS[:12].strftime("%b"))
SEASONS = ["DJF", "JFM", "FMA", "MAM", "AMJ", "MJJ", "JJA", "JAS", "ASO", "SON", "OND", "NDJ"]

_random = np.random.default_rng(7)
ANOMALY = pd.Series(_random.normal(size=96).round(2), MONTHS)
LEVEL = (350 + 0.1 * np.arange(96) + ANOMALY).round(2)
DAILY = pd.Series(_random.integers(0, 250, len(DAYS)).astype(float), DAYS)
RINGS = pd.Series(_random.integers(20, 400, 135).astype(float), pd.date_range("1843", periods=135, freq="YS"))  # fmt: skip


def without(series, *positions):
    gapped = series.copy()
    gapped.iloc[np.r_[positions]] = np.nan
    return gapped


LATE = without(ANOMALY, slice(0, 7), slice(92, 96))
GAPPED = without(LEVEL, 0, 1, 5, 40)
DAILY_GAPPED = without(DAILY, slice(0, 6), 100, 101, 400)


def each(template, series, code=np.nan):
    """One line a value. The template sees the date d, the value v and the decimal year y."""
    return "".join(
        template.format(d=d, v=v, y=d.year + (d.month - 0.5) / 12, serial=d.toordinal() - 693580, season=SEASONS[d.month - 1]) + "\n"
        for d, v in series.fillna(code).items()
    )  # fmt: skip


def by_year(cell, series, code=np.nan, year="{:5}", after=lambda year, row: ""):
    return "".join(
        year.format(y) + "".join(map(cell.format, row)) + after(y, row) + "\n"
        for y, row in zip(YEARS, series.fillna(code).to_numpy().reshape(-1, 12), strict=True)
    )


def by_month(start, cell, series, code, pad=True):
    return "".join(
        start.format(d=month.index[0]) + "".join(map(cell.format, [*month, *[code] * (31 - len(month)) * pad])) + "\n"
        for _, month in series.fillna(code).groupby(series.index.to_period("M"))
    )  # fmt: skip


def by_day(start, cell, series, code, year):
    table = series.fillna(code)[str(year)]
    return "".join(
        start.format(year=year, day=day)
        + "".join(cell(table.get(f"{year}-{month:02}-{day:02}", code) if day <= pd.Period(f"{year}-{month}").days_in_month else code) for month in range(1, 13)) + "\n"
        for day in range(1, 32)
    )  # fmt: skip


def ring_widths(name, series, end):
    cells = dict(zip(series.index.year, series.astype(int), strict=True))
    cells[series.index.year[-1] + 1] = end
    decades = pd.Series(cells).groupby(lambda year: year // 10)
    return "".join(f"{name:8}{row.index[0]:4}" + "".join(f"{v:6}" for v in row) + "\n" for _, row in decades)  # fmt: skip


def chronology(series):
    cells = dict(zip(series.index.year, series.astype(int), strict=True))
    return "".join(
        f"SITE1R{max(decade, min(cells)):4}"
        + "".join(f"{cells[y]:4}{y - 1800:3}" if y in cells else "9990  0" for y in range(decade, decade + 10)) + "  std\n"
        for decade in range(1840, 1980, 10)
    )  # fmt: skip


def with_coverage(year, row):
    return f"{row.mean():7.3f}\n{year:5}" + "".join(f"{0 if v == 0 else 60 + i:7}" for i, v in enumerate(row))  # fmt: skip


SITE = "SITE   1 Made-up Ridge                                       PSME\nSITE   2 Nowhere      Douglas-fir       2100M  3712-10829    1843 1977\nSITE   3 A. Name\n"
UNFINISHED = without(ANOMALY.replace(0, 0.01), slice(91, 96))
WIDE_RINGS = RINGS.where(np.arange(135) != 50, 999)

# The default series of each: its name, its values, and the file.
FILES = {
    "headings in three rows, with serials": ("CO2", GAPPED,
        '"-------------------------------"\n" Monthly values, in ppm, from 1981 on.   "\n" Missing values are denoted by -99.99    "\n"    "\n'
        "  Yr, Mn,    Date,      Date,     CO2,seasonally,        fit, Sta\n    ,   ,        ,          ,        ,  adjusted,           ,\n    ,   ,   Excel,          ,   [ppm],    [ppm] ,      [ppm],\n"
        + each("{d.year}, {d:%m}, {serial:7}, {y:9.4f}, {v:7.2f},  {v:7.2f},  {v:7.2f}, ABC", GAPPED, -99.99)),
    "serials and no header": ("Column 5", GAPPED, each("{d.year},{d:%m},{serial},{y:.4f},{v}", GAPPED, -99.99)),
    "daily counts, semicolons": ("Column 5", DAILY_GAPPED,
        each("{d.year};{d:%m};{d:%d};{d.year}.{d:%j};{v:4.0f}; -1.0;   1;1", DAILY_GAPPED, -1)),
    "daily counts, spaces": ("Column 5", DAILY_GAPPED,
        each("{d.year} {d.month:2} {d.day:2} {d.year}.{d:%j} {v:4.0f}  -1.0    1  ", DAILY_GAPPED[:700], -1)
        + each("{d.year} {d.month:2} {d.day:2} {d.year}.{d:%j} {v:4.0f}  -1.0   12 *", DAILY_GAPPED[700:])),
    "matrix with annual means": ("Monthly values", LATE, by_year("{:7.2f}", LATE, -99.99, after=lambda _, row: f"{max(row.mean(), -99.99):7.2f}")),
    "matrix with seasonal means": ("Monthly values", ANOMALY, by_year("{:7.2f}", ANOMALY, after=lambda _, row: f"{row.mean():7.2f}{row[2:5].mean():7.2f}{row[5:8].mean():7.2f}")),
    "matrix under a title": ("Monthly values", LATE, "Pressure difference between two made-up stations, standardised over 1981 to 1988\n" + by_year("{:7.2f}", LATE, -99.99)),
    "matrix, minus signs touching": ("Monthly values", LATE, "YEAR" + "".join(f"{m.upper():>6}" for m in MONTH_NAMES) + "\n" + by_year("{:6.2f}", LATE, -99.99, "{}")),
    "matrix, digits touching": ("Monthly values", (100 * ANOMALY + 880).round(1), by_year("{:6.1f}", (100 * ANOMALY + 880).round(1), year="{}")),
    "matrix, last row short": ("Monthly values", UNFINISHED, by_year("{:8.2f}", UNFINISHED).replace("     nan", "")),
    "matrix, initials": ("Monthly values", ANOMALY, "Year,J,F,M,A,M,J,J,A,S,O,N,D\n" + by_year(",{}", ANOMALY)),
    "span line and footer": ("Monthly values", LATE, " 1981 1988\n" + by_year("{:8.2f}", LATE, -9.9) + "  -9.90\n  Index 3.4 from version 5\n  base 1981 2010\n  https://example.org/12\n"),
    "span line, wide apart": ("Monthly values", GAPPED, "        1981        1988\n" + by_year("{:10.3f}", GAPPED, -999) + "   -999\n A level\n"),
    "coverage rows, zeros to come": ("Monthly values", UNFINISHED, by_year("{:7.3f}", UNFINISHED, 0, after=with_coverage)),
    "coverage rows, codes to come": ("Monthly values", UNFINISHED, by_year("{:7.3f}", UNFINISHED, -9.999, after=with_coverage)),
    "rolling seasons": ("TOTAL", LEVEL, " SEAS  YR   TOTAL   ANOM\n" + each("  {season} {d.year}  {v:6.2f}  -0.{d:%m}", LEVEL)),
    "rolling seasons, commas": ("ONI", ANOMALY, "Year,Season,ONI\n" + each("{d.year},{season},{v}", ANOMALY)),
    "rolling seasons across": ("Monthly values", ANOMALY, f"Year,{','.join(SEASONS)}\n" + by_year(",{}", ANOMALY)),
    "pairs of months": ("Monthly values", ANOMALY, "YEAR DJ JF FM MA AM MJ JJ JA AS SO ON ND\n" + by_year(" {}", ANOMALY)),
    "ring widths": ("CORE01A", RINGS, SITE + ring_widths("CORE01A", RINGS, 999) + ring_widths("CORE02B", RINGS[17:127] + 1, 999)),
    "ring widths, names touching": ("LONGNAME", WIDE_RINGS, ring_widths("LONGNAME", WIDE_RINGS, -9999) + ring_widths("12345678", RINGS[9:], -9999)),
    "ring widths, commas": ("T1", RINGS, "\n".join(",".join(line.split()) for line in ring_widths("T1", RINGS, 999).split("\n"))),
    "chronology": ("SITE1R std", 4 * RINGS, SITE + chronology(4 * RINGS)),
    "decades under digits": ("Annual values", RINGS[7:127], "Year,0,1,2,3,4,5,6,7,8,9\n" + "".join(f"{1850 + 10 * i}," + ",".join(map(str, row)) + "\n" for i, row in enumerate(RINGS[7:127].to_numpy().reshape(-1, 10)))),
    "days across": ("Daily values", DAILY_GAPPED, "Year,Month," + ",".join(f"D{i}" for i in range(1, 32)) + "\n" + by_month("{d.year},{d.month}", ",{}", DAILY_GAPPED, -999)),
    "days across, numbered": ("Daily values", DAILY, "Station,Month," + ",".join(map(str, range(1, 32))) + "\n" + by_month("Weir,{d:%Y-%m}", ",{}", DAILY, "")),
    "days across, ragged": ("Daily values", DAILY, by_month("{d.year} {d.month}", " {}", DAILY, 0, pad=False)),
    "days across, records": ("XX000012345 TMAX", DAILY_GAPPED,
        by_month("XX000012345{d:%Y%m}TMAX", "{:5.0f}  S", DAILY_GAPPED, -9999) + by_month("XX000012345{d:%Y%m}TMIN", "{:5.0f}   ", -DAILY, -9999)),
    "days down": ("Daily values", DAILY_GAPPED, "".join(by_day("{year:5}{day:5}", "{:5.0f}".format, DAILY_GAPPED, -999, year) for year in (2003, 2004))),
    "days down, a table a year": ("Daily values", DAILY, "".join(f"Mean flow in {year}\nDay,{','.join(MONTH_NAMES)}\n" + by_day("{day}", ",{}".format, DAILY, "", year) + "Mean" + ",1.5" * 12 + "\n\n" for year in (2003, 2004))),
    "comments with groups": ("Monthly Anomaly", 10 * ANOMALY.round(1),
        "% Temperatures are in Celsius, relative to the mean of 1951 to 1980.\n%\n% Estimated monthly means:\n%      Jan   Feb   Mar\n%     2.56  3.18  5.27\n%\n"
        "%                  Monthly          Annual\n% Year, Month,  Anomaly, Unc.,   Anomaly, Unc.\n \n"
        + each("  {d.year}    {d.month:2}   {v:7.3f} {d.month:2}.250       NaN    NaN", 10 * ANOMALY.round(1)[:6])
        + each("  {d.year}    {d.month:2}   {v:7.3f} {d.month:2}.250     0.1{d:%m}  0.500", 10 * ANOMALY.round(1)[6:])),
    "comments in two lines": ("monthly average", LEVEL,
        "# These data are made up, and may be used by anyone.\n#\n#            decimal     monthly    de-season  #days  st.dev  unc. of\n#             date       average     alized          of days  mon mean\n"
        + each(" {d.year}   {d.month:2}   {y:.4f}      {v:.2f}      {v:.2f}     -1   -9.99   -0.99", LEVEL[:50])
        + each(" {d.year}   {d.month:2}   {y:.4f}      {v:.2f}      {v:.2f}     {d.days_in_month}    0.{d:%m}    0.{d:%m}", LEVEL[50:])),
    "comments with no headings": ("Column 2", LEVEL, "# Made up for a test, by us\n" + each("{d:%Y-%m},{v}", LEVEL)),
    "station with flags": ("tmax", LEVEL,
        "Lowtown\nLocation: 450900E 207200N, Lat 51.761 Lon -1.262, 63 metres amsl\nEstimated data is marked with a * after the value.\nMissing data (more than 2 days missing in month) is marked by  ---.\n"
        "   yyyy  mm   tmax      af     sun\n              degC    days   hours\n"
        + each("   {d.year}  {d.month:2} {v:6.2f}      {d.month:2}     ---", LEVEL[:20]) + each("   {d.year}  {d.month:2} {v:6.2f}*     {d.month:2}*  {v:5.1f}#", LEVEL[20:90])
        + each("   {d.year}  {d.month:2} {v:6.2f}      {d.month:2}   {v:5.1f}#  Provisional", LEVEL[90:]) + "Site closed\n"),
    "weekly pairs touching": ("SST", LEVEL, " Week          SST   SSTA\n" + each(" {d:%d%b%Y}     {v:6.2f}-0.{d.day}", LEVEL[::2]) + each(" {d:%d%b%Y}     {v:6.2f} 0.{d.day}", LEVEL[1::2])),
}  # fmt: skip
