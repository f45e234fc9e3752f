"""One replication of a power curve, beside one FFT."""

import numpy as np
from scipy import fft

from analytics.inference.memory.parametric import parametric_test
from analytics.simulation.power import PowerStudy, power_curve
from analytics.simulation.process import Process
from analytics.simulation.shocks import draw_shocks
from benchmarks.timing import Row, at_most, side_by_side

_N, _REPLICATIONS = 512, 200
_PROCESS = Process(slope_breaks={0.5: 1.0})
# The baseline is at its fastest while its batch stays in the processor's cache.
_FFT_BATCH = 100


def rows() -> list[Row]:
    return [_row(0, "no AR term"), _row("bic", "AR order by BIC")]


def _row(ar: int | str, label: str) -> Row:
    study = power_curve.study(
        "parametric",
        n=_N,
        d0=1,
        process=_PROCESS,
        replications=_REPLICATIONS,
        curves=["estimated_dates"],
        ar=ar,
    )
    _check_against_single_tests(study, ar)
    analyses = _REPLICATIONS * len(study.c)
    batch = np.random.default_rng(0).standard_normal((_FFT_BATCH, 2 * _N))

    def transforms() -> None:
        for _ in range(analyses // _FFT_BATCH):
            fft.rfft(batch)

    ours, baseline = side_by_side(study.run, transforms, rounds=9)
    return at_most(
        f"One replication of `power_curve` (parametric, n = 512, d0 = 1, {label}), per value of c",
        "one real FFT of length 1,024, batched",
        (ours / analyses, baseline / analyses),
        10,
    )


def _check_against_single_tests(study: PowerStudy, ar: int | str) -> None:
    shocks = draw_shocks(np.random.default_rng([study.seed, 0]), _N, _PROCESS, study.block_size)
    table = study.result(study.run_block(0)).table
    for row in table.iloc[::5].itertuples():
        pvalues = [parametric_test(y, 1, ar=ar).pvalue for y in shocks.series(row.d)]
        assert row.estimated_dates == np.mean(np.array(pvalues) <= 0.05)
