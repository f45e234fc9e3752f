"""The frame around every page: the header, the router, and the hand-over to the browser."""

from collections.abc import Sequence
from typing import Any

import dash_mantine_components as dmc
from dash import ALL, ClientsideFunction, Dash, Input, Output, dcc, html

from components.page import Page
from components.state.settings import Settings
from components.ui.html import address
from components.ui.layout import page_layout

INDEX = """<!DOCTYPE html>
<html lang="en">
<head>{%metas%}<title>{%title%}</title><link rel="icon" href="assets/logo.svg">{%css%}</head>
<body>{%app_entry%}{%config%}{%scripts%}{%renderer%}
<noscript>fracbreak needs JavaScript.</noscript></body>
</html>"""

_THEME = {
    "fontFamily": "var(--font)",
    "primaryColor": "blue",
    "primaryShade": 8,
    "defaultRadius": "md",
    "respectReducedMotion": True,
}


def install(app: Dash, pages: Sequence[Page]) -> None:
    layouts = {page.slug: _deaf_to_clicks(page_layout(page)) for page in pages}
    app.layout = dmc.MantineProvider(
        [dcc.Location(id="url"), *map(_deaf_to_clicks, (_header(pages), html.Div(id="page")))],
        theme=_THEME,
        defaultColorScheme="auto",
    )

    def route(pathname: str | None) -> Any:
        prefix = app.config.requests_pathname_prefix.rstrip("/")
        return layouts.get(str(pathname).removeprefix(prefix).strip("/"), _NOT_FOUND)

    app.callback(Output("page", "children"), Input("url", "pathname"))(route)
    app.clientside_callback(
        ClientsideFunction("fracbreak", "opened"),
        # Dash runs a callback for newly shown components only if it has an output among them.
        Output("page-opened", "data"),
        Input("page-facts", "data"),
    )
    app.clientside_callback(
        ClientsideFunction("fracbreak", "changed"),
        Input({"setting": ALL}, "value"),
        Input({"switch": ALL}, "checked"),
    )


def _deaf_to_clicks(component: Any) -> Any:
    """Dash counts a click in every element around it, and renders each of those again."""
    if hasattr(component, "available_properties"):
        if "disable_n_clicks" in component.available_properties:
            component.disable_n_clicks = True
        _deaf_to_clicks(getattr(component, "children", None))
    elif isinstance(component, list | tuple):
        for child in component:
            _deaf_to_clicks(child)
    return component


def _header(pages: Sequence[Page]) -> html.Header:
    links = [
        html.A(page.name, href=address(page.path, Settings()), **{"data-route": page.slug})
        for page in pages
    ]
    presenter = html.Button(
        "Present",
        id="presenter",
        type="button",
        className="button",
        title="Large type and no sidebar, for a projector",
        **{"aria-pressed": "false"},
    )
    theme = dmc.ColorSchemeToggle(
        id="theme",
        lightIcon=html.Span(className="icon moon"),
        darkIcon=html.Span(className="icon sun"),
        variant="default",
        size="lg",
        **{"aria-label": "Switch between light and dark"},
    )
    return html.Header(
        [
            html.A("Skip to the results", href="#main", className="skip"),
            html.Span([html.Span(className="logo"), "fracbreak"], className="brand"),
            html.Nav(links, **{"aria-label": "Pages"}),
            html.Div([presenter, theme], className="header-tools"),
        ],
        className="site-header",
    )


_NOT_FOUND = html.Main(
    [html.H1("There is no page at this address"), html.P("Choose one of the pages above.")],
    id="main",
    className="not-found",
)
