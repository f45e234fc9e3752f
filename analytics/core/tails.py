"""P-values, intervals and power for each alternative."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from analytics.core.arrays import Floats
from analytics.core.checks import check_choice, check_level

ALTERNATIVES = ("two-sided", "greater", "less")


def check_alternative(alternative: object) -> str:
    return check_choice(alternative, "alternative", ALTERNATIVES)


def relation(alternative: str) -> str:
    return {"two-sided": "≠", "greater": ">", "less": "<"}[alternative]


def sought_side(alternative: str) -> str | None:
    """Where a one-sided test looks for d."""
    return {"greater": "above", "less": "below"}.get(alternative)


def normal_pvalue(statistic: ArrayLike, alternative: str) -> Floats:
    z = np.asarray(statistic, dtype=float)
    return _combine(ndtr(-z), ndtr(z), alternative)


def tail_counts(observed: float | Floats, drawn: Floats) -> Floats:
    """How many draws (first axis) are at or above the observed value, and at or below it."""
    return np.array([(drawn >= observed).sum(axis=0), (drawn <= observed).sum(axis=0)], dtype=float)


def counted_pvalue(tails: Floats, draws: int | Floats, alternative: str) -> Floats:
    """The p-value from `tail_counts`, which stay small however many draws there are."""
    upper, lower = (1 + np.asarray(tails)) / (1 + draws)
    return _combine(upper, lower, alternative)


def simulated_pvalue(statistic: float | Floats, draws: Floats, alternative: str) -> Floats:
    """(1 + draws at least as extreme) / (1 + draws), with the draws along the first axis."""
    return counted_pvalue(tail_counts(statistic, draws), len(draws), alternative)


def normal_critical_value(alpha: float, alternative: str) -> float:
    """The positive N(0, 1) critical value."""
    return float(-ndtri(alpha / 2 if alternative == "two-sided" else alpha))


def normal_interval(estimate: float, se: float, confidence: float) -> tuple[float, float]:
    reach = normal_critical_value(1 - check_level(confidence, "confidence"), "two-sided") * se
    return estimate - reach, estimate + reach


def normal_power(shift: ArrayLike, alpha: float, alternative: str) -> Floats:
    """How often a N(0, 1) test rejects when its statistic is N(shift, 1)."""
    mean = np.asarray(shift, dtype=float)
    critical = normal_critical_value(alpha, alternative)
    upper = ndtr(mean - critical) * (alternative != "less")
    lower = ndtr(-mean - critical) * (alternative != "greater")
    return np.asarray(upper + lower)


def _combine(upper: Floats, lower: Floats, alternative: str) -> Floats:
    if alternative == "two-sided":
        return np.asarray(np.minimum(1.0, 2 * np.minimum(upper, lower)))
    return np.asarray(upper if alternative == "greater" else lower)
