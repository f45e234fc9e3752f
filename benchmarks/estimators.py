"""The estimators of d beside pyelw."""

import numpy as np
import pyelw

from analytics.estimators.estimate import estimate_d, estimate_path
from analytics.simulation.process import Process, simulate
from benchmarks.timing import Row, faster, side_by_side

_N = 5_000
_BANDWIDTHS = np.linspace(_N**0.5, _N**0.8, 50).astype(int).tolist()


def rows() -> list[Row]:
    y = simulate(_N, 0.3, Process(random_shifts=10), seed=1)
    each = "pyelw, one fit per bandwidth"
    return [
        _path(y, "lw", pyelw.LW(), each, 10),
        _path(y, "elw", pyelw.ELW(mean_est="mean"), each, 20),
        _path(y, "two_step_elw", pyelw.TwoStepELW(), each, 20),
        _path(y, "lwlfc", pyelw.LWLFC(bounds=(-0.99, 0.99)), "pyelw's single start", 2),
        _long_fit(simulate(100_000, 0.3, seed=2)),
    ]


def _path(y, method, peer, baseline, target) -> Row:
    path = estimate_path(y, method, bandwidths=_BANDWIDTHS)
    for m, d in path.d.items():
        ours, theirs = estimate_d(y, method, bandwidth=m), peer.fit(y, m=m)
        assert abs(d - ours.d) < 1e-6, (method, m)
        assert abs(d - theirs.d_hat_) < 1e-4 or ours.loss < theirs.objective_, (method, m)
    seconds = side_by_side(
        lambda: estimate_path(y, method, bandwidths=_BANDWIDTHS),
        lambda: [peer.fit(y, m=m) for m in _BANDWIDTHS],
    )
    return faster(
        f"`estimate_path`, 50 bandwidths, n = 5,000, `{method}`", baseline, seconds, target
    )


def _long_fit(y) -> Row:
    peer = pyelw.ELW(mean_est="mean")
    assert abs(estimate_d(y, "elw").d - peer.fit(y).d_hat_) < 1e-4
    seconds = side_by_side(lambda: estimate_d(y, "elw"), lambda: peer.fit(y))
    return faster("One `elw` fit, n = 100,000", "pyelw", seconds, 3)
