"""What `result.plot()` runs. Nothing loads until it is called, so naming it costs nothing."""

from typing import Any

# A page lends its figures a background. A notebook may be dark, and their text is too.
_STANDALONE = {"template": "none", "paper_bgcolor": "white", "plot_bgcolor": "white"}


def plot(result: object, kind: str | None = None) -> Any:
    from plotly.graph_objects import Figure

    from components.figures.plots import figure_of

    drawn = figure_of(result, kind)
    return Figure(drawn["data"], drawn["layout"] | _STANDALONE)
