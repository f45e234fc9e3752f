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
    if type(bandwidth) is int and MIN_BANDWIDTH <= bandwidth <= largest_bandwidth(n):
        return bandwidth
    cure = (
        f"Use a count from {MIN_BANDWIDTH} to {largest_bandwidth(n):,}, "
        "or an exponent below 1 such as 0.65."
    )
    if not is_finite(bandwidth):
        raise InputError(f"The bandwidth {bandwidth!r} is not a finite number. {cure}", field)
    value = float(bandwidth)
    if 0 < value < 1:
        m = safe_floor(n**value)
        given = f"n^{value:g} = {m:,}"
    elif value.is_integer():
        m = int(value)
        given = f"{value:,.10g}"
    else:
        raise InputError(
            f"The bandwidth {value:g} is neither a whole number nor an exponent. {cure}", field
        )
    if m > largest_bandwidth(n):
        raise InputError(
            f"The bandwidth {given} must be below half of the {n:,} observations. {cure}", field
        )
    if m < MIN_BANDWIDTH:
        raise InputError(f"The bandwidth {given} leaves too few frequencies. {cure}", field)
    return m
