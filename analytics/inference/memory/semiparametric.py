"""The semiparametric test of d under breaks (Iacone, Nielsen and Taylor 2021)."""

import math
from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import ClassVar, Unpack

import numpy as np
import pandas as pd

from analytics.core.arma import arma_filter
from analytics.core.arrays import Floats, Integers
from analytics.core.bandwidth import Bandwidth, is_automatic, resolve_bandwidth
from analytics.core.checks import check_count
from analytics.core.results import result
from analytics.core.sample import MIN_OBSERVATIONS, SeriesLike, as_sample
from analytics.core.spectrum import periodogram
from analytics.core.studies import runs_study
from analytics.inference.bootstrap import BootstrapStudy
from analytics.inference.long_run_variance import lag_one_correlation
from analytics.inference.memory.cautions import semiparametric_warnings
from analytics.inference.memory.local_power import SEMIPARAMETRIC_DRIFT, Limit
from analytics.inference.memory.null_fit import fit_null
from analytics.inference.memory.null_model import BreakOptions, plan_null
from analytics.inference.memory.procedure import MemoryTest, Procedure, calibration, common_fields
from analytics.inference.memory.semiparametric_statistic import (
    automatic_bandwidths,
    band_statistics,
    bandwidth_rule,
)

_IMPULSE_LAGS = 20_000


@dataclass(frozen=True, kw_only=True)
class SemiparametricProcedure(Procedure):
    bandwidth: int | None  # None leaves it to the automatic rule

    def bandwidths(self, u: Floats, delta0: float | Floats) -> Integers:
        if self.bandwidth is None:
            return automatic_bandwidths(u, delta0)
        return np.array(self.bandwidth)

    def at_orders(self, u: Floats, delta0: float | Floats) -> Floats:
        m = self.bandwidths(u, delta0)
        return band_statistics(periodogram(u, int(m.max())), delta0, m[..., None])[..., 0]

    def limit(self, ar: Sequence[float] = (), ma: Sequence[float] = ()) -> Limit:
        """An automatic bandwidth counts as the rule's choice at the true autocorrelation."""
        m = self.bandwidth
        if m is None:
            response = arma_filter(np.eye(1, _IMPULSE_LAGS)[0], ar, ma)
            m = int(bandwidth_rule(self.null.plan.n, lag_one_correlation(response)))
        return Limit(math.sqrt(m), SEMIPARAMETRIC_DRIFT)


@result
class SemiparametricTest(MemoryTest):
    """What `semiparametric_test` found. A large statistic points to d above d0.

    Attributes
    ----------
    bandwidth : int
        The number of frequencies used.
    automatic : bool
        Whether the automatic rule chose it.

    Examples
    --------
    >>> test = fracbreak.semiparametric_test(fracbreak.example("nile_flow"))
    >>> test.bandwidth, test.automatic, test.fit.date_texts
    (22, True, ('1898',))
    """

    title: ClassVar[str] = "Semiparametric test of d"
    bandwidth: int
    automatic: bool

    def facts(self) -> dict[str, str]:
        rule = " (automatic)" if self.automatic else ""
        return super().facts() | {"Bandwidth": f"{self.bandwidth:,}{rule}"}

    def to_frame(self) -> pd.DataFrame:
        return super().to_frame().assign(bandwidth=self.bandwidth)


def semiparametric_procedure(
    n: int,
    d0: float = 0.0,
    *,
    model: str | None = None,
    n_breaks: int | str = "hqic",
    bandwidth: Bandwidth = "auto",
    **break_options: Unpack[BreakOptions],
) -> SemiparametricProcedure:
    null = plan_null(check_count(n, "n", MIN_OBSERVATIONS), d0, model, n_breaks, **break_options)
    m = None if is_automatic(bandwidth) else resolve_bandwidth(bandwidth, null.plan.n)
    return SemiparametricProcedure(null=null, bandwidth=m)


@runs_study
def semiparametric_test(
    y: SeriesLike,
    d0: float = 0.0,
    *,
    model: str | None = None,
    n_breaks: int | str = "hqic",
    bandwidth: Bandwidth = "auto",
    alternative: str = "two-sided",
    bootstrap: int = 0,
    seed: int = 0,
    executor: Executor | None = None,
    progress: bool = False,
    **break_options: Unpack[BreakOptions],
) -> BootstrapStudy[SemiparametricTest]:
    """Test d = d0 from the lowest frequencies, after removing breaks.

    Parameters
    ----------
    y : Series, array or list
        At least 30 finite numbers, in time order.
    d0 : float, default 0
        The memory under the null, above −0.5 and below 1.5.
    model : {"level", "slope"}, optional
        What breaks. By default the level up to d0 = 0.5, and the slope above.
    n_breaks : int, "hqic" or "bic", default "hqic"
        The number of breaks, or the criterion that chooses it.
    bandwidth : int, float or "auto", default "auto"
        A count of frequencies, an exponent of n below 1, or the best for an AR(1).
    alternative : {"two-sided", "greater", "less"}
        Where d lies if it is not d0.
    bootstrap, seed : int, default 0
        Draws for a calibrated p-value (499 is usual), and what fixes them.
    executor, progress : Executor and bool, optional
        Spread the draws over a pool, with the same result; show a bar.
    **break_options
        `max_breaks`, `trim`, `spacing` and `break_positions`, as in `fit_breaks`.

    Returns
    -------
    SemiparametricTest

    References
    ----------
    Iacone, Nielsen and Taylor (2021). Semiparametric tests for the order of integration in the
    possible presence of level breaks.

    Examples
    --------
    >>> nile = fracbreak.example("nile_flow")
    >>> [round(fracbreak.semiparametric_test(nile, n_breaks=k).pvalue, 2) for k in (0, 1)]
    [0.05, 0.86]
    """
    sample = as_sample(y)
    procedure = semiparametric_procedure(
        sample.n, d0, model=model, n_breaks=n_breaks, bandwidth=bandwidth, **break_options
    )
    fit = fit_null(sample, procedure.null)
    m = int(procedure.bandwidths(fit.u, fit.delta0))
    automatic = procedure.bandwidth is None
    observed = SemiparametricTest(
        **common_fields(fit, float(procedure.on_residuals(fit.u)), alternative),
        limit=Limit(math.sqrt(m), SEMIPARAMETRIC_DRIFT),
        options={"model": fit.model, "n_breaks": n_breaks, "bandwidth": bandwidth, **break_options},
        bandwidth=m,
        automatic=automatic,
        warnings=semiparametric_warnings(fit, automatic),
    )
    return calibration(observed, procedure, bootstrap, seed)
