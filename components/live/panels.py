"""Building the panels whose inputs changed, and sending only what the browser lacks."""

import time
from collections.abc import Mapping
from typing import Any

import orjson

from components.figures.theme import Figure
from components.live.faults import explain
from components.page import Content, Panel
from components.state.calls import digest
from components.state.view import View
from components.ui.cards import callout
from components.ui.html import join

_BUILD_SECONDS = 0.3


def build(panel: Panel, view: View) -> Content:
    """The panel's content, or the reason why it has none."""
    try:
        return panel.build(view)
    except Exception as error:
        return Content(callout(explain(error), kind="problem"))


def figure_json(figure: Figure) -> bytes:
    return orjson.dumps(figure, default=_listed, option=orjson.OPT_SERIALIZE_NUMPY)


def outdated(panels: list[Panel], view: View, held: Mapping[str, Any]) -> list[Panel]:
    """`held` has the receipt of each panel that the browser shows."""
    return [panel for panel in panels if not _current(held.get(panel.id), view)]


def rebuild(panels: list[Panel], view: View, held: Mapping[str, Any]) -> dict[str, Any]:
    """As many of `panels` as fit in a moment, in order. The browser asks again for the rest."""
    deadline = time.monotonic() + _BUILD_SECONDS
    updates = {}
    for panel in panels:
        updates[panel.id] = _update(panel, view.recording(), held.get(panel.id))
        if time.monotonic() > deadline:
            break
    return updates


def _current(receipt: Any, view: View) -> bool:
    try:
        return bool(view.fingerprint(receipt["reads"]) == receipt["inputs"])
    except (KeyError, TypeError):
        return False


def _update(panel: Panel, view: View, receipt: Any) -> dict[str, Any]:
    content = build(panel, view)
    figure = content.figure and figure_json(content.figure)
    drawing = figure and digest(figure)
    table = content.table.html(panel.title) if content.table else None
    reads = sorted(view.reads)
    update = {
        "receipt": {"reads": reads, "inputs": view.fingerprint(reads), "drawing": drawing},
        "words": str(content.words),
        "notes": str(join(table, content.notes)),
        "table": content.table is not None,
    }
    if figure and not (isinstance(receipt, dict) and receipt.get("drawing") == drawing):
        return {**update, "figure": orjson.Fragment(figure)}
    return update


def _listed(value: Any) -> Any:
    return value.tolist()
