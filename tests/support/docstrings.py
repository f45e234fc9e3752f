"""The public names that must have docstrings."""

import inspect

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
