"""From settings to many series: the example table, a stored file's columns, or a list of pulls."""

import re
import time
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import islice

from analytics.core.cache import ByteCache
from analytics.core.errors import InputError
from analytics.core.words import listing
from analytics.data.examples import TABLE_EXAMPLES, TABLE_SOURCE, example
from analytics.data.pulls import PROVIDERS
from analytics.screening.columns import Column, column_of, columns_of
from components.state import data_keys as key
from components.state.cache import FILES
from components.state.calls import digest
from components.state.settings import Settings
from components.state.sources import PULL_SECONDS, File, open_file, reading_options

MOST_SERIES = 300
MOST_CODES = 20
EXAMPLE_TITLE = "The US economy (example)"

# Brief, so that a pull that was late or failed is soon tried again.
_LISTS = ByteCache(8, 10.0)
_GLANCE_SECONDS = 0.05


@dataclass(frozen=True, eq=False)
class Collection:
    """`links` are the settings that open each column alone. `total` counts those left out too.

    Only `identity` is in its repr, so that it can be an option of a `Call`.
    """

    identity: str
    title: str = field(repr=False)
    credit: str = field(repr=False)
    columns: tuple[Column, ...] = field(repr=False)
    links: tuple[Mapping[str, str], ...] = field(repr=False)
    total: int = field(repr=False)
    stored_keys: tuple[str, ...] = field(default=(), repr=False)
    file_name: str | None = field(default=None, repr=False)
    is_example: bool = field(default=False, repr=False)


def sources_in(settings: Settings) -> list[str]:
    """`fred:A, B` is `fred:A` and `fred:B`."""
    kind, _, codes = settings[key.DATA].partition(":")
    return [f"{kind}:{code}" for code in dict.fromkeys(re.findall(r"[^\s,;]+", codes))]


def open_collection(settings: Settings) -> Collection:
    if not key.is_file(settings):
        return FILES.get("example table", _example)
    sources = sources_in(settings)
    if len(sources) == 1 and sources[0].startswith("stored:"):
        file = _opened(settings, sources[0])
        identity = digest(repr([file.key, reading_options(settings)]))
        return FILES.get(("columns", identity), lambda: _of_file(file, identity))
    _check_count(settings[key.DATA].partition(":")[0], len(sources))
    return _LISTS.get(tuple(sources), lambda: _of_list(sources))


def _example() -> Collection:
    columns = tuple(Column(shown.title, example(name)) for name, shown in TABLE_EXAMPLES.items())
    links = tuple({"data": f"example:{name}"} for name in TABLE_EXAMPLES)
    table = Collection("example", EXAMPLE_TITLE, TABLE_SOURCE, columns, links, len(columns))
    return replace(table, is_example=True)


def _of_file(file: File, identity: str) -> Collection:
    total, every = columns_of(file.table)
    columns = tuple(islice(every, MOST_SERIES))
    links = tuple({"data": f"stored:{file.key}", "column": str(each.name)} for each in columns)
    return Collection(
        identity, file.name, file.credit, columns, links, total, (file.key,), file.name
    )


def _check_count(kind: str, count: int) -> None:
    provider = PROVIDERS.get(kind)
    most = min(MOST_CODES, (provider and provider.burst()) or MOST_CODES)
    if not 0 < count <= most:
        raise InputError(
            f"The list has {count} codes, and this page pulls from 1 to {most} at a time. For "
            "more, upload them in one file, or use the command fracbreak screen.",
            "data",
        )


def _of_list(sources: list[str]) -> Collection:
    """The default series of each. All the fetches are started before any is waited for."""
    deadline = time.monotonic() + PULL_SECONDS
    for source in sources:
        with suppress(InputError):
            _opened(Settings(), source, _GLANCE_SECONDS)
    columns, files = [], []
    for source in sources:
        kind, _, code = source.partition(":")
        try:
            file = _opened(Settings(), source, max(deadline - time.monotonic(), _GLANCE_SECONDS))
        except InputError as error:
            columns.append(Column(code if kind in PROVIDERS else "A lost file", refusal=str(error)))
            continue
        column = column_of(file.table, file.table.default)
        name = file.name.partition(" from ")[0]
        columns.append(replace(column, name=name, warnings=(*file.notes, *column.warnings)))
        files.append(file)
    keys = tuple(file.key for file in files)
    return Collection(
        identity=digest(repr([sources, keys])),
        title=listing([str(column.name) for column in columns]),
        credit=listing(list(dict.fromkeys(file.credit for file in files))) or "no reply",
        columns=tuple(columns),
        links=tuple({"data": source} for source in sources),
        total=len(columns),
        stored_keys=keys,
    )


def _opened(settings: Settings, source: str, patience: float = PULL_SECONDS) -> File:
    file = open_file(settings.changed(data=source), patience)
    assert file is not None
    return file
