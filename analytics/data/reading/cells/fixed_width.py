"""Tables laid out with spaces, where an empty cell or a two-word heading shifts the count."""

from collections import Counter
from collections.abc import Callable, Iterator

Span = tuple[int, int]

_SAMPLE = 200
_WIDEST = 200


def split_on_spaces(lines: list[str], split: Callable[[str], list[str]]) -> Iterator[list[str]]:
    """Split each line. In an aligned table, an odd line's words go to the columns above them."""
    sample = [line for line in lines[:: max(1, len(lines) // _SAMPLE)] if line.strip()]
    counts = Counter(len(split(line)) for line in sample)
    usual = max((n for n in counts if 4 * counts[n] >= max(counts.values())), default=0)
    full = [line for line in sample if len(split(line)) == usual]
    # The last full lines are data, whereas the first may be headings.
    columns = _aligned_columns(full[len(full) // 4 :], split) if 1 < usual <= _WIDEST else None
    for line in lines:
        cells = split(line)
        if len(cells) != usual and len(words := line.lstrip("# ").split()) == usual:
            # A header may be a comment, or more tightly spaced than the data.
            cells = words if all(word[0].isalpha() for word in words) else cells
        if columns and cells and len(cells) != usual:
            cells = _under_columns(cells, _spans(line, cells), columns)
        yield cells


def _spans(line: str, cells: list[str]) -> list[Span]:
    line, end, spans = line.expandtabs(), 0, []
    for cell in cells:
        start = max(line.find(cell, end), end)
        end = start + len(cell)
        spans.append((start, end))
    return spans


def _aligned_columns(lines: list[str], split: Callable[[str], list[str]]) -> list[Span] | None:
    if not any("  " in line or "\t" in line for line in lines):
        return None
    columns = [
        (min(start for start, _ in spans), max(end for _, end in spans))
        for spans in zip(*(_spans(line, split(line)) for line in lines), strict=True)
    ]
    apart = all(columns[i][1] <= columns[i + 1][0] for i in range(len(columns) - 1))
    return columns if apart else None


def _under_columns(cells: list[str], spans: list[Span], columns: list[Span]) -> list[str]:
    placed: list[list[str]] = [[] for _ in columns]
    at = 0
    for cell, (start, end) in zip(cells, spans, strict=True):
        while at + 1 < len(columns) and columns[at + 1][0] - end < start - columns[at][1]:
            at += 1
        placed[at].append(cell)
    return [" ".join(words) for words in placed]
