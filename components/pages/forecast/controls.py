"""The keys and controls of `/forecast`."""

from analytics.forecasting.result import MAX_HORIZON
from analytics.forecasting.scale import REVERSIBLE
from analytics.forecasting.words import METHODS
from components.state import data_keys, keys
from components.state.settings import Settings
from components.ui import shared_controls as shared
from components.ui.controls import Control, Group

HORIZON = keys.count("horizon", 12, 1, MAX_HORIZON)
METHOD = keys.choice("method", "average", METHODS)
CONFIDENCE = keys.number("confidence", 0.95, 0.5, 0.999)
SCALE = keys.choice("scale", "original", {"original": "Original", "analysed": "As transformed"})
ORIGINS = keys.count("origins", 20, 1, 200)
ORDER = keys.optional_number("d")


def can_be_undone(settings: Settings) -> bool:
    transform = settings[data_keys.TRANSFORM]
    return transform in REVERSIBLE and (transform != "none" or settings[data_keys.SEASON] != "keep")


GROUPS = (
    Group(
        "Forecast",
        (
            Control(HORIZON, "Horizon", "Periods ahead.", "number", half=True),
            Control(CONFIDENCE, "Confidence", "Of the interval.", "number", step=0.05, half=True),
            Control(METHOD, "Method", "The average need not choose between memory and breaks."),
            Control(
                SCALE,
                "Scale",
                "Original undoes the transform, and puts back removed seasons.",
                "segments",
                when=can_be_undone,
            ),
        ),
    ),
    Group(
        "Advanced",
        (
            Control(ORIGINS, "Backtest origins", "Past dates to try.", "number", 10, half=True),
            shared.SEED_CONTROL,
        ),
        folded=True,
    ),
)

ORDER_CONTROL = Control(
    ORDER,
    "Order of the difference",
    "Leave it empty for the smallest that makes the series stationary.",
    "number",
    step=0.05,
    placeholder="Smallest stationary",
)
