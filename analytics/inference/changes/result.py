"""What the result of every test for a break holds."""

from typing import Any

import numpy as np
import pandas as pd

from analytics.breaks.fit import BreakFit
from analytics.core.arrays import Floats, Integers
from analytics.core.results import HypothesisResult, result
from analytics.core.words import date_label, fixed, pvalue_text
from analytics.inference.changes.null_laws import SimulatedLaw

# −2·log(1 − √0.95): the 95% point of the likelihood ratio for the date of a small break.
_DATE_MARGIN = 7.35


@result
class BreakTest(HypothesisResult):
    """A test for a change in a trend's slope or variance, whose null law is simulated.

    Attributes
    ----------
    fit : BreakFit
        The trend.
    path : pandas.Series
        The statistic's size at each candidate date.
    law : SimulatedLaw
        The law of the statistic's size under the null, for Gaussian noise.
    """

    fit: BreakFit
    path: pd.Series
    law: SimulatedLaw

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


@result
class DatedChange(HypothesisResult):
    """A test for one change that allows any memory, with the change's likeliest date.

    Attributes
    ----------
    position : int
        The number of observations before the change.
    date : label
        The last observation before the change.
    position_interval : tuple of int, or None
        A 95% interval for `position`. It means little unless the test rejects.
    observed : pandas.Series
        The series.
    fitted : pandas.Series
        Its fitted mean: a constant, any trend, and the steps.
    step_positions : tuple of int
        The position of every step in `fitted`.
    trend : bool
        Whether `fitted` has a straight trend.
    path : pandas.Series
        The evidence for a change at each candidate date.
    bootstrap_law : SimulatedLaw or None
        The law of the peak of `path` in the bootstrap's draws.
    """

    position: int
    date: Any
    position_interval: tuple[int, int] | None
    observed: pd.Series
    fitted: pd.Series
    step_positions: tuple[int, ...]
    trend: bool
    path: pd.Series
    bootstrap_law: SimulatedLaw | None = None

    @property
    def date_interval(self) -> tuple[Any, ...] | None:
        """`position_interval` as dates."""
        ends = self.position_interval
        return None if ends is None else tuple(self.observed.index[end - 1] for end in ends)

    @property
    def date_text(self) -> str:
        """`date` in words."""
        return date_label(self.date, self.observed.index)

    @property
    def step_texts(self) -> tuple[str, ...]:
        """The date of every step in `fitted`, in words."""
        index = self.observed.index
        return tuple(date_label(index[position - 1], index) for position in self.step_positions)

    def facts(self) -> dict[str, str]:
        facts = super().facts()
        del facts["p-value"]
        date = self.date_text
        if self.date_interval:
            early, late = (date_label(end, self.observed.index) for end in self.date_interval)
            date += f" (95% interval: {early} to {late})"
        return facts | {"Approximate p-value": pvalue_text(self.pvalue), "Likeliest date": date}

    def to_frame(self) -> pd.DataFrame:
        return super().to_frame().assign(position=self.position, date=[self.date])


def likely_positions(positions: Integers, ratios: Floats, n: int) -> tuple[int, int]:
    """The span of the positions whose likelihood ratio is near the best.

    The search cannot see past its first and last positions, so a span that reaches one of them
    goes on to that end of the sample.
    """
    likely = np.flatnonzero(ratios >= ratios.max() - _DATE_MARGIN)
    early = 1 if likely[0] == 0 else positions[likely[0]]
    late = n - 1 if likely[-1] == len(positions) - 1 else positions[likely[-1]]
    return int(early), int(late)
