"""P-values and power for each alternative."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from analytics.core.arrays import Floats
from analytics.core.checks import check_choice

ALTERNATIVES = ("two-sided", "greater", "less")


def check_alternative(alternative: object) -> str:
    return check_choice(alternative, "alternative", ALTERNATIVES)


def relation(alternative: str) -> str:
    return {"two-sided": "≠", "greater": ">", "less": "<"}[alternative]


def normal_pvalue(statistic: ArrayLike, alternative: str) -> Floats:
    z = np.asarray(statistic, dtype=float)
    return _combine(ndtr(-z), ndtr(z), alternative)


def simulated_pvalue(statistic: float | Floats, draws: Floats, alternative: str) -> Floats:
    """(1 + draws at least as extreme) / (1 + draws), with the draws along the first axis."""
    total = 1 + len(draws)
    upper = (1 + (draws >= statistic).sum(axis=0)) / total
    lower = (1 + (draws <= statistic).sum(axis=0)) / total
    return _combine(upper, lower, alternative)


def normal_critical_value(alpha: float, alternative: str) -> float:
    """The positive N(0, 1) critical value."""
    return float(-ndtri(alpha / 2 if alternative == "two-sided" else alpha))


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
