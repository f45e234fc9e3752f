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

STEPS = keys.count("steps", 1, 1, 4)

GROUPS = (
    Group(
        "What to look for",
        (
            Control(
                MODEL,
                "The series moves about",
                "Chosen to suit the series. With a mean the level leads, and with a trend the "
                "slope.",
            ),
        ),
    ),
    Group(
        "Variance test",
        (
            Control(N_VARIANCE_BREAKS, "Changes in variance", "How many to look for."),
            Control(N_BREAKS, "Breaks to remove first", "The variance is measured about this fit."),
            Control(
                AR,
                "Filter for autocorrelation",
                "Takes out what earlier periods predict, and so tests the fresh shocks.",
            ),
        ),
        folded=True,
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

STEPS_CONTROL = Control(
    STEPS, "Steps already allowed", "The second row tests for one more than this.", "number"
)
ERRORS_CONTROL = Control(
    ERRORS, "What the noise may have", "Each choice is a row of the table of slope tests."
)
