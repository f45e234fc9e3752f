"""The keys and controls of `/`."""

from components.state import keys, main_answer
from components.state.settings import Settings
from components.ui import shared_controls as shared
from components.ui.controls import Control, Group

_KINDS = {"asymptotic": "Asymptotic", "calibrated": "Calibrated"}
_ORDERS = {str(order): str(order) for order in range(5)}

TEST = keys.choice(
    "test",
    "semiparametric",
    {"semiparametric": "Semiparametric (slow cycles)", "parametric": "Parametric (ARMA model)"},
)
D0 = keys.number("d0", 0)
ALTERNATIVE = keys.choice("alternative", "greater", shared.ALTERNATIVES)
MODEL = keys.choice(
    "model",
    "auto",
    {"auto": "Whichever suits d₀", "level": "The level (steps)", "slope": "The slope (kinks)"},
)
N_BREAKS = keys.choice_or_count("n_breaks", "hqic", shared.BREAK_COUNTS)
BANDWIDTH = keys.bandwidth()
BANDWIDTHS = keys.bandwidths()
AR = keys.choice_or_count("ar", "bic", {"bic": "By BIC", **_ORDERS})
MA = keys.choice_or_count("ma", "0", dict(list(_ORDERS.items())[:3]))
TABLE_PVALUES = keys.choice("table_pvalues", "asymptotic", _KINDS)
SET_PVALUES = keys.choice("set_pvalues", "asymptotic", _KINDS)


def is_parametric(settings: Settings) -> bool:
    return settings[TEST] == "parametric"


def is_semiparametric(settings: Settings) -> bool:
    return not is_parametric(settings)


def _number(key: keys.Key[float], label: str, help: str, step: float = 0.1) -> Control:
    return Control(key, label, help, "number", step=step, half=True)


GROUPS = (
    Group(
        "The answer",
        (
            Control(
                main_answer.KNOWN_BREAKS,
                "Breaks that you know of",
                "The last date before each, such as 1979Q3, 2008-09.",
                "text",
                placeholder="none",
            ),
        ),
    ),
    Group(
        "Its assumptions",
        (
            Control(main_answer.TREND, "Linear trend", "A steady drift, which is not a break."),
            Control(main_answer.SEASON, "Seasons", "A fixed pattern, allowed for in the model."),
            Control(main_answer.VARIANCE, "Variance", "The size of the shocks.", "segments"),
            _number(main_answer.PRIOR_MEMORY, "Prior for memory", "0 bars it; 1 assumes it."),
            _number(main_answer.PRIOR_BREAKS, "Prior for breaks", "The same, for any break."),
            _number(main_answer.EXPECTED_BREAKS, "Breaks expected", "If there are any.", step=1),
            _number(main_answer.PRECISION, "Precision", "A larger error is quicker.", step=0.01),
            shared.SEED_CONTROL,
        ),
        folded=True,
    ),
    Group(
        "The papers’ tests",
        (
            Control(
                D0,
                "Memory under the null, d₀",
                "0 is short memory, up to 0.5 is long memory, and 1 is a unit root.",
                "number",
                step=0.1,
            ),
            Control(ALTERNATIVE, "Alternative", "The departure from d₀ to look for.", "segments"),
            Control(N_BREAKS, "Number of breaks", "HQIC and BIC weigh fit against simplicity."),
            Control(
                BANDWIDTH,
                "Bandwidth m",
                "How many slow cycles to use: auto, a count (40) or an exponent of n (0.65).",
                "text",
                placeholder="auto",
                when=is_semiparametric,
            ),
        ),
    ),
    Group(
        "Their finer settings",
        (
            Control(MODEL, "What may break", "The level suits d₀ up to 0.5, and the slope above."),
            Control(TEST, "Single test", "The verdict always uses the semiparametric one."),
            Control(AR, "AR order", "Short-run lags.", half=True, when=is_parametric),
            Control(MA, "MA order", "Lags of shocks.", half=True, when=is_parametric),
            shared.TRIM_CONTROL,
            shared.SPACING_CONTROL,
            shared.MAX_BREAKS_CONTROL,
            shared.ALPHA_CONTROL,
            shared.BOOTSTRAP_CONTROL,
        ),
        folded=True,
    ),
)

TABLE_CONTROLS = (
    Control(
        TABLE_PVALUES,
        "P-values in the table",
        "Asymptotic ones are the papers’; calibrated ones come from a bootstrap.",
        "segments",
    ),
    Control(
        BANDWIDTHS,
        "The table’s bandwidths",
        "Counts, exponents or auto, with commas between them.",
        "text",
        placeholder="0.5, 0.55, 0.6, 0.65, auto",
    ),
)
SET_CONTROL = Control(
    SET_PVALUES, "P-values in the curve", "Calibrating takes a few seconds.", "segments"
)
