"""`forecast`: where a series is headed, by any of the methods."""

from concurrent.futures import Executor
from dataclasses import replace
from typing import Any

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.checks import check_choice, check_level
from analytics.core.errors import InputError
from analytics.core.sample import Sample, SeriesLike, as_sample
from analytics.core.studies import check_seed
from analytics.explanation.checks import misfit_warnings
from analytics.explanation.explain import chosen_seasons, explain
from analytics.explanation.future import simulate_future, typical_response
from analytics.explanation.result import Explanation
from analytics.explanation.study import ExplanationStudy
from analytics.forecasting import baselines
from analytics.forecasting.arfima.fit import fit_arfima
from analytics.forecasting.arfima.model import arfima_outlook, arfima_response
from analytics.forecasting.outlook import Outlook, SimulatedOutlook, shifted
from analytics.forecasting.result import (
    Forecast,
    check_horizon,
    dated_forecast,
    future_labels,
    response_periods,
)
from analytics.forecasting.scale import find_scale
from analytics.forecasting.words import METHODS

# Far fewer draws settle a forecast, beside its own uncertainty, than settle a probability.
_CHAINS, _SWEEPS = 4, 160
# What `explain` is told to believe, for each method that uses it.
STORIES: dict[str, dict[str, Any]] = {
    "average": {},
    "memory": {"prior_memory": 1.0, "prior_breaks": 0.0},
    "breaks": {"prior_memory": 0.0, "prior_breaks": 1.0},
}


def forecast(
    y: SeriesLike,
    horizon: int,
    *,
    method: str = "average",
    confidence: float = 0.95,
    scale: str = "analysed",
    season: int | str | None = "auto",
    explanation: Explanation | None = None,
    seed: int = 0,
    executor: Executor | None = None,
    progress: bool = False,
) -> Forecast:
    """Forecast a series, by default without choosing between long memory and breaks.

    Parameters
    ----------
    y : pandas.Series, array or list
        At least 30 finite numbers. Future dates follow the calendar of its index.
    horizon : int
        Periods ahead, up to 1,000.
    method : {"average", "memory", "breaks", "arfima", "ar", "har", "no_change"}
        "average" averages over the draws of `explain`, so its intervals allow for doubt about d,
        the breaks and the variance, and for breaks yet to come. "memory" and "breaks" each assume
        one story and bar the other. "arfima" is `fit_arfima` with orders by BIC. The last three
        are baselines: an autoregression by BIC, Corsi's HAR, and a random walk.
    confidence : float
        The level of the intervals.
    scale : {"analysed", "original"}
        "original" undoes what `prepare` did to `y`: its logarithm, differences and removed seasons.
    season : "auto", "none" or int
        Seasons are taken out of the past and put back into the future. "auto" finds them from the
        dates, and a whole number is their period.
    explanation : Explanation, optional
        An earlier result of `explain` for this series, to use in place of a new one: for known
        breaks, other priors, or longer chains than the short ones that are run otherwise.
    seed : int
        Fixes the draws.
    executor : concurrent.futures.Executor, optional
        Runs the chains of `explain` side by side.
    progress : bool
        Show a progress bar.

    Returns
    -------
    Forecast
        Its `table` has the `mean`, `lower` and `upper` by future date.

    References
    ----------
    The average is fracbreak's own; the manual's page "Forecasts" gives it. Corsi (2009) for HAR.

    Examples
    --------
    >>> result = fracbreak.forecast(fracbreak.example("nile_flow"), 3)
    >>> result.table.index.year.tolist()
    [1971, 1972, 1973]
    >>> bool(result.table["mean"].between(780, 900).all())
    True
    """
    sample, horizon = as_sample(y), check_horizon(horizon)
    check_choice(method, "method", METHODS)
    confidence, seed = check_level(confidence, "confidence"), check_seed(seed)
    target, dates = find_scale(y, sample, scale), future_labels(sample.index, horizon)
    if explanation is not None:
        _require_its_own(explanation, sample, method)
    elif method in STORIES:
        explanation = story_study(y, method, season, seed).run(executor, progress)
    outlook: Outlook
    if explanation:
        outlook = SimulatedOutlook(*simulate_future(explanation, horizon, seed))
        seasons, warnings = (
            explanation.model.seasons,
            tuple(misfit_warnings(explanation.model, explanation.draws)),
        )
        response = typical_response(explanation, response_periods(horizon))
    else:
        seasons = chosen_seasons(sample, season)
        adjusted = sample.values - (seasons.component if seasons else 0.0)
        outlook, response, warnings = _one_model(Sample(adjusted, sample.index), horizon, method)
    return dated_forecast(
        target.before_undoing(shifted(outlook, seasons.at(dates) if seasons else 0.0)),
        target.observed,
        response=response,
        method=method,
        confidence=confidence,
        undo=target.undo,
        warnings=warnings,
    )


def story_study(
    y: SeriesLike, method: str, season: int | str | None = "auto", seed: int = 0
) -> ExplanationStudy:
    """`explain` under a method's beliefs, with short chains of a fixed length."""
    study = explain.study(y, season=season, seed=seed, **STORIES[method])
    return replace(study, chains=_CHAINS, draws=_SWEEPS // study.sweeps)


def _one_model(
    sample: Sample, horizon: int, method: str
) -> tuple[Outlook, Floats, tuple[str, ...]]:
    y, periods = sample.values, response_periods(horizon)
    if method == "arfima":
        fit = fit_arfima(y)
        free = replace(fit.model, beta=None)  # so that the intervals allow for error in it
        outlook = arfima_outlook(free, sample, fit.exog, np.zeros((horizon, 0)))
        return outlook, arfima_response(free, horizon), fit.warnings
    if method == "har":
        model = baselines.har(y, baselines.har_windows(sample.index))
    else:
        model = baselines.ar_by_bic(y) if method == "ar" else baselines.no_change(y)
    return model.outlook(y, horizon), model.response(periods), ()


def _require_its_own(explanation: object, sample: Sample, method: str) -> None:
    if method not in STORIES:
        raise InputError(
            f"The method {method!r} uses no explanation. Leave one of the two out.", "explanation"
        )
    if not isinstance(explanation, Explanation) or not np.array_equal(
        explanation.observed, sample.values
    ):
        raise InputError(
            "The explanation is not that of this series. Pass the result of explain(y).",
            "explanation",
        )
    beliefs = explanation.model.beliefs
    given = {"prior_memory": beliefs.memory, "prior_breaks": beliefs.breaks}
    if STORIES[method] not in ({}, given):
        priors = ", ".join(f"{name}={value:g}" for name, value in STORIES[method].items())
        raise InputError(
            f"The method {method!r} needs the result of explain(y, {priors}).", "explanation"
        )
