"""The row above the answer that puts the useful preparations of a file one click away."""

from collections.abc import Mapping
from typing import Any

from markupsafe import Markup

from analytics.core.errors import InputError
from analytics.core.sample import as_sample
from analytics.data.suggestions import Advice, Suggestion, advise, advise_cleaning
from analytics.data.transforms import prepare
from components.state import data_keys as key
from components.state.cache import SERIES
from components.state.dataset import Dataset
from components.state.settings import Settings
from components.state.sources import File
from components.ui.html import actions, button, changes, join, paragraph, strong, tag

_AS_READ = Suggestion("As it is")


def suggestions(settings: Settings, file: File | None, data: Dataset) -> Markup:
    """Examples and simulations get none: they come ready to analyse."""
    if file is None:
        return Markup()
    advice = _on_the_file(file, data)
    if not advice.suggestions:
        return _cleaning(settings, data)
    choices = [_choice(each, data.preparing) for each in advice.suggestions]
    if _applied(_AS_READ, data.preparing):
        return _hint(advice.reason, actions(choices))
    # The choices stay, so that returns and volatility are one click apart.
    row = actions(choices, _choice(_AS_READ, data.preparing))
    chosen = tag("div", row, id="suggestions", role="group", aria_label="What to analyse")
    return join(chosen, _cleaning(settings, data))


def _on_the_file(file: File, data: Dataset) -> Advice:
    span = {name: data.preparing[name] for name in ("start", "end", "missing")}
    return SERIES.get(
        ("advice", file.key, data.loading.identity(), repr(span)),
        lambda: advise(prepare(file.table.select(data.title), **span)),
    )


def _cleaning(settings: Settings, data: Dataset) -> Markup:
    """Seasons and outliers in the series in view, which a transform may have brought out."""
    advice = SERIES.get(("cleaning", data.identity), lambda: _on_the_view(data))
    kept = {k.name for k in (key.SEASON, key.OUTLIERS) if settings[k] == "keep"}
    buttons = []
    for each in advice.suggestions:
        asked = {name: value for name, value in _query(each).items() if value}
        if asked.keys() <= kept:
            buttons.append(button(each.label, **asked))
    return _hint(advice.reason, actions(buttons), "cleaning") if buttons else Markup()


def _on_the_view(data: Dataset) -> Advice:
    try:
        return advise_cleaning(as_sample(data.series))
    except InputError:
        return Advice("plain")


def _hint(reason: str, row: Markup, id: str = "suggestions") -> Markup:
    words = paragraph(strong("Suggestion. "), reason)
    return tag("div", tag("div", words, row), id=id, class_="callout hint")


def _choice(suggestion: Suggestion, preparing: Mapping[str, Any]) -> Markup:
    return tag(
        "button",
        suggestion.label,
        type="button",
        class_="button",
        data_set=changes(**_query(suggestion)),
        aria_pressed=str(_applied(suggestion, preparing)).lower(),
    )


def _query(suggestion: Suggestion) -> dict[str, str | None]:
    """Defaults are left out of the address."""
    plain = _AS_READ.options
    return {k: None if value == plain[k] else value for k, value in suggestion.options.items()}


def _applied(suggestion: Suggestion, preparing: Mapping[str, Any]) -> bool:
    return all(preparing[name] == value for name, value in suggestion.options.items())
