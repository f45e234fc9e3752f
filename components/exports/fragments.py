"""A panel's HTML, taken apart for paper and the terminal, where nothing can be clicked."""

import re
from html.parser import HTMLParser
from xml.etree.ElementTree import Element, TreeBuilder, tostring

from markupsafe import Markup

_VOID = ("br", "hr", "img", "wbr")
_INTERACTIVE = ("href", "type", "title", "tabindex", "data-set", "data-route", "aria-pressed")
_INVITATION = re.compile(
    r"(?:^|(?<=\.) )(?:Click|Drag)\b.*?\.(?= |$)|[;,:] click\b.*?(?=\.(?: |$))"
)


class _Parser(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.tree = TreeBuilder()

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.tree.start(tag, {name: value or "" for name, value in attrs})
        if tag in _VOID:
            self.tree.end(tag)

    def handle_endtag(self, tag: str) -> None:
        if tag not in _VOID:
            self.tree.end(tag)

    def handle_data(self, data: str) -> None:
        self.tree.data(data)


def parse(html: Markup) -> Element:
    """The fragment inside a `div`, with its folds open and without its buttons and links."""
    root = _tree(html)
    _disarm(root)
    return root


def offers_actions(html: Markup) -> bool:
    return any(has_class(element, "actions") for element in _tree(html).iter())


def inert(html: Markup) -> Markup:
    return Markup(tostring(parse(html), encoding="unicode", method="html"))


def has_class(element: Element, name: str) -> bool:
    return name in element.get("class", "").split()


def text_of(element: Element) -> str:
    return " ".join("".join(element.itertext()).split())


def texts(html: Markup, class_name: str) -> list[str]:
    return [text_of(element) for element in parse(html).iter() if has_class(element, class_name)]


def plain_lines(html: Markup) -> list[str]:
    """Each paragraph, list item and labelled figure as a line."""
    lines, label = [], ""
    for element in parse(html).iter():
        if element.tag == "dt":
            label = text_of(element)
        elif element.tag == "dd":
            lines.append(f"{label}: {text_of(element)}")
        elif element.tag in ("p", "li", "h3"):
            lines.append(text_of(element))
    return lines


def without_invitations(help_text: str) -> str:
    """A line of help, less what it says about clicking, dragging and the sidebar."""
    return _INVITATION.sub("", help_text).replace("in the sidebar", "under Settings").lstrip()


def _tree(html: Markup) -> Element:
    parser = _Parser()
    parser.feed(f"<div>{html}</div>")
    return parser.tree.close()


def _disarm(element: Element) -> None:
    for child in element:
        if has_class(child, "button") or has_class(child, "actions"):
            child.tag, child.attrib, child.text, child[:] = "span", {}, None, []
        _disarm(child)
    if element.tag == "button":
        chosen = element.get("aria-pressed") == "true"
        element.set("class", "cell chosen" if chosen else "cell")
    elif has_class(element, "aside") and element.text:
        element.text = without_invitations(element.text)
    elif element.tag == "summary":
        element.set("class", "fold-title")
    element.tag = {"a": "span", "button": "span", "details": "div", "summary": "p"}.get(
        element.tag, element.tag
    )
    for name in _INTERACTIVE:
        element.attrib.pop(name, None)
