"""Hou's (2014) mixed procedure: establish long memory first, then measure it."""

from dataclasses import replace
from typing import ClassVar

import pandas as pd

from analytics.core.arrays import Floats
from analytics.core.bandwidth import power_bandwidth
from analytics.core.checks import check_level
from analytics.core.results import Result, result
from analytics.core.sample import SeriesLike, as_sample
from analytics.core.series_warnings import series_warnings
from analytics.core.tails import normal_critical_value
from analytics.core.words import fixed
from analytics.estimators.contaminated import NEAR_ZERO_WARNING
from analytics.estimators.estimate import Estimate, estimate_values

_SCREEN_EXPONENT = 0.7


@result
class MixedResult(Result):
    """What `mixed_procedure` found.

    Attributes
    ----------
    established : bool
        Whether the lower bound is above zero. Strong short-run dynamics can lift it there too.
    lower_bound, confidence : float
        The one-sided bound on d, and its confidence.
    screen : Estimate
        It allows for level shifts, and noise can only lower it: so it bounds d from below.
    estimate : Estimate or None
        It allows for both. It, and so `d`, is None unless the bound is above zero.

    Examples
    --------
    >>> found = fracbreak.mixed_procedure(fracbreak.simulate(500, seed=1))
    >>> found.established, found.d
    (False, None)
    """

    title: ClassVar[str] = "Mixed procedure"
    established: bool
    lower_bound: float
    confidence: float
    screen: Estimate
    estimate: Estimate | None

    @property
    def d(self) -> float | None:
        return None if self.estimate is None else self.estimate.d

    def facts(self) -> dict[str, str]:
        facts = {
            "d above zero": "established" if self.established else "not established (not: absent)",
            f"{100 * self.confidence:g}% lower bound on d": fixed(self.lower_bound, 3),
        }
        if self.estimate is not None:
            facts["d"] = f"{fixed(self.estimate.d, 3)} (standard error {self.estimate.se:.3f})"
        return facts

    def to_frame(self) -> pd.DataFrame:
        row = {"established": self.established, "lower_bound": self.lower_bound}
        if self.estimate is not None:
            row |= {"d": self.estimate.d, "se": self.estimate.se}
        return pd.DataFrame([row])


def mixed_procedure(y: SeriesLike, *, confidence: float = 0.95, detrend: int = 0) -> MixedResult:
    """Bound d from below under level shifts, and estimate it only if the bound is above zero.

    The bound is from `lwlfc` at n^0.7, and the estimate from `lwplfc` at n^0.8. A bound at or
    below zero is no evidence of short memory.

    Parameters
    ----------
    y : Series, array or list
        At least 30 finite numbers, in time order.
    confidence : float, default 0.95
        That of the one-sided bound.
    detrend : int, default 0
        As in `estimate_d`.

    Returns
    -------
    MixedResult

    References
    ----------
    Hou (2014). Robust parameter estimation and pivotal inference under heterogeneous and
    nonstationary processes. Dissertation, Boston University.

    Examples
    --------
    >>> found = fracbreak.mixed_procedure(fracbreak.simulate(4000, d=0.3, seed=1))
    >>> round(found.lower_bound, 2), round(found.d, 2)
    (0.23, 0.31)
    """
    sample = as_sample(y)
    found = mixed_of_values(sample.values, check_level(confidence, "confidence"), detrend)
    bands = [each.bandwidth for each in (found.screen, found.estimate) if each]
    notes = series_warnings(sample, found.screen.residuals, bands)
    return replace(found, warnings=notes + found.warnings)


def mixed_of_values(values: Floats, confidence: float, detrend: int) -> MixedResult:
    bandwidth = power_bandwidth(len(values), _SCREEN_EXPONENT)
    screen = estimate_values(values, "lwlfc", bandwidth, detrend)
    bound = screen.d - normal_critical_value(1 - confidence, "greater") * screen.se
    estimate = estimate_values(values, "lwplfc", detrend=detrend) if bound > 0 else None
    # Once memory is established, the caution that d may be near zero has been answered.
    warnings = [f"For the lower bound: {text}" for text in screen.warnings] + [
        text for text in (estimate.warnings if estimate else ()) if text != NEAR_ZERO_WARNING
    ]
    return MixedResult(
        established=bound > 0,
        lower_bound=bound,
        confidence=confidence,
        screen=screen,
        estimate=estimate,
        warnings=tuple(warnings),
    )
