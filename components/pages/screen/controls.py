"""The keys and controls of `/screen`."""

from dataclasses import replace

from analytics.data.transforms import TRANSFORMS
from analytics.explanation.study import USUAL_PRECISION
from analytics.screening.rows import SUGGESTED, Plan
from components.state import data_keys as key
from components.state import keys
from components.state.collection import MOST_SERIES
from components.state.settings import Settings
from components.ui.controls import Control, Group, always
from components.ui.data_controls import DATA_CONTROLS, loaders
from components.ui.shared_controls import SEED, SEED_CONTROL

ANSWERS = {
    "memory": "Memory",
    "breaks": "Breaks",
    "both": "Both",
    "neither": "Neither",
    "undecided": "Undecided",
}
_ORDERS = ("series", "answer", "memory", "breaks", "d", "observations")

TRANSFORM = keys.choice("transform", SUGGESTED, {SUGGESTED: "Whatever suits each", **TRANSFORMS})
SHOW = keys.choice("show", "all", {"all": "All", **ANSWERS, "failed": "Not analysed"})
PRECISION = keys.number("precision", USUAL_PRECISION, 0.02, 0.1)
FIND = keys.text("find")
# A minus sign reverses the order.
SORT = keys.choice(
    "sort", "table", {name: name for name in ("table", *_ORDERS, *(f"-{o}" for o in _ORDERS))}
)


def _shared(*names: str) -> tuple[Control, ...]:
    return tuple(DATA_CONTROLS[name] for name in names)


_PREPARING = (
    *_shared("start", "end"),
    Control(TRANSFORM, "Transform", "By default, growth rates for prices and growing series."),
    *_shared("offset"),
)
_MORE = (
    *_shared("frequency", "aggregate", "season", "outliers"),
    replace(DATA_CONTROLS["missing"], when=always),
)
_SIMULATING = (
    Control(PRECISION, "Precision", "A larger error is quicker.", "number", step=0.01, half=True),
    SEED_CONTROL,
)
_READING = _shared("sheet", "header_row", "dayfirst", "decimal")

GROUPS = (
    Group(
        "Data",
        (
            Control(
                key.DATA,
                "Table",
                f"A file with a column for each series, up to {MOST_SERIES}.",
                resets=("*",),
            ),
        ),
        extra=loaders("FRED ids or Yahoo symbols", "Such as UNRATE, CPIAUCSL, GS10."),
    ),
    Group("", _PREPARING),
    Group("Frequency, seasons, outliers", _MORE, folded=True),
    Group(
        "How the file is read",
        _READING,
        folded=True,
        when=lambda settings: settings[key.DATA].startswith("stored:"),
    ),
    Group("Advanced", _SIMULATING, folded=True),
)
FILTERS = (
    Control(SHOW, "Show", "The figures follow this too."),
    Control(FIND, "Name contains", "In any letter case.", "text"),
)
FLAGS = (*_PREPARING, *_MORE, *_READING, *_SIMULATING)


def plan(settings: Settings) -> Plan:
    return Plan(
        key.preparing(settings, TRANSFORM), precision=settings[PRECISION], seed=settings[SEED]
    )
