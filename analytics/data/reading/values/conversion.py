"""From the bytes of cells of one shape to their numbers, rounded exactly as `float` would."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from analytics.core.arrays import Floats
from analytics.data.reading.cells.texts import Bytes
from analytics.data.reading.values.spellings import number_form

# A float holds whole numbers of this many digits, and powers of ten up to this one, exactly.
_EXACT_DIGITS, _EXACT_POWER = 15, 22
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
    if len(plan.digits) <= _EXACT_DIGITS and np.abs(powers).max() <= _EXACT_POWER:
        scale, whole = _POWERS[np.abs(powers)], plan.sign * _whole(digits)
        exact: Floats = np.where(powers < 0, whole / scale, whole * scale)
        return exact
    text = np.empty((len(cells), len(plan.digits) + 6), np.uint8)
    text[:, :-6], text[:, -6] = digits, ord("e")
    text[:, -5] = np.where(powers < 0, ord("-"), ord("+"))
    text[:, -4:] = np.abs(powers)[:, None] // [1000, 100, 10, 1] % 10 + ord("0")
    texts = text.view(f"S{text.shape[1]}").ravel().tolist()
    values = np.fromiter(map(float, texts), float, len(texts))
    return np.where(np.isinf(values), np.nan, plan.sign * values)


def _whole(digits: Bytes) -> Floats:
    whole: Floats = (digits - np.uint8(ord("0"))) @ _POWERS[digits.shape[1] - 1 :: -1]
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
