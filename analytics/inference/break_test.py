"""What the result of every test for a break holds."""

from typing import Any

import pandas as pd

from analytics.breaks.fit import BreakFit
from analytics.core.results import HypothesisResult, result
from analytics.core.words import fixed
from analytics.inference.break_laws import SimulatedLaw


@result
class BreakTest(HypothesisResult):
    fit: BreakFit  # the trend
    path: pd.Series  # the statistic's size at each candidate date
    critical_values: dict[float, float]  # for the statistic's size, by level
    pvalue_is_bound: bool  # no simulated value was as large: the p-value is at most this
    simulations: int

    def facts(self) -> dict[str, str]:
        facts = super().facts()
        if self.pvalue_is_bound:
            facts["p-value"] = f"< {self.pvalue:.2g} (beyond all {self.simulations:,} simulations)"
        return facts | {"5% critical value": fixed(self.critical_values[0.05])}

    def to_frame(self) -> pd.DataFrame:
        return super().to_frame().assign(critical_value=self.critical_values[0.05])


def judged(statistic: float, law: SimulatedLaw) -> dict[str, Any]:
    """The fields of a `BreakTest` that come from its null law."""
    return {
        "statistic": statistic,
        "pvalue": float(law.pvalue(statistic)),
        "critical_values": law.critical_values(),
        "pvalue_is_bound": law.is_beyond(statistic),
        "simulations": law.draws,
    }
