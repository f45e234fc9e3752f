"""Headings that are not one cell each: stacked over several rows, or typed into a comment."""

import re
from collections.abc import Sequence
from itertools import pairwise

from analytics.data.reading.cells.grid import Grid, Span
from analytics.data.reading.layouts.data_rows import Block
from analytics.data.reading.vocabulary import COMMENT_MARKS, is_sentence, is_unit, time_role

Names = dict[int, tuple[str, ...]]

_MOST_LINES = 4
_PHRASE = re.compile(r"[^\s,]+(?: [^\s,]+)*")
_WORD = re.compile(r"[^\s,]+")


def printed_headings(grid: Grid, block: Block, main: int) -> Names | None:
    """Of a table laid out with spaces. None if row `main` has plain headings, cut rightly."""
    lines, columns = grid.printout.lines, grid.printout.columns
    if block.above.stop > len(lines):
        return None
    count = len(columns) or max(block.numeric) + 1
    if not lines[main].lstrip().startswith(COMMENT_MARKS):
        fits = len(_WORD.findall(lines[main])) == count and not is_sentence(lines[main])
        return {} if not fits and _is_title(lines[main], columns) else None
    stack: list[dict[int, str]] = []
    for row in reversed(block.above):
        line = re.sub(
            r"^\s*(?:[#%!;]+|//)", lambda mark: " " * len(mark[0]), lines[row]
        ).expandtabs()
        if not any(map(str.isalnum, line)):
            if stack:
                break
            continue
        placed = _place(line, count, columns, stack[0] if stack else {})
        if not placed or len(stack) == _MOST_LINES:
            break
        if not all(map(is_unit, placed.values())):
            stack.append(placed)
    names = {i: " ".join(filter(None, (line.get(i) for line in stack[::-1]))) for i in range(count)}
    return {i: (name,) for i, name in names.items() if name}


def stacked_headings(rows: list[list[str]], main: int, columns: list[int]) -> Names | None:
    """Each column's words from top to bottom, unless some row names groups of columns."""
    others = [row for i, row in enumerate(rows) if i != main and any(row[c] for c in columns)]
    others = [row for row in others if not all(is_unit(row[c]) for c in columns if row[c])]
    ragged = [row for row in others if not all(row[c] for c in columns)]
    if not ragged or any(
        _names_groups(row, rows[main], columns, len(ragged) == 1) for row in ragged
    ):
        return None
    names: Names = {}
    for column in columns:
        # A title over the same column is parted from its heading by an empty cell.
        above = [row[column] for row in rows[:main]]
        top = max(
            (i + 1 for i, text in enumerate(above) if not text or is_sentence(text)), default=0
        )
        own = [row for row in rows[top:] if row in others and not is_unit(row[column])]
        words = [row[column] for row in rows[top:] if row is rows[main] or row in own]
        names[column] = (" ".join(filter(None, words)),)
    repeats = len({rows[main][c] for c in columns}) < len(columns)
    joined = sum(names[c] != (rows[main][c],) for c in columns)
    tall = main == len(rows) - 1 and len(ragged) > 1 and 2 * joined >= len(columns) > 2
    distinct = len(set(names.values())) > len({rows[main][c] for c in columns})
    return names if (repeats and distinct) or (tall and not repeats) else None


def is_remark(cells: list[str]) -> bool:
    """Whether a row of a delimited file is a sentence of a comment, cut at its commas."""
    comment = cells[0].startswith(COMMENT_MARKS) and not any(map(time_role, cells[:3]))
    return comment and is_sentence(", ".join(filter(None, cells[:50])))


def _names_groups(row: list[str], main: list[str], columns: list[int], alone: bool) -> bool:
    """A group's name stands over its first column. The groups start with the same heading, or
    the row is the only one with gaps and its groups cover the table."""
    starts = [i for i, column in enumerate(columns) if row[column]]
    groups = [[main[c] for c in columns[a:b]] for a, b in pairwise([*starts, len(columns)])]
    if len(groups) < 2:
        return False
    alike = len({group[0] for group in groups}) == 1 and len(groups[0]) > 1
    return alike or (
        alone and not starts[0] and 2 * sum(len(group) > 1 for group in groups) > len(groups)
    )


def _is_title(line: str, columns: Sequence[Span]) -> bool:
    """Whether words one space apart run on over several columns, with no regard for them."""
    phrases = list(_PHRASE.finditer(line.expandtabs()))
    if not phrases:
        return False
    longest = max(phrases, key=lambda phrase: len(phrase[0]))
    spanned = sum(longest.start() < end and start < longest.end() for start, end in columns)
    return spanned >= 3 and len(phrases) <= len(columns) / 3


def _place(
    line: str, count: int, columns: Sequence[Span], lowest: dict[int, str]
) -> dict[int, str]:
    """A line's words by column; none if it is prose."""
    phrases, words = list(_PHRASE.finditer(line)), _WORD.findall(line)
    if len(phrases) == count and not any(is_sentence(phrase[0]) for phrase in phrases):
        return {i: phrase[0] for i, phrase in enumerate(phrases)}
    if len(words) == count and not lowest and not is_sentence(line):
        return dict(enumerate(words))
    if not columns or len(phrases) < 2 or any(is_sentence(phrase[0]) for phrase in phrases):
        return {}
    if ":" in phrases[0][0] or _is_title(line, columns):
        return {}

    def distance(phrase: re.Match[str], column: int) -> int:
        return abs(sum(phrase.span()) - sum(columns[column]))

    placed: dict[int, str] = {}
    for phrase in phrases:
        at = min(range(count), key=lambda column: distance(phrase, column))
        placed[at] = f"{placed.get(at, '')} {phrase[0]}".lstrip()
    # Over "Anomaly, Unc., Anomaly, Unc." each phrase names the columns around it.
    repeated = [i for i, name in lowest.items() if [*lowest.values()].count(name) > 1]
    for column in repeated:
        placed[column] = min(phrases, key=lambda phrase: distance(phrase, column))[0]
    return placed
