"""The reference: one page a topic, made from the public names' docstrings."""

import inspect
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any

import fracbreak
from analytics.core.results import Result
from analytics.core.words import listing
from components.figures.plots import plots_of
from tools.manual.docstrings import as_markdown, own_text, signature

# A public name goes to the first topic that has a package of its module's.
TOPICS = {
    "Memory or breaks": ("explanation", "screening", "verdict"),
    "Data": ("data",),
    "Breaks": ("breaks", "changes"),
    "Estimators of d": ("estimators",),
    "Tests of d": ("memory",),
    "Unit roots": ("unit_root", "joint"),
    "Forecasts": ("forecasting",),
    "Simulation": ("simulation",),
    "Results and errors": ("core",),
}


def reference_pages() -> dict[str, str]:
    public = [getattr(fracbreak, name) for name in fracbreak.__all__]
    classes = list(filter(inspect.isclass, public))
    # What results share is described once, on their bases.
    bases = [base for cls in classes for base in cls.__mro__[::-1] if issubclass(base, Result)]
    things: list[Any] = list(dict.fromkeys([*filter(inspect.isfunction, public), *bases, *classes]))
    pages = {thing.__name__: _page(_topic(thing)) for thing in things}

    def link(name: str) -> str:
        # A heading's anchor would be the same for `forecast` and `Forecast`.
        return f"[`{name}`]({pages[name]}#{name})" if name in pages else f"`{name}`"

    blocks = {topic: [f"# {topic}"] for topic in TOPICS}
    for thing in things:
        blocks[_topic(thing)] += _entry(thing, link)
    return {f"reference/{_page(topic)}": "\n\n".join(blocks[topic]) for topic in TOPICS}


def _entry(thing: Any, link: Callable[[str], str]) -> Iterator[str]:
    name = thing.__name__
    yield f"## `{name}` {{ #{name} }}"
    if inspect.isfunction(thing):
        yield signature(name, thing)
    yield as_markdown(thing, link)
    if inspect.isclass(thing):
        yield _in_common(thing, link)
        yield from _members(thing, link)


def _members(cls: type, link: Callable[[str], str]) -> Iterator[str]:
    for name, member in vars(cls).items():
        is_member = inspect.isfunction(member) or isinstance(member, property | cached_property)
        if is_member and not name.startswith("_") and own_text(member):
            yield f"### `{cls.__name__}.{name}`"
            if inspect.isfunction(member):
                yield signature(name, member)
            yield as_markdown(member, link)


def _topic(thing: Any) -> str:
    packages = set(thing.__module__.split(".")[:-1])
    for topic, own in TOPICS.items():
        if packages.intersection(own):
            return topic
    raise ValueError(f"No topic of the reference takes {thing.__module__}: add one to TOPICS.")


def _in_common(cls: type, link: Callable[[str], str]) -> str:
    links = [link(base.__name__) for base in cls.__mro__[1:] if issubclass(base, Result)]
    if not links:
        return ""
    words = f"It also has the attributes and methods of {listing(links)}."
    if kinds := [f'`"{kind}"`' for kind in plots_of(cls)]:
        words += f" `plot(kind)` draws {listing(kinds, 'or')}."
    return words


def _page(topic: str) -> str:
    return f"{topic.lower().replace(' ', '-')}.md"
