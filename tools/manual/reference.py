"""The reference: one page a topic, whose entries mkdocstrings fills from the docstrings."""

import inspect
from typing import Any

import fracbreak
from analytics.core.results import Result
from analytics.core.words import listing
from components.figures.plots import plots_of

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
    entries: dict[str, list[str]] = {topic: [] for topic in TOPICS}
    for thing in dict.fromkeys([*filter(inspect.isfunction, public), *bases, *classes]):
        entries[_topic(thing)].append(f"::: {_path(thing)}\n\n{_in_common(thing)}")
    return {
        f"reference/{_slug(topic)}.md": "\n\n".join([f"# {topic}", *blocks])
        for topic, blocks in entries.items()
    }


def _path(thing: Any) -> str:
    home = "fracbreak" if thing.__name__ in fracbreak.__all__ else thing.__module__
    return f"{home}.{thing.__name__}"


def _topic(thing: Any) -> str:
    packages = set(thing.__module__.split(".")[:-1])
    for topic, own in TOPICS.items():
        if packages.intersection(own):
            return topic
    raise ValueError(f"No topic of the reference takes {thing.__module__}: add one to TOPICS.")


def _in_common(thing: Any) -> str:
    bases = getattr(thing, "__mro__", ())[1:]
    links = [f"[`{base.__name__}`][{_path(base)}]" for base in bases if issubclass(base, Result)]
    if not links:
        return ""
    words = f"It also has the attributes and methods of {listing(links)}."
    if kinds := [f'`"{kind}"`' for kind in plots_of(thing)]:
        words += f" `plot(kind)` draws {listing(kinds, 'or')}."
    return words


def _slug(topic: str) -> str:
    return topic.lower().replace(" ", "-")
