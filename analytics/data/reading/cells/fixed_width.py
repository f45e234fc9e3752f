"""Tables laid out with spaces, where cells may be empty, touch, or hold two words."""

import re
from collections import Counter
from collections.abc import Callable
from functools import lru_cache
from itertools import pairwise

import numpy as np

from analytics.data.reading.cells.batches import (
    Batch,
    from_rows,
    place_numbers,
    split_words,
    with_rows_replaced,
)
from analytics.data.reading.cells.grid import Span
from analytics.data.reading.cells.shapes import (
    DATE,
    MISSING,
    NUMBER,
    TEXT,
    cell_kind,
    shape_kind,
    shape_of,
)
from analytics.data.reading.vocabulary import COMMENT_MARKS

_WIDEST = 200
_HEAD_LINES = 100
_SAMPLE_CHARACTERS = 200_000
_LONGEST_CELL = 300
_CUTS_KEPT = 200_000
# A minus sign that fills its cell's last space: 23.4-0.4, or 2001-999.9.
_TOUCHING = re.compile(r"-?9*\.?9+(?:-9*\.9+)+|-?9+(?:-9{3,})+|-?9*\.9+(?:-9*\.?9+)+")
_WORD = re.compile(r"\S+")


class SpacedTable:
    """Learns a table's columns from a sample of lines, and then cuts any line into them."""

    def __init__(self, sample: list[str], split: Callable[[str], list[str]]) -> None:
        sample = sample[:: 1 + sum(map(len, sample)) // _SAMPLE_CHARACTERS]
        self._split = split
        self._head = _HEAD_LINES
        self.recut = False
        rows = [(line, self._cells(line)) for line in sample if line.strip()]
        if _has_a_heading_a_word(rows):
            self._split, self.recut = str.split, True
            rows = [(line, self._cells(line)) for line, _ in rows]
        rows = [row for row in rows if _holds_values(*row)] or rows
        counts = Counter(len(cells) for _, cells in rows)
        self._usual = max((n for n in counts if 4 * counts[n] >= max(counts.values())), default=0)
        full = [row for row in rows if len(row[1]) == self._usual]
        padded = any("  " in line or "\t" in line for line, _ in full[len(full) // 4 :])
        padded |= len(counts) > 1 == len({len(line.rstrip()) for line, _ in rows})
        # The last full lines are data, whereas the first may be headings.
        aligned = padded and 1 < self._usual <= _WIDEST
        self.columns = _aligned_columns(full[len(full) // 4 :]) if aligned else []
        self._one_word_a_cell = all(line.split() == cells for line, cells in full[1:])
        self._cuts: dict[str, list[Span] | None] = {}

    def batch(self, lines: str) -> Batch:
        """Plain lines are cut all at once. Only the others, and a file's head, go one by one."""
        head, self._head = self._head // (1 + self._usual // _WIDEST), 0
        if not self._one_word_a_cell or '"' in lines:
            return self._one_by_one(lines.split("\n"))
        words = split_words(lines)
        plain = words.widths == self._usual
        if not plain.all() and (self.columns or len(self._split("1 2")) == 2):
            words, placed = place_numbers(words, ~plain, self.columns)
            plain |= placed
        plain[:head] = False
        if not len(odd := np.flatnonzero(~plain)):
            return words
        each = lines.split("\n")
        return with_rows_replaced(words, odd, self._one_by_one([each[i] for i in odd]))

    def _one_by_one(self, lines: list[str]) -> Batch:
        return from_rows([self._cut_like(line, shape_of(line)) for line in lines])

    def _cut_like(self, line: str, shape: str) -> list[str]:
        """Lines of one shape are cut at the same places, so each shape is worked out once."""
        if (cuts := self._cuts.get(shape)) is not None:
            return [line[start:end] for start, end in cuts]
        cells = self._cut(line)
        if len(self._cuts) * len(cells) < _CUTS_KEPT and '"' not in line:
            cuts = _spans(line, cells)
            if [line[start:end] for start, end in cuts] == cells:
                self._cuts[shape] = cuts
        return cells

    def _cut(self, line: str) -> list[str]:
        cells = self._cells(line)
        if len(cells) == self._usual or not cells:
            return cells
        words = line.lstrip("# ").split()
        # A header may be a comment, or more tightly spaced than the data.
        if len(words) == self._usual and all(word[0].isalpha() for word in words):
            return words
        if not _holds_values(line, cells):
            return _under_columns(cells, _spans(line.expandtabs(), cells), self.columns) or cells
        merged = len(words) == self._usual > len(cells) and self._one_word_a_cell
        if merged and (not self.columns or _fill(_spans(line.expandtabs(), words), self.columns)):
            self.recut = True
            return words
        return self._place_values(line.expandtabs(), cells) if self.columns else cells

    def _cells(self, line: str) -> list[str]:
        cells = self._split(line)
        if '"' in line or line.lstrip().startswith(COMMENT_MARKS):
            return cells
        parted = []
        for cell in cells:
            if (" " in cell or "-" in cell[1:]) and len(cell) <= _LONGEST_CELL:
                parted += [cell[start:end] for start, end in _values_in(shape_of(cell))]
            else:
                parted.append(cell)
        self.recut |= len(parted) > len(cells)
        return parted

    def _place_values(self, line: str, cells: list[str]) -> list[str]:
        spans = [cut for span in _spans(line, cells) for cut in self._at_edges(line, *span)]
        cells = [line[start:end] for start, end in spans]
        inside = sum(start <= self.columns[-1][1] for start, _ in spans)
        remark = cells[inside:]
        if remark and inside and cell_kind(remark[0]) != NUMBER:  # such as "Provisional"
            return [*_under_columns(cells[:inside], spans[:inside], self.columns), " ".join(remark)]
        return _under_columns(cells, spans, self.columns)

    def _at_edges(self, line: str, start: int, end: int) -> list[Span]:
        """Numbers that fill their cells run together, and only the columns' ends part them."""
        edges = [edge for _, edge in self.columns if start < edge <= end]
        if len(edges) > 1 and edges[-1] == end:
            spans = list(pairwise([start, *edges]))
            if all(cell_kind(line[a:b]) in (NUMBER, MISSING) for a, b in spans):
                self.recut = True
                return spans
        return [(start, end)]


def _has_a_heading_a_word(rows: list[tuple[str, list[str]]]) -> bool:
    """Whether "1 351.2" is a month and a value, and not one number: the headings count two."""
    numeric = [row for row in rows if all(cell_kind(word) != TEXT for word in row[0].split())]
    counts = Counter((len(line.split()), len(cells)) for line, cells in numeric).most_common(1)
    if not counts or (words := counts[0][0][0]) <= counts[0][0][1]:
        return False
    return any(len(cells) == words and not _holds_values(line, cells) for line, cells in rows)


def _holds_values(line: str, cells: list[str]) -> bool:
    values = sum(cell_kind(cell) in (NUMBER, DATE, MISSING) for cell in cells[:_WIDEST])
    return 2 * values >= min(len(cells), _WIDEST) and not line.lstrip().startswith(COMMENT_MARKS)


@lru_cache(maxsize=1024)
def _values_in(shape: str) -> list[Span]:
    """The parts of a cell that is really several values, one space or a minus sign apart."""
    whole = [(0, len(shape))]
    kind = shape_kind(shape)
    # "2001 -1.50" also spells a date, though nobody writes one so.
    if kind != TEXT and not (kind == DATE and re.match(r"9{4}( -9| 9+\.9|-9+\.9+$)", shape)):
        return whole
    spans: list[Span] = []
    for word in _WORD.finditer(shape):
        cuts = [word.start(), word.end()]
        if _TOUCHING.fullmatch(word[0]):
            cuts[1:1] = [i for i in range(cuts[0] + 1, cuts[1]) if shape[i] == "-"]
        spans += pairwise(cuts)
    kinds = [shape_kind(shape[start:end]) for start, end in spans]
    signed = "-" in shape or "." in shape or len(spans) > 2
    values = kinds[0] != TEXT and set(kinds[1:]) <= {NUMBER, MISSING} and NUMBER in kinds
    return spans if values and (signed or kind == TEXT) else whole


def _spans(line: str, cells: list[str]) -> list[Span]:
    end, spans = 0, []
    for cell in cells:
        start = max(line.find(cell, end), end)
        end = start + len(cell)
        spans.append((start, end))
    return spans


def _fill(spans: list[Span], columns: list[Span]) -> bool:
    return all(a < end and start < b for (a, b), (start, end) in zip(spans, columns, strict=True))


def _aligned_columns(rows: list[tuple[str, list[str]]]) -> list[Span]:
    columns = [
        (min(start for start, _ in spans), max(end for _, end in spans))
        for spans in zip(*(_spans(line.expandtabs(), cells) for line, cells in rows), strict=True)
    ]
    return columns if all(left[1] <= right[0] for left, right in pairwise(columns)) else []


def _under_columns(cells: list[str], spans: list[Span], columns: list[Span]) -> list[str]:
    if not columns:
        return []
    placed: list[list[str]] = [[] for _ in columns]
    at = 0
    for cell, (start, end) in zip(cells, spans, strict=True):
        while at + 1 < len(columns) and columns[at + 1][0] - end < start - columns[at][1]:
            at += 1
        placed[at].append(cell)
    return [" ".join(words) for words in placed]
