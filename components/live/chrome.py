"""Everything around the panels that follows the settings: controls, notices, links, heading."""

from collections.abc import Sequence
from typing import Any, cast

from markupsafe import Markup

from analytics.core.words import counted, date_label
from components.live.protocol import Chrome, ControlState
from components.live.resolve import Resolved, controls_of, groups_of, keys_of
from components.page import Page
from components.state.collection import open_collection, sources_in
from components.state.data_keys import DATA
from components.state.dataset import Dataset
from components.state.settings import Settings
from components.ui.cards import warnings
from components.ui.data_controls import data_choices, preview, table_choices
from components.ui.html import address, aside, button, join, link, paragraph, strong, tag
from components.ui.suggestions import suggestions


def chrome(page: Page, pages: Sequence[Page], resolved: Resolved) -> Chrome:
    settings, view = resolved.settings, resolved.view
    data = view.data if view and page.uses_data else None
    texts = {"notices": _notices(page, resolved)}
    if page.uses_data:
        texts["preview"] = preview(settings, resolved.file, warn=data is None)
    if data:
        texts["series-heading"] = join(
            series_heading(data), suggestions(settings, resolved.file, data)
        )
    stored = data and data.stored_key
    if view and _takes_a_table(page):
        stored = ",".join(open_collection(settings).stored_keys)
    pinned = settings.changed(data=f"stored:{stored}") if stored else None
    return {
        "controls": _controls(page, resolved),
        "groups": [group.when(settings) for group in groups_of(page)],
        "texts": {name: str(text) for name, text in texts.items()},
        "links": {other.slug: _carried(page, other, settings) for other in pages},
        "share": address(page.path, pinned or settings),
        "private": pinned is not None,
    }


def series_heading(data: Dataset) -> Markup:
    index = data.series.index
    first, last = (date_label(index[end], index) for end in (0, -1))
    facts = [f"{first} to {last}", counted(len(index), "observation"), *data.applied]
    calm = [note for note in data.notes if note not in data.alarms]
    return join(
        paragraph(strong(data.title), tag("span", " · ".join(facts), class_="facts")),
        aside(" ".join([data.about, f"Source: {data.source}.", *calm]).strip()),
        warnings(data.alarms),
    )


def _controls(page: Page, resolved: Resolved) -> dict[str, ControlState]:
    settings, errors = resolved.settings, dict(resolved.replaced)
    if resolved.error and resolved.error.field:
        errors[resolved.error.field] = str(resolved.error)
    states: dict[str, dict[str, Any]] = {
        control.key.name: {
            "value": control.value(settings),
            "error": errors.get(control.key.name, ""),
            "hidden": not control.when(settings),
        }
        for control in controls_of(page)
    }
    choices = data_choices(settings, resolved.file) if page.uses_data else {}
    for name, state in (table_choices(settings) if _takes_a_table(page) else choices).items():
        states[name] |= state
    return cast(dict[str, ControlState], states)


def _takes_a_table(page: Page) -> bool:
    return DATA in page.keys


def _notices(page: Page, resolved: Resolved) -> Markup:
    labels = {control.key.name: control.label for control in controls_of(page)}
    notices = [
        tag(
            "div",
            paragraph(strong(f"{labels.get(name, name)}: using the default. "), why),
            button("Dismiss", **{name: None}),
            class_="callout notice",
        )
        for name, why in resolved.replaced.items()
    ]
    if resolved.error:
        notices.append(_refusal(page, resolved, labels))
    return join(notices)


def _refusal(page: Page, resolved: Resolved, labels: dict[str, str]) -> Markup:
    name = (resolved.error and resolved.error.field) or ""
    if name != DATA.name and name in resolved.settings.given:
        way_out = button("Use the default", **{name: None})
    else:
        way_out = link("Start again", page.path, Settings(), as_button=True)
    heading = f"{labels[name]}: this cannot be analysed. " if name in labels else "Cannot run. "
    return tag(
        "div",
        paragraph(
            strong(heading),
            str(resolved.error),
            tag("span", " The results below are from your last valid settings.", class_="kept"),
        ),
        way_out,
        class_="callout problem",
    )


def _carried(origin: Page, page: Page, settings: Settings) -> str:
    """A value that makes no sense on that page is left behind, so that it raises no notice."""
    if _takes_a_table(page) and page is not origin:
        # What suits the series in view need not suit the others in its file.
        settings = settings.without(["column", "transform", "season", "outliers"])
    elif _takes_a_table(origin) and page.uses_data and len(listed := sources_in(settings)) > 1:
        settings = settings.changed(data=listed[0])
    return address(page.path, settings.without(settings.junk(keys_of(page))))
