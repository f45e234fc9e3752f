"""A view as it stood when it was exported, with the draws made by then."""

import re
from dataclasses import dataclass

from components.live.jobs import Run, finish, resume, with_runs
from components.live.panels import build, jobs_of
from components.live.protocol import Ask
from components.live.resolve import Resolved
from components.page import Content, Page, Panel
from components.state.dataset import Dataset
from components.state.settings import Settings
from components.state.sources import File
from components.state.view import View, jobs_read

_LONGEST_STEM = 40


@dataclass(frozen=True, eq=False)
class Snapshot:
    page: Page
    settings: Settings
    file: File | None
    view: View
    runs: list[Run]

    @classmethod
    def on_screen(cls, ask: Ask) -> "Snapshot":
        """With the draws that a browser carries. Nothing is simulated."""
        page, resolved = ask.page, ask.resolve()
        view = _view_of(resolved)
        opened = [panel for panel in page.panels if panel.id not in ask.closed]
        jobs = jobs_of(page, opened, ask.receipts) if ask.closed else page.jobs
        runs = resume(view, jobs, ask.tallies)
        return cls(page, resolved.settings, resolved.file, with_runs(view, runs), runs)

    @classmethod
    def finished(cls, page: Page, resolved: Resolved) -> "Snapshot":
        """With every simulation run to its end."""
        view = _view_of(resolved)
        runs = [finish(run) for run in resume(view, page.jobs, {})]
        return cls(page, resolved.settings, resolved.file, with_runs(view, runs), runs)

    @property
    def data(self) -> Dataset | None:
        return self.view.data if self.page.uses_data else None

    @property
    def panels(self) -> list[Panel]:
        return [panel for panel in self.page.panels if panel.when(self.settings)]

    def content(self, panel: Panel) -> tuple[Content, str]:
        """What the panel shows, and a sentence on any unfinished draws that it rests on."""
        view = self.view.recording()
        content = build(panel, view)
        read = jobs_read(view.reads)
        return content, _unfinished([run for run in self.runs if run.job.name in read])

    def unfinished(self) -> str:
        return _unfinished(self.runs)

    def file_name(self, part: str, extension: str) -> str:
        """Letters, digits and hyphens only, whatever the series is called."""
        title = self.data.title if self.data else ""
        stem = re.sub(r"[\W_]+", "-", title)[:_LONGEST_STEM].strip("-") or "fracbreak"
        return f"{stem}-{part}.{extension}"


def _view_of(resolved: Resolved) -> View:
    if resolved.error:
        raise resolved.error
    assert resolved.view is not None
    return resolved.view


def _unfinished(runs: list[Run]) -> str:
    progress = [f"{run.job.label}: {_progress(run)}" for run in runs if not run.done]
    if not progress:
        return ""
    return f"Provisional: exported before the simulation had finished ({'; '.join(progress)})."


def _progress(run: Run) -> str:
    done, planned = run.tally.draws, run.total
    return (
        f"{done:,} of {planned:,} {run.job.unit}" if run.job.unit else f"{100 * done // planned}%"
    )
