"""A page's fixed frame. The browser fills it with what `live.update` sends."""

from itertools import groupby
from typing import Any

from dash import dcc, html

from analytics.data.reading import MAX_FILE_BYTES
from components.figures.theme import CONFIG
from components.live.protocol import Facts
from components.live.resolve import controls_of, groups_of
from components.page import Page, Panel, Section
from components.state.data_keys import FILE_KEYS
from components.state.main_answer import KNOWN_BREAKS
from components.state.settings import Settings
from components.state.view import Job
from components.ui.controls import Group, control_layout
from components.ui.data_controls import LISTED_SETTINGS

_PAGE_EXPORTS = {
    "report": ("Report (HTML)", "One file with everything here, to print or send."),
    "script": ("Python for this view", "A short script that gives the same numbers."),
    "series": ("Series and fit (CSV)", "The series, its fitted trend and its residuals."),
}


def page_layout(page: Page) -> html.Div:
    groups = groups_of(page)
    sidebar = html.Aside(
        [_group(group, place) for place, group in enumerate(groups)],
        id="sidebar",
        **{"aria-label": "Data and settings"},
    )
    sections = groupby(page.panels, lambda panel: panel.section)
    main = html.Main(
        [
            html.Div([html.H1(page.question), _toolbar(page, bool(groups))], className="page-top"),
            html.Div(id="notices", role="status"),
            html.Div(id="starting", role="status"),
            html.Div(id="connection", role="alert"),
            html.Div(
                [
                    html.Div(id="series-heading", hidden=not page.uses_data),
                    *(_section(key, list(same)) for key, same in sections),
                ],
                id="results",
            ),
        ],
        id="main",
        tabIndex="-1",
    )
    stores = [dcc.Store(id="page-facts", data=_facts(page)), dcc.Store(id="page-opened")]
    return html.Div(
        [*([sidebar] if groups else []), main, *stores],
        id=f"page-{page.slug or 'home'}",
        className="page" if groups else "page no-sidebar",
    )


def _facts(page: Page) -> Facts:
    """What the browser needs to know in order to drive this page."""
    return {
        "slug": page.slug,
        "title": f"{page.question} · fracbreak",
        "controls": {
            control.key.name: {
                "kind": control.kind,
                "resets": control.resets,
                "value": control.value(Settings()),
            }
            for control in controls_of(page)
        },
        "clicks": {panel.id: panel.click.name for panel in page.panels if panel.click},
        "plotConfig": CONFIG,
        "listed": LISTED_SETTINGS,
        "fileKeys": [key.name for key in (*FILE_KEYS, KNOWN_BREAKS)],
        "largestFile": MAX_FILE_BYTES,
    }


def _button(label: str, **data: str) -> html.Button:
    attributes = {f"data-{name}": value for name, value in data.items()}
    return html.Button(label, type="button", className="button", **attributes)


def _toolbar(page: Page, has_sidebar: bool) -> html.Div:
    tools = [
        html.Div(
            [
                html.Button("Share", id="share", type="button", className="button primary"),
                html.Div(id="share-note", className="popover", role="status", hidden=True),
            ],
            className="menu",
        )
    ]
    if page.script:
        entries = [
            html.Button(
                [html.Strong(label), html.Span(help, className="help")],
                type="button",
                **{"data-export": kind},
            )
            for kind, (label, help) in _PAGE_EXPORTS.items()
            if kind != "series" or page.fit
        ]
        menu = [html.Summary("Export", className="button"), html.Div(entries, className="popover")]
        tools.insert(0, html.Details(menu, id="export", className="menu"))
    if has_sidebar:
        tools.insert(0, html.A("Data and settings", href="#sidebar", className="button narrow"))
    return html.Div(tools, className="toolbar")


def _group(group: Group, place: int) -> Any:
    body = [html.Div([control_layout(c) for c in group.controls], className="controls")]
    body += group.extra if isinstance(group.extra, list) else [group.extra]
    frame = {"id": f"group-{place}", "hidden": not group.when(Settings())}
    if group.folded:
        return html.Details([html.Summary(group.title), *body], className="group", **frame)
    if not group.title:
        return html.Div(body, className="group continued", **frame)
    return html.Div([html.H2(group.title), *body], className="group", **frame)


def _section(section: Section | None, panels: list[Panel]) -> Any:
    cards = html.Div([_panel(panel) for panel in panels], className="panels")
    if section is None:
        return cards
    heading = [html.H2(section.title), html.P(section.help, className="aside")]
    return html.Section([html.Header(heading, className="part"), cards], className="section")


def _panel(panel: Panel) -> html.Section:
    title = (html.H3 if panel.section else html.H2)(panel.title, className="title")
    parts: list[Any] = [
        html.P(panel.help, className="help") if panel.help else None,
        html.Div([control_layout(c) for c in panel.controls], className="controls inline"),
        html.Div(className="words", **({"aria-live": "polite"} if panel.answer else {})),
        _graph(panel) if panel.height else None,
        html.Div(className="notes"),
        _progress(panel.job) if panel.job else None,
    ]
    body = [part for part in parts if part is not None]
    if panel.folded:
        body = [html.Details([html.Summary(title), _exports(panel), *body], className="fold")]
    else:
        body.insert(0, html.Header([title, _exports(panel)]))
    width = "half" if panel.half else f"thirds-{panel.thirds}"
    return html.Section(
        body,
        # A figure's id belongs to its graph.
        id=f"{panel.id}-panel" if panel.height else panel.id,
        className=f"{panel.style} {'' if panel.folded else width} empty",
        hidden=not panel.when(Settings()),
        **{"data-panel": panel.id},
    )


def _graph(panel: Panel) -> html.Div:
    return html.Div(
        html.Div(className="plot"),
        id=panel.id,
        className="figure",
        style={"--height": f"{panel.height}px"},
        role="img",
        **{"aria-label": f"{panel.title}. {panel.help}".strip()},
    )


def _exports(panel: Panel) -> html.Div:
    kinds = {"csv": "CSV", "tex": "LaTeX"} | ({"svg": "SVG", "png": "PNG"} if panel.height else {})
    buttons = [
        html.Button(
            label,
            type="button",
            title=f"Download as {label}",
            **{"data-export": kind, "aria-label": f"{label} of: {panel.title}"},
        )
        for kind, label in kinds.items()
    ]
    return html.Div(buttons, className="exports")


def _progress(job: Job[Any]) -> html.Div:
    return html.Div(
        [
            html.Span(className="job-text"),
            html.Progress(**{"aria-label": job.label}),
            _button("Stop", action="stop"),
        ],
        className="job",
        **{"data-job": job.name, "data-label": job.label, "data-unit": job.unit},
    )
