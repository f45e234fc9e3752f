"""The parametric test of d under a trend break (Iacone, Leybourne and Taylor 2019)."""

import math
from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from typing import ClassVar, Self, Unpack

import numpy as np
import pandas as pd

from analytics.core.arma_fit import ArOrder, candidate_orders, check_orders
from analytics.core.arrays import Floats
from analytics.core.checks import check_count
from analytics.core.fractional import fractional_difference
from analytics.core.results import result
from analytics.core.sample import MIN_OBSERVATIONS, SeriesLike, as_sample
from analytics.core.studies import runs_study
from analytics.inference.bootstrap import BootstrapStudy
from analytics.inference.memory.cautions import parametric_warnings
from analytics.inference.memory.local_power import Limit, parametric_drift
from analytics.inference.memory.null_fit import NullFit, fit_null
from analytics.inference.memory.null_model import HIGHEST_D0, BreakOptions, plan_null
from analytics.inference.memory.parametric_statistic import checked_score, score_statistics
from analytics.inference.memory.procedure import MemoryTest, Procedure, calibration, common_fields


@dataclass(frozen=True, kw_only=True)
class ParametricProcedure(Procedure):
    ar: ArOrder
    ma: int

    @property
    def effort(self) -> float:
        orders = candidate_orders(self.ar)
        terms = sum(p + self.ma for p in orders)
        return self.null.effort + self.null.n * (15 * terms if self.ma else orders[-1] / 4)

    def eta(self, u: Floats, delta0: float | Floats) -> Floats:
        """Δ^δ0 u, with a zero in front where differencing lost the first value."""
        if self.null.differenced:
            u = np.concatenate([np.zeros((*u.shape[:-1], 1)), u], axis=-1)
        return fractional_difference(u, delta0)

    def at_orders(self, u: Floats, delta0: float | Floats) -> Floats:
        return score_statistics(self.eta(u, delta0), self.ar, self.ma)

    def calibrating(self, fit: NullFit) -> Self:
        """Raise a fixed AR order to the bootstrap's.

        Draws with dynamics that the statistic ignores are as extreme as any data: no power is left.
        """
        ar = self.ar if self.ma or isinstance(self.ar, str) else max(self.ar, len(fit.short_run_ar))
        return replace(self, null=fit.null, ar=ar)

    def on_errors(self, noise: Floats) -> Floats:
        """With the trend known, no value is lost to differencing."""
        if self.null.filtered:
            return super().on_errors(noise)
        return score_statistics(fractional_difference(noise, self.null.d0), self.ar, self.ma)

    def limit(self, ar: Sequence[float] = (), ma: Sequence[float] = ()) -> Limit:
        """Every fitted term costs power, even one whose true coefficient is zero."""
        fitted_ar = (*ar, *[0.0] * (candidate_orders(self.ar)[0] - len(ar)))
        fitted_ma = (*ma, *[0.0] * (self.ma - len(ma)))
        return Limit(math.sqrt(self.null.n), parametric_drift(fitted_ar, fitted_ma))


@result
class ParametricTest(MemoryTest):
    """What `parametric_test` found. A large statistic points to d above d0.

    Attributes
    ----------
    ar, ma : int
        The orders of the short-run model.
    ar_coefficients, ma_coefficients : tuple of float
        Its fitted coefficients.

    Examples
    --------
    >>> y = fracbreak.simulate(500, 0, fracbreak.Process(ar=0.5), seed=1)
    >>> np.round(fracbreak.parametric_test(y).ar_coefficients, 1).tolist()
    [0.4]
    """

    title: ClassVar[str] = "Parametric test of d"
    ar: int
    ma: int
    ar_coefficients: tuple[float, ...]
    ma_coefficients: tuple[float, ...]

    def facts(self) -> dict[str, str]:
        return super().facts() | {"Short-run model": f"ARMA({self.ar}, {self.ma})"}

    def to_frame(self) -> pd.DataFrame:
        return super().to_frame().assign(ar=self.ar, ma=self.ma)


def parametric_procedure(
    n: int,
    d0: float = 0.0,
    *,
    model: str | None = "slope",
    n_breaks: int | str = 1,
    ar: ArOrder = "bic",
    ma: int = 0,
    **break_options: Unpack[BreakOptions],
) -> ParametricProcedure:
    n = check_count(n, "n", MIN_OBSERVATIONS)
    null = plan_null(n, d0, model, n_breaks, beyond=True, **break_options)
    ar, ma = check_orders(ar, ma, n)
    return ParametricProcedure(null=null, ar=ar, ma=ma)


@runs_study
def parametric_test(
    y: SeriesLike,
    d0: float = 0.0,
    *,
    model: str | None = "slope",
    n_breaks: int | str = 1,
    ar: ArOrder = "bic",
    ma: int = 0,
    alternative: str = "two-sided",
    bootstrap: int = 0,
    seed: int = 0,
    executor: Executor | None = None,
    progress: bool = False,
    **break_options: Unpack[BreakOptions],
) -> BootstrapStudy[ParametricTest]:
    """Test d = d0 from every autocorrelation, after removing breaks and an ARMA fit.

    Parameters
    ----------
    y : Series, array or list
        At least 30 finite numbers, in time order.
    d0 : float, default 0
        The memory under the null, above −0.5 and up to 3. From 1.5 no breaks are fitted.
    model : {"slope", "level"}
        What breaks.
    n_breaks : int, "hqic" or "bic", default 1
        The number of breaks, or the criterion that chooses it. The test is proved for one.
    ar : int or "bic", default "bic"
        The AR order. BIC chooses up to 2.
    ma : int, default 0
        The MA order.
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
    ParametricTest

    References
    ----------
    Iacone, Leybourne and Taylor (2019).

    Examples
    --------
    >>> y = fracbreak.simulate(300, d=1, seed=1)
    >>> round(fracbreak.parametric_test(y, d0=1).pvalue, 2)
    0.29
    """
    sample = as_sample(y)
    procedure = parametric_procedure(
        sample.n, d0, model=model, n_breaks=n_breaks, ar=ar, ma=ma, **break_options
    )
    fit = fit_null(sample, procedure.null)
    statistic, arma = checked_score(
        procedure.eta(fit.u, fit.delta0),
        procedure.ar,
        procedure.ma,
        can_raise_d0=fit.d0 < HIGHEST_D0,
    )
    observed = ParametricTest(
        **common_fields(fit, statistic, alternative),
        limit=Limit(math.sqrt(sample.n), math.sqrt(arma.score_variance())),
        options={"model": fit.model, "n_breaks": n_breaks, "ar": ar, "ma": ma, **break_options},
        ar=len(arma.ar),
        ma=len(arma.ma),
        ar_coefficients=tuple(arma.ar.tolist()),
        ma_coefficients=tuple(arma.ma.tolist()),
        warnings=parametric_warnings(fit) + _order_warnings(procedure, fit),
    )
    return calibration(observed, procedure, bootstrap, seed)


def _order_warnings(procedure: ParametricProcedure, fit: NullFit) -> tuple[str, ...]:
    needed = procedure.calibrating(fit).ar
    if needed == procedure.ar:
        return ()
    return (
        f"Under the null the series needs an AR order of {needed}, not {procedure.ar}. The "
        "asymptotic p-value counts what is left out as evidence against d0; the calibrated one "
        "uses the higher order.",
    )
