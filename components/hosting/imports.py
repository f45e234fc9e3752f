"""Importing quickly."""

import gc
import importlib.util
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from types import ModuleType
from typing import Any

_MANTINE = "dash_mantine_components"


@contextmanager
def quick_imports() -> Iterator[None]:
    """Pauses the collector, which here would free next to nothing in a quarter of the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        _import_mantine_lazily()
        yield
    finally:
        gc.freeze()
        if was_enabled:
            gc.enable()


def _import_mantine_lazily() -> None:
    """Load each component on first use: the pages need ten, and all take half a second."""
    if _MANTINE in sys.modules:
        return
    listing = sys.modules[f"{_MANTINE}._imports_"] = ModuleType(f"{_MANTINE}._imports_")
    vars(listing)["__all__"] = []
    package = importlib.import_module(_MANTINE)

    def load(name: str) -> Any:
        if not (name[:1].isupper() and importlib.util.find_spec(f"{_MANTINE}.{name}")):
            raise AttributeError(f"module {_MANTINE!r} has no attribute {name!r}")
        component = getattr(importlib.import_module(f"{_MANTINE}.{name}"), name)
        component._js_dist, component._css_dist = package._js_dist, package._css_dist
        setattr(package, name, component)
        return component

    vars(package)["__getattr__"] = load
