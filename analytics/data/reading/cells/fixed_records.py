"""Formats whose fields have fixed places and no space between them, known by their lines."""

import re
from collections.abc import Callable
from itertools import pairwise

# Tree-ring widths: a core's name, a year, and up to ten values of six characters. A year before
# −999 borrows a place from the name.
_RING_WIDTHS = re.compile(r"(\S.{6}[^-]|\S.{6}(?=-))(-?[ \d-]{3}\d)((?: [ \d-]{4}\d){1,10}) *")
# A tree-ring chronology: a site, a year, and ten pairs of an index and a number of samples.
_CHRONOLOGY = re.compile(r"(\S.{5})([ \d-]{3}\d)((?:[ \d-]{3}\d[ \d]{2}\d){10})(\s*[A-Za-z]*) *")
# A month of a weather station: its name, year, month, element, and 31 values with three flags.
_STATION_MONTH = re.compile(
    r"(\w{11})(\d{4})(\d\d)(\w{4})((?:[ \d-]{4}\d.{3}){30}[ \d-]{4}\d).{0,3}"
)
_NO_INDEX = "9990"


def record_splitter(sample: list[str]) -> Callable[[str], list[str]] | None:
    """How to cut the lines, if nearly all of the sample is in one of the formats."""
    for cut in (_chronology, _ring_widths, _station_month):
        rows = [cells for line in sample if (cells := cut(line))]
        if len(rows) >= max(2, 0.8 * len(sample) - 4) and (cut is _station_month or _decades(rows)):
            return lambda line: cut(line) or [line]
    return None


def _decades(rows: list[list[str]]) -> bool:
    steps = [int(b[1]) - int(a[1]) for a, b in pairwise(rows) if len(a) == 12]
    return 2 * steps.count(10) > len(steps)


def _fields(text: str, width: int, step: int) -> list[str]:
    return [text[i : i + width].strip() for i in range(0, len(text), step)]


def _ring_widths(line: str) -> list[str]:
    match = _RING_WIDTHS.fullmatch(line)
    numbers = [match[2].strip(), *_fields(match[3], 6, 6)] if match else []
    return [match[1], *numbers] if match and _are_whole(numbers) else []


def _are_whole(cells: list[str]) -> bool:
    return all(re.fullmatch(r"-?\d+", cell) for cell in cells)


def _chronology(line: str) -> list[str]:
    match = _CHRONOLOGY.fullmatch(line)
    if not match:
        return []
    indices, samples = _fields(match[3], 4, 7), _fields(match[3][4:], 3, 7)
    # Plain numbers seven wide would fit too, but their last three digits are no count.
    if not _are_whole([match[2].strip(), *indices, *samples]) or any(
        re.match(r"0\d", count) for count in samples
    ):
        return []
    name = " ".join(f"{match[1]} {match[4]}".split())
    return [name, match[2].strip(), *("" if index == _NO_INDEX else index for index in indices)]


def _station_month(line: str) -> list[str]:
    match = _STATION_MONTH.fullmatch(line)
    if not match:
        return []
    return [f"{match[1]} {match[4]}", f"{match[2]}-{match[3]}", *_fields(match[5], 5, 8)]
