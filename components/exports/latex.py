"""A table in booktabs LaTeX, laid out as the page prints it."""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from components.exports.fragments import has_class, parse
from components.exports.latex_text import latex_text
from components.ui.tables import Table

# In points, for the article class, whose text is as narrow as most journals'.
_TEXT_WIDTH = 345
_COLUMN_GAP = 8
_LETTER_WIDTHS = {"normalsize": 5.3, "small": 4.9, "footnotesize": 4.5, "scriptsize": 4.2}
_SAFE_SHARE = 0.94  # of the room left for sentences, since letter widths are only averages
_LONGEST_UNWRAPPED = 28
_NARROWEST_WRAPPED = 18
_LINES_ON_A_PAGE = 34
_LONGEST_CAPTION = 300


@dataclass(frozen=True)
class _Cell:
    lines: list[str]
    span: int
    align: str

    @property
    def width(self) -> int:
        return max(map(len, self.lines), default=0)

    @property
    def wraps(self) -> bool:
        return self.width > _LONGEST_UNWRAPPED


_Row = list[_Cell]


def table_latex(table: Table, caption: str, notes: Sequence[str] = ()) -> str:
    """A `table` float, or several when one page would not hold the rows."""
    drawing = parse((table.printed or table).html(""))
    head, body = (_rows(drawing, part) for part in ("thead", "tbody"))
    full = [row for row in body if all(cell.span == 1 for cell in row)] or head[-1:]
    widths = [max(cell.width for cell in column) for column in zip(*full, strict=True)]
    head = [_wrapped(row, widths) for row in head]
    for row in head:
        if len(row) == len(widths):
            widths = [max(width, cell.width) for width, cell in zip(widths, row, strict=True)]
    size, columns = _columns(widths, [cell.align for cell in full[0]])

    floats = ["% Needs \\usepackage{booktabs}."]
    for place, rows in enumerate(_pages(body)):
        title = latex_text(caption[:_LONGEST_CAPTION]) + (" (continued)" if place else "")
        lines = [
            r"\begin{table}[htbp]",
            rf"\centering\{size}\setlength{{\tabcolsep}}{{{_COLUMN_GAP // 2}pt}}",
            rf"\caption{{{title}}}\smallskip",
            rf"\begin{{tabular}}{{{''.join(columns)}}}",
            r"\toprule",
            *(_lines(row, widths, from_top=False) for row in head),
            r"\midrule",
            *(_lines(row, widths, from_top=True) for row in rows),
            r"\bottomrule",
            r"\end{tabular}",
            *(rf"\par\smallskip{{\footnotesize {latex_text(n)}\par}}" for n in notes if n),
            r"\end{table}",
        ]
        floats.append("\n".join(lines))
    return "\n".join(floats) + "\n"


def _rows(drawing: Element, part: str) -> list[_Row]:
    grid = any(has_class(table, "choices") for table in drawing.iter("table"))

    def read(cell: Element) -> _Cell:
        lines = [" ".join(line.split()) for line in _spelled(cell).split("\0")]
        centred = grid and (cell.tag == "td" or part == "thead")
        align = "c" if centred else "r" if has_class(cell, "number") else "l"
        return _Cell([line for line in lines if line], int(cell.get("colspan", 1)), align)

    return [[read(cell) for cell in row] for row in drawing.iterfind(f".//{part}/tr")]


def _spelled(element: Element) -> str:
    """The element's text, with a NUL where it starts a new line."""
    inner = (element.text or "") + "".join(_spelled(c) + (c.tail or "") for c in element)
    if element.tag == "sup":
        return f"^{inner}"
    return f"\0{inner}\0" if element.tag in ("small", "br", "div", "p") else inner


def _wrapped(header: _Row, widths: list[int]) -> _Row:
    """A long heading takes several lines, rather than widening a column of short numbers."""
    if len(header) != len(widths):
        return header
    return [
        _Cell([part for line in cell.lines for part in _wrap(line, max(width, 10))], 1, cell.align)
        for cell, width in zip(header, widths, strict=True)
    ]


def _wrap(line: str, width: int) -> list[str]:
    return textwrap.wrap(line, min(width, _LONGEST_UNWRAPPED), break_long_words=False)


def _columns(widths: list[int], aligns: list[str]) -> tuple[str, list[str]]:
    """The largest type that fits. Columns of sentences share the room that the others leave."""
    long = [width > _LONGEST_UNWRAPPED for width in widths]
    fixed = sum(width for width, wraps in zip(widths, long, strict=True) if not wraps)
    room = _TEXT_WIDTH - _COLUMN_GAP * len(widths)
    needed = fixed + _NARROWEST_WRAPPED * sum(long)
    fitting = (size for size, letter in _LETTER_WIDTHS.items() if needed * letter <= room)
    size = next(fitting, "scriptsize")
    letter = _LETTER_WIDTHS[size]
    each = max((room - fixed * letter) / max(sum(long), 1), _NARROWEST_WRAPPED * letter / 2)
    paragraph = rf"p{{{_SAFE_SHARE * each / _TEXT_WIDTH:.2f}\linewidth}}"
    return size, [paragraph if wraps else a for a, wraps in zip(aligns, long, strict=True)]


def _pages(rows: list[_Row]) -> list[list[_Row]]:
    pages: list[list[_Row]] = [[]]
    used = 0
    for row in rows:
        height = max(len(cell.lines) + cell.width // (2 * _LONGEST_UNWRAPPED) for cell in row)
        if used and used + height > _LINES_ON_A_PAGE:
            pages.append([])
            used = 0
        pages[-1].append(row)
        used += height
    return pages


def _lines(row: _Row, widths: list[int], from_top: bool) -> str:
    """Cells of several lines become several rows, as a statistic stands over its p-value."""
    stacks = [[" ".join(cell.lines)] if cell.wraps else cell.lines for cell in row]
    height = max(1, *map(len, stacks))
    written, place = [], 0
    for cell, stack in zip(row, stacks, strict=True):
        padding = [""] * (height - len(stack))
        lines = stack + padding if from_top else padding + stack
        spanned = widths[place : place + cell.span]
        place += cell.span
        written.append([_written(cell, line, spanned, place == len(widths)) for line in lines])
    rows = [" & ".join(cells) + r" \\" for cells in zip(*written, strict=True)]
    return "\n".join(rows) + (r"[3pt]" if from_top and height > 1 else "")


def _written(cell: _Cell, line: str, spanned: list[int], last: bool) -> str:
    # Not in the last column, where \raggedright would redefine the \\ that ends the row.
    ragged = r"\raggedright " if line and not last else ""
    text = latex_text(line)
    if cell.span == 1:
        return ragged + text if max(spanned) > _LONGEST_UNWRAPPED else text
    room = sum(min(width, _NARROWEST_WRAPPED) for width in spanned) + cell.span - 1
    if cell.width <= room:
        return rf"\multicolumn{{{cell.span}}}{{{cell.align}}}{{{text}}}"
    return rf"\multicolumn{{{cell.span}}}{{p{{{room / 2:g}em}}}}{{{ragged}{text}}}"
