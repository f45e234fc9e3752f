"""Publishers' own files, against the counts and end points listed beside them."""

import numpy as np
import pandas as pd
import pytest

from analytics.data.reading import read_table
from tests.support.shared import real_series, shared_path

# File, series (* marks the default), observations, missing, first date and value, last ones.
EXPECTED = """
fred_old_DGS10.csv|*DGS10|286|13|1986-01-02|9.04|1987-02-24|7.18
fred_new_DGS10.csv|*DGS10|285|14|1962-01-02|4.06|1963-02-21|3.95
fred_multi.csv|*A939RX0Q048SBEA|254|0|1960-01|19614|2023-04|66341
fred_old.xls|*LNU04032222|225|0|2000-01|7.3|2018-09|3.8
fred_new.xlsx|*CPIAUCSL|312|0|1998-01|162|2023-12|308.735
fred_title_block_CPIAUCSL.txt|*VALUE|804|0|1947-01|21.48|2013-12|234.582
fred_md.csv|CPIAUCSL|298|0|1959-01|29.01|1983-10|100.8
yahoo_null_rows_gold.csv|*Adj Close|245|54|2014-01-02|1225|2014-12-23|1177.900024
yfinance_three_row_header.csv|*Close|297|0|2010-01-04|1132.989990234375|2011-03-08|1321.8199462890625
yfinance_history_tz.csv|Close|299|0|2022-01-03|37.70000076293945|2023-03-13|54.689998626708984
investing_com_bitcoin_monthly.csv|*Price|177|0|2010-08|0.1|2025-04|84931.6
stooq_spx.csv|*Close|299|0|2010-01-04|1132.99|2011-03-10|1295.11
bundesbank_eurusd.csv|*BBEX3.D.USD.EUR.BB.AC.000|210|85|1999-01-04|1.1789|1999-10-22|1.0758
destatis_genesis_cpi_en.csv|*Consumer price index|366|6|1991-01|64|2021-06|109.1
ons_cpih.csv|*CPIH ANNUAL RATE 00: ALL ITEMS 2015=100|403|0|1989-01|5.7|2022-07|8.8
ons_cpih.csv|CPIH ANNUAL RATE 00: ALL ITEMS 2015=100 (quarterly)|134|0|1989-01|5.8|2022-04|7.9
ons_cpih.csv|CPIH ANNUAL RATE 00: ALL ITEMS 2015=100 (annual)|33|0|1989|5.7|2021|2.5
world_bank_inflation.csv|United States|57|1|1960|1.509929427|2016|1.261583206
eurostat_hicp_long.csv|Austria|77|0|2019-01|1.7|2025-05|3
nasa_giss.csv|*Monthly values|1710|6|1880-01|-.18|2022-06|.91
nasa_giss.csv|J-D|142|1|1880|-.16|2021|.84
french_factors.csv|*Mkt-RF|1133|0|1926-07|2.96|2020-11|12.47
french_factors.csv|Mkt-RF (annual)|93|0|1927|29.47|2019|28.28
r_write_csv_ts.csv|*x|144|0|1|112|144|432
r_ts_decimal_time_nottem.csv|*value|240|0|1920-01|40.6|1939-12|37.8
../series/global_temp_annual.csv|GISTEMP|144|0|1880|-0.1725|2023|1.1692
../series/global_temp_annual.csv|*gcag|175|0|1850|-0.4177|2024|1.1755
../series/nile.csv|*nile|663|0|0622|1157|1284|1097
"""


@pytest.mark.parametrize("line", EXPECTED.strip().splitlines(), ids=lambda line: line[:45])
def test_a_real_file_reads_as_its_publisher_meant(line):
    file, name, observations, missing, start, first, end, last = line.split("|")
    table = read_table(shared_path(f"formats/{file}"))
    series = table.series[name.lstrip("*")]
    assert (table.default == series.name) == name.startswith("*")
    assert (series.count(), series.isna().sum()) == (int(observations), int(missing))
    present = series.dropna()
    label = np.datetime64 if isinstance(series.index, pd.DatetimeIndex) else int
    assert list(present.index.to_numpy()[[0, -1]]) == [label(start), label(end)]
    assert list(present.iloc[[0, -1]]) == [float(first), float(last)]
    assert table.describe(series.name).warnings == ()


@pytest.mark.parametrize(
    "name",
    [
        *("BTC-USD", "GSPC", "VIX", "CPIAUCSL", "GDPC1"),
        *(f"{country}CPIALLMINMEI" for country in ("USA", "DEU", "FRA", "CAN")),
    ],
)
def test_plain_files_equal_what_pandas_reads(name):
    table = read_table(shared_path(f"series/{name}.csv"))
    assert table.default in (name, "Adj Close")
    for column, series in table.series.items():
        expected = real_series(f"{name}.csv", column)
        assert (series.index == expected.index).all()
        np.testing.assert_allclose(series, expected, rtol=1e-14)
