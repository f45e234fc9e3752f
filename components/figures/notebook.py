"""What `result.plot()` runs. The figures and Plotly load on the first call, and not before."""

from typing import Any

from analytics.core.errors import InputError
from analytics.core.results import Result
from analytics.core.words import listing

# A page lends its figures a background. A notebook may be dark, and their text is too.
_STANDALONE = {"template": "none", "paper_bgcolor": "white", "plot_bgcolor": "white"}


def plot(result: Result, kind: str | None = None) -> Any:
    from plotly.graph_objects import Figure

    from components.figures.plots import plots_of

    plots, name = plots_of(type(result)), type(result).__name__
    if not plots:
        raise InputError(f"{name} has no figure; print it, or use its to_frame().", "kind")
    if kind is None:
        kind = next(iter(plots))
    if not isinstance(kind, str) or kind not in plots:
        offered = listing([repr(each) for each in plots], "or")
        raise InputError(f"kind is {kind!r}; for this {name}, use {offered}.", "kind")
    drawn = plots[kind](result)
    return Figure(drawn["data"], drawn["layout"] | _STANDALONE)
