"""The kinds of cell.

A cell's *shape* is its text with every digit turned into 9. A million cells have a few dozen
shapes, so each shape is parsed once and its cells are then converted together.
"""

from functools import lru_cache

import numpy as np

from analytics.data.reading.cells.batches import Batch
from analytics.data.reading.cells.texts import PADDING, Codes, number_texts
from analytics.data.reading.dates.spellings import date_form
from analytics.data.reading.values.spellings import is_missing_mark, number_form

EMPTY, MISSING, NUMBER, DATE, TEXT = range(5)

_NINES = bytes.maketrans(b"012345678", b"9" * 9)
_LONGEST_VALUE = 80
# Only free text has more shapes than this, and parsing all of it would take minutes. Past the
# first bound, a new shape is parsed only if it is common, short or starts like a number.
_SHAPES_PARSED, _MOST_SHAPES = 5_000, 30_000
_NUMBER_STARTS = np.frombuffer(b"9-+.,($", np.uint8)


class Shapes:
    """The shapes seen so far, by code. Code 0 is the empty cell; free text has one a length."""

    def __init__(self) -> None:
        self.texts = [""]
        self.lengths = [0]
        self.kinds = [EMPTY]
        self._by_hash = {0: 0}
        self._by_length: dict[int, int] = {}

    def codes(self, batch: Batch) -> Codes:
        data = batch.data.translate(_NINES) + PADDING
        numbers, hashes, examples = number_texts(data, batch.starts, batch.ends - batch.starts)
        codes = np.array([self._by_hash.get(each, -1) for each in hashes.tolist()], np.int64)
        new = np.flatnonzero(codes < 0)
        starts, ends = batch.starts[examples[new]], batch.ends[examples[new]]
        if not len(new):
            return codes.astype(np.uint16).take(numbers)
        likely = (np.bincount(numbers)[new] > 2) | (ends - starts <= 4)
        likely |= np.isin(np.frombuffer(data, np.uint8)[starts], _NUMBER_STARTS)
        bounds = np.where(likely, _MOST_SHAPES, _SHAPES_PARSED)
        for i, start, end, bound in np.column_stack([new, starts, ends, bounds]).tolist():
            length = end - start
            if len(self.texts) < bound and length <= 4 * _LONGEST_VALUE:
                shape = data[start:end].decode()
                codes[i] = self._by_hash[int(hashes[i])] = self._add(shape, length)
            else:
                if length not in self._by_length:
                    self._by_length[length] = self._add("text", length)
                codes[i] = self._by_length[length]
        return codes.astype(np.uint16).take(numbers)

    def _add(self, shape: str, length: int) -> int:
        self.texts.append(shape)
        self.lengths.append(length)
        self.kinds.append(shape_kind(shape))
        return len(self.texts) - 1


def cell_kind(cell: str) -> int:
    return shape_kind(shape_of(cell.strip()))


def shape_of(text: str) -> str:
    return text.encode(errors="replace").translate(_NINES).decode()


def shape_kind(shape: str) -> int:
    return TEXT if len(shape) > _LONGEST_VALUE else _short_shape_kind(shape)


@lru_cache(maxsize=4096)
def _short_shape_kind(shape: str) -> int:
    if not shape:
        return EMPTY
    if "9" not in shape and "元年" not in shape:  # an era's first year has no digit
        return MISSING if is_missing_mark(shape) else TEXT
    if number_form(shape):
        return NUMBER
    return DATE if date_form(shape) else TEXT
