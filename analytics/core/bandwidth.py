"""Bandwidths: how many of the lowest frequencies a method uses."""

import math
from collections.abc import Iterable
from typing import TypeAlias

from analytics.core.checks import is_finite, is_list
from analytics.core.errors import InputError

Bandwidth: TypeAlias = int | float | str

MIN_BANDWIDTH = 4


def safe_floor(value: float) -> int:
    """A floor that forgives rounding: 1024 ** 0.8 is 256, and 0.29 * 100 is 29."""
    return math.floor(value * (1 + 1e-12))


def largest_bandwidth(n: int) -> int:
    return (n - 1) // 2


def power_bandwidth(n: int, exponent: float) -> int:
    """floor(n^exponent), held in the valid range: for a method's own rule, not a user's choice."""
    return min(max(safe_floor(n**exponent), MIN_BANDWIDTH), largest_bandwidth(n))


def is_automatic(bandwidth: Bandwidth) -> bool:
    return isinstance(bandwidth, str) and bandwidth == "auto"


def listed_bandwidths(bandwidths: Iterable[Bandwidth]) -> list[Bandwidth]:
    given = list(bandwidths) if is_list(bandwidths) else []
    if not given:
        fault = "empty" if is_list(bandwidths) else repr(bandwidths)
        raise InputError(
            f"bandwidths is {fault}; give a list of counts or exponents, such as [0.6, 0.65, 40].",
            "bandwidths",
        )
    return given


def resolve_bandwidth(bandwidth: Bandwidth, n: int, field: str = "bandwidth") -> int:
    """The count meant by a count or an exponent. The caller handles "auto"."""
    if not is_finite(bandwidth):
        raise _refusal(f"{bandwidth!r} is not a finite number", n, field)
    value = float(bandwidth)
    is_exponent = 0 < value < 1
    if not (is_exponent or value.is_integer()):
        raise _refusal(f"{value:g} is neither a whole number nor an exponent", n, field)
    m = safe_floor(n**value) if is_exponent else int(value)
    if MIN_BANDWIDTH <= m <= largest_bandwidth(n):
        return m
    given = f"n^{value:g} = {m:,}" if is_exponent else f"{value:,.10g}"
    if m > largest_bandwidth(n):
        raise _refusal(f"{given} must be below half of the {n:,} observations", n, field)
    raise _refusal(f"{given} leaves too few frequencies", n, field)


def _refusal(fault: str, n: int, field: str) -> InputError:
    return InputError(
        f"The bandwidth {fault}. Use a count from {MIN_BANDWIDTH} to {largest_bandwidth(n):,}, "
        "or an exponent below 1 such as 0.65.",
        field,
    )
