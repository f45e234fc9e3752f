"""One step of a page: the panels that changed, or else a moment's work on a job."""

from collections.abc import Mapping, Sequence
from contextlib import nullcontext
from typing import Any

from components.live.chrome import chrome
from components.live.jobs import Run, advance, ahead_of_jobs, resume, with_runs
from components.live.panels import jobs_of, outdated, rebuild
from components.live.protocol import Ask, Progress, Reply
from components.page import Page, Panel
from components.state.view import Job, View

_BUSY_PAUSE_MS = 300


def step(ask: Ask, pages: Sequence[Page]) -> Reply:
    with ahead_of_jobs() if ask.first else nullcontext():
        return _reply(ask, pages)


def _reply(ask: Ask, pages: Sequence[Page]) -> Reply:
    resolved = ask.resolve()
    reply: Reply = {"refused": resolved.view is None, "more": False}
    if ask.first:
        reply["chrome"] = chrome(ask.page, pages, resolved)
    if resolved.view is None:
        return reply
    shown = [panel for panel in ask.page.panels if panel.when(resolved.settings)]
    return reply | _work(ask, resolved.view, shown)


def _work(ask: Ask, view: View, shown: list[Panel]) -> Reply:
    reply: Reply = {"refused": False, "more": True}
    opened = [panel for panel in shown if panel.id not in ask.closed]
    seen = [panel for panel in opened if panel.id in ask.in_view]
    unseen = [panel for panel in opened if panel.id not in ask.in_view]
    # A changed control is answered with what is in view, and nothing else holds that up.
    panels, later = (seen, unseen) if ask.first and seen else (seen + unseen, [])

    def jobs(receipts: Mapping[str, Any]) -> tuple[Job[Any], ...]:
        near = jobs_of(ask.page, seen, receipts)
        return tuple(dict.fromkeys((*near, *jobs_of(ask.page, panels, receipts))))

    known = jobs(ask.receipts)
    runs = resume(view, known, ask.tallies)
    view = with_runs(view, runs)
    stale = outdated(panels, view, ask.receipts)
    if not stale and not ask.first and _wanted(runs, ask):
        advanced = advance(runs, ask.stopped)
        if advanced is None:
            return reply | {"pause": _BUSY_PAUSE_MS}
        reply["tallies"] = {run.job.name: run.carried() for run in advanced if run not in runs}
        runs, view = advanced, with_runs(view, advanced)
        stale = outdated(panels, view, ask.receipts)

    updates = rebuild(stale, view, ask.receipts)
    # Only a build shows which jobs a panel reads.
    receipts = {name: update["receipt"] for name, update in updates.items()}
    found = resume(view, tuple(job for job in jobs(receipts) if job not in known), ask.tallies)
    waiting = [panel.id for panel in stale + later if panel.id not in updates]
    return reply | {
        "panels": updates,
        "shown": [panel.id for panel in shown],
        "waiting": waiting,
        "jobs": {run.job.name: _progress(run) for run in runs + found},
        "more": bool(waiting or found) or _wanted(runs, ask),
    }


def _wanted(runs: list[Run], ask: Ask) -> bool:
    return any(not (run.done or run.problem or run.key in ask.stopped) for run in runs)


def _progress(run: Run) -> Progress:
    return {
        "key": run.key,
        "done": run.tally.draws,
        "total": run.total,
        "problem": run.problem,
    }
