"""The pages' settings as command-line flags: the query key n_breaks is --n-breaks."""

import argparse
import sys
from typing import Any

from analytics.core.errors import InputError
from analytics.core.plain_text import printable
from analytics.core.words import listing
from components.live.resolve import controls_of, keys_of
from components.page import Page
from components.pages import PAGES
from components.state.data_keys import DATA
from components.state.keys import Key
from components.state.settings import Settings
from components.ui.controls import Control
from components.ui.data_controls import DATA_CONTROLS

# A page of many series has a command of its own.
PAGE_NAMES = {
    page.slug or "verdict": page for page in PAGES if page.script and DATA not in page.keys
}

_PREFIX = "setting:"


def flag(name: str | None) -> str:
    return f"--{name}".replace("_", "-")


def add_settings(parser: argparse.ArgumentParser) -> None:
    """Each flag is listed once: with the data, or under the first page that has it."""
    data_flags = parser.add_argument_group("the data")
    simulation_flags = parser.add_argument_group("the series, when FILE is simulated")
    added = {DATA.name}
    for page_name, page in PAGE_NAMES.items():
        page_flags = parser.add_argument_group(f"settings of --page {page_name}")
        controls = {control.key.name: control for control in controls_of(page)}
        shared = [flag(key.name) for key in page.keys if key.name in added]
        if shared:
            page_flags.description = f"Also {listing(shared)}, with this page's own defaults."
        for key in keys_of(page):
            if key.name in added:
                continue
            added.add(key.name)
            group = simulation_flags if key.name.startswith("sim_") else data_flags
            add_flag(
                group if key.name in DATA_CONTROLS else page_flags, key, controls.get(key.name)
            )


def add_flag(group: argparse._ArgumentGroup, key: Key[Any], control: Control | None) -> None:
    said = [f"{control.label}. {control.help}"] if control else []
    said += [f"One of {listing(list(key.labels), 'or')}."] if key.labels else []
    said += [f"Default: {key.default}."] if key.default else []
    switch = control is not None and control.kind == "switch"
    group.add_argument(
        flag(key.name),
        dest=_PREFIX + key.name,
        metavar="on|off" if switch else "VALUE",
        nargs="?" if switch else None,
        const="on" if switch else None,
        help=printable(" ".join(said), sys.stdout).replace("%", "%%"),
    )


def given_settings(args: argparse.Namespace) -> dict[str, str]:
    return {
        name.removeprefix(_PREFIX): value
        for name, value in vars(args).items()
        if name.startswith(_PREFIX) and value is not None
    }


def read_settings(args: argparse.Namespace, page: Page) -> Settings:
    """Unlike a link, a command never falls back to a default."""
    given = given_settings(args)
    for name in given:
        if not _has(page, name):
            owners = [f"--page {title}" for title, other in PAGE_NAMES.items() if _has(other, name)]
            raise InputError(f"This setting needs {listing(owners, 'or')}.", name)
    settings = Settings(given)
    for name, fault in settings.junk(keys_of(page)).items():
        raise InputError(fault, name)
    return settings


def _has(page: Page, name: str) -> bool:
    return any(key.name == name for key in keys_of(page))
