"""From the bytes of cells of one shape to their numbers, rounded exactly as `float` would."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from analytics.core.arrays import Floats, Integers
from analytics.data.reading.cells.texts import Bytes
from analytics.data.reading.values.spellings import number_form

# A float holds whole numbers of this many digits, and powers of ten up to this one, exactly.
_EXACT_DIGITS, _EXACT_POWER = 15, 22
# With these, a number fits 64 bits, and is never so near a tie that its correction could err.
_LONG_DIGITS, _LONG_POWER = 19, 20
_POWERS = np.array([float(10**power) for power in range(_EXACT_POWER + 1)])


@dataclass(frozen=True, eq=False)
class _Plan:
    """The value is sign × digits × 10 ** (power + exponent_sign × exponent)."""

    sign: int
    digits: list[int]
    power: int
    exponent_sign: int
    exponent: list[int]


def convert(cells: Bytes, shape: str, mark: str) -> Floats:
    """`cells` has a row for each. A number too large for a float is NaN."""
    plan = _plan(shape, mark)
    digits = cells[:, plan.digits]
    powers = np.array([plan.power])
    if plan.exponent:
        powers = powers + plan.exponent_sign * _whole(cells[:, plan.exponent]).astype(np.int64)
    while digits.shape[1] > _LONG_DIGITS and (digits[:, 0] == ord("0")).all():
        digits = digits[:, 1:]
    if digits.shape[1] <= _EXACT_DIGITS and np.abs(powers).max() <= _EXACT_POWER:
        scale, whole = plan.sign * _POWERS[np.abs(powers)], _whole(digits)
        exact: Floats = whole / scale
        return exact if powers.max() <= 0 else np.where(powers < 0, exact, whole * scale)
    if (
        _EXACT_DIGITS < digits.shape[1] <= _LONG_DIGITS
        and -_LONG_POWER <= powers.min() <= powers.max() <= 0
    ):
        return plan.sign * _long_quotient(digits, _POWERS[-powers])
    return plan.sign * _one_by_one(digits, powers)


def _long_quotient(digits: Bytes, scale: Floats) -> Floats:
    """A first quotient, corrected by its remainder, which Dekker's product gives exactly."""
    high, low = (_whole(part).astype(np.uint64) for part in (digits[:, :-9], digits[:, -9:]))
    whole = high * np.uint64(10**9) + low
    rounded = whole.astype(float)
    quotient = rounded / scale
    (a, b), (c, d), product = _halves(quotient), _halves(scale), quotient * scale
    error = (a * c - product) + a * d + b * c + b * d
    remainder = (rounded - product) + (whole - rounded.astype(np.uint64)).view(np.int64) - error
    corrected: Floats = quotient + remainder / scale
    return corrected


def _halves(values: Floats) -> tuple[Floats, Floats]:
    scaled = values * (2**27 + 1)
    high = scaled - (scaled - values)
    return high, values - high


def _one_by_one(digits: Bytes, powers: Integers) -> Floats:
    text = np.empty((len(digits), digits.shape[1] + 6), np.uint8)
    text[:, :-6], text[:, -6] = digits, ord("e")
    text[:, -5] = np.where(powers < 0, ord("-"), ord("+"))
    text[:, -4:] = np.abs(powers)[:, None] // [1000, 100, 10, 1] % 10 + ord("0")
    texts = text.view(f"S{text.shape[1]}").ravel().tolist()
    values = np.fromiter(map(float, texts), float, len(texts))
    return np.where(np.isinf(values), np.nan, values)


def _whole(digits: Bytes) -> Floats:
    whole: Floats = (digits - np.uint8(ord("0"))) @ _POWERS[digits.shape[1] - 1 :: -1].copy()
    return whole


@lru_cache(maxsize=4096)
def _plan(shape: str, mark: str) -> _Plan:
    form = number_form(shape)
    assert form is not None

    def places(part: slice) -> list[int]:
        return [len(shape[:i].encode()) for i in range(part.start, part.stop) if shape[i] == "9"]

    exponent = form.exponent or slice(0, 0)
    return _Plan(
        sign=-1 if form.negative else 1,
        digits=places(form.digits),
        power=form.power - shape[form.digits].partition(mark)[2].count("9"),
        exponent_sign=-1 if "-" in shape[exponent] else 1,
        exponent=places(exponent),
    )
