"""Jobs in stateless steps: the browser carries each job's tally from one request to the next."""

import base64
import threading
import time
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.errors import InputError
from analytics.core.studies import Study, Tally, merge
from components.live.faults import explain
from components.state.cache import BoundedCache
from components.state.view import Job, View

_STEP_SECONDS = 0.25

# Weighed in numbers. A class that opens one link asks for the same blocks.
_BLOCKS = BoundedCache(3_000_000)
_LIGHTEST_BLOCK = 300

# One step at a time in a process, so that simulations cannot crowd out changed controls.
_TURN = threading.Lock()


@dataclass(frozen=True, eq=False)
class Run:
    """A job under way. `key` changes whenever the job would draw different numbers."""

    job: Job[Any]
    key: str
    study: Study[Any]
    tally: Tally
    blocks: int
    problem: str | None = None

    @property
    def done(self) -> bool:
        return self.blocks >= self.study.n_blocks

    def next_block(self) -> "Run":
        study, block = self.study, self.blocks
        # An extended run shares every block but a short last one.
        left = min(study.block_size, study.draws - block * study.block_size)
        drawn = _BLOCKS.get((self.key, block, left), partial(study.run_block, block), _weigh)
        return replace(self, tally=merge([self.tally, drawn]) if block else drawn, blocks=block + 1)

    def carried(self) -> dict[str, Any]:
        tally = self.tally
        parts = {"sums": _encode(tally.sums), "rows": _encode(tally.rows)}
        counts = {"draws": tally.draws, "blocks": self.blocks, "planned": self.study.draws}
        return {"key": self.key, **counts, **parts}


def resume(view: View, jobs: tuple[Job[Any], ...], carried: Mapping[str, Any]) -> list[Run]:
    """The jobs that this view wants, each with the carried draws that still apply to it."""
    runs = []
    for job in jobs:
        try:
            call = job.study(view)
            if call is None:
                continue
            study = view.run(call)
        except InputError:  # the panels that read this job raise it again, and show it
            continue
        key = view.identify(call, job.extends)
        runs.append(Run(job, key, study, *_decode(carried.get(job.name), key, study)))
    return runs


def with_runs(view: View, runs: list[Run]) -> View:
    begun = [run for run in runs if run.blocks]
    tallies = {run.job.name: run.tally for run in begun}
    return view.with_tallies(tallies, (run.job.name for run in begun if run.done))


def advance(runs: list[Run], stopped: frozenset[str]) -> list[Run] | None:
    """Work on the first unfinished job for a moment; None when the process is busy with another."""
    if not _TURN.acquire(blocking=False):
        return None
    try:
        deadline = time.monotonic() + _STEP_SECONDS
        for place, run in enumerate(runs):
            if run.done or run.key in stopped:
                continue
            return [*runs[:place], _work_until(run, deadline), *runs[place + 1 :]]
        return runs
    finally:
        _TURN.release()


def finish(run: Run) -> Run:
    while not run.done:
        run = run.next_block()
    return run


def _work_until(run: Run, deadline: float) -> Run:
    try:
        run = run.next_block()
        while not run.done and time.monotonic() < deadline:
            run = run.next_block()
    except Exception as error:
        return replace(run, problem=explain(error))
    return run


def _weigh(tally: Tally) -> int:
    return _LIGHTEST_BLOCK + sum(map(np.size, (*tally.sums.values(), *tally.rows.values())))


def _encode(arrays: Mapping[str, Floats]) -> dict[str, Any]:
    return {
        name: [np.shape(array), base64.b64encode(np.asarray(array, "<f8").tobytes()).decode()]
        for name, array in arrays.items()
    }


def _decode(carried: Any, key: str, study: Study[Any]) -> tuple[Tally, int]:
    """The tally and its blocks. One that is another run's, or malformed, starts again."""
    try:
        draws, blocks = int(carried["draws"]), int(carried["blocks"])
        whole = carried["planned"] == study.draws or draws == blocks * study.block_size
        fits = 0 < draws <= study.draws and 0 < blocks <= study.n_blocks
        if carried["key"] != key or not whole or not fits:
            return Tally(0), 0
        sums, rows = (
            {
                name: np.frombuffer(base64.b64decode(data), "<f8").reshape(shape).copy()
                for name, (shape, data) in carried[part].items()
            }
            for part in ("sums", "rows")
        )
    except (AttributeError, KeyError, TypeError, ValueError):
        return Tally(0), 0
    return Tally(draws, sums, rows), blocks
