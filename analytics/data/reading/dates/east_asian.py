"""Chinese, Japanese and Korean dates: 2024年1月31日, 2024년 1분기, R6.1.31. Patterns see shapes."""

import re

from analytics.data.reading.vocabulary import DAY, HALF, MONTH, QUARTER, YEAR

# The year before each era's first. 民國 is Taiwan's calendar; the others are Japan's.
ERAS = {
    **dict.fromkeys(("明治", "明", "M"), 1867),
    **dict.fromkeys(("大正", "大", "T", "民國", "民国"), 1911),
    **dict.fromkeys(("昭和", "昭", "S"), 1925),
    **dict.fromkeys(("平成", "平", "H"), 1988),
    **dict.fromkeys(("令和", "令", "R"), 2018),
}
PARTS = {"一": 1, "二": 2, "三": 3, "四": 4, "上": 1, "下": 2, "상": 1, "하": 2}

_ERA = f"(?P<era>{'|'.join(ERAS)})"
_YEAR = rf"{_ERA}? ?(?:(?P<year>9{{1,4}})|元) ?[年년][度도]? ?"
_MONTH = r"(?P<part>99?) ?[月월]"
_QUARTER = r"[第제]? ?(?:(?P<part>9)(?:/9)?|(?P<word>[一二三四])) ?(?:季度?|四半期|분기)"
_WEEKDAY = r" ?(?:\(\w{1,3}\)|\w曜日?|\w요일|(?:星期|周)\w)?"
_SPELLINGS = [
    (period, re.compile(pattern))
    for period, pattern in (
        (DAY, rf"{_YEAR}{_MONTH} ?(?P<day>99?) ?[日일号]?{_WEEKDAY}"),
        (DAY, rf"{_ERA} ?(?P<year>9{{1,3}})[./-] ?(?P<part>99?)[./-] ?(?P<day>99?)"),
        (DAY, rf"(?P<year>9999)[./-] ?(?P<part>99?)[./-] ?(?P<day>99?)\.?(?=.*[^ -~]){_WEEKDAY}"),
        (MONTH, rf"{_YEAR}{_MONTH}[份末分]?"),
        (MONTH, rf"{_YEAR}(?P<part>99?)月? ?[-~〜] ?99?月期?"),
        (QUARTER, _YEAR + _QUARTER),
        (QUARTER, r"(?P<year>9999)(?:\. ?| )(?P<part>9)/9"),  # 2024.1/4, the first of four
        (HALF, rf"{_YEAR}(?P<word>[上下상하])(?:半年|半?期|반기)"),
        (YEAR, rf"{_YEAR}末?"),
    )
]


def east_asian_date(shape: str) -> tuple[int, re.Match[str]] | None:
    """The period, and a match with some of the groups era, year, part, word and day."""
    for period, pattern in _SPELLINGS:
        match = pattern.fullmatch(shape)
        # A short year alone is a term, such as a bond's ten years.
        if match and (
            match.groupdict().get("era") or len(match["year"] or "") > (period == YEAR) * 2
        ):
            return period, match
    return None


def east_asian_quarter(text: str) -> int | None:
    """The number of a quarter that is written without its year."""
    match = re.fullmatch(_QUARTER.replace("9", "[1-4]"), text)
    return (PARTS.get(match["word"]) or int(match["part"])) if match else None
