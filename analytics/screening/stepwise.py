"""A screen in short steps, for a page whose browser carries all that has been done so far."""

import hashlib
import json
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.errors import InputError
from analytics.core.studies import Study, Tally
from analytics.screening.columns import Column
from analytics.screening.rows import FIELDS, Pending, Plan, Row, begin_column, failed

_KINDS = {"object": str, "float64": float, "Int64": int}
_LARGEST = 1e15
_MOST_SEGMENTS = 1e6


@dataclass(frozen=True, eq=False, kw_only=True)
class ScreenStudy(Study[list[Row]]):
    """A draw is a finished series, and a step is one segment of the next series' chains.

    A tally holds only floats, so each finished row travels in `lines` as the bytes of its JSON.
    Its other arrays are those of the chains under way.
    """

    columns: tuple[Column, ...]
    plan: Plan
    longest: int
    _begun: dict[int, Pending | Row] = field(default_factory=dict)
    # Visitors share a row only if this process made every segment behind it.
    _own_chains: set[bytes] = field(default_factory=set)
    _own_rows: dict[int, Row] = field(default_factory=dict)

    def draw(self, rng: np.random.Generator, count: int) -> Tally:
        raise TypeError("a screen goes on by `step`, and has no independent draws")

    def step(self, tally: Tally) -> Tally:
        lines = np.ravel(tally.rows.get("lines", np.zeros(0)))
        made = self._own_rows.get(tally.draws) or self._next(tally)
        if isinstance(made, Tally):
            segments = {"segments": np.array([float(made.draws)])}
            return Tally(tally.draws, segments, {**made.rows, "lines": lines})
        line = json.dumps(vars(made), separators=(",", ":")).encode() + b"\n"
        packed = np.frombuffer(b" " * (-len(line) % 8) + line, "<f8")
        return Tally(tally.draws + 1, rows={"lines": np.concatenate([lines, packed])})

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

    def _next(self, tally: Tally) -> Row | Tally:
        """The next series' chains after one more segment, or its row if they need no more."""
        place = tally.draws
        begun = self._begun.get(place) or begin_column(self.columns[place], self.plan, self.longest)
        self._begun.clear()
        self._begun[place] = begun
        if isinstance(begun, Row):
            return begun
        study, chains = begun.study, _chains(tally)
        try:
            if chains is None or not study.accepts(chains):
                chains = study.start()
            own = not chains.draws or _digest(place, chains) in self._own_chains
            chains = study.extend(chains, study.walk_all(chains))
            row = begun.row(study.result(chains)) if study.is_finished(chains) else None
        except Exception as error:
            return failed(begun.described, error)
        if own and row:
            self._own_rows[place] = row
        elif own:
            self._own_chains.add(_digest(place, chains))
        return row or chains


def _chains(tally: Tally) -> Tally | None:
    segments = np.ravel(tally.sums.get("segments", np.zeros(0)))
    if len(segments) != 1 or not 1 <= segments[0] <= _MOST_SEGMENTS:
        return None
    rows: dict[str, Floats] = {name: part for name, part in tally.rows.items() if name != "lines"}
    return Tally(int(segments[0]), rows=rows)


def _digest(place: int, chains: Tally) -> bytes:
    hashed = hashlib.blake2b(repr((place, chains.draws)).encode(), digest_size=16)
    for name in ("states", "kept"):
        hashed.update(chains.rows[name].tobytes())
    return hashed.digest()


def _is_sound(row: Row) -> bool:
    unanswered = "reason" in row.cells
    return (
        all(_is_a(_KINDS[FIELDS[name]], value) for name, value in row.cells.items())
        and (
            "answer" not in row.cells
            if unanswered
            else row.cells.keys() == FIELDS.keys() - {"reason"}
        )
        and len(row.span) == (0 if unanswered else 2)
        and all(_is_a(float, time) for time in row.span)
        and row.chosen.keys() <= {"transform", "season"}
        and all(isinstance(value, str) for value in row.chosen.values())
        and all(_is_a(float, time) and _is_a(float, mass) for time, mass in row.break_mass)
    )


def _is_a(kind: type, value: Any) -> bool:
    exact = type(value) is kind
    return exact and (isinstance(value, str) or bool(abs(value) < _LARGEST))
