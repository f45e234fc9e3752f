"""One step of a page: the panels that changed, or else a moment's work on a job."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from analytics.core.errors import InputError
from components.live.chrome import chrome
from components.live.jobs import Run, advance, resume, with_runs
from components.live.panels import outdated, rebuild
from components.live.resolve import Resolved, resolve
from components.page import Page
from components.state.settings import Settings

_BUSY_PAUSE_MS = 300


@dataclass(frozen=True)
class Ask:
    """A browser's request. It carries all the state there is, so any worker can answer it."""

    page: Page
    query: str
    fall_back: bool
    first: bool
    receipts: Mapping[str, Any]
    tallies: Mapping[str, Any]
    stopped: frozenset[str]

    @classmethod
    def read(cls, body: Any, pages: Sequence[Page]) -> "Ask":
        try:
            return cls(
                page={page.slug: page for page in pages}[body["page"]],
                query=str(body.get("query", "")),
                fall_back=bool(body.get("fall_back")),
                first=bool(body.get("first")),
                receipts=dict(body.get("receipts", {})),
                tallies=dict(body.get("tallies", {})),
                stopped=frozenset(body.get("stopped", ())),
            )
        except (AttributeError, KeyError, TypeError, ValueError):
            raise InputError(
                "This request is not one that a page sends. Reload the page."
            ) from None

    def resolve(self) -> Resolved:
        return resolve(self.page, Settings.parse(self.query), fall_back=self.fall_back)


def step(ask: Ask, pages: Sequence[Page]) -> dict[str, Any]:
    resolved = ask.resolve()
    reply: dict[str, Any] = {"refused": resolved.view is None, "more": False}
    if ask.first:
        reply["chrome"] = chrome(ask.page, pages, resolved)
    if resolved.view is None:
        return reply

    panels = [panel for panel in ask.page.panels if panel.when(resolved.settings)]
    runs = resume(resolved.view, ask.page.jobs, ask.tallies)
    view = with_runs(resolved.view, runs)
    stale = outdated(panels, view, ask.receipts)
    if not stale and not ask.first and _wanted(runs, ask):
        advanced = advance(runs, ask.stopped)
        if advanced is None:
            return reply | {"more": True, "pause": _BUSY_PAUSE_MS}
        reply["tallies"] = {run.job.name: run.carried() for run in advanced if run not in runs}
        runs, view = advanced, with_runs(view, advanced)
        stale = outdated(panels, view, ask.receipts)

    updates = rebuild(stale, view, ask.receipts)
    return reply | {
        "panels": updates,
        "shown": [panel.id for panel in panels],
        "waiting": [panel.id for panel in stale if panel.id not in updates],
        "jobs": {run.job.name: _progress(run) for run in runs},
        "more": len(updates) < len(stale) or _wanted(runs, ask),
    }


def _wanted(runs: list[Run], ask: Ask) -> bool:
    return any(not (run.done or run.problem or run.key in ask.stopped) for run in runs)


def _progress(run: Run) -> dict[str, Any]:
    return {
        "key": run.key,
        "done": run.tally.draws,
        "total": run.study.draws,
        "problem": run.problem,
    }
