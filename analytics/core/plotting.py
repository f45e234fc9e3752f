"""How `Result.plot` reaches the figures, which lie above the library and so cannot be imported."""

from collections.abc import Callable
from typing import Any, TypeAlias

Plotter: TypeAlias = Callable[[Any, str | None], Any]

_plotter: Plotter | None = None


def plot_with(plotter: Plotter) -> None:
    global _plotter
    _plotter = plotter


def plotted(result: object, kind: str | None) -> Any:
    if _plotter is None:
        raise RuntimeError("Import fracbreak before plotting: it brings the figures.")
    return _plotter(result, kind)
