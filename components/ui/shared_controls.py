"""Controls that mean the same on several pages."""

from analytics.breaks.plan import MAX_BREAKS
from analytics.core.errors import InputError
from components.state import keys
from components.ui.controls import Control

BREAK_COUNTS = {
    "hqic": "Let the data choose (HQIC)",
    "bic": "Let the data choose, strictly (BIC)",
    **{str(count): str(count or "None") for count in range(MAX_BREAKS + 1)},
}
ALTERNATIVES = {"less": "d < d₀", "two-sided": "d ≠ d₀", "greater": "d > d₀"}

TRIM = keys.number("trim", 0.15)
SPACING = keys.number("spacing", 0.10)
MAX_BREAK_COUNT = keys.count("max_breaks", 5, 0, MAX_BREAKS)
ALPHA = keys.number("alpha", 0.05, 0.001, 0.5)
BOOTSTRAP = keys.count("bootstrap", 499, 0, 9999)
SEED = keys.count("seed", 0, 0, 2**31)

TRIM_CONTROL = Control(
    TRIM, "Trimming", "Share at each end with no break.", "number", step=0.05, half=True
)
SPACING_CONTROL = Control(
    SPACING, "Spacing", "Least share between breaks.", "number", step=0.01, half=True
)
MAX_BREAKS_CONTROL = Control(
    MAX_BREAK_COUNT, "Most breaks", "The most that the data may choose.", "number", half=True
)
ALPHA_CONTROL = Control(
    ALPHA, "Level", "The accepted rate of false alarms.", "number", step=0.01, half=True
)
BOOTSTRAP_CONTROL = Control(
    BOOTSTRAP, "Bootstrap draws", "For calibrated p-values.", "number", step=500, half=True
)
SEED_CONTROL = Control(SEED, "Seed", "The same seed repeats the draws.", "number", half=True)

_LONG_SERIES = 20_000
_LEAST_LONG_SPACING = 0.02


def check_spacing(spacing: float, n: int) -> None:
    """Close breaks in a long, smooth series can hold the exact search for many seconds."""
    if n > _LONG_SERIES and spacing < _LEAST_LONG_SPACING:
        raise InputError(
            f"With more than {_LONG_SERIES:,} observations, these pages need a spacing of at least "
            f"{_LEAST_LONG_SPACING}. Raise it, or use the Python library.",
            "spacing",
        )
