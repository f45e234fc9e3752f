"""Chinese, Japanese and Korean code pages and dates."""

# A sample's line is easier to read whole.
# ruff: noqa: E501

import pandas as pd
import pytest

from tests.support.files import DAYS, MONTHS, QUARTERS, VALUES, YEARS, assert_series, lines, read
from tests.support.styles import across, backwards


@pytest.mark.parametrize(
    ("encoding", "header", "template", "dates"),
    [
        ("cp932", "日付,終値", "{d.year}年{d.month}月{d.day}日", DAYS),
        ("cp932", "Date,Close", "{d.year}年{d.month}月{d.day}日(月)", DAYS),
        ("cp932", "基準日,10年", "{d:%Y/%m/%d}(火)", DAYS),
        ("cp932", "時点,完全失業率", "{d.year}年{d.month}-{q}月期", QUARTERS),
        ("cp932", "年度,ドル円", "{d.year}年度", YEARS),
        ("euc_jp", "年月,平均気温", "{d:%Y年%m月}", MONTHS),
        ("gbk", "月份,居民消费价格", "{d:%Y年%m月}份", MONTHS),
        ("gbk", "日期,收盘", "{d:%Y-%m-%d}", DAYS),
        ("gbk", "季度,国内生产总值", "{d.year}年第{q}季度", QUARTERS),
        ("big5", "日期,收盤價", "{d:%Y年%m月%d日}", DAYS),
        ("cp949", "날짜,종가", "{d.year}년 {d.month}월 {d.day}일", DAYS),
        ("cp949", "일자,환율", "{d:%Y. %m. %d.}", DAYS),
        ("cp949", "Date,CPI", "{d:%Y년 %m월}", MONTHS),
        ("cp949", "시점,국내총생산", "{d.year}.{q}/4", QUARTERS),
        ("cp949", "시점,소비자물가", "{d.year}년 {q}분기", QUARTERS),
        ("cp949", "연도,월,실업률", "{d.year},{d.month}월", MONTHS),
        ("cp1252", "Date,Température °C", "{d:%F}", DAYS),
        ("cp1252", "Año,Inflación según índice", "{d.year}", YEARS),
        ("cp1251", "Дата,Курс доллара", "{d:%F}", DAYS),
    ],
)
def test_code_pages_and_dates(encoding, header, template, dates):
    table = read((f"{header}\n" + backwards(lines(template + ",{v}", dates))).encode(encoding))
    assert_series(table.series[header.split(",")[-1]], dates)
    assert table.describe().warnings == ()


@pytest.mark.parametrize(
    ("cells", "dates"),
    [
        ("S49.9.24 S64.1.6 H1.1.9 H31.4.26 R1.5.7", "1974-9-24 1989-1-6 1989-1-9 2019-4-26 2019-5-7"),
        ("平成31年3月 平成31年4月 令和元年5月 令和2年1月", "2019-3-1 2019-4-1 2019-5-1 2020-1-1"),
        ("昭和63年 平成元年 平成2年", "1988-1-1 1989-1-1 1990-1-1"),
        ("民國99年12月 民國100年1月 民國100年2月", "2010-12-1 2011-1-1 2011-2-1"),
        ("99年12月 100年1月 100年2月", "2010-12-1 2011-1-1 2011-2-1"),
        ("2019年第三季度 2019年第四季度 2020年第一季度", "2019-7-1 2019-10-1 2020-1-1"),
        ("2019年上半年 2019年下半年 2020年上半年", "2019-1-1 2019-7-1 2020-1-1"),
        ("23年1月2日 23年2月3日 23年3月4日", "2023-1-2 2023-2-3 2023-3-4"),
    ],
)  # fmt: skip
def test_eras_and_numerals(cells, dates):
    text = "".join(f"{cell},{value}\n" for cell, value in zip(cells.split(), VALUES, strict=False))
    assert list(read(text).select().index) == [pd.Timestamp(date) for date in dates.split()]


def test_a_bureau_s_table_with_dates_across_and_newest_first():
    text = (
        "数据库：月度数据\n时间：最近40个月\n指标" + across(",{d.year}年{d.month}月", MONTHS[::-1])
        + "\n钢材产量当期值(万吨)" + across(",{v}", MONTHS, VALUES[::-1]) + "\n注：1.按新口径计算。\n"
    )  # fmt: skip
    assert_series(read(text.encode("gbk")).series["钢材产量当期值(万吨)"])


def test_a_ministry_s_yields_under_a_title():
    text = "国債金利情報,,(単位 : %)\n基準日,1年,10年\n"
    text += "".join(
        f"H{d.year - 1988}.{d.month}.{d.day},-,{v}\n" for d, v in zip(DAYS, VALUES, strict=True)
    )
    assert_series(read(text.encode("cp932")).series["10年"], DAYS)
