"""Jobs in stateless steps: the browser carries each job's tally from one request to the next."""

import base64
import threading
import time
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.chains import ChainStudy
from analytics.core.errors import InputError
from analytics.core.studies import Study, Tally, merge
from analytics.screening.stepwise import ScreenStudy
from components.live.faults import explain
from components.state.cache import BLOCKS
from components.state.view import Job, View

_STEP_SECONDS = 0.25

# No tally comes near this once unpacked.
_LARGEST_ARRAY_BYTES = 16 * 2**20

# One step at a time in a process, so that simulations cannot crowd out changed controls.
_TURN = threading.Lock()
# The requests that a user is waiting on. While there are any, a step ends with its present block.
_URGENT: set[object] = set()


@dataclass(frozen=True, eq=False)
class Run:
    """A job under way. `key` changes whenever the job would draw different numbers."""

    job: Job[Any]
    key: str
    study: Study[Any]
    tally: Tally
    blocks: int
    problem: str | None = None

    @cached_property
    def total(self) -> int:
        """The draws to make. Chains may raise it as they go."""
        study = self.study
        return study.target(self.tally) if isinstance(study, ChainStudy) else study.draws

    @property
    def done(self) -> bool:
        if isinstance(self.study, ChainStudy):
            return self.blocks >= self.total
        if isinstance(self.study, ScreenStudy):
            return self.tally.draws >= self.total
        return self.blocks >= self.study.n_blocks

    def next_block(self) -> "Run":
        study, block = self.study, self.blocks
        if isinstance(study, ChainStudy):
            return replace(self, tally=self._next_segment(study), blocks=block + 1)
        if isinstance(study, ScreenStudy):
            return replace(self, tally=study.step(self.tally), blocks=block + 1)
        # An extended run shares every block but a short last one.
        left = min(study.block_size, study.draws - block * study.block_size)
        drawn = BLOCKS.get((self.key, block, left), partial(study.run_block, block))
        return replace(self, tally=merge([self.tally, drawn]) if block else drawn, blocks=block + 1)

    def carried(self) -> dict[str, Any]:
        tally = self.tally
        parts = {"sums": _encode(tally.sums), "rows": _encode(tally.rows)}
        counts = {"draws": tally.draws, "blocks": self.blocks, "planned": self.study.draws}
        return {"key": self.key, **counts, **parts}

    def _next_segment(self, study: ChainStudy[Any]) -> Tally:
        """Visitors share a segment only if it starts from states that this process made itself."""
        tally = self.tally if self.blocks else study.start()
        if self.blocks:
            earlier = BLOCKS.peek((self.key, self.blocks - 1))
            if earlier is None or not np.array_equal(earlier[:, -1], tally.rows["states"]):
                return study.extend(tally, study.walk_all(tally))
        walks = BLOCKS.get((self.key, self.blocks), partial(study.walk_all, tally))
        return study.extend(tally, walks)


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


@contextmanager
def ahead_of_jobs() -> Iterator[None]:
    """For a changed control, which would otherwise share the interpreter with a whole step."""
    _URGENT.add(token := object())
    try:
        yield
    finally:
        _URGENT.remove(token)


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
        while not run.done and not _URGENT and time.monotonic() < deadline:
            run = run.next_block()
    except Exception as error:
        return replace(run, problem=explain(error))
    return run


def _encode(arrays: Mapping[str, Floats]) -> dict[str, Any]:
    return {name: [np.shape(array), _pack(array)] for name, array in arrays.items()}


def _pack(array: Floats) -> str:
    """Column by column, since chains' draws have many that are empty or seldom change."""
    return base64.b64encode(zlib.compress(np.asarray(array, "<f8").tobytes("F"), 1)).decode()


def _unpack(shape: list[int], text: str) -> Floats:
    data = zlib.decompressobj().decompress(base64.b64decode(text), _LARGEST_ARRAY_BYTES)
    return np.frombuffer(data, "<f8").reshape(shape, order="F").copy()


def _decode(carried: Any, key: str, study: Study[Any]) -> tuple[Tally, int]:
    """The tally and its blocks. One that is another run's, or malformed, starts again."""
    try:
        draws, blocks = int(carried["draws"]), int(carried["blocks"])
        whole = carried["planned"] == study.draws or draws == blocks * study.block_size
        fits = 0 < draws <= study.draws and 0 < blocks <= study.n_blocks
        if isinstance(study, ScreenStudy):  # A series takes many blocks.
            fits = 0 <= draws <= study.draws and blocks > 0
        if carried["key"] != key or not whole or not fits:
            return Tally(0), 0
        sums, rows = (
            {name: _unpack(*packed) for name, packed in carried[part].items()}
            for part in ("sums", "rows")
        )
    except (AttributeError, KeyError, TypeError, ValueError, zlib.error):
        return Tally(0), 0
    tally = Tally(draws, sums, rows)
    if isinstance(study, ChainStudy) and not (draws == blocks and study.accepts(tally)):
        return Tally(0), 0
    return tally, blocks
