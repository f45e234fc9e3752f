"""Simulated power curves beside their limit."""

from typing import ClassVar

import pandas as pd

from analytics.core.arrays import Floats
from analytics.core.results import Result, result
from analytics.core.tails import relation
from analytics.core.words import short
from analytics.simulation.rates import percent, rate_bands
from analytics.simulation.trials import Trial

CURVE_WORDS = {
    "true_errors": "on the true errors",
    "no_break": "ignoring breaks",
    "known_dates": "with known dates",
    "estimated_dates": "with estimated dates",
}


def resized_curve(size: float) -> str:
    return f"estimated_dates_{size!r}".removesuffix(".0")


@result
class PowerCurve(Result):
    """Simulated rejection rates beside their limit, from `power_curve`.

    Attributes
    ----------
    table : DataFrame
        Indexed by c, where d = d0 + c / `rate`: `d`, the `limit` and each curve.
    sizes : dict
        Each curve's rejection rate at d = d0, whether or not c = 0 is in the table.
    other_sizes : tuple of float
        The other break sizes that were simulated.
    null_statistics : ndarray
        The statistic at d = d0 in each replication: of "estimated_dates", or else the last curve.
    replications : int
        The series behind each rate. `bands()` gives their Monte Carlo error.
    trial : Trial
        The test and the design.

    Examples
    --------
    >>> fracbreak.power_curve(n=200, c=[0, 1], replications=50).curves
    ('true_errors', 'no_break', 'known_dates', 'estimated_dates')
    """

    title: ClassVar[str] = "Power curve"
    table: pd.DataFrame
    sizes: dict[str, float]
    other_sizes: tuple[float, ...]
    null_statistics: Floats
    replications: int
    trial: Trial

    @property
    def rate(self) -> float:
        return self.trial.rate

    @property
    def curves(self) -> tuple[str, ...]:
        """Which of the four usual curves are simulated: none until there is a replication."""
        return tuple(name for name in self.sizes if name in CURVE_WORDS)

    @property
    def size(self) -> float | None:
        """The actual size of the test whose `null_statistics` are kept."""
        return self.sizes[self.curves[-1]] if self.sizes else None

    def bands(self, confidence: float = 0.95) -> pd.DataFrame:
        """Monte Carlo intervals for the simulated rates.

        Parameters
        ----------
        confidence : float, default 0.95
            The coverage of each interval: 0.95, not 0.05.

        Returns
        -------
        DataFrame
            `<curve>_low` and `<curve>_high`, on the index of `table`.
        """
        return rate_bands(self.table, self.sizes, self.replications, confidence)

    def facts(self) -> dict[str, str]:
        trial = self.trial
        facts = {
            "Test": f"{trial.test.replace('_', ' ')}, at the {100 * trial.alpha:g}% level",
            "Null": f"d = {short(trial.d0)}",
            "Alternative": f"d {relation(trial.alternative)} {short(trial.d0)}",
            "Series": f"{trial.n:,} observations of {trial.process}",
            "True d": f"{short(trial.d0)} + c / {short(trial.rate)}",
            "Replications": f"{self.replications:,}",
        }
        return facts | {f"Size {CURVE_WORDS[c]}": percent(self.sizes[c], 1) for c in self.curves}

    def summary(self) -> str:
        return f"{super().summary()}\n\n{self.table.round(3).to_string()}"

    def _repr_html_(self) -> str:
        return f"{super()._repr_html_()}{self.table.round(3).to_html()}"

    def to_frame(self) -> pd.DataFrame:
        return self.table.copy()
