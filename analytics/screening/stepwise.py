"""A screen as a `Study`, one series a block, for a page whose browser carries the rows so far."""

import json
from dataclasses import dataclass
from typing import Any

import numpy as np

from analytics.core.errors import InputError
from analytics.core.studies import Study, Tally
from analytics.screening.columns import Column
from analytics.screening.rows import FIELDS, Plan, Row, screen_column

_KINDS = {"object": str, "float64": float, "Int64": int}
_LARGEST = 1e15


@dataclass(frozen=True, eq=False, kw_only=True)
class ScreenStudy(Study[list[Row]]):
    """A tally holds only floats, so each row travels as a line of JSON in their bytes."""

    columns: tuple[Column, ...]
    plan: Plan
    longest: int

    def run_block(self, block: int) -> Tally:
        row = screen_column(self.columns[block], self.plan, self.longest)
        line = json.dumps(vars(row), separators=(",", ":")).encode() + b"\n"
        return Tally(1, rows={"lines": np.frombuffer(b" " * (-len(line) % 8) + line, "<f8")})

    def draw(self, rng: np.random.Generator, count: int) -> Tally:
        raise TypeError("a screen's blocks are series, not random draws")

    def result(self, tally: Tally) -> list[Row]:
        if not tally.draws:
            return []
        try:
            lines = np.asarray(tally.rows["lines"], "<f8").tobytes().splitlines()
            rows = [Row(**json.loads(line)) for line in lines]
            if len(rows) == tally.draws and all(map(_is_sound, rows)):
                return rows
        except (AttributeError, KeyError, OverflowError, RecursionError, TypeError, ValueError):
            pass
        raise InputError("The rows that this page held are damaged. Reload the page.")


def _is_sound(row: Row) -> bool:
    failed = "reason" in row.cells
    return (
        all(_is_a(_KINDS[FIELDS[name]], value) for name, value in row.cells.items())
        and (
            "answer" not in row.cells if failed else row.cells.keys() == FIELDS.keys() - {"reason"}
        )
        and len(row.span) == (0 if failed else 2)
        and all(_is_a(float, time) for time in row.span)
        and row.chosen.keys() <= {"transform", "season"}
        and all(isinstance(value, str) for value in row.chosen.values())
        and all(_is_a(float, time) and _is_a(float, mass) for time, mass in row.break_mass)
    )


def _is_a(kind: type, value: Any) -> bool:
    return type(value) is kind and (kind is str or bool(abs(value) < _LARGEST))
