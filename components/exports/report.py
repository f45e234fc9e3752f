"""One HTML file with everything on a page, which opens offline and prints well."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import UTC, datetime
from functools import partial
from importlib.util import find_spec
from itertools import groupby
from pathlib import Path

from markupsafe import Markup

from analytics import __version__
from components.exports.description import data_facts, data_remarks, settings_in_words
from components.exports.fragments import inert, offers_actions, without_invitations
from components.exports.references import REFERENCES
from components.exports.snapshot import Snapshot
from components.figures.theme import CONFIG
from components.live.panels import figure_json
from components.page import Panel, Section
from components.ui.cards import warnings
from components.ui.html import Child, aside, folded, join, paragraph, tag
from components.ui.shared_controls import SEED
from components.ui.tables import Table

_HERE = Path(__file__).parent
_ASSETS = _HERE.parents[1] / "assets"
_STYLES = (
    *(_ASSETS / f"{name}.css" for name in ("theme", "content", "screen")),
    _HERE / "report.css",
)
_MOST_UNFOLDED_ROWS = 25

_HEAD = Markup("""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none';
  script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:">
<title>{title}</title>
<style>{styles}</style>
</head>
<body>
<main>
""")
_FOOT = Markup("</main>\n<script>{plotly}</script>\n<script>{drawing}</script>\n</body>\n</html>\n")


def report_parts(snapshot: Snapshot) -> list[Callable[[], Markup]]:
    """The report in order, in parts, so that a server need not write it all in one request."""
    answer, *evidence = snapshot.panels
    parts: list[Callable[[], Markup]] = [
        partial(_opening, snapshot),
        partial(_panel, snapshot, answer),
        partial(_data_and_settings, snapshot),
    ]
    for section, panels in groupby(evidence, lambda panel: panel.section):
        if section:
            parts.append(partial(_heading, section))
        parts += [partial(_panel, snapshot, panel) for panel in panels]
    return [*parts, partial(_references, snapshot.page.cites), _closing]


def report_html(snapshot: Snapshot) -> str:
    return "".join(part() for part in report_parts(snapshot))


def _opening(snapshot: Snapshot) -> Markup:
    question, data = snapshot.page.question, snapshot.data
    today = datetime.now(UTC)
    made = f"Made with fracbreak {__version__} on {today.day} {today:%b %Y}"
    if any(key.name == SEED.name for key in snapshot.page.keys):
        made += f", with seed {snapshot.settings[SEED]}"
    title = f"{data.title}: {question}" if data else question
    heading = tag("h1", question), tag("p", data.title, class_="subject") if data else None
    return join(
        _HEAD.format(title=title, styles=_embedded(*_STYLES)),
        tag("header", heading, aside(made, "."), _caution(snapshot.unfinished())),
    )


def _data_and_settings(snapshot: Snapshot) -> Markup:
    notes, alarms = data_remarks(snapshot)
    data = None
    if snapshot.data:
        facts = _facts(data_facts(snapshot.data))
        data = _section("Data", facts, map(aside, notes), warnings(alarms))
    groups = (
        tag("div", tag("h3", title), _facts(values))
        for title, values in settings_in_words(snapshot).items()
    )
    return join(data, _section("Settings", tag("div", groups, class_="settings")))


def _heading(section: Section) -> Markup:
    help_text = without_invitations(section.help)
    return tag(
        "header", tag("h2", section.title), aside(help_text) if help_text else None, class_="part"
    )


def _panel(snapshot: Snapshot, panel: Panel) -> Markup:
    content, unfinished = snapshot.content(panel)
    if not (panel.answer or content.figure or content.table) and offers_actions(content.words):
        return Markup()
    help_text = without_invitations(panel.help)
    figure = content.figure and tag(
        "div",
        class_="figure",
        style=f"height: {panel.height}px",
        role="img",
        aria_label=f"{panel.title}. {help_text}",
        data_figure=figure_json({**content.figure, "config": CONFIG}).decode(),
    )
    lead = (
        tag("h3" if panel.section else "h2", panel.title, class_="title"),
        tag("p", help_text, class_="help") if help_text else None,
        _caution(unfinished),
        tag("div", inert(content.words), class_="words"),
    )
    return tag(
        "section",
        tag("div", lead, figure, class_="lead"),
        _table(content.table, panel.title) if content.table else None,
        inert(content.notes),
        id=panel.id,
        class_=panel.style,
    )


def _table(table: Table, title: str) -> Markup:
    """The many numbers behind a figure stay folded, and print only if the reader opens them."""
    if table.fold and len(table.frame) > _MOST_UNFOLDED_ROWS:
        return folded(table.fold, inert(replace(table, fold=None).html(title)))
    return inert(table.html(title))


def _references(cites: tuple[str, ...]) -> Markup:
    works = sorted(cites, key=lambda key: (REFERENCES[key].authors, REFERENCES[key].year))
    listed = (paragraph(REFERENCES[key].html()) for key in works)
    entries = (tag("pre", REFERENCES[key].bibtex(key), "\n") for key in works)
    return join(
        _section("References", tag("div", listed, class_="references")),
        _section("BibTeX", tag("div", entries, id="bibtex")),
    )


def _closing() -> Markup:
    # Found without importing Plotly, which is slow.
    package = find_spec("plotly")
    assert package and package.origin
    plotly = Path(package.origin).parent / "package_data" / "plotly.min.js"
    return _FOOT.format(plotly=_embedded(plotly), drawing=_embedded(_HERE / "report.js"))


def _embedded(*paths: Path) -> Markup:
    return Markup("\n".join(path.read_text(encoding="utf-8") for path in paths))


def _section(title: str, *children: Child) -> Markup:
    return tag("section", tag("h2", title, class_="title"), *children, class_="panel")


def _facts(values: Mapping[str, str]) -> Markup:
    pairs = ((tag("dt", label), tag("dd", value)) for label, value in values.items())
    return tag("dl", pairs, class_="facts")


def _caution(sentence: str) -> Markup:
    return warnings([sentence] if sentence else [])
