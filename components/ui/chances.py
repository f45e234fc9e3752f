"""An explanation in words, beside its four probabilities as bars that need no Plotly."""

from collections.abc import Mapping

from markupsafe import Markup

from analytics.explanation.result import Explanation
from analytics.explanation.words import percent
from components.figures.explanation import EXPLANATIONS
from components.ui.cards import Tone, headline, warnings
from components.ui.html import paragraph, tag

_TONES: dict[str, Tone] = {"memory": "memory", "both": "memory", "breaks": "breaks"}
_ON_ITS_WAY = "Long memory and breaks are competing to explain this series."


def answer_with_bars(found: Explanation | None, text: str | None = None) -> Markup:
    """With None, the frame of an answer that is on its way. `text` replaces its words."""
    if found is None:
        title = headline("Weighing memory against breaks…", "pending")
    elif found.finished:
        title = headline(found.headline, _TONES.get(found.answer, "neutral"))
    else:
        title = headline(found.headline, "pending", "First estimate")
    said = paragraph(text or (found.text if found else _ON_ITS_WAY))
    cautions = warnings(found.warnings if found and not text else ())
    bars = _bars(found.probabilities if found else None)
    return title + tag("div", tag("div", said, cautions), bars, class_="with-chances")


def _bars(probabilities: Mapping[str, float] | None) -> Markup:
    top = max(probabilities, key=probabilities.__getitem__) if probabilities else None
    rows = (
        tag(
            "div",
            tag("dt", label),
            tag("dd", percent(probabilities[name]) if probabilities else "…"),
            class_=f"chance-{name}{' likeliest' if name == top else ''}",
            style=f"--share: {probabilities[name]:.1%}" if probabilities else None,
        )
        for name, label in EXPLANATIONS.items()
    )
    return tag("dl", rows, class_="chances")
