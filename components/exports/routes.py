"""POST api/export/KIND, with the view on the screen and its draws. Replies with a download."""

import time
from collections.abc import Sequence
from typing import Any
from urllib.parse import quote

from flask import Blueprint, Response, request

from analytics.core.errors import InputError
from components.exports.description import series_name
from components.exports.fragments import texts
from components.exports.latex import table_latex
from components.exports.report import report_parts
from components.exports.script import python_script
from components.exports.snapshot import Snapshot
from components.exports.spreadsheets import series_csv, table_csv
from components.live.routes import read_ask
from components.page import Page, Panel

_PART_SECONDS = 0.5


def export_routes(pages: Sequence[Page]) -> Blueprint:
    routes = Blueprint("exports", __name__, url_prefix="/api/export")

    def on_screen() -> Snapshot:
        return Snapshot.on_screen(read_ask(pages))

    @routes.post("/<any(csv, tex):kind>")
    def table(kind: str) -> Response:
        return _table(on_screen(), kind)

    @routes.post("/<any(svg, png):kind>")
    def figure(kind: str) -> dict[str, Any]:
        """The browser draws the figure, and needs only its name and any caution."""
        snapshot = on_screen()
        panel = _panel(snapshot)
        return {"name": snapshot.file_name(panel.id, kind), "note": snapshot.content(panel)[1]}

    @routes.post("/series")
    def series() -> Response:
        snapshot = on_screen()
        if not (snapshot.page.fit and snapshot.data):
            raise InputError("This page has no fitted series to export.")
        content = series_csv(snapshot.page.fit(snapshot.view), series_name(snapshot.data))
        return _download(content, snapshot.file_name("series", "csv"), "text/csv")

    @routes.post("/script")
    def script() -> Response:
        snapshot = on_screen()
        if not snapshot.page.script:
            raise InputError("This page has no script to export.")
        name = snapshot.file_name(snapshot.page.slug or "verdict", "py")
        return _download(python_script(snapshot), name, "text/x-python")

    @routes.post("/report")
    def report() -> Response:
        return _report(on_screen(), request.args.get("part", 0, type=int))

    return routes


def _panel(snapshot: Snapshot) -> Panel:
    for panel in snapshot.panels:
        if panel.id == request.args.get("panel"):
            return panel
    raise InputError("This view has no such table or figure. Reload the page.")


def _table(snapshot: Snapshot, kind: str) -> Response:
    panel = _panel(snapshot)
    content, unfinished = snapshot.content(panel)
    if content.table is None:
        raise InputError(f"“{panel.title}” has no table with these settings.")
    name = snapshot.file_name(panel.id.removesuffix("-figure"), kind)
    if kind == "csv":
        return _download(table_csv(content.table.frame, unfinished), name, "text/csv")
    caption = panel.title if panel.title.endswith("?") else f"{panel.title}."
    if snapshot.data:
        caption += f" Series: {series_name(snapshot.data)}."
    notes = [*texts(content.notes, "aside"), unfinished]
    return _download(table_latex(content.table, caption, notes), name, "text/x-tex")


def _report(snapshot: Snapshot, first: int) -> Response:
    """As many parts as fit in a moment. `Next-Part` tells the browser where to ask again."""
    deadline = time.monotonic() + _PART_SECONDS
    remaining, written = report_parts(snapshot)[first:], []
    for part in remaining:
        written.append(part())
        if time.monotonic() > deadline:
            break
    name = snapshot.file_name(f"{snapshot.page.slug or 'verdict'}-report", "html")
    reply = _download("".join(written), name, "text/html")
    if len(written) < len(remaining):
        reply.headers["Next-Part"] = str(first + len(written))
    return reply


def _download(content: str | bytes, name: str, mimetype: str) -> Response:
    disposition = f"attachment; filename*=UTF-8''{quote(name)}"
    return Response(content, mimetype=mimetype, headers={"Content-Disposition": disposition})
