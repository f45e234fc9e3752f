"""The spellings of a number, and of a missing one. Patterns see shapes, where every digit is 9."""

import re
from dataclasses import dataclass
from functools import lru_cache

_MISSING = re.compile(
    r"[.\-–—…*:/?_x#·]+"
    r"|\(?(?:n[./]?[adc]\.?|n\. a\.|k\.a\.|s\.o\.|x|-?nan|null|none|nil|missing)\)?"
    r"|<na>|nat|\\n|\.[a-z]|: ?[a-z]{1,3}|\[[cuwxz]\]|no data|not available|#n/a.*|#nv|#n/d",
    re.IGNORECASE,
)
_CURRENCY = (
    r"(?:[A-Z]{0,2}\$|[€£¥₹₩₽₺₪฿₿¢]|zł|Kč|kr\.?|Ft|Fr\.|Rs\.?|円|元"
    r"|USD|EUR|GBP|JPY|CHF|CAD|AUD|NZD|CNY|HKD|INR|SEK|NOK|DKK|PLN|CZK|HUF|BRL|MXN|ZAR|RUB|TRY)"
)
_NUMBER = re.compile(
    rf"'?(?P<open>\()?(?P<before>[-–+])? ?(?:{_CURRENCY} ?)?(?P<inner>[-–+(])?"
    r"(?P<digits>[.,]?9(?:[9.,'’ ]*9)?\.?)(?P<exponent>[eEdD][-+]?9{1,3})?"
    rf"(?: ?(?P<scale>[kKMB]|bn|mn|Mio\.?|Mrd\.?))? ?(?P<percent>%)?(?:{_CURRENCY}|°[CF]?)?"
    r"(?P<close>\))?(?P<after>-)?"
    r"(?P<flag> ?(?:\*+|[†#]|[¹²³⁴⁵]\)?|[pPrReE]|[(\[][A-Za-z]{1,2}[)\]])| [bcdefnprsuz]{1,3})?"
)
_POWERS = {"k": 3, "K": 3, "M": 6, "mn": 6, "Mio": 6, "B": 9, "bn": 9, "Mrd": 9}


def _digits_pattern(decimal: str, grouping: str) -> re.Pattern[str]:
    """Thousands in threes, or in the Indian twos and a three."""
    grouped = rf"9{{1,3}}([{grouping}'’ ])(?:999\1)*999|9{{1,2}}(?:,99)+,999"
    return re.compile(rf"(?:9*|{grouped})(?:[{decimal}]9*)?")


_DIGITS = {".": _digits_pattern(".", ","), ",": _digits_pattern(",", ".")}


@dataclass(frozen=True)
class NumberForm:
    """`marks` are the decimal marks under which it is a number; `marked`, whether they matter."""

    marks: str
    marked: bool
    digits: slice
    exponent: slice | None
    power: int
    negative: bool
    percent: bool
    flagged: bool
    plain: bool


def is_missing_mark(text: str) -> bool:
    return bool(_MISSING.fullmatch(text))


@lru_cache(maxsize=4096)
def number_form(shape: str) -> NumberForm | None:
    match = _NUMBER.fullmatch(shape)
    if not match:
        return None
    digits = match["digits"]
    marks = "".join(mark for mark, pattern in _DIGITS.items() if pattern.fullmatch(digits))
    if digits.count(",") > 1:
        marks = marks.replace(",", "")
    signs = [sign for sign in match.group("open", "before", "inner", "after") if sign]
    if not marks or len(signs) > 1 or ("(" in signs) != bool(match["close"]):
        return None
    if (match["scale"] and match["exponent"]) or re.fullmatch(
        "[A-Z]{3}9+", shape
    ):  # EUR1 is a code
        return None
    return NumberForm(
        marks=marks,
        marked="." in digits or "," in digits,
        digits=slice(*match.span("digits")),
        exponent=slice(match.start("exponent") + 1, match.end("exponent"))
        if match["exponent"]
        else None,
        power=_POWERS[match["scale"].rstrip(".")] if match["scale"] else 0,
        negative=bool(signs) and signs != ["+"],
        percent=bool(match["percent"]),
        flagged=bool(match["flag"]),
        plain=bool(re.fullmatch(r"[-+]?9*\.?9*(?:[eE][-+]?9+)?", shape)),
    )
