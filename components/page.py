"""How a page is declared: controls, panels and jobs. Pages have no callbacks of their own."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd
from markupsafe import Markup

from components.figures.theme import Figure
from components.state.calls import Call
from components.state.keys import Key
from components.state.settings import Settings
from components.state.view import Job, View
from components.ui.controls import Control, Group, always
from components.ui.tables import Table


@dataclass(frozen=True)
class Content:
    """What a panel shows, from top to bottom. `words` and `notes` come from `ui.html`."""

    words: Markup = field(default_factory=Markup)
    figure: Figure | None = None
    table: Table | None = None
    notes: Markup = field(default_factory=Markup)


@dataclass(frozen=True)
class Section:
    """A heading over some panels. `help` says what they have in common."""

    title: str
    help: str = ""


@dataclass(frozen=True)
class Panel:
    """One card. An InputError from `build` shows in this card, and the others carry on.

    `height` (pixels) makes room for a figure; `job` shows that job's progress here; a click on
    the figure sets the key `click` to the point's x; `controls` sit in the card itself.
    On a wide screen it takes `half` of a row, or so many `thirds`.
    A `folded` panel shows only its title, and is not built until it is opened. A job runs only
    while an open panel shows its progress or reads its draws.
    """

    id: str
    title: str
    help: str
    build: Callable[[View], Content]
    height: int = 0
    half: bool = False
    answer: bool = False
    job: Job[Any] | None = None
    click: Key[Any] | None = None
    controls: tuple[Control, ...] = ()
    when: Callable[[Settings], bool] = always
    thirds: int = 3
    folded: bool = False
    section: Section | None = None

    @property
    def style(self) -> str:
        """Its classes, on the page and in the report."""
        if not self.answer:
            return "panel"
        return "panel answer supporting" if self.section else "panel answer"


def section(title: str, help: str, *panels: Panel) -> tuple[Panel, ...]:
    """These panels under one heading: `panels=(first, *section("More", "", second, third))`."""
    return tuple(replace(panel, section=Section(title, help)) for panel in panels)


@dataclass(frozen=True)
class Page:
    """`check` runs the main analysis: its InputError keeps the last good view on the screen.

    `script` names the public library calls that give this view's numbers, `fit` is the series
    with its fit and residuals, and `cites` names entries of `exports.references`. `suited` lists
    the keys whose defaults an example may replace, and `suit` gives such defaults from the series
    itself. `more_keys` are those that have no control.
    """

    path: str
    name: str
    question: str
    panels: tuple[Panel, ...]
    groups: tuple[Group, ...] = ()
    jobs: tuple[Job[Any], ...] = ()
    check: Callable[[View], object] | None = None
    script: Callable[[View], Mapping[str, Call[Any]]] | None = None
    fit: Callable[[View], pd.DataFrame] | None = None
    cites: tuple[str, ...] = ()
    uses_data: bool = True
    suited: tuple[str, ...] = ()
    suit: Callable[[View], Mapping[str, str]] | None = None
    more_keys: tuple[Key[Any], ...] = ()

    @property
    def slug(self) -> str:
        """The path relative to the site's root, which may be under a prefix."""
        return self.path.strip("/")

    @property
    def controls(self) -> tuple[Control, ...]:
        holders: tuple[Group | Panel, ...] = (*self.groups, *self.panels)
        return tuple(control for holder in holders for control in holder.controls)

    @property
    def keys(self) -> tuple[Key[Any], ...]:
        return (*(control.key for control in self.controls), *self.more_keys)
