"""The public names' docstrings, as numpydoc sections."""

import inspect
import re

import fracbreak
from analytics.core.results import Result

PUBLIC = {name: getattr(fracbreak, name) for name in fracbreak.__all__}
FUNCTIONS = {name: each for name, each in PUBLIC.items() if inspect.isfunction(each)}
CLASSES = {name: each for name, each in PUBLIC.items() if inspect.isclass(each)}
METHODS = {
    method.__qualname__: method
    for cls in (Result, *CLASSES.values())
    for name, method in inspect.getmembers(cls, inspect.isfunction)
    if not name.startswith("_")
}


def own_text(thing):
    """Not what it inherits, which says nothing of what it adds."""
    return inspect.cleandoc(thing.__doc__ or "")


def sections(thing):
    summary, *rest = re.split(r"^(\w[\w ]*)\n-{3,}\n", own_text(thing), flags=re.M)
    return {"": summary, **dict(zip(rest[::2], rest[1::2], strict=True))}


def described(section):
    """The names that head an entry, such as `ar, ma : int`, with words indented below it."""
    heads = re.findall(r"^(\S[^:\n]*)(?::.*)?\n +\S", section, re.M)
    return {name.strip(" *\\") for head in heads for name in head.split(",")}
