"""Monte Carlo work in fixed blocks, each seeded from (seed, block).

A result is then the same in one call, in a browser's chunks, and on any executor.
"""

import inspect
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field
from functools import cache, wraps
from typing import Any, Generic, ParamSpec, Protocol, TypeVar, cast, get_args, get_type_hints

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.checks import check_count
from analytics.core.errors import InputError

P = ParamSpec("P")
R = TypeVar("R")
S = TypeVar("S", bound="Study[Any]")
S_co = TypeVar("S_co", covariant=True)
R_co = TypeVar("R_co", covariant=True)

# Each divides 50, so a run of a round size ends on a whole block and can be extended.
_BLOCK_SIZES = (50, 25, 10, 5, 2, 1)
_VALUES_PER_BLOCK = 500_000
_LARGE_BLOCK_BYTES = 16 * 2**20


@dataclass(frozen=True, eq=False)
class Tally:
    """What some draws gave: `sums` add up across blocks, and `rows` (one a draw) stack."""

    draws: int
    sums: Mapping[str, Floats] = field(default_factory=dict)
    rows: Mapping[str, Floats] = field(default_factory=dict)


def merge(tallies: Sequence[Tally]) -> Tally:
    """Join tallies in order. Sums run left to right, so that chunking changes no digit."""
    first, *rest = tallies
    return Tally(
        sum(tally.draws for tally in tallies),
        {name: sum((t.sums[name] for t in rest), start) for name, start in first.sums.items()},
        {name: np.concatenate([t.rows[name] for t in tallies]) for name in first.rows},
    )


def block_size_for(values_per_draw: float) -> int:
    """Draws in a block, so that one takes about a tenth of a second or less.

    `values_per_draw` is the length of the series, times how often a draw is analysed.
    """
    return next((s for s in _BLOCK_SIZES if s * values_per_draw <= _VALUES_PER_BLOCK), 1)


def check_seed(seed: object) -> int:
    return check_count(seed, "seed")


def check_executor(executor: Any) -> Executor | None:
    if executor is None or hasattr(executor, "map"):
        return cast(Executor | None, executor)
    raise InputError(
        f"executor is {executor!r}; pass a concurrent.futures executor, such as "
        "ThreadPoolExecutor() or a Dask client's get_executor().",
        "executor",
    )


@dataclass(frozen=True, eq=False, kw_only=True)
class Study(ABC, Generic[R_co]):
    """A picklable plan of `draws` random draws. `block_size` must not depend on `draws`."""

    draws: int
    seed: int
    block_size: int

    @abstractmethod
    def draw(self, rng: np.random.Generator, count: int) -> Tally:
        """Make and analyse `count` draws."""

    @abstractmethod
    def result(self, tally: Tally) -> R_co:
        """The answer from the draws so far, which may be fewer than planned."""

    @property
    def n_blocks(self) -> int:
        return -(-self.draws // self.block_size)

    def run_block(self, block: int) -> Tally:
        _keep_freed_memory()
        count = min(self.block_size, self.draws - block * self.block_size)
        return self.draw(np.random.default_rng([self.seed, block]), count)

    def run(self, executor: Executor | None = None, progress: bool = False) -> R_co:
        blocks = range(self.n_blocks)
        tallies: Iterable[Tally] = (executor.map if executor else map)(self.run_block, blocks)
        if progress:
            from tqdm.auto import tqdm

            tallies = tqdm(tallies, total=self.n_blocks, unit="block")
        return self.result(merge(list(tallies)) if self.draws else Tally(0))


class StudyFunction(Protocol[P, S_co]):
    """Calling it gives the result; `.study`, with the same arguments, gives the plan."""

    def __call__(self: "StudyFunction[P, Study[R]]", *args: P.args, **kwargs: P.kwargs) -> R: ...

    def study(self, *args: P.args, **kwargs: P.kwargs) -> S_co: ...


def runs_study(plan: Callable[P, S]) -> StudyFunction[P, S]:
    """Turn a function that plans a study into one that runs it, so the signature stands once.

    If `plan` declares the keywords `executor` and `progress`, they go to `Study.run`.
    """

    @wraps(plan)
    def run(*args: Any, **kwargs: Any) -> Any:
        study = plan(*args, **kwargs)
        return study.run(check_executor(kwargs.get("executor")), kwargs.get("progress", False))

    # Under this name pickle finds the plan, and a cache tells it from the result.
    plan.__qualname__ += ".study"
    planned = inspect.signature(plan)
    signature = planned.replace(return_annotation=_result_type(planned.return_annotation))
    vars(run).update(study=plan, __signature__=signature)
    return cast(StudyFunction[P, S], run)


def _result_type(study: Any) -> Any:
    """What a study of this type gives: its type argument, or what its `result` returns."""
    return next(iter(get_args(study)), None) or get_type_hints(study.result)["return"]


@cache
def _keep_freed_memory() -> None:
    """Stop glibc from returning a study's work arrays to the system after every batch.

    Faulting them in again costs as much as the statistics do. Freeing one large block, never
    touched, raises the thresholds for good: see M_MMAP_THRESHOLD in mallopt(3).
    """
    np.empty(_LARGE_BLOCK_BYTES, dtype=np.uint8)
