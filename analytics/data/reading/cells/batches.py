"""Cutting a batch of lines into cells at once. Regular lines never pass through Python."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from analytics.core.arrays import Integers
from analytics.data.reading.cells.texts import Bytes

# Small enough to stay in the processor's cache, and to let other threads run between batches.
BATCH_SIZE = 2**19

_NEWLINE, _QUOTE = b'\n"'
_IN_NUMBERS = np.isin(np.arange(256), list(b"0123456789.+- \n"))
_LONGEST_ROW = 2**17
_REST_OF_ROW = re.compile(r'[^"]*+"(?:[^"\n]++|"[^"]*+")*+(?=\n)')  # from within quotes


@dataclass(frozen=True, eq=False)
class Batch:
    """Some rows: where each cell lies in the UTF-8 `data`, and how many cells each row has."""

    data: bytes
    starts: Integers
    ends: Integers
    widths: Integers


def line_batches(text: str, quoted: bool = False) -> Iterator[str]:
    """Whole lines, without the last line end. With `quoted`, a cell in quotes is kept whole."""
    start = 0
    while (end := text.find("\n", start + BATCH_SIZE)) >= 0:
        if quoted and text.count('"', start, end) % 2:
            rest = _REST_OF_ROW.match(text[end : end + _LONGEST_ROW] + "\n")
            end += rest.end() if rest and rest.end() < _LONGEST_ROW else 0
        yield text[start:end]
        start = end + 1
    if start <= len(text):
        yield text[start:]


def from_rows(rows: list[list[str]]) -> Batch:
    data = "".join(["\0".join(row) + "\0" for row in rows if row]).encode(errors="replace")
    return from_terminated(data, np.fromiter(map(len, rows), np.int64, len(rows)))


def from_terminated(data: bytes, widths: Integers) -> Batch:
    """From cells that each end in NUL."""
    codes = np.frombuffer(data, np.uint8)
    ends = np.flatnonzero(codes == 0)
    return Batch(data, *_stripped(codes, _starts(ends), ends), widths)


def split_at(lines: str, separator: str) -> Batch | None:
    """None if any quote does more than enclose a cell. With no separator a line is one cell."""
    data = (lines + "\n").encode(errors="replace")
    codes = np.frombuffer(data, np.uint8)
    ends = np.flatnonzero((codes == _NEWLINE) | (codes == ord(separator or "\n")))
    quotes = np.flatnonzero(codes == _QUOTE)
    if len(quotes) % 2:
        return None
    if len(quotes):
        before = np.searchsorted(quotes, ends)
        outside = before & 1 == 0
        ends, before = ends[outside], before[outside]
    widths = np.diff(np.flatnonzero(codes.take(ends) == _NEWLINE), prepend=-1)
    starts = _starts(ends)
    if len(quotes) or b" " in data or b"\t" in data:
        starts, ends = _stripped(codes, starts, ends)
    if len(quotes):
        at = np.flatnonzero(np.diff(before, prepend=0))
        if not np.array_equal(starts[at], quotes[::2]) or (ends[at] != quotes[1::2] + 1).any():
            return None
        starts[at], ends[at] = _stripped(codes, starts[at] + 1, ends[at] - 1)
    return Batch(data, starts, ends, widths)


def split_words(lines: str) -> Batch:
    data = (lines + "\n").encode(errors="replace")
    codes = np.frombuffer(data, np.uint8)
    edges = np.flatnonzero(np.diff(_is_blank(codes), prepend=True))
    starts, ends = edges[::2], edges[1::2]
    widths = np.diff(np.searchsorted(starts, np.flatnonzero(codes == _NEWLINE)), prepend=0)
    return Batch(data, starts, ends, widths)


def place_numbers(
    words: Batch, chosen: NDArray[np.bool_], columns: Sequence[tuple[int, int]]
) -> tuple[Batch, NDArray[np.bool_]]:
    """Give empty cells to the chosen lines that hold only numbers, each within its own column.

    Also returns which lines those are. Without columns, their words stay as they are.
    """
    codes = np.frombuffer(words.data, np.uint8)
    line_starts = np.append(0, np.flatnonzero(codes == _NEWLINE) + 1)
    odd = ~_IN_NUMBERS.take(codes)
    odd[1:] |= (codes[1:] == ord("-")) & (codes[:-1] > ord(" "))
    placed = chosen & (words.widths > 0) & ~np.logical_or.reduceat(odd, line_starts[:-1])
    if not columns:
        return words, placed
    line = np.repeat(np.arange(len(placed)), words.widths)
    left, right = np.array(columns).T
    starts, ends = words.starts - line_starts[line], words.ends - line_starts[line]
    column = np.minimum(np.searchsorted(right, ends), len(right) - 1)
    fits = (ends > left[column]) & (ends <= right[column]) & (starts >= np.append(0, right)[column])
    fits[1:] &= (np.diff(column) > 0) | (np.diff(line) > 0)
    placed[line[~fits]] = False
    widths = np.where(placed, len(columns), words.widths)
    order = np.arange(len(line)) - (np.cumsum(words.widths) - words.widths)[line]
    at = (np.cumsum(widths) - widths)[line] + np.where(placed[line], column, order)
    spans = np.zeros((2, widths.sum()), np.int64)
    spans[0, at], spans[1, at] = words.starts, words.ends
    return Batch(words.data, spans[0], spans[1], widths), placed


def with_rows_replaced(batch: Batch, rows: Integers, others: Batch) -> Batch:
    widths, replaced = batch.widths.copy(), np.zeros(len(batch.widths), bool)
    widths[rows], replaced[rows] = others.widths, True
    kept, new = ~np.repeat(replaced, batch.widths), np.repeat(replaced, widths)
    starts, ends = np.empty((2, len(new)), np.int64)
    starts[~new], starts[new] = batch.starts[kept], others.starts + len(batch.data)
    ends[~new], ends[new] = batch.ends[kept], others.ends + len(batch.data)
    return Batch(batch.data + others.data, starts, ends, widths)


def _starts(ends: Integers) -> Integers:
    return np.append(0, ends[:-1] + 1)[: len(ends)]


def _is_blank(codes: Bytes) -> np.ndarray:
    """Control characters other than tabs and line ends were dropped in decoding."""
    return codes <= ord(" ")


def _stripped(codes: Bytes, starts: Integers, ends: Integers) -> tuple[Integers, Integers]:
    at = np.flatnonzero(
        (_is_blank(codes.take(starts)) | _is_blank(codes.take(ends - 1))) & (starts < ends)
    )
    if len(at):
        edges = np.flatnonzero(np.diff(_is_blank(codes), prepend=True, append=True))
        word_starts, word_ends = np.append(edges[::2], len(codes)), np.append(0, edges[1::2])
        first = word_starts[np.searchsorted(word_ends[1:], starts[at], "right")]
        last = word_ends[np.searchsorted(word_starts[:-1], ends[at])]
        starts[at] = np.clip(first, starts[at], ends[at])
        ends[at] = np.clip(last, starts[at], ends[at])
    return starts, ends
