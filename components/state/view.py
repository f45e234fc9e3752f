"""What a page sees while it builds: its settings, its series, and the draws made so far."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Generic, TypeVar

from analytics.core.studies import Study, Tally
from components.state.cache import RESULTS
from components.state.calls import Call, digest
from components.state.dataset import Dataset
from components.state.keys import Key
from components.state.settings import Settings

R = TypeVar("R")
R_co = TypeVar("R_co", covariant=True)


@dataclass(frozen=True, eq=False)
class Job(Generic[R_co]):
    """Monte Carlo work that the browser drives in short steps, with progress and Stop.

    `study` gives the call that makes the Study, or None while the job is not wanted. A job
    starts afresh when that call changes, except in the option `extends`, which adds draws.
    """

    name: str
    label: str
    study: Callable[["View"], Call[Study[R_co]] | None]
    extends: str | None = None
    unit: str = "simulated samples"


@dataclass(frozen=True, eq=False)
class View:
    """Notes what is read through it, so that a panel is rebuilt only when that changes."""

    _settings: Settings
    _data: Dataset | None = None
    tallies: Mapping[str, Tally] = field(default_factory=dict)
    complete: frozenset[str] = frozenset()
    reads: set[str] = field(default_factory=set)
    _results: dict[str, Any] = field(default_factory=dict)

    def __getitem__(self, key: Key[R]) -> R:
        self.reads.add(f"key:{key.name}")
        return self._settings[key]

    @property
    def settings(self) -> Settings:
        """All of the settings, as a link needs. Prefer `view[KEY]`, which depends on one."""
        self.reads.add("query")
        return self._settings

    @property
    def data(self) -> Dataset:
        self.reads.add("data")
        if self._data is None:
            raise LookupError("this page has no series")
        return self._data

    def run(self, call: Call[R]) -> R:
        """The call's result, cached across requests. Do not change it in place."""
        series = [self.data.series] if call.takes_series else []
        if call.after:
            series = [self.run(call.after).residuals]
        return RESULTS.get(self.identify(call), lambda: call.function(*series, **call.options))

    def study(self, job: Job[R]) -> Study[R] | None:
        call = job.study(self)
        return None if call is None else self.run(call)

    def draws(self, job: Job[Any]) -> int:
        self.reads.add(f"job:{job.name}")
        return self.tallies.get(job.name, Tally(0)).draws

    def so_far(self, job: Job[R]) -> R | None:
        """The job's answer from the draws made so far; None before the first."""
        study = self.study(job)
        return self._result(job, study) if study and self.draws(job) else None

    def finished(self, job: Job[R]) -> R | None:
        """The job's answer once all its draws are in: for a p-value, which must not flicker."""
        study = self.study(job)
        self.reads.add(f"finished:{job.name}")
        return self._result(job, study) if study and job.name in self.complete else None

    def at_once(self, job: Job[R]) -> R:
        """The answer with no draws, which is the asymptotic one. The job must be wanted."""
        call = job.study(self)
        assert call is not None
        study = self.run(call)
        key = (self.identify(call), "at once")
        return RESULTS.get(key, lambda: study.result(Tally(0)))

    def best(self, job: Job[R]) -> R:
        """The finished answer, and the asymptotic one until then."""
        finished = self.finished(job)
        return self.at_once(job) if finished is None else finished

    def identify(self, call: Call[Any], leave_out: str | None = None) -> str:
        return digest(call.identity(leave_out) + (self.data.identity if call.takes_series else ""))

    def with_tallies(self, tallies: Mapping[str, Tally], complete: Iterable[str]) -> "View":
        return View(self._settings, self._data, tallies, frozenset(complete))

    def recording(self) -> "View":
        """The same view, with nothing read yet."""
        return replace(self, reads=set())

    def fingerprint(self, reads: Iterable[str]) -> str:
        """A digest of the present values of what an earlier build read."""
        settings = self._settings
        state: dict[str, object] = {
            "query": settings,
            "data": self._data and (self._data.identity, self._data.title, self._data.notes),
        }
        for name in {*settings.given, *settings.suited}:
            state[f"key:{name}"] = (settings.given.get(name), settings.suited.get(name))
        state.update({f"job:{name}": tally.draws for name, tally in self.tallies.items()})
        state.update({f"finished:{name}": True for name in self.complete})
        return digest(repr([state.get(read) for read in reads]))

    def _result(self, job: Job[R], study: Study[R]) -> R:
        if job.name not in self._results:
            self._results[job.name] = study.result(self.tallies[job.name])
        result: R = self._results[job.name]
        return result


def jobs_read(reads: Iterable[str]) -> set[str]:
    """The names of the jobs among what a view has recorded."""
    pairs = (read.partition(":") for read in reads)
    return {name for kind, _, name in pairs if kind in ("job", "finished")}
