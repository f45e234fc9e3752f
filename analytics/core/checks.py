"""Checks of single arguments. Each check returns the value in a plain type."""

import math
from collections.abc import Collection, Iterable
from numbers import Integral, Real
from typing import Any, TypeGuard

import numpy as np
from numpy.typing import ArrayLike

from analytics.core.arrays import Floats
from analytics.core.errors import InputError
from analytics.core.words import listing

# Far below this, 1 − level rounds to 1 and a critical value becomes infinite.
_LOWEST_LEVEL = 1e-15


def is_finite(value: object) -> TypeGuard[Real]:
    """Whether it is a number that a float can hold. True and False are not numbers."""
    try:
        return isinstance(value, Real) and not isinstance(value, bool) and math.isfinite(value)
    except OverflowError:
        return False


def is_list(value: Any) -> TypeGuard[Iterable[Any]]:
    """Whether it holds several values, which text and an array of no dimensions do not."""
    return np.iterable(value) and not isinstance(value, str)


def shown(value: object) -> str:
    """The value as a message quotes it, or only its type if it would fill the screen."""
    text = repr(value)
    return text if "\n" not in text else f"of type {type(value).__name__}"


def check_choice(value: object, name: str, choices: Collection[str]) -> str:
    if isinstance(value, str) and value in choices:
        return value
    offered = listing([repr(choice) for choice in choices], "or")
    raise InputError(f"{name} is {shown(value)}; use {offered}.", name)


def check_number(
    value: object,
    name: str,
    low: float = -math.inf,
    high: float = math.inf,
    *,
    strict: bool = False,
) -> float:
    """A finite number from `low` to `high`; `strict` leaves the two ends out."""
    if not is_finite(value):
        raise InputError(f"{name} is {shown(value)}; use a finite number.", name)
    number = float(value)
    if not (low < number < high if strict else low <= number <= high):
        raise InputError(f"{name} is {number:g}; use a number {_span(low, high, strict)}.", name)
    return number


def check_count(value: object, name: str, low: int = 0, high: float = math.inf) -> int:
    if type(value) is int and low <= value <= min(high, 2**63):  # tables check hundreds of these
        return value
    if is_finite(value):
        count = int(value) if isinstance(value, Integral) else int(float(value))
        if count == value and low <= count <= high:
            return count
    span = _span(low, high, False)
    raise InputError(f"{name} is {shown(value)}; use a whole number {span}.", name)


def check_level(value: object, name: str = "alpha") -> float:
    level = check_number(value, name, 0.0, 1.0, strict=True)
    return check_number(level, name, _LOWEST_LEVEL)


def finite_numbers(values: ArrayLike, name: str) -> Floats:
    try:
        numbers = np.asarray(values)
    except ValueError:  # lists of unequal lengths
        numbers = np.array(np.nan)
    if numbers.dtype.kind not in "iuf" or not np.isfinite(numbers).all():
        raise InputError(f"{name} is {shown(values)}; use finite numbers.", name)
    return numbers.astype(float)


def _span(low: float, high: float, strict: bool) -> str:
    if high == math.inf:
        return f"above {low:,.10g}" if strict else f"of {low:,.10g} or more"
    if low == -math.inf:
        return f"below {high:,.10g}" if strict else f"of {high:,.10g} or less"
    if strict:
        return f"above {low:,.10g} and below {high:,.10g}"
    return f"from {low:,.10g} to {high:,.10g}"
