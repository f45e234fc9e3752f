"""`fracbreak report`: analyse a series with no browser, print the verdict, write the report."""

import argparse
import json
import os
import sys
import textwrap
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, TextIO

from analytics import __version__
from analytics.core.errors import InputError
from analytics.core.plain_text import printable
from analytics.data.pulls.series import PROVIDERS
from analytics.data.reading import read_table
from components.commands.report_flags import PAGE_NAMES, add_settings, flag, read_settings
from components.exports.description import controls_in_use, data_facts, data_remarks, series_name
from components.exports.fragments import plain_lines, texts
from components.exports.json_results import view_numbers
from components.exports.report import report_html
from components.exports.snapshot import Snapshot
from components.live.resolve import resolve
from components.page import Content, Page
from components.state.data_keys import DATA
from components.state.settings import Settings
from components.state.sources import File, reading_options
from components.ui.html import join

_WIDTH = 88


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.description = "Analyse a series as the dashboard does, and print the verdict."
    parser.usage = "%(prog)s FILE [-o REPORT.html] [--json] [--page PAGE] [settings]"
    # A shortened flag would change its meaning when a page gained a setting.
    parser.allow_abbrev = False
    parser.add_argument(
        "file",
        nargs="?",
        metavar="FILE",
        help="a CSV, text or Excel file; or example:NAME, fred:ID, yahoo:SYMBOL or simulated",
    )
    parser.add_argument("-o", "--output", type=Path, help="write the HTML report to this file")
    parser.add_argument("--json", action="store_true", help="print the numbers as JSON")
    parser.add_argument(
        "--page", choices=PAGE_NAMES, default="verdict", help="the analysis (default: verdict)"
    )
    add_settings(parser)


def run(args: argparse.Namespace) -> int:
    try:
        page = PAGE_NAMES[args.page]
        settings = read_settings(args, page)
        _check_output(args.output, args.file)
        settings, file = _open(args.file, page, settings)
        snapshot = Snapshot.finished(page, resolve(page, settings, file=file))
        contents = _contents(snapshot)
        printed = _json(snapshot, contents, args.page) if args.json else _text(snapshot, contents)
        if args.output:
            _write(args.output, report_html(snapshot))
    except InputError as error:
        at_fault = f"{flag(error.field)}: " if error.field not in (None, DATA.name) else ""
        _say(f"fracbreak report: {at_fault}{error}", sys.stderr)
        return 1
    _say(printed, sys.stdout)
    _mention_unused(snapshot)
    if not args.json:
        _say(f"Wrote {args.output}." if args.output else "Add -o FILE for the report.", sys.stderr)
    return 0


def _open(source: str | None, page: Page, settings: Settings) -> tuple[Settings, File | None]:
    """Files and pulls go straight to the analysis, and never into the store."""
    if not page.uses_data:
        if source:
            raise InputError("This page simulates its own series. Give no FILE.")
        return settings, None
    if not source:
        raise InputError("Name a file to analyse, or an example such as example:us_inflation.")
    kind, colon, code = source.partition(":")
    options = reading_options(settings)
    if colon and kind in PROVIDERS:
        service, today = PROVIDERS[kind], datetime.now(UTC)
        table = read_table(service.fetch(service.checked(code)), **options)
        credit = f"{service.title}, as of {today.day} {today:%b %Y}"
    elif source == "simulated" or (colon and kind in ("example", "stored")):
        settings = settings.changed(data=source)
        if fault := settings.junk([DATA]):
            raise InputError(fault[DATA.name])
        return settings, None
    else:
        table, credit = (
            read_table(source, **options),
            os.fsencode(Path(source).name).decode(errors="replace"),
        )
    # Settings call any file stored. Its key only tells it apart from others in the caches.
    key = f"{source} read at {datetime.now(UTC)}"
    return settings.changed(data="stored:-"), File(key, credit, credit, table)


def _contents(snapshot: Snapshot) -> list[tuple[bool, Content]]:
    """Each panel's content, and whether it is the answer. A refused flag stops the command."""
    contents = []
    for panel in snapshot.panels:
        try:
            contents.append((panel.answer, panel.build(snapshot.view)))
        except InputError as error:
            flagged = error.field != DATA.name and error.field in snapshot.settings.given
            if panel.answer or flagged:
                raise
            _say(f"“{panel.title}” cannot run. {error}", sys.stderr)
    return contents


def _text(snapshot: Snapshot, contents: list[tuple[bool, Content]]) -> str:
    lines = []
    if data := snapshot.data:
        lines += [f"{series_name(data)} ({data_facts(data)['Sample']})"]
        lines += [*(f"Caution. {alarm}" for alarm in data_remarks(snapshot)[1]), ""]
    for is_answer, content in contents:
        if is_answer:
            lines += [*plain_lines(join(content.words, content.notes)), ""]
    return "\n".join(textwrap.fill(line, _WIDTH, break_on_hyphens=False) for line in lines[:-1])


def _json(snapshot: Snapshot, contents: list[tuple[bool, Content]], page_name: str) -> str:
    answer = join(content.words for is_answer, content in contents if is_answer)
    everything = join((content.words, content.notes) for _, content in contents)
    cautions = [text.removeprefix("Caution. ") for text in texts(everything, "warning")]
    document: dict[str, Any] = {
        "version": __version__,
        "page": page_name,
        "headline": next(iter(texts(answer, "headline")), None),
        "warnings": list(dict.fromkeys([*data_remarks(snapshot)[1], *cautions])),
        **view_numbers(snapshot),
    }
    return json.dumps(document, indent=2, allow_nan=False)


def _mention_unused(snapshot: Snapshot) -> None:
    used = {control.key.name for group in controls_in_use(snapshot).values() for control in group}
    used |= {key.name for key in (DATA, *snapshot.page.more_keys)}
    for name in snapshot.settings.given:
        if name not in used:
            _say(f"Note: {flag(name)} does not apply to this data and these settings.", sys.stderr)


def _check_output(output: Path | None, source: str | None) -> None:
    """Before the analysis, which may take a while."""
    if output is None:
        return
    if output.is_dir() or not output.parent.is_dir():
        raise InputError(
            f"{output} cannot be written. Name a file in a folder that exists.", "output"
        )
    if source and output.resolve() == Path(source).resolve():
        raise InputError(f"{output} is the data file. Give the report another name.", "output")


def _write(output: Path, html: str) -> None:
    try:
        output.write_bytes(html.encode(errors="replace"))
    except OSError as error:
        raise InputError(f"{output} cannot be written ({error.strerror}).", "output") from error


def _say(text: str, stream: TextIO) -> None:
    print(printable(text, stream), file=stream)
