"""Hou's (2014) mixed procedure: establish long memory first, then measure it."""

from typing import ClassVar

import pandas as pd

from analytics.core.bandwidth import power_bandwidth
from analytics.core.checks import check_level
from analytics.core.results import Result, result
from analytics.core.sample import SeriesLike, as_sample
from analytics.core.tails import normal_critical_value
from analytics.core.words import fixed
from analytics.estimators.cautions import NEAR_ZERO_WARNING
from analytics.estimators.estimate import Estimate, estimate_d

_SCREEN_EXPONENT = 0.7


@result
class MixedResult(Result):
    """`screen` allows for level shifts, and noise can only lower it: so it bounds d from below.

    `estimate` allows for both. It, and so `d`, is None unless long memory is established.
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
            "Long memory": "established" if self.established else "not established (not: absent)",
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
    """Long memory is established if `lwlfc` at n^0.7 has a one-sided bound above zero.

    Then `lwplfc` at n^0.8 is the estimate. "Not established" is no evidence of short memory.
    """
    confidence = check_level(confidence, "confidence")
    bandwidth = power_bandwidth(as_sample(y).n, _SCREEN_EXPONENT)
    screen = estimate_d(y, "lwlfc", bandwidth=bandwidth, detrend=detrend)
    bound = screen.d - normal_critical_value(1 - confidence, "greater") * screen.se
    estimate = estimate_d(y, "lwplfc", detrend=detrend) if bound > 0 else None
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
