"""Limiting local power: how often a test would find a small departure in a very long sample."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from numpy.typing import ArrayLike

from analytics.core.arma import is_stationary, score_variance
from analytics.core.arrays import Floats
from analytics.core.checks import check_choice, check_level, finite_numbers
from analytics.core.errors import InputError
from analytics.core.tails import check_alternative, normal_power

TESTS = ("semiparametric", "parametric")
SEMIPARAMETRIC_DRIFT = 2.0


@dataclass(frozen=True)
class Limit:
    """When d = d0 + c/`rate`, the statistic tends to N(`drift`·c, 1)."""

    rate: float
    drift: float

    def power(self, c: ArrayLike, alpha: float = 0.05, alternative: str = "two-sided") -> Floats:
        shift = self.drift * finite_numbers(c, "c")
        return normal_power(shift, check_level(alpha), check_alternative(alternative))


def local_power(
    test: str,
    c: ArrayLike,
    *,
    alpha: float = 0.05,
    alternative: str = "two-sided",
    ar: Sequence[float] = (),
    ma: Sequence[float] = (),
) -> Floats:
    """A test's rejection rate in the large-sample limit, which no fitted break lowers.

    Parameters
    ----------
    test : {"semiparametric", "parametric"}
        The true d is d0 + c/√m for the first, and d0 + c/√n for the second. For a test that you
        have run, call its own `local_power(d)`.
    c : float or array
        Departures from the null.
    alpha : float, default 0.05
        The level of the test.
    alternative : {"two-sided", "greater", "less"}
        Where d lies if it is not d0.
    ar, ma : list of float, optional
        The short-run coefficients, not their orders. They cost only the parametric test power.

    Returns
    -------
    ndarray
        A rate for each c.

    References
    ----------
    Iacone, Nielsen and Taylor (2021); Iacone, Leybourne and Taylor (2019).

    Examples
    --------
    >>> fracbreak.local_power("parametric", [0, 1, 2]).round(2).tolist()
    [0.05, 0.25, 0.73]
    """
    semiparametric = check_choice(test, "test", TESTS) == "semiparametric"
    drift = SEMIPARAMETRIC_DRIFT if semiparametric else parametric_drift(ar, ma)
    return Limit(1.0, drift).power(c, alpha, alternative)


def parametric_drift(ar: ArrayLike, ma: ArrayLike) -> float:
    """ω for a model with these coefficients."""
    a, b = finite_numbers(ar, "ar").ravel(), finite_numbers(ma, "ma").ravel()
    for name, polynomial, quality in (("ar", a, "stationary"), ("ma", -b, "invertible")):
        if not is_stationary(polynomial):
            raise InputError(
                f"The {name.upper()} terms are not {quality}. Give coefficients, not an order, and "
                "keep their roots outside the unit circle: a single one lies between −1 and 1.",
                name,
            )
    return math.sqrt(score_variance(a, b))
