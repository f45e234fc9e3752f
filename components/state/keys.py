"""Query keys: each knows its name, its default, and how to read and print its value."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from analytics.core.bandwidth import Bandwidth
from analytics.core.words import listing

T_co = TypeVar("T_co", covariant=True)

_MOST_BANDWIDTHS = 12


@dataclass(frozen=True, eq=False)
class Key(Generic[T_co]):
    """`parse` raises ValueError, with what it expected, for junk. `default` is query text."""

    name: str
    default: str
    parse: Callable[[str], T_co]
    labels: Mapping[str, str] = field(default_factory=dict)
    low: float | None = None
    high: float | None = None


def to_text(value: Any) -> str:
    """A value as it stands in a query string."""
    if value is None:
        return ""
    if isinstance(value, bool):
        return "on" if value else "off"
    if isinstance(value, tuple | list):
        return ",".join(map(to_text, value))
    if isinstance(value, float):
        return repr(float(value)).removesuffix(".0")
    return str(value)


def text(name: str, default: str = "") -> Key[str]:
    return Key(name, default, str)


def choice(name: str, default: str, labels: Mapping[str, str]) -> Key[str]:
    """One of `labels`, which maps each value to what the user reads."""
    return Key(name, default, lambda raw: _one_of(raw, labels), labels)


def choice_or_count(name: str, default: str, labels: Mapping[str, str]) -> Key[int | str]:
    """Like `choice`, but a value made of digits is a number."""

    def parse(raw: str) -> int | str:
        value = _one_of(raw, labels)
        return int(value) if value.isdigit() else value

    return Key(name, default, parse, labels)


def switch(name: str, default: bool = False) -> Key[bool]:
    spellings = {"on": True, "true": True, "1": True, "off": False, "false": False, "0": False}
    return Key(name, to_text(default), lambda raw: spellings[_one_of(raw.lower(), spellings)])


def number(
    name: str, default: float, low: float | None = None, high: float | None = None
) -> Key[float]:
    """Give bounds only to limit work: a range that the library checks gets its better message."""
    return Key(name, to_text(default), lambda raw: _number(raw, low, high), low=low, high=high)


def optional_number(
    name: str, low: float | None = None, high: float | None = None
) -> Key[float | None]:
    return Key(name, "", lambda raw: _number(raw, low, high) if raw else None, low=low, high=high)


def count(name: str, default: int, low: int, high: int) -> Key[int]:
    def parse(raw: str) -> int:
        value = _number(raw, low, high)
        if not value.is_integer():
            raise ValueError("a whole number")
        return int(value)

    return Key(name, str(default), parse, low=low, high=high)


def bandwidth(name: str = "bandwidth", default: str = "auto") -> Key[Bandwidth]:
    return Key(name, default, _bandwidth)


def bandwidths(name: str = "bandwidths", default: str = "") -> Key[tuple[Bandwidth, ...]]:
    def parse(raw: str) -> tuple[Bandwidth, ...]:
        parts = raw.replace(",", " ").replace(";", " ").split()
        if len(parts) > _MOST_BANDWIDTHS:
            raise ValueError(f"a list of at most {_MOST_BANDWIDTHS} bandwidths")
        return tuple(map(_bandwidth, parts))

    return Key(name, default, parse)


def _one_of(raw: str, values: Mapping[str, object]) -> str:
    if raw not in values:
        raise ValueError(listing([value for value in values if value], "or"))
    return raw


def _number(raw: str, low: float | None, high: float | None) -> float:
    try:
        value = float(raw.replace("−", "-"))
    except ValueError:
        raise ValueError("a number") from None
    if not math.isfinite(value):
        raise ValueError("a finite number")
    if low is not None and value < low:
        raise ValueError(f"at least {low:,.10g}")
    if high is not None and value > high:
        raise ValueError(f"at most {high:,.10g}")
    return value + 0.0


def _bandwidth(raw: str) -> Bandwidth:
    if raw.lower() in ("auto", "automatic"):
        return "auto"
    try:
        value = _number(raw.removeprefix("n^"), None, None)
    except ValueError:
        raise ValueError("auto, an exponent such as 0.65, or a count such as 40") from None
    return int(value) if value.is_integer() else value
