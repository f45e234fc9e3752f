"""The keys and controls of `/breaks`."""

from analytics.breaks.plan import MAX_BREAKS
from components.state import keys
from components.ui import shared_controls as shared
from components.ui.controls import Control, Group

ERRORS = keys.choice(
    "errors",
    "short",
    {
        "short": "Short memory",
        "variance_break": "Short memory and a variance break",
        "fractional": "Any memory, with d estimated",
    },
)
N_VARIANCE_BREAKS = keys.choice_or_count(
    "n_variance_breaks", "1", {str(count): str(count) for count in range(1, MAX_BREAKS + 1)}
)
MODEL = keys.choice(
    "model",
    "slope",
    {
        "slope": "A trend with kinks",
        "level": "A mean with steps",
        "shift": "A trend with steps",
        "both": "A trend with steps and kinks",
    },
)
N_BREAKS = keys.choice_or_count("n_breaks", "1", shared.BREAK_COUNTS)
AR = keys.choice_or_count(
    "ar",
    "bic",
    {"bic": "Let the data choose (BIC)", "0": "None: raw residuals"}
    | {str(order): f"AR({order})" for order in range(1, 5)},
)

GROUPS = (
    Group(
        "Variance test",
        (
            Control(N_VARIANCE_BREAKS, "Changes in variance", "How many to look for."),
            Control(MODEL, "Trend to remove first", "The variance is measured about this trend."),
            Control(N_BREAKS, "Breaks in that trend", "The slope tests always look for one."),
            Control(
                AR,
                "Filter for autocorrelation",
                "Takes out what earlier periods predict, and so tests the fresh shocks.",
            ),
        ),
    ),
    Group(
        "Advanced",
        (
            shared.TRIM_CONTROL,
            shared.SPACING_CONTROL,
            shared.MAX_BREAKS_CONTROL,
            shared.ALPHA_CONTROL,
            shared.BOOTSTRAP_CONTROL,
            shared.SEED_CONTROL,
        ),
        folded=True,
    ),
)

ERRORS_CONTROL = Control(
    ERRORS, "What the noise may have", "Each choice is a row of the table above."
)
