"""Building the panels whose inputs changed, and sending only what the browser lacks."""

import time
from collections.abc import Mapping
from typing import Any

import orjson

from components.figures.theme import Figure
from components.live.faults import explain
from components.live.protocol import PanelUpdate
from components.page import Content, Page, Panel
from components.state.calls import digest
from components.state.view import Job, View, jobs_read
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


def jobs_of(page: Page, panels: list[Panel], held: Mapping[str, Any]) -> tuple[Job[Any], ...]:
    """The jobs whose progress these panels show, or whose draws their receipts say they read."""
    names = {panel.job.name for panel in panels if panel.job}
    for panel in panels:
        names |= jobs_read(_reads(held.get(panel.id)))
    return tuple(job for job in page.jobs if job.name in names)


def rebuild(panels: list[Panel], view: View, held: Mapping[str, Any]) -> dict[str, PanelUpdate]:
    """As many of `panels` as fit in a moment, in order. The browser asks again for the rest."""
    deadline = time.monotonic() + _BUILD_SECONDS
    updates = {}
    for panel in panels:
        updates[panel.id] = _update(panel, view.recording(), held.get(panel.id))
        if time.monotonic() > deadline:
            break
    return updates


def _reads(receipt: Any) -> list[str]:
    reads = receipt.get("reads") if isinstance(receipt, dict) else None
    return [str(read) for read in reads] if isinstance(reads, list) else []


def _current(receipt: Any, view: View) -> bool:
    return isinstance(receipt, dict) and view.fingerprint(_reads(receipt)) == receipt.get("inputs")


def _update(panel: Panel, view: View, receipt: Any) -> PanelUpdate:
    content = build(panel, view)
    figure = figure_json(content.figure) if content.figure else None
    drawing = digest(figure) if figure else None
    table = content.table.html(panel.title) if content.table else None
    reads = sorted(view.reads)
    update: PanelUpdate = {
        "receipt": {"reads": reads, "inputs": view.fingerprint(reads), "drawing": drawing},
        "words": str(content.words),
        "notes": str(join(table, content.notes)),
        "table": content.table is not None,
    }
    if figure and not (isinstance(receipt, dict) and receipt.get("drawing") == drawing):
        update["figure"] = orjson.Fragment(figure)
    return update


def _listed(value: Any) -> Any:
    return value.tolist()
