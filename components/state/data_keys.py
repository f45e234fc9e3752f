"""The query keys that choose a series. They carry across every page."""

import re
from typing import Any

from analytics.data import adjustment, aggregation
from analytics.data.examples import ALL_EXAMPLES, EXAMPLES
from analytics.data.missing import MISSING as MISSING_LABELS
from analytics.data.transforms import TRANSFORMS
from components.state import keys
from components.state.keys import Key
from components.state.settings import Settings

# Beyond this a single fit holds a worker for seconds. The library has no such limit.
MOST_OBSERVATIONS = 200_000

_FILE_KINDS = ("stored", "fred", "yahoo")
# For series without dates: quarters, working days, days, months, hours and weeks.
_PERIODS = (4, 5, 7, 12, 24, 52)


def _source(raw: str) -> str:
    kind, _, name = raw.partition(":")
    known = name in ALL_EXAMPLES if kind == "example" else kind in _FILE_KINDS and name
    if raw == "simulated" or known:
        return raw
    if kind == "example":
        raise ValueError(f"example: and then one of {', '.join(EXAMPLES)}")
    raise ValueError("example:NAME, fred:ID, yahoo:SYMBOL, stored:KEY or simulated")


def _row(raw: str) -> int | None:
    if raw and not re.fullmatch(r"[0-9]{1,7}", raw):
        raise ValueError("a row number, or 0 for no header")
    return int(raw) if raw else None


DATA = Key("data", "example:us_inflation", _source)
COLUMN = keys.text("column")
START = keys.text("start")
END = keys.text("end")
TRANSFORM = keys.choice("transform", "none", TRANSFORMS)
MISSING = keys.choice("missing", "drop", MISSING_LABELS)
OFFSET = keys.optional_number("offset")
FREQUENCY = keys.choice("frequency", "own", {"own": "As it is", **aggregation.FREQUENCIES})
AGGREGATE = keys.choice("aggregate", "mean", aggregation.AGGREGATES)
SEASON = keys.choice_or_count(
    "season",
    "keep",
    adjustment.SEASON | {str(period): f"Remove a cycle of {period}" for period in _PERIODS},
)
OUTLIERS = keys.choice("outliers", "keep", adjustment.OUTLIERS)

SHEET = keys.text("sheet")
HEADER_ROW = Key("header_row", "", _row, low=0)
DAYFIRST = keys.choice(
    "dayfirst",
    "auto",
    {"auto": "Decide from the file", "true": "Day first (31/12)", "false": "Month first (12/31)"},
)
DECIMAL = keys.choice(
    "decimal", "auto", {"auto": "Decide from the file", ".": "Point (1.5)", ",": "Comma (1,5)"}
)

SIM_N = keys.count("sim_n", 512, 30, MOST_OBSERVATIONS)
SIM_D = keys.number("sim_d", 0.3, -1, 2)
SIM_STEP = keys.number("sim_step", 0, -1000, 1000)
SIM_KINK = keys.number("sim_kink", 0, -1000, 1000)
SIM_DATE = keys.number("sim_date", 0.5, 0.05, 0.95)
SIM_AR = keys.number("sim_ar", 0, -0.99, 0.99)
SIM_SHIFTS = keys.number("sim_shifts", 0, 0, 1000)
SIM_SHIFT_SIZE = keys.number("sim_shift_size", 1, 0, 1000)
SIM_NOISE = keys.number("sim_noise", 0, 0, 1000)
SIM_SD = keys.number("sim_sd", 1, 0.01, 100)
SIM_INNOVATIONS = keys.choice(
    "sim_innovations",
    "normal",
    {"normal": "Normal", "t": "Heavy tails (t, 5 d.f.)", "arch": "Clustered volatility (ARCH)"},
)
SIM_SEED = keys.count("sim_seed", 0, 0, 2**31)

# These describe one file, and mean nothing for the next.
FILE_KEYS: tuple[Key[Any], ...] = (
    *(COLUMN, START, END, TRANSFORM, MISSING, OFFSET, FREQUENCY, AGGREGATE, SEASON, OUTLIERS),
    *(SHEET, HEADER_ROW, DAYFIRST, DECIMAL),
)


def preparing(settings: Settings, transform: Key[str] = TRANSFORM) -> dict[str, Any]:
    """The arguments of `prepare`."""
    return {
        "transform": settings[transform],
        "start": settings[START] or None,
        "end": settings[END] or None,
        "missing": settings[MISSING],
        "offset": settings[OFFSET],
        "frequency": None if settings[FREQUENCY] == "own" else settings[FREQUENCY],
        "aggregate": settings[AGGREGATE],
        "season": settings[SEASON],
        "outliers": settings[OUTLIERS],
    }


def is_file(settings: Settings) -> bool:
    return settings[DATA].startswith(_FILE_KINDS)


def is_simulated(settings: Settings) -> bool:
    return settings[DATA] == "simulated"
