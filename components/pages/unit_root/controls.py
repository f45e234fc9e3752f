"""The keys and controls of `/unit-root`."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TypeVar

from analytics.breaks.plan import CRITERIA, MAX_BREAKS
from components.state import keys
from components.state.keys import Key
from components.state.settings import Settings
from components.ui import shared_controls as shared
from components.ui.controls import Control, Group

T = TypeVar("T")


def _also_reading(key: Key[T], stand_ins: Mapping[str, str]) -> Key[T]:
    """Other pages offer more values; those carry over as the nearest that this page has."""
    return replace(key, parse=lambda raw: key.parse(stand_ins.get(raw, raw)))


_ORDERS = {str(order): str(order) for order in range(5)}
_MODELS = {
    "slope": "The slope of a trend",
    "both": "A trend’s level and slope",
    "shift": "The level of a trend",
    "level": "The mean, with no trend",
}
_DATINGS = {
    "trimmed": "Trimmed (recommended)",
    "dynamic": "Dynamic regression",
    "static": "Plain least squares",
}

ALTERNATIVE = keys.choice("alternative", "two-sided", shared.ALTERNATIVES)
MODEL = _also_reading(keys.choice("model", "slope", _MODELS), {"auto": "slope"})
N_BREAKS = _also_reading(
    keys.choice_or_count("n_breaks", "1", {"0": "None", "1": "One"}),
    dict.fromkeys([*CRITERIA, *map(str, range(2, MAX_BREAKS + 1))], "1"),
)
AR = keys.choice_or_count("ar", "0", {"bic": "By BIC", **_ORDERS})
MA = keys.choice_or_count("ma", "0", dict(list(_ORDERS.items())[:3]))
DATING = keys.choice("dating", "trimmed", _DATINGS)
WINDOW = keys.count("window", 6, 1, 1_000_000)
PRETEST = keys.switch("pretest")
BREAK_DATE = keys.text("break_date")
D0 = keys.number("d0", 1)
SLOPE0 = keys.number("slope0", 0)
BANDWIDTH = keys.bandwidth(default="0.65")
BANDWIDTHS = keys.bandwidths()


def _has_break(settings: Settings) -> bool:
    return settings[N_BREAKS] == 1


def _is_trimmed(settings: Settings) -> bool:
    return _has_break(settings) and settings[DATING] == "trimmed"


GROUPS = (
    Group(
        "Unit root test",
        (
            Control(
                ALTERNATIVE,
                "Alternative",
                "For both tests. A unit root is d₀ = 1.",
                "segments",
            ),
            Control(MODEL, "What may break", "Choose the mean for a series that does not trend."),
            Control(N_BREAKS, "Breaks", "This test allows one at most.", "segments"),
            Control(AR, "AR order", "Short-run lags.", half=True),
            Control(MA, "MA order", "Lags of shocks.", half=True),
        ),
    ),
    Group(
        "Joint test",
        (
            Control(D0, "Null d₀", "1 is a unit root.", "number", step=0.1, half=True),
            Control(SLOPE0, "Null slope", "Per observation.", "number", step=0.001, half=True),
            Control(
                BANDWIDTH,
                "Bandwidth m",
                "How many slow cycles to use: a count (40) or an exponent of n (0.65).",
                "text",
                placeholder="0.65",
            ),
        ),
    ),
    Group(
        "Advanced",
        (
            Control(
                DATING,
                "Dating the break",
                "Trimmed cuts out a window around the date, so a near miss does no harm.",
                when=_has_break,
            ),
            Control(
                BREAK_DATE,
                "Known break date",
                "The last date of the old regime, such as 1973Q1 or 1984-06.",
                "text",
                placeholder="Estimate it",
                when=_has_break,
            ),
            Control(
                PRETEST,
                "Test for the break first",
                "Keeps it only if the slope clearly changes. This costs power.",
                "switch",
                when=_has_break,
            ),
            Control(
                WINDOW, "Window", "Observations to cut out.", "number", half=True, when=_is_trimmed
            ),
            shared.TRIM_CONTROL,
            shared.ALPHA_CONTROL,
            shared.BOOTSTRAP_CONTROL,
            shared.SEED_CONTROL,
        ),
        folded=True,
    ),
)

BANDWIDTHS_CONTROL = Control(
    BANDWIDTHS,
    "The table’s bandwidths",
    "Counts or exponents, with commas between them.",
    "text",
    placeholder="0.5, 0.55, 0.6, 0.65, 0.7, 0.75",
)
