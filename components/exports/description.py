"""The data and the settings of a view, in words."""

from analytics.core.words import date_label
from analytics.data.frequency import frequency_name
from components.exports.snapshot import Snapshot
from components.live.resolve import groups_of
from components.state import data_keys as key
from components.state.dataset import Dataset
from components.state.keys import to_text
from components.ui.controls import Control


def series_name(data: Dataset) -> str:
    return ", ".join([data.title, *data.applied])


def data_facts(data: Dataset) -> dict[str, str]:
    index = data.series.index
    facts = {
        "Series": data.title,
        "About": data.about,
        "Values": ", ".join(data.applied),
        "Source": data.source,
        "Sample": " to ".join(date_label(index[end], index) for end in (0, -1)),
        "Observations": f"{len(index):,}, {frequency_name(index)}",
    }
    return {label: value for label, value in facts.items() if value}


def data_remarks(snapshot: Snapshot) -> tuple[list[str], list[str]]:
    """What was skipped or assumed in reading and preparing: the calm notes, and the warnings."""
    if snapshot.data is None:
        return [], []
    notes, alarms = snapshot.data.notes, snapshot.data.alarms
    if snapshot.file:
        read = snapshot.file.table.describe(snapshot.data.title)
        notes, alarms = (*read.notes, *notes), (*read.warnings, *alarms)
    return [note for note in dict.fromkeys(notes) if note not in alarms], [*dict.fromkeys(alarms)]


def controls_in_use(snapshot: Snapshot) -> dict[str, list[Control]]:
    """The controls that the page shows for these settings, under their groups' titles."""
    settings, groups = snapshot.settings, groups_of(snapshot.page)
    holders = [(g.title or groups[0].title, g.controls) for g in groups if g.when(settings)]
    holders += [("Figures and tables", panel.controls) for panel in snapshot.panels]
    used: dict[str, list[Control]] = {}
    for title, controls in holders:
        for control in controls:
            # The key of a stored file gives access to it, so no export may hold it.
            if control.when(settings) and control.key is not key.DATA:
                used.setdefault(title, []).append(control)
    return used


def settings_in_words(snapshot: Snapshot) -> dict[str, dict[str, str]]:
    """An empty field is left out: its placeholder may be an example, and not the value."""
    settings = snapshot.settings
    groups = {
        title: {c.label: c.value_text(settings) for c in controls if to_text(settings[c.key])}
        for title, controls in controls_in_use(snapshot).items()
    }
    return {title: values for title, values in groups.items() if values}
