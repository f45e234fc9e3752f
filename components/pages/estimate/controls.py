"""The keys and controls of `/estimate`."""

from dataclasses import replace

from analytics.estimators.methods import METHODS
from components.state import keys
from components.state.settings import Settings
from components.ui import shared_controls as shared
from components.ui.controls import Control, Group

# A second order makes each search several times slower; the library allows it.
_ORDERS = {"0": "No", "1": "Yes"}

METHOD = keys.choice("method", "lwplfc", {name: spec.label for name, spec in METHODS.items()})
BANDWIDTH = keys.bandwidth()
DETREND = keys.choice_or_count(
    "detrend",
    "0",
    {"0": "Only the mean", "1": "A straight line", "2": "A parabola", "3": "A cubic"},
)
REMOVE_BREAKS = keys.switch("remove_breaks")
MODEL = keys.choice(
    "model",
    "auto",
    {
        "auto": "Whichever suits the series",
        "level": "The level (steps)",
        "slope": "The slope (kinks)",
    },
)
N_BREAKS = keys.choice_or_count("n_breaks", "hqic", shared.BREAK_COUNTS)
# Not `ar`, `ma` and `window`: keys carry across pages, and those mean other things elsewhere.
AR = keys.choice_or_count("arfima_ar", "1", _ORDERS)
MA = keys.choice_or_count("arfima_ma", "0", _ORDERS)
WINDOW = keys.optional_number("rolling_window")


def removes_breaks(settings: Settings) -> bool:
    return settings[REMOVE_BREAKS]


GROUPS = (
    Group(
        "Estimation",
        (
            Control(METHOD, "Estimator in focus", "The one that the detailed figures show."),
            Control(
                BANDWIDTH,
                "Bandwidth m",
                "How many slow cycles to use: auto, a count (40) or an exponent of n (0.65).",
                "text",
                placeholder="auto",
            ),
            Control(DETREND, "Trend to remove", "A trend that is left in passes for memory."),
        ),
    ),
    Group(
        "Breaks",
        (
            Control(
                REMOVE_BREAKS,
                "Estimate after removing breaks",
                "Fits a broken trend, and measures d in what is left.",
                "switch",
            ),
            Control(
                MODEL, "What may break", "The slope suits a trending series.", when=removes_breaks
            ),
            Control(
                N_BREAKS,
                "Number of breaks",
                "HQIC and BIC weigh fit against simplicity.",
                when=removes_breaks,
            ),
        ),
    ),
    Group(
        "Advanced",
        (
            Control(AR, "AR term", "ARFIMA methods: last value matters.", "segments", half=True),
            Control(MA, "MA term", "ARFIMA methods: last shock matters.", "segments", half=True),
            *(
                replace(control, when=removes_breaks)
                for control in (
                    shared.TRIM_CONTROL,
                    shared.SPACING_CONTROL,
                    shared.MAX_BREAKS_CONTROL,
                )
            ),
        ),
        folded=True,
    ),
)

WINDOW_CONTROL = Control(
    WINDOW,
    "Window",
    "Observations in each window; at least 30.",
    "number",
    step=50,
    placeholder="automatic",
)
