"""What `explain` gives."""

from collections.abc import Mapping
from typing import ClassVar

import numpy as np
import pandas as pd

from analytics.core.chains import monte_carlo_error
from analytics.core.results import Result, result
from analytics.core.words import date_label, fixed, listing
from analytics.explanation import checks, summaries
from analytics.explanation.model import Model
from analytics.explanation.state import D, Records
from analytics.explanation.words import Reading, percent


@result
class Explanation(Result):
    """How probable long memory and breaks are, once they compete inside one model.

    Attributes
    ----------
    answer : str
        The most probable of "neither", "breaks", "memory" and "both"; or "undecided", if the
        probabilities of memory and of breaks both lie between 25% and 75%.
    headline : str
        What is settled and what is not, in a few words.
    text : str
        The same with its numbers, and what would help.
    probabilities : dict
        The probability of each of the four explanations.
    memory_probability : float
        The probability that d > 0, with or without breaks.
    breaks_probability : float
        The probability of at least one break, with or without memory.
    unit_root_probability : float
        The probability that d is 1 or more.
    trend_probability : float
        The probability of a linear trend, which is not a break.
    errors : dict
        The Monte Carlo standard error of each of the four probabilities, and under "any_memory",
        "any_breaks", "unit_root" and "trend" those of the four above.
    d : float
        The median of d, over all sets of breaks.
    d_interval : tuple of float
        Its interval: the shortest, stretched to cover d under memory while memory is possible.
    d_distribution : pandas.DataFrame
        The `probability` that d lies between `lower` and `upper`. The rows where they are equal
        are those of exactly 0 and exactly 1.
    break_probability : pandas.Series
        By date, the probability that it is the last observation before a break.
    breaks : pandas.DataFrame
        The breaks with a probability of a half or more: `date`, its interval from `earliest` to
        `latest`, `position`, `kind` ("level" or "slope"), `probability`, and `size` with its
        interval. A slope's size is a change for each observation.
    trend : pandas.Series
        The mean of the broken trend, without seasons.
    trend_band : pandas.DataFrame
        Its interval at each date, from `lower` to `upper`.
    observed : pandas.Series
        The series that was analysed.
    seasonal : pandas.Series or None
        The seasonal pattern that was allowed for.
    outliers : pandas.Index
        The dates of observations that were set aside as outliers.
    sensitivity : pandas.Series
        The probability of memory under other assumptions.
    confidence : float
        The probability within each interval.
    finished : bool
        False for a result from chains that are still running.
    draws : numpy.ndarray
        The kept draws, for `forecast`. Their layout may change.
    model : Model
        The model that they are from, for `forecast`. Its layout may change.

    Examples
    --------
    >>> nile = fracbreak.explain(fracbreak.example("nile_flow"))
    >>> [date.year for date in nile.breaks["date"]]
    [1898]
    """

    title: ClassVar[str] = "Long memory, or breaks?"

    answer: str
    headline: str
    text: str
    probabilities: Mapping[str, float]
    memory_probability: float
    breaks_probability: float
    unit_root_probability: float
    trend_probability: float
    errors: Mapping[str, float]
    d: float
    d_interval: tuple[float, float]
    d_distribution: pd.DataFrame
    break_probability: pd.Series
    breaks: pd.DataFrame
    trend: pd.Series
    trend_band: pd.DataFrame
    observed: pd.Series
    seasonal: pd.Series | None
    outliers: pd.Index
    sensitivity: pd.Series
    confidence: float
    finished: bool
    draws: Records
    model: Model

    def facts(self) -> dict[str, str]:
        facts = {"Answer": self.headline}
        labels = ("Neither", "Breaks only", "Memory only", "Both", "Unit root")
        chances = self._chances()
        for label, name in zip(labels, (*summaries.EXPLANATIONS, "unit_root"), strict=True):
            facts[label] = f"{percent(chances[name])} (Monte Carlo error {self.errors[name]:.1%})"
        low, high = (fixed(end) for end in self.d_interval)
        facts["d"] = f"{fixed(self.d)} ({self.confidence:.0%} interval {low} to {high})"
        dates = [date_label(date, self.observed.index) for date in self.breaks["date"]]
        facts["Likely breaks, after"] = listing(dates) or "none"
        return facts

    def to_frame(self) -> pd.DataFrame:
        """Each probability, with its Monte Carlo error."""
        return pd.DataFrame({"probability": self._chances(), "error": self.errors})

    def _chances(self) -> dict[str, float]:
        return {
            **self.probabilities,
            "any_memory": self.memory_probability,
            "any_breaks": self.breaks_probability,
            "unit_root": self.unit_root_probability,
            "trend": self.trend_probability,
        }


def summarise(
    model: Model, chains: Records, constant_variance: Records, *, confidence: float, finished: bool
) -> Explanation:
    """`chains` and `constant_variance` hold draws, with one row a chain."""
    sample, draws = model.sample, chains.ravel()
    happened = summaries.events(chains, model.beliefs.known)
    happened["trend"] = summaries.has_trend(chains).astype(float)
    chance = {name: float(flags.mean()) for name, flags in happened.items()}
    d = draws["dynamics"][:, D]
    median = float(np.quantile(d, 0.5, method="inverted_cdf"))
    low, high = summaries.d_interval(d, confidence)
    breaks = summaries.likely_breaks(model, draws, confidence)
    outliers = sample.index[summaries.likely_spikes(model, draws)]
    trend = summaries.trend_with_band(model, draws, list(breaks["position"]), confidence)
    others = checks.sensitivity(model, draws, constant_variance.ravel())
    reading = Reading(
        probabilities={name: chance[name] for name in summaries.EXPLANATIONS},
        memory=chance["any_memory"],
        breaks=chance["any_breaks"],
        unit_root=chance["unit_root"],
        trend=chance["trend"],
        d=median,
        d_interval=(low, high),
        confidence=confidence,
        likely=breaks,
        index=sample.index,
        seasons=model.seasons.words if model.seasons else None,
        outliers=len(outliers),
    )
    warnings = []
    if finished:
        warnings += checks.chain_warnings(happened) + checks.misfit_warnings(model, draws)
        warnings += checks.assumption_warnings(reading.memory, others)
    return Explanation(
        warnings=tuple(warnings),
        answer=reading.answer,
        headline=reading.headline,
        text=reading.text,
        probabilities=reading.probabilities,
        memory_probability=reading.memory,
        breaks_probability=reading.breaks,
        unit_root_probability=reading.unit_root,
        trend_probability=reading.trend,
        errors={name: monte_carlo_error(flags) for name, flags in happened.items()},
        d=median,
        d_interval=(low, high),
        d_distribution=summaries.d_distribution(d),
        break_probability=summaries.break_probability(model, draws),
        breaks=breaks,
        trend=trend["trend"],
        trend_band=trend[["lower", "upper"]],
        observed=sample.series(sample.values, sample.name),
        seasonal=sample.series(model.seasons.component, "seasonal") if model.seasons else None,
        outliers=outliers,
        sensitivity=others,
        confidence=confidence,
        finished=finished,
        draws=draws,
        model=model,
    )
