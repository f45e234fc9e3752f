"""The keys and controls of `/power`."""

from collections.abc import Callable
from dataclasses import replace

from analytics.simulation.design import KINDS
from components.pages.unit_root.controls import DATING as DATING
from components.state import keys
from components.state.data_keys import SIM_INNOVATIONS
from components.state.keys import Key
from components.state.settings import Settings
from components.ui import shared_controls as shared
from components.ui.controls import Control, Group

MOST_OBSERVATIONS = 5_000
MOST_REPLICATIONS = 10_000

_MOST_SIZES = 3
# The default trimming and spacing leave room for eight, and this page has no control for them.
_COUNTS = {count: label for count, label in shared.BREAK_COUNTS.items() if count not in ("9", "10")}
_TESTS = {
    "semiparametric": "Semiparametric (slow cycles)",
    "parametric": "Parametric (ARMA model)",
    "unit_root": "Fractional unit root",
    "joint": "Joint (memory and trend)",
}
_MODELS = {
    "auto": "Whichever suits the null",
    "level": "The level (a step)",
    "slope": "The slope (a kink)",
    "shift": "A trend’s level (unit root test)",
    "both": "Level and slope (unit root test)",
}

STUDY = keys.choice("study", "power", {"power": "A test’s power", "accuracy": "The estimators"})
TEST = keys.choice("test", "semiparametric", _TESTS)
D0 = keys.number("d0", 0)
ALTERNATIVE = keys.choice("alternative", "two-sided", shared.ALTERNATIVES)
BANDWIDTH = keys.bandwidth()
MODEL = keys.choice("model", "auto", _MODELS)
N_BREAKS = keys.choice_or_count("n_breaks", "1", _COUNTS)
AR = keys.choice_or_count("ar", "bic", {"bic": "By BIC", **{str(p): str(p) for p in range(5)}})
ESTIMATORS = keys.choice("estimators", "main", {"main": "The main ones", "all": "All"})

N = keys.count("n", 512, 30, MOST_OBSERVATIONS)
TRUE_D = keys.number("true_d", 0.2, -1, 2)
BREAK_SIZE = keys.number("break_size", 1, -1000, 1000)
BREAK_FRACTION = keys.number("break_fraction", 0.5, 0.1, 0.9)
TRUE_AR = keys.number("true_ar", 0, -0.99, 0.99)
INNOVATIONS = keys.choice("innovations", "normal", SIM_INNOVATIONS.labels)
RANDOM_SHIFTS = keys.number("random_shifts", 10, 0)
NOISE_SD = keys.number("noise_sd", 0, 0, 1000)
KIND = keys.choice(
    "kind",
    "truncated",
    dict(zip(KINDS, ("From rest (type II)", "From a long past (type I)"), strict=True)),
)

REPLICATIONS = keys.count("replications", 1000, 1, MOST_REPLICATIONS)
GRID = keys.choice("grid", "coarse", {"coarse": "Coarse", "fine": "Fine"})
AXIS = keys.choice("axis", "d", {"d": "True d", "c": "Scaled departure c"})


def _sizes(raw: str) -> tuple[float, ...]:
    parts = raw.replace(",", " ").split()
    if len(parts) > _MOST_SIZES:
        raise ValueError(f"a list of at most {_MOST_SIZES} sizes")
    return tuple(map(BREAK_SIZE.parse, parts))


OTHER_SIZES = Key("other_sizes", "", _sizes)


def is_accuracy(settings: Settings) -> bool:
    return settings[STUDY] == "accuracy"


def _testing(*tests: str) -> Callable[[Settings], bool]:
    return lambda settings: not is_accuracy(settings) and settings[TEST] in tests


is_power = _testing(*_TESTS)
is_surface = _testing("joint")
has_curves = _testing("semiparametric", "parametric", "unit_root")


def _has_bandwidth(settings: Settings) -> bool:
    return is_accuracy(settings) or settings[TEST] in ("semiparametric", "joint")


def _number(
    key: Key[float], label: str, help: str, step: float, when: Callable[[Settings], bool]
) -> Control:
    return Control(key, label, help, "number", step=step, half=True, when=when)


_QUESTION = (
    Control(STUDY, "What to study", "Tests say yes or no; estimators measure d.", "segments"),
    Control(
        TEST,
        "Test",
        "Each runs as it does on your data, with its asymptotic p-value.",
        resets=("model", "n_breaks"),
        when=is_power,
    ),
    Control(
        D0,
        "Memory under the null, d₀",
        "0 is short memory, and 1 is a unit root.",
        "number",
        step=0.25,
        when=_testing("semiparametric", "parametric", "joint"),
    ),
    Control(ALTERNATIVE, "Alternative", "The departure to look for.", "segments", when=is_power),
    replace(shared.ALPHA_CONTROL, half=False, when=is_power),
    Control(ESTIMATORS, "Estimators", "All of them take longer.", "segments", when=is_accuracy),
    Control(
        BANDWIDTH,
        "Bandwidth m",
        "How many slow cycles to use: auto, a count (40) or an exponent of n (0.65).",
        "text",
        placeholder="auto",
        when=_has_bandwidth,
    ),
)
_SERIES = (
    Control(N, "Length n", f"Up to {MOST_OBSERVATIONS:,} here.", "number", step=128, half=True),
    Control(TRUE_AR, "AR term", "Short-run persistence.", "number", step=0.1, half=True),
    _number(BREAK_SIZE, "Break size", "In shock sizes; 0 is no break.", 0.5, has_curves),
    _number(BREAK_FRACTION, "Break date", "As a share of the sample.", 0.1, has_curves),
    _number(TRUE_D, "True d", "What they should find.", 0.1, is_accuracy),
    _number(RANDOM_SHIFTS, "Level shifts", "Average number, at random.", 5, is_accuracy),
    _number(NOISE_SD, "Added noise", "In shock sizes.", 0.5, is_accuracy),
    Control(INNOVATIONS, "Shocks", "The innovations that drive the series."),
)
_SIMULATION = (
    Control(REPLICATIONS, "Replications", "How many series.", "number", step=500, half=True),
    shared.SEED_CONTROL,
)
_ADVANCED = (
    Control(MODEL, "What breaks", "In the series, and in the test’s model.", when=has_curves),
    Control(
        N_BREAKS,
        "Breaks that the test fits",
        "Letting the data choose costs much of the power.",
        when=has_curves,
    ),
    Control(DATING, "Dating", "How the break is found.", when=_testing("unit_root")),
    Control(
        AR,
        "AR order that the test fits",
        "Each term fitted costs power.",
        when=_testing("parametric", "unit_root"),
    ),
    Control(
        OTHER_SIZES,
        "Other break sizes",
        "Up to three, each with its own curve for estimated dates.",
        "text",
        placeholder="for example 0.1, 2",
        when=has_curves,
    ),
    Control(GRID, "Points on each curve", "Fine doubles them.", "segments", when=has_curves),
    Control(KIND, "How the series starts", "It matters most when d is near 0.5."),
)

GROUPS = (
    Group("Question", _QUESTION),
    Group("Simulated series", _SERIES),
    Group("Simulation", _SIMULATION),
    Group("Advanced", _ADVANCED, folded=True),
)
AXIS_CONTROL = Control(
    AXIS, "Horizontal axis", "Against c, the limit is the same for every length.", "segments"
)
