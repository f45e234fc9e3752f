"""Markov chains that run in segments, each seeded from (seed, chain, segment).

A segment starts from nothing but its chain's last state, and the rule for stopping reads nothing
but the draws. A result is then the same in one call, in a browser's steps and on any executor.
"""

from abc import abstractmethod
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.studies import Study, Tally

R_co = TypeVar("R_co", covariant=True)

_BATCHES = 4


@dataclass(frozen=True, eq=False, kw_only=True)
class ChainStudy(Study[R_co]):
    """A block is one segment of every chain, and `draws` is the most segments that it may take.

    A tally counts segments. Its rows are `states`, one a chain, and the `kept` draws.
    """

    chains: int
    block_size: int = 1

    @abstractmethod
    def draw(self, rng: np.random.Generator, count: int) -> Tally:
        """The tally before the first segment: where `count` chains start."""

    @abstractmethod
    def walk(self, rng: np.random.Generator, chain: int, segment: int, state: Floats) -> Floats:
        """One segment's states, a row each."""

    @abstractmethod
    def keep(self, kept: Floats, walks: Floats, segments: int) -> Floats:
        """The draws to hold once these walks are added: few, however long the chains run."""

    @abstractmethod
    def target(self, tally: Tally) -> int:
        """The segments after which the draws are next judged; `tally.draws` if they suffice."""

    @abstractmethod
    def accepts(self, tally: Tally) -> bool:
        """Whether a tally from outside is one that the chains can safely continue from."""

    def start(self) -> Tally:
        return self.draw(np.random.default_rng(self.seed), self.chains)

    def is_finished(self, tally: Tally) -> bool:
        return tally.draws >= self.target(tally)

    def walk_all(self, tally: Tally, executor: Executor | None = None) -> Floats:
        """The next segment, by chain, step and parameter."""
        walk = partial(self._seeded_walk, tally.draws)
        spread = executor.map if executor else map
        return np.array(list(spread(walk, range(self.chains), tally.rows["states"])))

    def extend(self, tally: Tally, walks: Floats) -> Tally:
        kept = self.keep(tally.rows["kept"], walks, tally.draws + 1)
        return Tally(tally.draws + 1, rows={"states": walks[:, -1], "kept": kept})

    def run(self, executor: Executor | None = None, progress: bool = False) -> R_co:
        from tqdm.auto import tqdm

        tally = self.start()
        with tqdm(unit="segment", disable=not progress) as bar:
            while tally.draws < (target := self.target(tally)):
                bar.total = target
                tally = self.extend(tally, self.walk_all(tally, executor))
                bar.update()
        return self.result(tally)

    def _seeded_walk(self, segment: int, chain: int, state: Floats) -> Floats:
        return self.walk(np.random.default_rng([self.seed, chain, segment]), chain, segment, state)


def monte_carlo_error(values: Floats) -> float:
    """The standard error of the mean of draws, given with one row a chain.

    It is the larger of two estimates: from batches within the chains, and from the chains' own
    means, which still holds when a chain never leaves one explanation.
    """
    chains, length = values.shape
    parts = np.array_split(values, min(_BATCHES, length), axis=1)
    batches = np.array([part.mean(axis=1) for part in parts])
    between = values.mean(axis=1).var(ddof=1) / chains
    return float(np.sqrt(max(batches.var(ddof=1) / batches.size, between)))
