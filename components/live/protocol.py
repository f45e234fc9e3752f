"""What a page and the server say to each other. docs/protocol.md explains every field."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NotRequired, TypedDict

import orjson

from analytics.core.errors import InputError
from components.live.resolve import Resolved, resolve
from components.page import Page
from components.state.settings import Settings


@dataclass(frozen=True)
class Ask:
    """A browser's request. It carries all the state there is, so any worker can answer it.

    Receipts and tallies come back as a browser chose to send them, so their readers check them.
    """

    page: Page
    query: str
    fall_back: bool
    first: bool
    closed: frozenset[str]
    in_view: frozenset[str]
    receipts: Mapping[str, Any]
    tallies: Mapping[str, Any]
    stopped: frozenset[str]

    @classmethod
    def read(cls, body: Any, pages: Sequence[Page]) -> "Ask":
        try:
            return cls(
                page={page.slug: page for page in pages}[body["page"]],
                query=str(body.get("query", "")),
                fall_back=bool(body.get("fall_back")),
                first=bool(body.get("first")),
                closed=frozenset(body.get("closed", ())),
                in_view=frozenset(body.get("in_view", ())),
                receipts=dict(body.get("receipts", {})),
                tallies=dict(body.get("tallies", {})),
                stopped=frozenset(body.get("stopped", ())),
            )
        except (AttributeError, KeyError, TypeError, ValueError):
            raise InputError(
                "This request is not one that a page sends. Reload the page."
            ) from None

    def resolve(self) -> Resolved:
        return resolve(self.page, Settings.parse(self.query), fall_back=self.fall_back)


class Receipt(TypedDict):
    reads: list[str]
    inputs: str
    drawing: str | None


class PanelUpdate(TypedDict):
    receipt: Receipt
    words: str
    notes: str
    table: bool
    figure: NotRequired[orjson.Fragment]


class Progress(TypedDict):
    key: str
    done: int
    total: int
    problem: str | None


class ControlState(TypedDict):
    value: Any
    error: str
    hidden: bool
    options: NotRequired[list[Any]]


class Chrome(TypedDict):
    controls: dict[str, ControlState]
    groups: list[bool]
    texts: dict[str, str]
    links: dict[str, str]
    share: str
    private: bool


class Reply(TypedDict):
    refused: bool
    more: bool
    chrome: NotRequired[Chrome]
    pause: NotRequired[int]
    shown: NotRequired[list[str]]
    waiting: NotRequired[list[str]]
    panels: NotRequired[dict[str, PanelUpdate]]
    jobs: NotRequired[dict[str, Progress]]
    tallies: NotRequired[dict[str, Any]]


class ControlFacts(TypedDict):
    kind: str
    resets: tuple[str, ...]
    value: Any


class Facts(TypedDict):
    """Sent once, with a page's layout."""

    slug: str
    title: str
    controls: dict[str, ControlFacts]
    clicks: dict[str, str]
    plotConfig: Mapping[str, Any]
    listed: Mapping[str, Mapping[str, Any]]
    fileKeys: list[str]
    largestFile: int
