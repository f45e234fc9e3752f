"""Small experiments for teaching. Each runs in a moment, and is fixed by its seed."""

import numpy as np
import pandas as pd

from analytics.breaks.batch import remove_breaks
from analytics.breaks.plan import plan_breaks
from analytics.core.arma import arma_filter
from analytics.core.arrays import Floats
from analytics.core.spectrum import autocorrelations, frequencies, periodogram
from analytics.estimators.batch import fit_bandwidths
from analytics.inference.memory.semiparametric import semiparametric_procedure
from analytics.simulation.process import Process, simulate

SAMPLES = 200

_AR_COEFFICIENTS = np.arange(-60, 99) / 100


def matching_ar(y: Floats, shocks: Floats) -> float:
    """The AR(1) coefficient that gives `shocks` the lag-one autocorrelation of y, or nearest it."""
    twins = arma_filter(np.tile(shocks, (len(_AR_COEFFICIENTS), 1)), _AR_COEFFICIENTS[:, None])
    gaps = np.abs(autocorrelations(twins, 1) - autocorrelations(y, 1))
    return float(_AR_COEFFICIENTS[gaps.argmin()])


def portrait(y: Floats, lags: int) -> tuple[pd.Series, pd.Series]:
    """Autocorrelations by lag, and the periodogram by frequency."""
    correlations = pd.Series(autocorrelations(y, lags), index=np.arange(1, lags + 1))
    return correlations, pd.Series(periodogram(y), index=frequencies(len(y)))


def statistics_by_step(n: int, steps: tuple[float, ...], bandwidth: int, seed: int) -> pd.DataFrame:
    """The test of d = 0 on one sample of white noise plus each step, with and without a break."""
    y = np.stack([simulate(n, 0, Process(level_breaks={0.5: step}), seed=seed) for step in steps])
    columns = {
        name: semiparametric_procedure(n, n_breaks=count, bandwidth=bandwidth).statistics(y)
        for name, count in (("without_breaks", 0), ("with_breaks", 1))
    }
    return pd.DataFrame(columns, index=steps)


def spurious_breaks(n: int, d: float, seed: int) -> pd.Series:
    """The share of samples, all without breaks, in which HQIC chooses each number of them."""
    plan = plan_breaks(n, "level", "hqic")
    counts = remove_breaks(simulate(n, d, size=SAMPLES, seed=seed), plan).counts
    return pd.Series(np.bincount(counts, minlength=plan.most + 1) / SAMPLES)


def errors_by_bandwidth(
    n: int, d: float, ar: float, bandwidths: tuple[int, ...], seed: int
) -> pd.DataFrame:
    """The local Whittle estimator's bias, standard deviation and root mean squared error."""
    y = simulate(n, d, Process(ar=(ar,)), size=SAMPLES, seed=seed)
    errors = fit_bandwidths(y, "lw", np.array(bandwidths), 0, 0).d - d
    columns = {
        "bias": errors.mean(axis=0),
        "sd": errors.std(axis=0),
        "rmse": np.sqrt(np.mean(errors**2, axis=0)),
    }
    return pd.DataFrame(columns, index=bandwidths)
