"""The record of several methods on a series' own past."""

from typing import ClassVar

import pandas as pd

from analytics.core.results import Result, result
from analytics.core.words import counted, fixed, listing, p_equals, short
from analytics.forecasting.comparison import LEAST_LOSSES
from analytics.forecasting.words import METHODS, in_a_sentence

_LEVEL = 0.05


@result
class Backtest(Result):
    """How each method would have done, forecasting from past dates with what was then known.

    Attributes
    ----------
    table : pandas.DataFrame
        By method and horizon: `rmse`, `relative_rmse` (over the baseline's), `interval_score`
        (lower is better) and `coverage`. With 12 or more origins, also the `pvalue` of the extended
        fixed-b test that the squared errors equal the baseline's, and the `d` that it allowed for.
    overall : pandas.DataFrame
        The same by method, with each origin's losses averaged over the horizons.
    forecasts : pandas.DataFrame
        By origin, method and horizon: the `actual` value, `mean`, `lower` and `upper`.
    baseline : str
        The method that the others are compared with.
    origins : tuple of int
        The number of observations known at each origin.
    confidence : float
        The level of the intervals.

    Examples
    --------
    >>> nile = fracbreak.example("nile_flow")
    >>> fracbreak.backtest(nile, 2, methods=["ar", "no_change"]).table.index.tolist()
    [('ar', 1), ('ar', 2), ('no_change', 1), ('no_change', 2)]
    """

    title: ClassVar[str] = "Backtest"
    table: pd.DataFrame
    overall: pd.DataFrame
    forecasts: pd.DataFrame
    baseline: str
    origins: tuple[int, ...]
    confidence: float

    @property
    def winners(self) -> tuple[str, ...]:
        """The methods that beat the baseline at the 5% level, best first."""
        if "pvalue" not in self.overall:
            return ()
        ranked = self.overall.sort_values("rmse")
        return tuple(ranked.index[(ranked["relative_rmse"] < 1) & (ranked["pvalue"] <= _LEVEL)])

    @property
    def headline(self) -> str:
        """Whether anything beats the baseline, in a sentence or two."""
        baseline = f"the simple baseline, {in_a_sentence(self.baseline)}"
        best = self.overall["rmse"].idxmin()
        if best == self.baseline or self.overall.at[best, "relative_rmse"] > 0.995:
            return f"Nothing beats {baseline}: no method has smaller errors."
        if self.winners:
            leads = [f"{in_a_sentence(name)} ({self._lead(name)})" for name in self.winners]
            return f"{_capital(baseline)}, is beaten by {listing(leads)}."
        doubt = (
            "chance can explain that"
            if "pvalue" in self.overall
            else f"a test needs {LEAST_LOSSES} origins"
        )
        return (
            f"Nothing clearly beats {baseline}. {_capital(in_a_sentence(best))} does best "
            f"({self._lead(best)}), but {doubt}."
        )

    def facts(self) -> dict[str, str]:
        horizon = len(self.table) // len(self.overall)
        ahead = f"up to {counted(horizon, 'period')} ahead"
        facts = {"Answer": self.headline, "Origins": f"{len(self.origins):,}, {ahead}"}
        for name, row in self.overall.iterrows():
            facts[METHODS[name]] = (
                f"RMSE {short(row.rmse)} ({fixed(row.relative_rmse)} of the baseline's), interval "
                f"score {short(row.interval_score)}, coverage {row.coverage:.0%}"
            )
        return facts

    def to_frame(self) -> pd.DataFrame:
        return self.table.copy()

    def _lead(self, method: str) -> str:
        row = self.overall.loc[method]
        lead = f"errors {1 - row['relative_rmse']:.0%} smaller"
        return f"{lead}, {p_equals(row['pvalue'])}" if "pvalue" in row else lead


def _capital(text: str) -> str:
    return text[0].upper() + text[1:]
