"""HTML in which every string is text. Pages and the report are both built from it."""

from collections.abc import Iterable
from typing import Any, TypeAlias
from urllib.parse import urlencode

from markupsafe import Markup, escape

from components.state.keys import to_text
from components.state.settings import Settings

Child: TypeAlias = "str | Iterable[Child] | None"


def join(*children: Child) -> Markup:
    """Plain strings are escaped, None is left out, and lists are flattened."""
    return Markup("".join(_render(child) for child in children))


def tag(name: str, /, *children: Child, **attributes: object) -> Markup:
    """`tag("td", "1.5", class_="number", aria_label="…")`. None or False omits an attribute."""
    written = "".join(
        f' {key.rstrip("_").replace("_", "-")}="{"" if value is True else escape(value)}"'
        for key, value in attributes.items()
        if value is not None and value is not False
    )
    return Markup(f"<{name}{written}>{join(*children)}</{name}>")


def paragraph(*children: Child) -> Markup:
    return tag("p", *children)


def strong(*children: Child) -> Markup:
    return tag("strong", *children)


def aside(*children: Child) -> Markup:
    """A remark in small type."""
    return tag("p", *children, class_="aside")


def folded(title: str, *children: Child) -> Markup:
    return tag("details", tag("summary", title), *children, class_="folded")


def changes(**values: Any) -> str:
    """For an element's `data-set`: a click on it changes these settings. None removes one."""
    return urlencode({name: to_text(value) for name, value in values.items()})


def button(label: Child, /, **values: Any) -> Markup:
    """A button that changes settings."""
    return tag("button", label, type="button", class_="button", data_set=changes(**values))


def address(path: str, settings: Settings) -> str:
    """A page's address, relative so that it holds under any path prefix."""
    query = settings.query()
    return f"./{path.strip('/')}{'?' if query else ''}{query}"


def link(label: Child, path: str, settings: Settings, as_button: bool = False) -> Markup:
    """A link that opens a page with exactly these settings."""
    style = "button" if as_button else None
    return tag("a", label, href=address(path, settings), class_=style, data_route=True)


def actions(*buttons: Child) -> Markup:
    return tag("div", *buttons, class_="actions")


def _render(child: Child) -> str:
    if child is None:
        return ""
    return escape(child) if isinstance(child, str) else join(*child)
