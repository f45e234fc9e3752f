"""The exact ARFIMA fit, beside statsmodels' ARMA fit and against its own length."""

import tracemalloc
from functools import partial

import numpy as np

from analytics.core.arrays import Floats
from analytics.forecasting.arfima.fit import fit_arfima
from analytics.forecasting.arfima.result import ArfimaFit
from analytics.simulation.process import Process, simulate
from benchmarks.timing import Row, at_most, side_by_side

D = 0.3
# Memory that grows linearly is 10 times as much at 10 times the length; this leaves a margin.
MOST_MEMORY_GROWTH = 12


def rows() -> list[Row]:
    short, long = _series(5000), _series(50_000)
    for fit in (_ours(short), _ours(long)):
        assert abs(fit.d - D) < 4 * fit.se
    # ARMA(1, 1) is the special case d = 0.
    assert _ours(short).loglik > _statsmodels(short)
    beside = side_by_side(partial(_ours, short), partial(_statsmodels, short))
    growth = side_by_side(partial(_ours, long), partial(_ours, short), rounds=3)
    memory = (_megabytes(long), round(MOST_MEMORY_GROWTH * _megabytes(short)))
    return [
        at_most("Exact ARFIMA(1, d, 1), n = 5,000", "statsmodels' ARIMA(1, 0, 1)", beside, 1),
        at_most("The same at n = 50,000", "ours at n = 5,000", growth, 20, memory),
    ]


def _series(n: int) -> Floats:
    return np.asarray(simulate(n, D, Process(ar=[0.5], ma=[0.3]), seed=0))


def _ours(y: Floats) -> ArfimaFit:
    return fit_arfima(y, 1, 1)


def _statsmodels(y: Floats) -> float:
    from statsmodels.tsa.arima.model import ARIMA

    return float(ARIMA(y, order=(1, 0, 1)).fit().llf)


def _megabytes(y: Floats) -> float:
    tracemalloc.start()
    _ours(y)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6
