"""The exact search for level breaks, beside ruptures and against its own length."""

import tracemalloc
from functools import partial

import numpy as np

from analytics.breaks.batch import search_breaks
from analytics.breaks.fit import BreakFit, fit_breaks
from analytics.core.arrays import Floats
from benchmarks.timing import Row, at_most, faster, side_by_side

MOST = 10
SPACING = 0.05


def rows() -> list[Row]:
    return [_beside_ruptures(), _growth("noise with shifts"), _growth("a random walk")]


def _series(kind: str, n: int) -> Floats:
    rng = np.random.default_rng(0)
    noise = rng.standard_normal(n)
    if kind == "a random walk":
        return noise.cumsum()
    return noise + rng.standard_normal(8)[8 * np.arange(n) // n]


def _ours(y: Floats) -> BreakFit:
    """With trim equal to spacing, the allowed dates are those of ruptures' `min_size`."""
    return fit_breaks(y, "level", MOST, max_breaks=MOST, trim=SPACING, spacing=SPACING)


def _ruptures(y: Floats) -> list[list[int]]:
    from ruptures import KernelCPD

    search = KernelCPD("linear", min_size=int(SPACING * len(y))).fit(y)
    # The first call finds every smaller number of breaks too; the others only look them up.
    return [search.predict(n_bkps=k)[:-1] for k in range(MOST, 0, -1)][::-1]


def _beside_ruptures() -> Row:
    y = _series("noise with shifts", 5000)
    found = search_breaks(y, _ours(y).plan).positions[0]
    assert [found[k, :k].tolist() for k in range(1, MOST + 1)] == _ruptures(y)
    seconds = side_by_side(partial(_ours, y), partial(_ruptures, y))
    work = "Level breaks for every k ≤ 10, n = 5,000"
    return faster(work, "ruptures `KernelCPD`, linear kernel", seconds, 30)


def _growth(kind: str) -> Row:
    long, short = _series(kind, 100_000), _series(kind, 10_000)
    assert _ours(short).positions == tuple(_ruptures(short)[-1])
    assert _ours(long).exact
    seconds = side_by_side(partial(_ours, long), partial(_ours, short))
    work = f"The same at n = 100,000, on {kind}"
    return at_most(work, "ours at n = 10,000", seconds, 20, (_megabytes(long), 200))


def _megabytes(y: Floats) -> float:
    """The peak that one fit allocates. numba uses Python's allocator, so its arrays count."""
    tracemalloc.start()
    _ours(y)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6
