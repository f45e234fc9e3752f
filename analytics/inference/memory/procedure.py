"""What the two tests of d share: their procedure's shape, their result and their bootstrap."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self, TypeVar

import pandas as pd
from numpy.typing import ArrayLike

from analytics.core.arrays import Floats
from analytics.core.checks import finite_numbers
from analytics.core.results import HypothesisResult, result
from analytics.core.studies import block_size_for, check_seed
from analytics.core.tails import check_alternative, normal_pvalue, relation
from analytics.core.words import counted, short
from analytics.inference.bootstrap import BootstrapStudy, check_draws, draws_needed
from analytics.inference.memory.cautions import missed_break_warnings
from analytics.inference.memory.local_power import Limit
from analytics.inference.memory.null_fit import NullFit, calibration_fit
from analytics.inference.memory.null_model import NullModel


@dataclass(frozen=True, kw_only=True)
class Procedure(ABC):
    """A whole test with its options, for any series of the null's length."""

    null: NullModel

    @abstractmethod
    def at_orders(self, u: Floats, delta0: float | Floats) -> Floats:
        """The statistic of residuals under a null order, or under each of an array of them."""

    @abstractmethod
    def limit(self, ar: Sequence[float] = (), ma: Sequence[float] = ()) -> Limit:
        """The local limit when the short-run dynamics have these true coefficients."""

    @property
    def effort(self) -> float:
        """The work of one series, in the units of `block_size_for`."""
        return self.null.effort

    def calibrating(self, fit: NullFit) -> Self:
        """The procedure that `fit` and the draws from it go through."""
        return replace(self, null=fit.null)

    def on_residuals(self, u: Floats) -> Floats:
        return self.at_orders(u, self.null.delta0)

    def statistics(self, y: Floats) -> Floats:
        """The statistic of each series, redoing every choice that depends on the data."""
        return self.on_residuals(self.null.residuals(y))

    def on_errors(self, noise: Floats) -> Floats:
        """The infeasible statistic: `noise` is the series less its true trend."""
        return self.on_residuals(self.null.analysed(noise))


@result
class MemoryTest(HypothesisResult):
    """A test of d = d0. A large statistic points to d above d0.

    Attributes
    ----------
    d0, alternative
        The settings of the test.
    fit : NullFit
        The trend under the null, with `positions`, `dates`, `fitted` and `residuals`.
    limit : Limit
        The statistic's local limit, which `local_power(d)` uses.
    options : dict
        The test's keyword options, to repeat it on other series.
    """

    d0: float
    alternative: str
    fit: NullFit
    limit: Limit
    options: Mapping[str, Any]

    def local_power(self, d: ArrayLike, alpha: float = 0.05) -> Floats:
        """The limiting rejection rate, for this sample's size and settings.

        Parameters
        ----------
        d : float or array
            The true memory.
        alpha : float, default 0.05
            The level of the test.

        Returns
        -------
        ndarray
            A rate for each d.
        """
        c = (finite_numbers(d, "d") - self.d0) * self.limit.rate
        return self.limit.power(c, alpha, self.alternative)

    def facts(self) -> dict[str, str]:
        return super().facts() | {"Breaks": self.fit.breaks_text()}

    def to_frame(self) -> pd.DataFrame:
        return super().to_frame().assign(d0=self.d0, n_breaks=self.fit.n_breaks)


Outcome = TypeVar("Outcome", bound=MemoryTest)


def common_fields(fit: NullFit, statistic: float, alternative: str) -> dict[str, Any]:
    """The fields that either test's result fills in the same way."""
    alternative = check_alternative(alternative)
    return {
        "statistic": statistic,
        "pvalue": float(normal_pvalue(statistic, alternative)),
        "null_hypothesis": f"d = {short(fit.d0)}",
        "alternative_hypothesis": f"d {relation(alternative)} {short(fit.d0)}",
        "d0": fit.d0,
        "alternative": alternative,
        "fit": fit,
    }


def calibration(
    observed: Outcome, procedure: Procedure, bootstrap: int, seed: int
) -> BootstrapStudy[Outcome]:
    draws, needed = check_draws(bootstrap), draws_needed(0.05, observed.alternative)
    fit = calibration_fit(observed.fit)
    procedure = procedure.calibrating(fit)
    notes = [*observed.warnings, *missed_break_warnings(observed.fit, fit)]
    if 0 < draws < needed:
        notes.append(
            f"With {counted(draws, 'draw')} the calibrated p-value cannot fall to 0.05, whatever "
            f"the data. Use at least {needed} draws, and preferably 499."
        )
    return BootstrapStudy(
        draws=draws,
        seed=check_seed(seed),
        block_size=block_size_for(procedure.effort),
        observed=replace(observed, warnings=tuple(notes)),
        resampler=fit.resampler,
        statistics=procedure.statistics,
        alternative=observed.alternative,
        statistic=float(procedure.on_residuals(fit.u)) if draws else None,
    )
