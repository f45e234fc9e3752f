"""The screen as a job, and its rows as the user has sorted and filtered them."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from analytics.screening.rows import Plan, Row
from analytics.screening.screen import screen
from analytics.screening.stepwise import ScreenStudy
from components.pages.screen import controls
from components.state.calls import Call, call, on_series
from components.state.collection import Collection, open_collection
from components.state.settings import Settings
from components.state.view import Job, View

# A series is prepared in one step of the page, and a longer one would hold a worker too long.
LONGEST = 50_000


@dataclass(frozen=True)
class Entry:
    """A finished row with its name, and the settings that open it alone."""

    name: str
    row: Row
    alone: Settings

    @property
    def answer(self) -> str:
        return str(self.row.cells.get("answer", "failed"))


_SORT_KEYS: dict[str, Callable[[Entry], Any]] = {
    "series": lambda entry: entry.name.casefold(),
    "answer": lambda entry: entry.row.cells.get("answer"),
    "memory": lambda entry: entry.row.cells.get("memory_probability"),
    "breaks": lambda entry: entry.row.cells.get("breaks_probability"),
    "d": lambda entry: entry.row.cells.get("d"),
    "observations": lambda entry: entry.row.cells.get("observations"),
}


def collection(view: View) -> Collection:
    return open_collection(view.settings)


def _planned(table: Collection, plan: Plan) -> ScreenStudy:
    return ScreenStudy(
        columns=table.columns,
        plan=plan,
        longest=LONGEST,
        draws=len(table.columns),
        block_size=1,
        seed=plan.seed,
    )


def _study(view: View) -> Call[ScreenStudy]:
    return call(_planned, table=collection(view), plan=controls.plan(view.settings))


JOB: Job[list[Row]] = Job("screen", "Screening", _study, unit="series")


def finished(view: View) -> list[Entry]:
    """In the table's own order."""
    table = collection(view)
    own = {"transform", "column", *(k.name for k in (controls.SHOW, controls.FIND, controls.SORT))}
    shared = view.settings.without(own).changed(transform=view[controls.TRANSFORM])
    return [
        Entry(str(column.name), row, _alone(shared.changed(**link, **row.chosen)))
        for column, link, row in zip(
            table.columns, table.links, view.so_far(JOB) or [], strict=False
        )
    ]


def _alone(settings: Settings) -> Settings:
    plain = settings.given.get("transform") in ("none", controls.TRANSFORM.default)
    return settings.without(["transform"] if plain else [])


def chosen(view: View) -> list[Entry]:
    """Rows with no value to sort by come last, in either direction."""
    wanted, text, order = view[controls.SHOW], view[controls.FIND].strip(), view[controls.SORT]
    entries = [
        entry
        for entry in finished(view)
        if wanted in ("all", entry.answer) and text.casefold() in entry.name.casefold()
    ]
    value = _SORT_KEYS.get(order.removeprefix("-"))
    if value is None:
        return entries
    known = [entry for entry in entries if value(entry) is not None]
    known.sort(key=value, reverse=order.startswith("-"))
    return known + [entry for entry in entries if value(entry) is None]


def script(view: View) -> dict[str, Call[Any]]:
    plan = controls.plan(view.settings)
    return {"rows": on_series(screen, **plan.preparing, precision=plan.precision, seed=plan.seed)}
