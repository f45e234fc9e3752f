"""A table of numbers, which the page shows and the exports write."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from numbers import Integral, Real
from typing import Any

import pandas as pd
from markupsafe import Markup

from analytics.core.words import fixed, pvalue_text, short
from components.ui.html import folded, tag

NO_VALUE = "–"
STARS_LEGEND = "Stars mark significance: * at 10%, ** at 5%, *** at 1%."
TEST_FORMATS: Mapping[str, Callable[[Any], str]] = {
    "Statistic": fixed,
    "Asymptotic p": pvalue_text,
    "Calibrated p": pvalue_text,
}


@dataclass(frozen=True, eq=False)
class Table:
    """`frame` holds unrounded values under headers fit to read; its first column names the rows.

    `formats` prints a column's values. `drawn` replaces the plain drawing on the page, and
    `fold` hides the table under that title. A row with text in the column `reason` shows that
    text in place of its numbers. `printed` is a narrower table for LaTeX, where this one would
    not fit a sheet of paper.
    """

    frame: pd.DataFrame
    formats: Mapping[str, Callable[[Any], str]] = field(default_factory=dict)
    drawn: Markup | None = None
    fold: str | None = None
    reason: str | None = None
    printed: "Table | None" = None

    def headers(self) -> list[str]:
        return [str(name) for name in self.frame.columns if name != self.reason]

    def numeric(self) -> list[bool]:
        shown = self.frame.drop(columns=[self.reason] if self.reason else [], errors="ignore")
        return [pd.api.types.is_numeric_dtype(kind) for kind in shown.dtypes]

    def rows(self) -> list[list[str]]:
        """The printed cells. A row that gives a reason has two: its name and the reason."""
        printed = []
        for record in self.frame.to_dict("records"):
            reason = record.pop(self.reason, None)
            cells = [self._cell(name, value) for name, value in record.items()]
            printed.append([cells[0], reason] if isinstance(reason, str) and reason else cells)
        return printed

    def html(self, title: str) -> Markup:
        region = tag(
            "div",
            self.drawn or self._plain(),
            class_="table-scroll",
            role="region",
            aria_label=f"{title}, table",
            tabindex=0,
        )
        return folded(self.fold, region) if self.fold else region

    def _cell(self, column: str, value: Any) -> str:
        if pd.isna(value):
            return NO_VALUE
        if column in self.formats:
            return self.formats[column](value)
        if isinstance(value, Real) and not isinstance(value, Integral):
            return short(float(value))
        return str(value)

    def _plain(self) -> Markup:
        kinds = ["number" if numeric else None for numeric in self.numeric()]
        pairs = zip(self.headers(), kinds, strict=True)
        head = tag("tr", (tag("th", name, scope="col", class_=kind) for name, kind in pairs))
        body = []
        for name, *cells in self.rows():
            if len(cells) == len(kinds) - 1:
                rest = [tag("td", c, class_=kind) for c, kind in zip(cells, kinds[1:], strict=True)]
            else:
                rest = [tag("td", cells[0], colspan=len(kinds) - 1, class_="reason")]
            body.append(tag("tr", tag("th", name, scope="row", class_=kinds[0]), rest))
        return tag("table", tag("thead", head), tag("tbody", body))


def significance(pvalue: float) -> int:
    """0 to 3, for the CSS classes `significant-N`."""
    return sum(bool(pvalue <= level) for level in (0.10, 0.05, 0.01))


def stars(pvalue: float) -> str:
    return "*" * significance(pvalue)
