"""From a page and its settings to a checked view, or to the reason why there is none."""

from dataclasses import dataclass, field, replace
from typing import Any

from analytics.core.errors import InputError
from components.page import Page
from components.state.keys import Key
from components.state.settings import Settings
from components.state.sources import File, load_dataset, open_file
from components.state.view import View
from components.ui.controls import Control, Group
from components.ui.data_controls import DATA_GROUPS
from components.ui.shared_controls import SPACING, check_spacing

# A link's other faults are replaced by defaults, but never by another series.
_NO_FALLBACK = ("data", "dayfirst", "decimal")


@dataclass(frozen=True, eq=False)
class Resolved:
    """Exactly one of `view` and `error` is set. `replaced` says why each default was used."""

    settings: Settings
    file: File | None = None
    view: View | None = None
    error: InputError | None = None
    replaced: dict[str, str] = field(default_factory=dict)


def groups_of(page: Page) -> tuple[Group, ...]:
    return (*DATA_GROUPS, *page.groups) if page.uses_data else page.groups


def controls_of(page: Page) -> tuple[Control, ...]:
    shared = DATA_GROUPS if page.uses_data else ()
    return (*(control for group in shared for control in group.controls), *page.controls)


def keys_of(page: Page) -> tuple[Key[Any], ...]:
    return (*(control.key for control in controls_of(page)), *page.more_keys)


def resolve(
    page: Page, settings: Settings, *, fall_back: bool = False, file: File | None = None
) -> Resolved:
    """With `fall_back`, as when a link is opened, a refused setting gives way to its default.

    `file` stands in for the one that the settings name, as on the command line.
    """
    replaced = settings.junk(keys_of(page))
    while True:
        settings = settings.without(replaced)
        resolved = replace(_attempt(page, settings, file), replaced=replaced)
        fault = resolved.error and resolved.error.field
        if not fall_back or fault not in settings.given or fault in _NO_FALLBACK:
            return resolved
        replaced = {**replaced, str(fault): str(resolved.error)}


def _attempt(page: Page, settings: Settings, file: File | None) -> Resolved:
    try:
        data = None
        if page.uses_data:
            file = file or open_file(settings)
            data = load_dataset(settings, file)
            suited = {name: text for name, text in data.suited.items() if name in page.suited}
            if page.suit:
                suited |= page.suit(View(settings, data))
            settings = replace(settings, suited=suited)
            if SPACING in page.keys:
                check_spacing(settings[SPACING], len(data.series))
        view = View(settings, data)
        if page.check:
            page.check(view)
    except InputError as error:
        return Resolved(settings, file, error=error)
    return Resolved(settings, file, view)
