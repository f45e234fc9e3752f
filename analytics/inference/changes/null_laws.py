"""The null laws of the tests for breaks: each statistic, run on Gaussian noise with a fixed seed.

A law is kept as the number of draws above each of some fixed thresholds. Such counts add up
across blocks, stay small, and can be mixed to interpolate between two laws.
"""

from collections.abc import Callable, Hashable, Iterable
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import lru_cache
from typing import Generic, TypeAlias, TypeVar

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.cache import remembered
from analytics.core.checks import check_level
from analytics.core.fractional import fractional_difference
from analytics.core.studies import Study, Tally

Answer = TypeVar("Answer")

LAW_DRAWS = 5000
LONGEST_SIMULATION = 2000

_SEED = 2014
_BLOCK = 100
_VALUES_IN_CACHE = 25_000  # a few rows at a time stay in the processor's cache
_THRESHOLDS = np.append(0.0, np.geomspace(1e-2, 1e5, 600))


@dataclass(frozen=True)
class NullLaw:
    """The law of |statistic(x, *options)|, for x of length n with memory d."""

    statistic: Callable[..., Floats]
    n: int
    options: tuple[Hashable, ...]
    d: float = 0.0


Mixture: TypeAlias = Iterable[tuple[float, NullLaw]]


@dataclass(frozen=True, eq=False)
class SimulatedLaw:
    above: Floats
    draws: int

    def pvalue(self, statistic: float | Floats) -> Floats:
        count = np.interp(np.abs(statistic), _THRESHOLDS, self.above)
        return np.asarray(np.minimum((1 + count) / (1 + self.draws), 1.0))

    def is_beyond(self, statistic: float) -> bool:
        """Whether no draw was as large, so that the p-value is only an upper bound."""
        return bool(np.interp(abs(statistic), _THRESHOLDS, self.above) == 0)

    def critical_value(self, alpha: float = 0.05) -> float:
        """The value whose p-value is `alpha`, or the largest drawn if there are too few draws."""
        count = max(check_level(alpha) * (1 + self.draws) - 1, 1e-9)
        return float(np.interp(-count, -self.above, _THRESHOLDS))

    def critical_values(self) -> dict[float, float]:
        return {alpha: self.critical_value(alpha) for alpha in (0.10, 0.05, 0.01)}


def count_above(draws: Floats) -> Floats:
    return np.asarray(len(draws) - np.searchsorted(np.sort(np.abs(draws)), _THRESHOLDS), float)


@dataclass(frozen=True, eq=False, kw_only=True)
class LawStudy(Study[Answer], Generic[Answer]):
    """Simulates a mixture of laws, and hands it to `conclude`. A process caches the blocks."""

    mixture: tuple[tuple[float, NullLaw], ...]
    conclude: Callable[[SimulatedLaw], Answer]

    def draw(self, rng: np.random.Generator, count: int) -> Tally:
        seed = int(rng.integers(2**63))
        above = [count_above(_draws(law, seed, count)) for _, law in self.mixture]
        return Tally(count, {"above": np.array(above)})

    def result(self, tally: Tally) -> Answer:
        """There is no asymptotic answer: with no draws, the first block gives a rough one."""
        if not tally.draws:
            tally = self.run_block(0)
        weights = np.array([weight for weight, _ in self.mixture])
        return self.conclude(SimulatedLaw(weights @ tally.sums["above"], tally.draws))

    def run(self, executor: Executor | None = None, progress: bool = False) -> Answer:
        """In this process, a law that is already complete need not be summed again."""
        if executor or progress:
            return super().run(executor, progress)
        above = [simulated_law(law, self.draws).above for _, law in self.mixture]
        return self.result(Tally(self.draws, {"above": np.array(above)}))


def law_study(
    mixture: Mixture, conclude: Callable[[SimulatedLaw], Answer], draws: int = LAW_DRAWS
) -> LawStudy[Answer]:
    parts = tuple(mixture)
    return LawStudy(draws=draws, seed=_SEED, block_size=_BLOCK, mixture=parts, conclude=conclude)


@lru_cache(maxsize=64)
def simulated_law(law: NullLaw, draws: int = LAW_DRAWS) -> SimulatedLaw:
    return Study.run(law_study([(1.0, law)], lambda simulated: simulated, draws))


@remembered(megabytes=4)
def _draws(law: NullLaw, seed: int, count: int) -> Floats:
    noise = np.random.default_rng(seed).standard_normal((count, law.n))
    parts = np.array_split(noise, -(-noise.size // _VALUES_IN_CACHE))
    drawn = [law.statistic(fractional_difference(x, -law.d), *law.options) for x in parts]
    return np.concatenate(drawn)
