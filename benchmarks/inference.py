"""The cost of the calibrated verdict."""

import tracemalloc

import numpy as np
import ruptures

from analytics.breaks.fit import fit_breaks
from analytics.inference.verdict.diagnosis import diagnose
from analytics.simulation.process import Process, simulate
from benchmarks.timing import Row, at_most, faster, side_by_side

_PROCESS = Process(level_breaks={0.3: 1.0, 0.7: -1.0}, ar=(0.3,))
_DRAWS = 499
_PEER_FITS = 50


def rows() -> list[Row]:
    return [_one_draw(), _long_series()]


def _one_draw() -> Row:
    """The whole of `diagnose`, its set-up included, divided by its draws."""
    y = simulate(600, 0.0, _PROCESS, seed=1)
    drawn = diagnose.study(y).fit.resampler.draw(np.random.default_rng(0), _PEER_FITS)

    def peer() -> list[list[int]]:
        search = ruptures.KernelCPD(kernel="linear", min_size=60)
        return [search.fit(series).predict(n_bkps=5)[:-1] for series in drawn]

    # The peer keeps breaks as far from the ends as from each other, so match its trimming.
    assert peer() == [list(fit_breaks(series, "level", 5, trim=0.1).positions) for series in drawn]
    ours, baseline = side_by_side(lambda: diagnose(y, bootstrap=_DRAWS), peer)
    return faster(
        "One bootstrap draw of the verdict, n = 600, HQIC up to five breaks, both calibrations",
        "one `KernelCPD` fit of five breaks",
        (ours / _DRAWS, baseline / _PEER_FITS),
        5,
    )


def _long_series() -> Row:
    long, short = (simulate(n, 0.4, _PROCESS, seed=1) for n in (50_000, 5_000))
    assert diagnose(short).verdict == "rejected"
    tracemalloc.start()
    verdict = diagnose(long).verdict
    peak = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    assert verdict == "rejected"
    seconds = side_by_side(lambda: diagnose(long), lambda: diagnose(short), rounds=3)
    return at_most("`diagnose` at n = 50,000", "ours at n = 5,000", seconds, 20, (peak, 500))
