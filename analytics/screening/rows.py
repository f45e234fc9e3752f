"""One series' row: prepare it, explain it, and keep only the numbers and words."""

import logging
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from analytics.core.arrays import Floats
from analytics.core.checks import check_choice, check_level, check_number
from analytics.core.errors import InputError
from analytics.core.studies import check_seed
from analytics.core.words import date_label
from analytics.data.adjustment import check_season
from analytics.data.preparation import steps_taken
from analytics.data.suggestions import advise
from analytics.data.transforms import TRANSFORMS, check_preparing, prepare
from analytics.explanation.explain import explain
from analytics.explanation.result import Explanation
from analytics.explanation.study import USUAL_PRECISION, ExplanationStudy
from analytics.screening.columns import Column

log = logging.getLogger(__name__)

SUGGESTED = "suggested"
FIELDS = {
    "answer": "object",
    "memory_probability": "float64",
    "breaks_probability": "float64",
    "unit_root_probability": "float64",
    "neither": "float64",
    "breaks_only": "float64",
    "memory_only": "float64",
    "both": "float64",
    "d": "float64",
    "d_low": "float64",
    "d_high": "float64",
    "likely_breaks": "object",
    "headline": "object",
    "preparation": "object",
    "start": "object",
    "end": "object",
    "observations": "Int64",
    "warnings": "object",
    "reason": "object",
}

_STRETCHES = 150
_LEAST_MASS = 0.02


@dataclass(frozen=True)
class Plan:
    """What is done to every series. `preparing` holds all of `prepare`'s arguments."""

    preparing: Mapping[str, Any]
    confidence: float = 0.95
    precision: float = USUAL_PRECISION
    seed: int = 0

    def __post_init__(self) -> None:
        # A fault in the settings is the caller's, and must not come back as every row's reason.
        given = self.preparing
        check_choice(given["transform"], "transform", [*TRANSFORMS, SUGGESTED])
        others = ("missing", "offset", "frequency", "aggregate", "outliers")
        check_preparing("none", *(given[name] for name in others))
        check_season(given["season"])
        check_level(self.confidence, "confidence")
        check_number(self.precision, "precision", 0.01, 0.1)
        check_seed(self.seed)


@dataclass(frozen=True)
class Row:
    """`cells` has some of `FIELDS`, and `chosen` the arguments that a suggestion set.

    `break_mass` pairs a time with the expected breaks near it, and `span` has the first and last.
    A time is in days since 1970 if `dated`, and else the series' own label.
    """

    cells: dict[str, Any]
    chosen: dict[str, str] = field(default_factory=dict)
    break_mass: Sequence[Sequence[float]] = ()
    span: Sequence[float] = ()
    dated: bool = False


@dataclass(frozen=True, eq=False)
class Pending:
    """A prepared series whose chains are yet to run. `described` is its row so far."""

    study: ExplanationStudy
    described: Row
    warnings: tuple[str, ...]

    def row(self, found: Explanation) -> Row:
        index = found.observed.index
        warnings = " ".join(dict.fromkeys((*self.warnings, *found.warnings)))
        times = _times(index)
        return replace(
            self.described,
            cells=self.described.cells | _findings(found, index) | {"warnings": warnings},
            break_mass=_break_mass(found.break_probability.to_numpy(), times),
            span=[float(times[0]), float(times[-1])],
            dated=isinstance(index, pd.DatetimeIndex),
        )


def screen_column(column: Column, plan: Plan) -> Row:
    """Never raises: a series that cannot be analysed gets its reason."""
    begun = begin_column(column, plan)
    if isinstance(begun, Row):
        return begun
    try:
        return begun.row(begun.study.run())
    except Exception as error:
        return failed(begun.described, error)


def begin_column(column: Column, plan: Plan, longest: int | None = None) -> Pending | Row:
    """The work that is left, or the row with its reason if there is none to do."""
    row = Row({})
    try:
        if column.refusal:
            raise InputError(column.refusal)
        row = Row({}, _suggested(column.series, plan.preparing))
        preparing = {**plan.preparing, **row.chosen}
        y = prepare(column.series, **preparing)
        row = replace(row, cells=_described(y, preparing))
        if longest and len(y) > longest:
            raise InputError(
                f"It has {len(y):,} observations, and this page screens series of up to "
                f"{longest:,}. Open it alone, narrow the dates or lower the frequency."
            )
        study = explain.study(
            y, confidence=plan.confidence, precision=plan.precision, seed=plan.seed
        )
    except Exception as error:
        return failed(row, error)
    return Pending(study, row, (*column.warnings, *y.attrs["warnings"]))


def failed(row: Row, error: Exception) -> Row:
    reason = str(error)
    if not isinstance(error, InputError):
        log.error("Screening a series failed", exc_info=error)
        reason = f"fracbreak failed on this series ({type(error).__name__}). Please report it."
    return replace(row, cells=row.cells | {"reason": reason})


def as_frame(names: Sequence[Hashable], rows: Sequence[Mapping[str, Any]]) -> pd.DataFrame:
    """Words that do not apply are empty, and numbers are missing."""
    index = pd.Index(names, name="series", tupleize_cols=False)
    columns = {
        name: pd.Series(
            [row.get(name, "" if kind == "object" else None) for row in rows], index, kind
        )
        for name, kind in FIELDS.items()
    }
    return pd.DataFrame(columns, index)


def _suggested(series: Any, preparing: Mapping[str, Any]) -> dict[str, str]:
    """Outliers are not replaced unasked, since `explain` allows for them."""
    if preparing["transform"] != SUGGESTED:
        return {}
    plain = {**preparing, "transform": "none", "season": "keep", "outliers": "keep"}
    offered = advise(prepare(series, **plain)).suggestions
    chosen = {"transform": offered[0].transform if offered else "none"}
    if offered and offered[0].season != "keep" and preparing["season"] == "keep":
        chosen["season"] = offered[0].season
    return chosen


def _described(y: pd.Series, preparing: Mapping[str, Any]) -> dict[str, Any]:
    transform = preparing["transform"]
    words = [*([] if transform == "none" else [transform]), *steps_taken(y, preparing)]
    cells = {"preparation": ", ".join(words) or "none", "observations": len(y)}
    if len(y):
        cells |= {"start": date_label(y.index[0], y.index), "end": date_label(y.index[-1], y.index)}
    return cells


def _findings(found: Explanation, index: pd.Index) -> dict[str, Any]:
    low, high = found.d_interval
    shares = found.probabilities
    numbers = {
        "memory_probability": found.memory_probability,
        "breaks_probability": found.breaks_probability,
        "unit_root_probability": found.unit_root_probability,
        "neither": shares["neither"],
        "breaks_only": shares["breaks"],
        "memory_only": shares["memory"],
        "both": shares["both"],
        "d": found.d,
        "d_low": low,
        "d_high": high,
    }
    return {
        "answer": found.answer,
        "headline": found.headline,
        **{name: float(value) for name, value in numbers.items()},
        "likely_breaks": "; ".join(date_label(date, index) for date in found.breaks["date"]),
    }


def _times(index: pd.Index) -> Floats:
    if isinstance(index, pd.DatetimeIndex):
        return np.asarray(index.tz_localize(None).to_numpy().astype("M8[s]").astype(float) / 86_400)
    if pd.api.types.is_numeric_dtype(index):
        return np.asarray(index, dtype=float)
    return np.arange(1.0, len(index) + 1)


def _break_mass(values: Floats, times: Floats) -> list[list[float]]:
    stretches = np.array_split(np.arange(len(values)), min(_STRETCHES, len(values)))
    return [
        [float(times[at[values[at].argmax()]]), round(mass, 2)]
        for at in stretches
        if (mass := float(values[at].sum())) >= _LEAST_MASS
    ]
