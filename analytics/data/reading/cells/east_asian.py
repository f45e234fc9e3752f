"""Telling the Chinese, Japanese and Korean code pages apart.

Nearly any bytes are valid in several of them, and a table has too few words for a detector that
was trained on prose. But tables use a small vocabulary, which only the right code page shows.
"""

import re

_JAPANESE = (
    "年月日時期度付間分曜値価格指数物総合計率利回金額量高安始終株平均気温降水人口国内生産消費者"
    "輸出入為替円前比同名目実質全東京基準売上失業令和成昭項単位系列調整済季節第四半曜火木土"
    "のにはをとでるたしてンスートルクラリイデタッドレ"
)
_SIMPLIFIED = (
    "年月日时期度间份季值价格指数据库标总合计率利金额量最高低开收盘股平均气温降水人口国内生产消费"
    "者居民进出汇元亿万上比同环累当增长全地区工业销售成交单位名称代码第一二三四货币供应"
)
_TRADITIONAL = (
    "年月日時期度間份季值價格指數據標總合計率利金額量最高低開收盤股平均氣溫降水人口國內生產消費"
    "者物民進出匯元億萬上比同累當增長全地區工業銷售成交單位名稱代碼第貨幣統"
)
_KOREAN = (
    "년연월일자시점기간분날짜도값가격지수물총합계율률금리액량고저종주평균온강인구국내생산소비출입"
    "환원전대동명목실질서울준매업항단위통표별거래코스피경제성장증감의이"
)
_COMMON = {
    "cp932": frozenset(_JAPANESE),
    "gb18030": frozenset(_SIMPLIFIED + _TRADITIONAL),
    "cp949": frozenset(_KOREAN),
    "cp950": frozenset(_TRADITIONAL),
    "euc_jp": frozenset(_JAPANESE),
}
_BYTES_READ = 4_000


def east_asian_code_page(sample: bytes) -> str | None:
    """The one under which enough of the characters are common in tables, if there is one."""
    if len(sample) > _BYTES_READ:
        sample = sample[:_BYTES_READ].rpartition(b"\n")[0] or sample[:_BYTES_READ]
    shares = {encoding: _share_common(sample, encoding) for encoding in _COMMON}
    best = max(shares, key=shares.__getitem__)
    return best if shares[best] >= 0.25 else None


def _share_common(sample: bytes, encoding: str) -> float:
    text = sample.decode(encoding, "replace")
    if text.count("\ufffd") > 1:  # the sample may end within a character
        return 0
    others = set(re.findall(r"[^\x00-\x7f]", text))
    common = others & _COMMON[encoding]
    # One character could be chance, as with "°C"; one that follows a year could not.
    if len(common) < 2 and not re.search(r"\d{4} ?[年년]", text):
        return 0
    return len(common) / len(others)
