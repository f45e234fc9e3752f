"""`explain`: is the persistence long memory, breaks, both or neither?"""

from collections.abc import Iterable
from concurrent.futures import Executor
from typing import Any

import numpy as np

from analytics.core.checks import check_choice, check_level, check_number
from analytics.core.errors import InputError
from analytics.core.sample import Sample, SeriesLike, as_sample, require_noise
from analytics.core.seasons import SeasonalFit, fit_seasons
from analytics.core.studies import check_seed, runs_study
from analytics.explanation.known_breaks import known_positions
from analytics.explanation.model import make_model
from analytics.explanation.priors import Beliefs, log_count_prior
from analytics.explanation.state import MAX_BREAKS
from analytics.explanation.study import USUAL_PRECISION, ExplanationStudy, plan_chains

_TREND_CHANCES = {"auto": Beliefs.trend, "none": 0.0, "linear": 1.0}


@runs_study
def explain(
    y: SeriesLike,
    *,
    season: int | str | None = "auto",
    trend: str | bool | None = "auto",
    variance: str = "auto",
    known_breaks: Iterable[Any] = (),
    prior_memory: float = 0.5,
    prior_breaks: float = 0.5,
    expected_breaks: float = 5.0,
    confidence: float = 0.95,
    precision: float = USUAL_PRECISION,
    seed: int = 0,
    executor: Executor | None = None,
    progress: bool = False,
) -> ExplanationStudy:
    """Weigh long memory against breaks, by letting them compete inside one model.

    The model holds up to 30 breaks in level or slope, a trend, memory with d from -0.5 to 1.5,
    AR and MA terms, seasons, outliers, heavy tails and changing variance. It needs no bandwidth,
    trimming or number of breaks.

    Parameters
    ----------
    y : pandas.Series or array_like
        At least 30 finite numbers, in time order.
    season : "auto", "none" or int
        "auto" finds seasons from the dates. A whole number is their period, in observations.
    trend : "auto", "none" or "linear"
        Whether there is a linear trend; "auto" leaves it to the data. False and True also serve.
    variance : "auto" or "constant"
        "auto" lets the size of the shocks change over time, if the data call for it.
    known_breaks : list of dates
        Breaks that are certain, each as the last date before it, such as "1984Q2" or 1898. For
        data without dates, give the label of that observation. Others may still be found.
    prior_memory : float
        The probability of memory before the data are seen. 0 bars it, and 1 assumes it.
    prior_breaks : float
        The same for at least one break, beyond the known ones.
    expected_breaks : float
        How many breaks to expect, if there are any.
    confidence : float
        The probability within each interval.
    precision : float
        The Monte Carlo error at which the chains stop, from 0.01 to 0.1.
    seed : int
        Fixes the draws. The result is the same with any executor.
    executor : concurrent.futures.Executor, optional
        Runs the chains side by side.
    progress : bool
        Show a progress bar.

    Returns
    -------
    Explanation
        The probabilities, d, the likely breaks and the trend, and the answer in words.

    References
    ----------
    The model is fracbreak's own; the manual's page "The explanation" gives it in full. Diebold and
    Inoue (2001) show why frequent small breaks and long memory cannot be told apart.

    Examples
    --------
    >>> result = fracbreak.explain(fracbreak.example("nile_flow"))
    >>> result.answer
    'breaks'
    >>> result.breaks_probability > 0.8
    True
    """
    sample = as_sample(y)
    _require_random_variation(sample)
    if trend is None or isinstance(trend, bool):
        trend = "linear" if trend else "none"
    beliefs = Beliefs(
        memory=check_number(prior_memory, "prior_memory", 0.0, 1.0),
        breaks=check_number(prior_breaks, "prior_breaks", 0.0, 1.0),
        expected_breaks=check_number(expected_breaks, "expected_breaks", 1.0, MAX_BREAKS),
        trend=_TREND_CHANCES[check_choice(trend, "trend", _TREND_CHANCES)],
        known=known_positions(sample, known_breaks),
    )
    if beliefs.breaks == 1 and np.isfinite(log_count_prior(sample.n, beliefs)[0]):
        raise InputError(
            "The known breaks leave no room for another. Use a prior_breaks below 1.",
            "prior_breaks",
        )
    constant = check_choice(variance, "variance", ("auto", "constant")) == "constant"
    confidence = check_level(confidence, "confidence")
    precision = check_number(precision, "precision", 0.01, 0.1)
    model = make_model(sample, chosen_seasons(sample, season), beliefs, constant_variance=constant)
    return plan_chains(model, precision, confidence, check_seed(seed))


def _require_random_variation(sample: Sample) -> None:
    """A few exact steps or kinks fit every d equally well."""
    bends = int(np.sum(np.abs(np.diff(sample.values, 2)) > 1e-9 * np.ptp(sample.values)))
    if 0 < bends <= min(2 * MAX_BREAKS, sample.n / 8):
        raise InputError(
            "The series is made of a few straight pieces with no noise about them, so it has no "
            "memory to measure. fit_breaks() can date its breaks.",
            "data",
        )


def chosen_seasons(sample: Sample, season: int | str | None) -> SeasonalFit | None:
    if season is None or season is False:
        season = "none"
    if isinstance(season, str) and season not in ("auto", "none"):
        raise InputError(
            f"season is {season!r}; use 'auto', 'none' or a period such as 12.", "season"
        )
    seasons = None if season == "none" else fit_seasons(sample.values, sample.index, season)
    adjusted = sample.values - (seasons.component if seasons else 0.0)
    require_noise(np.diff(adjusted, 2), sample.values, "A line, with any seasons,")
    return seasons
