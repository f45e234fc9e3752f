"""Is this time series' persistence long memory, or structural breaks?"""

# The installed package's __init__.py, beside the checkout's fracbreak.py as _public.py. The
# library loads when a name is first used, so that the command does not wait for it to start.

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from analytics import __version__ as __version__
from analytics.core.plotting import plot_with as _plot_with
from components.figures.notebook import plot as _plot

_plot_with(_plot)

if _TYPE_CHECKING:
    from ._public import *  # noqa: F403
else:

    def __getattr__(name: str) -> object:
        public = _import_module("._public", __name__)
        if name != "__all__" and name not in public.__all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        globals()[name] = getattr(public, name)
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*globals(), *__getattr__("__all__")})
