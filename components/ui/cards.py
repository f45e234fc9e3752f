"""The pieces of an answer in words."""

from collections.abc import Iterable, Mapping
from typing import Literal

from markupsafe import Markup

from components.ui.html import Child, join, paragraph, tag

Tone = Literal["rejected", "memory", "breaks", "neutral", "pending"]
Kind = Literal["warning", "hint", "problem", "disagreement"]

_LABELS = {
    "warning": "Caution",
    "hint": "Hint",
    "problem": "Cannot run",
    "disagreement": "This points the other way",
}


def headline(text: str, tone: Tone = "neutral", badge: str | None = None) -> Markup:
    """The answer in one line. The tone colours the card's edge; the words carry the meaning."""
    label = badge and tag("span", badge, class_="badge")
    return tag("div", tag("p", text, class_="headline"), label, class_=f"answer-top tone-{tone}")


def figures(values: Mapping[str, str]) -> Markup:
    """A row of headline numbers, each under its label."""
    items = (tag("div", tag("dt", label), tag("dd", value)) for label, value in values.items())
    return tag("dl", items, class_="key-figures")


def warnings(sentences: Iterable[str]) -> Markup:
    return join(callout(sentence) for sentence in dict.fromkeys(sentences))


def callout(*children: Child, kind: Kind = "warning") -> Markup:
    label = tag("strong", f"{_LABELS[kind]}. ")
    return tag("div", paragraph(label, *children), class_=f"callout {kind}")
