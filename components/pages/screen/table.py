"""The table of `/screen`: a row a series, with headings that sort and names that open it."""

from collections.abc import Callable
from typing import Any

import pandas as pd
from markupsafe import Markup

from analytics.core.words import fixed
from analytics.explanation.words import percent
from analytics.screening.rows import as_frame
from components.page import Content
from components.pages.screen import analyses, controls
from components.pages.screen.analyses import Entry
from components.state.view import View
from components.ui.html import Child, aside, changes, folded, link, paragraph, tag
from components.ui.tables import NO_VALUE, Table

# Each heading's order at the first click, if it sorts.
_HEADINGS = {
    "Series": "series",
    "Answer": "answer",
    "Memory": "-memory",
    "Breaks": "-breaks",
    "d": "-d",
    "Likely breaks": "",
    "Sample": "-observations",
}
_NUMBERS = ("Memory", "Breaks", "d")
_PREPARATIONS = {
    "none": "as it is",
    "log": "logarithm",
    "diff": "differences",
    "log_diff": "growth rates",
}


def rows(view: View) -> Content:
    entries = analyses.chosen(view)
    if not entries:
        started = view.draws(analyses.JOB)
        return Content(aside("No series matches." if started else "Waiting for the first row."))
    order = view[controls.SORT]
    head = tag("tr", (_heading(label, first, order) for label, first in _HEADINGS.items()))
    drawn = tag("table", tag("thead", head), tag("tbody", map(_row, entries)), class_="screen")
    frame = as_frame([each.name for each in entries], [each.row.cells for each in entries])
    return Content(
        table=Table(frame.reset_index(), drawn=drawn, printed=_printed(frame)),
        notes=aside(
            "Memory and Breaks are the probabilities that d > 0 and that there is a break. Each d "
            "comes with its 95% interval."
        ),
    )


def _printed(frame: pd.DataFrame) -> Table:
    """What fits across a sheet of paper. The CSV has the rest."""
    failed = frame["reason"] != ""
    columns = {
        "Series": frame.index,
        "Answer": frame["answer"].map(controls.ANSWERS),
        "Memory": frame["memory_probability"],
        "Breaks": frame["breaks_probability"],
        "d": frame["d"],
        "From": frame["d_low"],
        "To": frame["d_high"],
        "reason": failed.map({True: "Not analysed", False: ""}),
    }
    formats: dict[str, Callable[[Any], str]]
    formats = {"Memory": percent, "Breaks": percent, "d": fixed, "From": fixed, "To": fixed}
    return Table(pd.DataFrame(columns), formats, reason="reason")


def _heading(label: str, first: str, order: str) -> Markup:
    style = "number" if label in _NUMBERS else None
    if not first:
        return tag("th", label, scope="col")
    active = order.removeprefix("-") == first.removeprefix("-")
    reverse = order[1:] if order.startswith("-") else f"-{order}"
    direction = "descending" if order.startswith("-") else "ascending"
    sorter = tag(
        "button", label, type="button", data_set=changes(sort=reverse if active else first)
    )
    return tag("th", sorter, scope="col", class_=style, aria_sort=direction if active else None)


def _row(entry: Entry) -> Markup:
    cells = entry.row.cells
    transform, comma, rest = cells.get("preparation", "").partition(",")
    prepared = _PREPARATIONS.get(transform, transform.replace("_", " ")) + comma + rest
    name = tag("th", link(entry.name, "/", entry.alone), _small(prepared), scope="row")
    if "reason" in cells:
        why = tag("td", cells["reason"], colspan=len(_HEADINGS) - 1, class_="reason")
        return tag("tr", name, why)
    interval = f"{fixed(cells['d_low'])} to {fixed(cells['d_high'])}"
    caution = folded("Caution", paragraph(cells["warnings"])) if cells["warnings"] else None
    return tag(
        "tr",
        name,
        tag("td", controls.ANSWERS.get(entry.answer, entry.answer), caution),
        tag("td", percent(cells["memory_probability"]), class_="number"),
        tag("td", percent(cells["breaks_probability"]), class_="number"),
        tag("td", fixed(cells["d"]), _small(interval), class_="number"),
        tag("td", cells["likely_breaks"].replace(";", ",") or NO_VALUE),
        tag(
            "td",
            f"{cells['start']} to {cells['end']}",
            _small(f"{cells['observations']:,} observations"),
            class_="span",
        ),
    )


def _small(text: str) -> Child:
    return tag("small", text) if text else None
