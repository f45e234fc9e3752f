"""`explain` beside Rbeast, on three breaks with AR 0.4, at a Monte Carlo error of 0.03."""

from collections.abc import Callable, Iterator
from itertools import count, cycle

import numpy as np
import Rbeast

import fracbreak
from analytics.core.arrays import Floats
from benchmarks.timing import Row, at_most, side_by_side
from benchmarks.validation.designs import CORE

_DESIGN = next(design for design in CORE if design.name == "3 breaks of 2, AR 0.4")
_ERROR = 0.03
_SAMPLES = 6


def rows() -> Iterator[Row]:
    for n in (500, 5000):
        times = side_by_side(_in_turn(_ours, n), _in_turn(_beast, n), _SAMPLES - 1)
        yield at_most(f"`explain`, n = {n:,}", "Rbeast", times, 5)
    times = side_by_side(_in_turn(_ours, 50_000), _in_turn(_ours, 5000), 3)
    yield at_most("`explain`, n = 50,000", "ours at n = 5,000", times, 15)


def _in_turn(method: Callable[[Floats], None], n: int) -> Callable[[], None]:
    """Each call takes the next sample, since the chains run longer on some than on others.

    One that comes round again is at another level, so that no cache can serve it.
    """
    samples = cycle([_DESIGN.values(np.random.default_rng(seed), n) for seed in range(_SAMPLES)])
    levels = count()
    return lambda: method(next(samples) + next(levels))


def _ours(y: Floats) -> None:
    result = fracbreak.explain(y, season="none", precision=_ERROR)
    if max(result.errors[name] for name in result.probabilities) > _ERROR:
        raise AssertionError("the chains stopped before they reached the error asked for")


def _beast(y: Floats) -> None:
    Rbeast.beast(y, season="none", quiet=True, print_param=False, print_progress=False)
