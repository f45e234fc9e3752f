"""The spellings of a date. Patterns see shapes, where every digit is 9."""

import re
from dataclasses import dataclass, field
from functools import lru_cache

from analytics.data.reading.dates.east_asian import ERAS, PARTS, east_asian_date, east_asian_quarter
from analytics.data.reading.vocabulary import (
    DAY,
    FILLER_WORDS,
    MONTH,
    MONTH_WORDS,
    MONTHS_IN,
    PERIOD_WORDS,
    QUARTER,
    ROMAN,
    SEASONS,
    WEEK,
    YEAR,
    plain,
)

Span = tuple[int, int]

_CLOCK = (
    r"(?P<hour>99?):(?P<minute>99)(?::(?P<second>99)(?:[.,](?P<fraction>9{1,6})9*)?)?"
    r" ?(?P<noon>[AaPp]\.?[Mm]\.?)? ?(?:Uhr|(?P<zone>Z|[A-Z]{3,4}))? ?"
    r"(?:(?P<sign>[-+])(?P<zone_hour>99):?(?P<zone_minute>99)?)?"
    r"(?: [A-Za-z/_]{3,30}| \([A-Za-z ]{5,40}\))?"
)
_COMPACT_CLOCK = r"(?<=^9{8})[T ]?(?P<hour>99)(?P<minute>99)(?P<second>99)?(?P<zone>Z)?$"
_CLOCKS = (
    re.compile(rf"(?:^|(?<=9)[T_:]|,? ){_CLOCK}(?= 9999$|$)"),
    re.compile(_COMPACT_CLOCK),
)
_CLOCK_FIELDS = ("hour", "minute", "second", "fraction", "zone_hour", "zone_minute")
# Footnotes and codes after a date: "2020 (p)", "2020*", "1960 [YR1960]".
_SUFFIX = re.compile(r"(?: ?(?:\*+|\([A-Za-z9]{1,4}\)|\[[A-Za-z9 ]{1,12}\]|[¹²³]\)?| [pPrR]\)?))$")
_MONTHS = MONTH_WORDS | SEASONS
_TOKEN = re.compile(r"9+|[^\W\d_]+|[^-/.,:_'’ –°]")


@dataclass(frozen=True)
class DateForm:
    """Where each field stands in a cell.

    "part" counts periods in the year, or is `part` when a word gives it. "first", "middle" and
    "last" are numbers whose order only the whole column can tell. `period` 0 is not yet known.
    Years count from `era`, and are its first if they have no field.
    """

    period: int
    fields: dict[str, Span]
    part: int = 0
    clock: dict[str, Span] = field(default_factory=dict)
    noon: str = ""
    zone_sign: int = 0
    era: int = 0


@lru_cache(maxsize=4096)
def date_form(shape: str) -> DateForm | None:
    text = _SUFFIX.sub("", shape)
    match = next(filter(None, (clock.search(text) for clock in _CLOCKS)), None)
    if match:  # blanked in place, since a year may follow it
        text = text[: match.start()].ljust(match.end()) + text[match.end() :]
    form = _east_asian_form(text.rstrip()) or _calendar_form(text)
    if form is None or match is None:
        return form
    return _with_clock(form, match) if form.period == DAY else None


def clock_form(shape: str) -> DateForm | None:
    """A time of day on its own."""
    match = _CLOCKS[0].match(shape) if len(shape) < 40 else None
    return _with_clock(DateForm(DAY, {}), match) if match else None


def _with_clock(form: DateForm, match: re.Match[str]) -> DateForm:
    found = match.groupdict()
    zoned = found.get("sign") or found["zone"]
    return DateForm(
        DAY,
        form.fields,
        form.part,
        {name: match.span(name) for name in _CLOCK_FIELDS if found.get(name)},
        (found.get("noon") or "")[:1].lower(),
        0 if not zoned else -1 if zoned == "-" else 1,
        form.era,
    )


def _east_asian_form(text: str) -> DateForm | None:
    if not (found := east_asian_date(text)):
        return None
    period, match = found
    groups = match.groupdict()
    fields = {name: match.span(name) for name in ("year", "part", "day") if groups.get(name)}
    part, era = PARTS.get(groups.get("word", ""), 0), ERAS.get(groups.get("era", ""), 0)
    return DateForm(period, fields, part, era=era)


def _calendar_form(text: str) -> DateForm | None:
    numbers: list[Span] = []
    months, markers, romans = [], [], []
    for token in _TOKEN.finditer(text):
        word = plain(token[0])
        if word[:1] == "9":
            numbers.append(token.span())
        elif word in _MONTHS:
            months.append(_MONTHS[word])
        elif word in ROMAN:
            romans.append(ROMAN[word])
        elif word in PERIOD_WORDS:
            markers.append((PERIOD_WORDS[word], token.span()))
        elif word not in FILLER_WORDS:
            return None
    years = [span for span in numbers if span[1] - span[0] in (3, 4)]
    small = [span for span in numbers if span[1] - span[0] <= 2]
    if len(months) + len(romans) + len(markers) > 1 + bool(romans and markers):
        return None
    if len(years) + len(small) < len(numbers):
        return _compact_form(numbers) if not (months or romans or markers) else None
    if months:
        return _named_form(MONTH, months[0], years, small)
    if romans:
        return _named_form(markers[0][0] if markers else QUARTER, romans[0], years, small)
    if markers and len(numbers) == 2:
        return _marked_form(*markers[0], years, small)
    if re.search("9, ?9", text):  # a list of numbers
        return None
    return _numeric_form(years, small) if not markers or markers[0][0] == MONTH else None


def _compact_form(numbers: list[Span]) -> DateForm | None:
    start, end = numbers[0]
    fields = {"year": (start, start + 4), "part": (start + 4, start + 6)}
    if len(numbers) == 1 and end - start == 8:
        return DateForm(DAY, {**fields, "day": (start + 6, end)})
    return None


def _named_form(period: int, part: int, years: list[Span], small: list[Span]) -> DateForm | None:
    if len(years) == 1 and not small:
        return DateForm(period, {"year": years[0]}, part)
    if len(years) == len(small) == 1 and period == MONTH:
        return DateForm(DAY, {"year": years[0], "day": small[0]}, part)
    if not years and len(small) == 1 and small[0][1] - small[0][0] == 2:
        return DateForm(period, {"year": small[0]}, part)
    if not years and len(small) == 2 and period == MONTH:
        return DateForm(DAY, {"day": small[0], "year": small[1]}, part)
    return None


def _marked_form(
    period: int, marker: Span, years: list[Span], small: list[Span]
) -> DateForm | None:
    """2020Q1, 1st quarter 2020, 2020-W05; and with a short year, 1Q20, Q1-20 or 20Q1."""
    if len(years) == 1:
        return DateForm(period, {"year": years[0], "part": small[0]})
    if years:
        return None
    part, year = small
    if part[1] - part[0] == 2 and part[0] < marker[0]:
        part, year = year, part
    return DateForm(period, {"year": year, "part": part}) if year[1] - year[0] == 2 else None


def _numeric_form(years: list[Span], small: list[Span]) -> DateForm | None:
    if len(years) == 2 and not small:
        return DateForm(YEAR, {"year": years[0], "next": years[1]})
    if not years and len(small) == 3:
        return DateForm(DAY, dict(zip(("first", "middle", "last"), small, strict=True)))
    if not years and len(small) == 2:
        return DateForm(MONTH, {"first": small[0], "last": small[1]})
    if len(years) != 1:
        return None
    year = years[0]
    if len(small) == 2 and year < small[0]:
        return DateForm(DAY, {"year": year, "part": small[0], "day": small[1]})
    if len(small) == 2 and year > small[1]:
        return DateForm(DAY, {"first": small[0], "middle": small[1], "last": year})
    if year[1] - year[0] != 4 or len(small) > 1:
        return None
    return (
        DateForm(0, {"year": year, "part": small[0]}) if small else DateForm(YEAR, {"year": year})
    )


def part_of_year(text: str) -> tuple[int, int] | None:
    """The period and its number in the year, for "Feb", "Q3", "M07", "III" or "Annual"."""
    return _part_of_year(text) if len(text) <= 30 else None


@lru_cache(maxsize=4096)
def _part_of_year(text: str) -> tuple[int, int] | None:
    if quarter := east_asian_quarter(text):
        return QUARTER, quarter
    tokens = re.findall(r"[0-9]+|[^\W\d_]+", plain(_SUFFIX.sub("", text)))
    tokens = [token for token in tokens if token not in FILLER_WORDS or len(token) == 1]
    if tokens in (["annual"], ["m", "13"], ["q", "05"], ["s", "03"], ["a", "01"]):
        return YEAR, 1
    if len(tokens) == 1 and tokens[0] in _MONTHS:
        return MONTH, _MONTHS[tokens[0]]
    if len(tokens) == 1 and tokens[0] in ROMAN:
        return QUARTER, ROMAN[tokens[0]]
    if len(tokens) != 2:
        return None
    word, number = tokens if tokens[0] in PERIOD_WORDS else tokens[::-1]
    part = int(number) if number.isascii() and number.isdigit() else ROMAN.get(number, 0)
    period = PERIOD_WORDS.get(word)
    if period and 1 <= part <= (53 if period == WEEK else 12 // MONTHS_IN[period]):
        return period, part
    return None
