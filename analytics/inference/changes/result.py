"""What the result of every test for a break holds."""

import pandas as pd

from analytics.breaks.fit import BreakFit
from analytics.core.results import HypothesisResult, result
from analytics.core.words import fixed
from analytics.inference.changes.null_laws import SimulatedLaw


@result
class BreakTest(HypothesisResult):
    fit: BreakFit  # the trend
    path: pd.Series  # the statistic's size at each candidate date
    law: SimulatedLaw  # of the statistic's size, under the null

    @property
    def critical_values(self) -> dict[float, float]:
        """For the statistic's size, at the levels 0.10, 0.05 and 0.01."""
        return self.law.critical_values()

    @property
    def pvalue_is_bound(self) -> bool:
        """No simulated value was as large, so the true p-value is probably smaller still."""
        return self.law.is_beyond(self.statistic)

    def facts(self) -> dict[str, str]:
        facts = super().facts()
        if self.pvalue_is_bound:
            facts["p-value"] = f"< {self.pvalue:.2g} (beyond all {self.law.draws:,} simulations)"
        return facts | {"5% critical value": fixed(self.critical_values[0.05])}

    def to_frame(self) -> pd.DataFrame:
        return super().to_frame().assign(critical_value=self.critical_values[0.05])
