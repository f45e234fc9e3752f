"""Controls: each shows one query key, and writes it when the user changes it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

import dash_mantine_components as dmc
from dash import html

from components.state.keys import Key, to_text
from components.state.settings import Settings

Kind = Literal["select", "search", "segments", "number", "text", "slider", "switch"]

_TYPING_PAUSE_MS = 400


def always(_: Settings) -> bool:
    return True


@dataclass(frozen=True)
class Control:
    """A select, search or segments offers its key's labels; a slider spans its key's bounds.

    `resets` names the keys that a change makes meaningless. A key has one control on a page.
    """

    key: Key[Any]
    label: str
    help: str
    kind: Kind = "select"
    step: float = 1
    placeholder: str = ""
    half: bool = False
    resets: tuple[str, ...] = ()
    when: Callable[[Settings], bool] = always

    def value(self, settings: Settings) -> Any:
        value = settings[self.key]
        if self.kind in ("number", "slider", "switch") and value is not None:
            return value
        return to_text(value)

    def value_text(self, settings: Settings) -> str:
        """The value as the user reads it."""
        value = to_text(settings[self.key])
        return self.key.labels.get(value, value or self.placeholder)


@dataclass(frozen=True)
class Group:
    """A titled part of the sidebar. `extra` is fixed Dash content, after the controls."""

    title: str
    controls: tuple[Control, ...] = ()
    folded: bool = False
    extra: Any = None
    when: Callable[[Settings], bool] = always


def options(labels: Mapping[str, str]) -> list[dict[str, str]]:
    return [{"value": value, "label": label} for value, label in labels.items()]


def control_layout(control: Control) -> html.Div:
    name = control.key.name
    return html.Div(
        [_widget(control), html.P(id=f"error-{name}", className="control-error", role="alert")],
        id=f"control-{name}",
        className=f"control {'half' if control.half else ''}",
        hidden=not control.when(Settings()),
    )


def _widget(control: Control) -> Any:
    key, value = control.key, control.value(Settings())
    if control.kind == "switch":
        return dmc.Switch(
            id={"switch": key.name}, checked=value, label=control.label, description=control.help
        )
    state = {"id": {"setting": key.name}, "value": value}
    if control.kind == "segments":
        return _captioned(control, dmc.SegmentedControl(**state, data=options(key.labels)))
    if control.kind == "slider":
        span = {"min": key.low, "max": key.high, "step": control.step}
        slider = dmc.Slider(
            **state, **span, label=None, updatemode="drag", thumbLabel=control.label
        )
        return _captioned(control, slider, html.Output(id=f"reading-{key.name}"))
    state |= {
        "label": control.label,
        "description": control.help,
        "placeholder": control.placeholder,
        "inputWrapperOrder": ["label", "input", "description"],
    }
    if control.kind == "text":
        return dmc.TextInput(**state, debounce=_TYPING_PAUSE_MS, spellCheck=False)
    if control.kind == "number":
        return dmc.NumberInput(**state, step=control.step, debounce=_TYPING_PAUSE_MS)
    return dmc.Select(
        **state,
        data=options(key.labels),
        allowDeselect=False,
        searchable=control.kind == "search",
        nothingFoundMessage="No match",
        maxDropdownHeight=340,
        limit=300,
        comboboxProps={"keepMounted": False},
    )


def _captioned(control: Control, widget: Any, reading: Any = None) -> html.Fieldset:
    caption = html.Legend([control.label, reading])
    return html.Fieldset([caption, widget, html.P(control.help, className="help")])
