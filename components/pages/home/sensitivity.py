"""The bandwidth × breaks table. A click on a cell selects it."""

from typing import Any

import pandas as pd
from markupsafe import Markup

from analytics.core.words import counted, fixed, p_equals
from analytics.inference.memory.semiparametric import SemiparametricTest
from components.page import Content
from components.pages.home import analyses
from components.state.view import View
from components.ui.html import aside, changes, paragraph, tag
from components.ui.tables import STARS_LEGEND, TEST_FORMATS, Table, significance, stars

_HEADINGS = {
    "label": "Bandwidth rule",
    "bandwidth": "m",
    "n_breaks": "Breaks",
    "statistic": "Statistic",
    "pvalue": "Asymptotic p",
    "bootstrap_pvalue": "Calibrated p",
}


def sensitivity(view: View) -> Content:
    if analyses.beyond_breaks(view):
        return Content(paragraph("The semiparametric test needs d₀ below 1.5."))
    cells = view.best(analyses.TABLE)
    calibrated = "bootstrap_pvalue" in cells
    cells = cells.assign(
        label=cells["rule"].map(_rule_label),
        shown=cells["bootstrap_pvalue" if calibrated else "pvalue"],
        chosen=_chosen(view, cells),
    )
    frame = cells[[name for name in _HEADINGS if name in cells]].rename(columns=_HEADINGS)
    kind = "calibrated" if calibrated else "asymptotic"
    return Content(
        table=Table(frame, TEST_FORMATS, drawn=_grid(cells)),
        notes=aside(f"Each cell is the statistic, over its {kind} p-value. {STARS_LEGEND}"),
    )


def _chosen(view: View, cells: pd.DataFrame) -> Any:
    test = analyses.chosen_test(view)
    if not isinstance(test, SemiparametricTest):
        return False
    same_rule = (cells["bandwidth"] == test.bandwidth) & (cells["automatic"] == test.automatic)
    return same_rule & (cells["n_breaks"] == test.fit.n_breaks)


def _rule_label(rule: str) -> str:
    if rule == "auto":
        return "automatic"
    return f"n^{rule}" if float(rule) < 1 else "fixed"


def _grid(cells: pd.DataFrame) -> Markup:
    rows: dict[str, list[Any]] = {}
    for cell in cells.itertuples():
        rows.setdefault(cell.rule, []).append(cell)
    columns = map(_column_heading, next(iter(rows.values())))
    head = tag("tr", tag("th", "Bandwidth", scope="col"), columns)
    body = (tag("tr", _row_heading(row[0]), map(_cell, row)) for row in rows.values())
    return tag("table", tag("thead", head), tag("tbody", body), class_="choices")


def _column_heading(cell: Any) -> Markup:
    choosers = ", ".join(name.upper() for name in ("bic", "hqic") if getattr(cell, name))
    mark = tag("small", tag("span", choosers, class_="badge")) if choosers else None
    return tag("th", mark, counted(cell.n_breaks, "break").capitalize(), scope="col")


def _row_heading(cell: Any) -> Markup:
    if cell.automatic:
        return tag("th", "Automatic", scope="row")
    power = float(cell.rule) < 1 and tag("small", "n", tag("sup", cell.rule))
    return tag("th", f"m = {cell.bandwidth:,}", power or None, scope="row")


def _cell(cell: Any) -> Markup:
    bandwidth = f"m = {cell.bandwidth:,}"
    choose = tag(
        "button",
        fixed(cell.statistic) + stars(cell.shown),
        tag("small", p_equals(cell.shown)),
        tag("small", bandwidth) if cell.automatic else None,
        type="button",
        title=f"Use {bandwidth} and {counted(cell.n_breaks, 'break')}",
        aria_pressed=str(bool(cell.chosen)).lower(),
        data_set=changes(test="semiparametric", bandwidth=cell.rule, n_breaks=cell.n_breaks),
    )
    return tag("td", choose, class_=f"significant-{significance(cell.shown)}")
