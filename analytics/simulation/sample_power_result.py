"""Rejection rates in series that resemble the user's own, and their words."""

from typing import ClassVar

import numpy as np
import pandas as pd

from analytics.core.checks import check_choice, check_level, check_number
from analytics.core.results import Result, result
from analytics.core.words import fixed, short
from analytics.inference.memory.procedure import MemoryTest
from analytics.simulation.rates import percent, rate_bands

FEATURED_DEPARTURE = 0.3
TARGET_POWER = 0.8

_CURVE_WORDS = {
    "limit": "in the large-sample limit",
    "asymptotic": "with the asymptotic p-value",
    "size_corrected": "once its size is corrected",
    "calibrated": "with the calibrated p-value",
}


@result
class SamplePower(Result):
    """A test's power in series like one's own, from `sample_power`.

    Attributes
    ----------
    table : DataFrame
        Indexed by the true d. `limit` is the large-sample formula. The rest appear with enough
        replications. `asymptotic` is how often the asymptotic p-value rejects: at d0, its actual
        size. `size_corrected` takes the critical value from the simulated null. `calibrated` is how
        often the calibrated p-value rejects, approximated from a few bootstrap draws a replication.
        It is lower, since the bootstrap takes part of any true memory for short-run dynamics.
    observed : SemiparametricTest or ParametricTest
        The test on the series itself.
    alpha : float
        The level of the test.
    replications : int
        The series behind each rate.

    Examples
    --------
    >>> power = fracbreak.sample_power(fracbreak.example("nile_flow"), replications=0)
    >>> round(power.power_at(0.3), 2), power.curve
    (0.8, 'limit')
    """

    title: ClassVar[str] = "Power in samples like this one"
    table: pd.DataFrame
    observed: MemoryTest
    alpha: float
    replications: int

    @property
    def d0(self) -> float:
        return self.observed.d0

    @property
    def alternative(self) -> str:
        return self.observed.alternative

    @property
    def curve(self) -> str:
        """The most trustworthy column so far, which the methods use unless told otherwise."""
        return "calibrated" if "calibrated" in self.table else "limit"

    @property
    def size(self) -> float | None:
        """How often the asymptotic p-value rejects a true null."""
        return self.power_at(self.d0, "asymptotic") if self.replications else None

    @property
    def featured_d(self) -> float:
        return round(self.d0 + self._side * FEATURED_DEPARTURE, 10)

    @property
    def _side(self) -> int:
        return -1 if self.alternative == "less" else 1

    def power_at(self, d: float, curve: str | None = None) -> float:
        """The rejection rate at one d, interpolated between the simulated values.

        Parameters
        ----------
        d : float
            The true memory, within the range of `table`.
        curve : str, optional
            A column of `table`. By default the most trustworthy one.

        Returns
        -------
        float
        """
        name = check_choice(curve or self.curve, "curve", list(self.table))
        if name == "limit":
            return float(self.observed.local_power(check_number(d, "d"), self.alpha))
        grid = self.table.index
        return float(np.interp(check_number(d, "d", grid[0], grid[-1]), grid, self.table[name]))

    def smallest_departure(
        self, power: float = TARGET_POWER, curve: str | None = None, *, below: bool | None = None
    ) -> float | None:
        """The least |d − d0| that the test finds often enough.

        Parameters
        ----------
        power : float, default 0.8
            How often.
        curve : str, optional
            A column of `table`. By default the most trustworthy one.
        below : bool, optional
            Look below d0. By default, only if the alternative is "less".

        Returns
        -------
        float or None
            None if no d in the table is found that often.
        """
        side = self._side if below is None else -1 if below else 1
        reach = (side * (self.table.index - self.d0)).max()
        name = check_choice(curve or self.curve, "curve", list(self.table))
        departures = np.linspace(0, reach, 2001)
        d = self.d0 + side * departures
        if name == "limit":
            rates = self.observed.local_power(d, self.alpha)
        else:
            rates = np.interp(d, self.table.index, self.table[name])
        found = departures[rates >= check_level(power, "power")]
        return float(found[0]) if len(found) else None

    def bands(self, confidence: float = 0.95) -> pd.DataFrame:
        """Monte Carlo intervals for the simulated rates, given the critical value.

        Parameters
        ----------
        confidence : float, default 0.95
            The coverage of each interval: 0.95, not 0.05.

        Returns
        -------
        DataFrame
            `<curve>_low` and `<curve>_high`, on the index of `table`.
        """
        return rate_bands(self.table, self.table.columns[1:], self.replications, confidence)

    @property
    def text(self) -> str:
        d, departure = self.featured_d, self.smallest_departure()
        found = (
            f"With your sample this test finds d = {short(d)} in {percent(self.power_at(d))} of "
            f"cases, {_CURVE_WORDS[self.curve]}."
        )
        if departure is None:
            edge = self.table.index[0 if self._side < 0 else -1]
            reach = f"No d as far out as {short(edge, 3)} is found 80% of the time."
        else:
            nearest = fixed(self.d0 + self._side * departure, 2 if departure >= 0.05 else 3)
            reach = f"The nearest value that it finds 80% of the time is d = {nearest}."
        if self.size is None or self.curve == "limit":
            return f"{found} {reach} Real samples usually fall short of the limit."
        return (
            f"{found} {reach} The asymptotic p-value finds d = {short(d)} in "
            f"{percent(self.power_at(d, 'asymptotic'))} of cases, and rejects a true "
            f"d = {short(self.d0)} in {percent(self.size, 1)}, where it promises "
            f"{100 * self.alpha:g}%."
        )

    def facts(self) -> dict[str, str]:
        d, departure = self.featured_d, self.smallest_departure()
        facts = {"Null": self.observed.null_hypothesis, "Replications": f"{self.replications:,}"}
        if self.size is not None:
            facts["Actual size of the asymptotic test"] = percent(self.size, 1)
        for name in self.table:
            facts[f"Finds d = {short(d)}, {_CURVE_WORDS[name]}"] = percent(self.power_at(d, name))
        reach = "none in range" if departure is None else fixed(departure, 3)
        return facts | {"Smallest departure found 80% of the time": reach}

    def to_frame(self) -> pd.DataFrame:
        return self.table.copy()
