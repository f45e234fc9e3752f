"""Whittle estimators whose spectrum has terms for level shifts, noise, or both (Hou 2014)."""

from collections.abc import Iterator
from types import MappingProxyType

import numpy as np

from analytics.core.arrays import Floats, Integers
from analytics.core.tails import normal_critical_value
from analytics.core.words import fixed
from analytics.estimators.log_periodogram import exact_memory_spectrum
from analytics.estimators.method import BOTH, NOISE, SHIFTS, Fit, Fits, Whittle
from analytics.estimators.mixture import Mixture, arma_gain
from analytics.estimators.mixture_fit import fit_mixture, mixture_profile
from analytics.estimators.mixture_search import BOUND

MAX_ARMA_ORDER = 2
NEAR_ZERO_WARNING = (
    "Near d = 0 memory cannot be told from added noise, so d is not identified there, and this "
    "series may be that close. Trust this estimate only if a method without noise finds d above 0."
)

_NEAR_ZERO = 0.15
_BEYOND_INTERVAL = 2.5  # standard errors
_DOMINANT = 0.8
_NEAR_UNIT_ROOT = 0.98


class Contaminated(Whittle):
    exponent = 0.8
    low, high = -BOUND, BOUND
    parameters = MappingProxyType(
        {
            "theta_noise": "Weight of noise",
            "theta_shifts": "Weight of level shifts",
            "ar1": "AR, lag 1",
            "ar2": "AR, lag 2",
            "ma1": "MA, lag 1",
            "ma2": "MA, lag 2",
        }
    )

    def __init__(
        self, label: str, *, shifts: bool = False, noise: bool = False, arma: bool = False
    ) -> None:
        self.label = label
        self.robust_to = BOTH if noise and shifts else NOISE if noise else SHIFTS
        self.models_shifts, self.models_noise, self.models_arma = shifts, noise, arma

    def fit(self, x: Floats, m: Integers, ar: int, ma: int) -> Fits:
        return fit_mixture(x, m, self, ar, ma)

    def losses(self, fit: Fit, d: Floats) -> Floats:
        model = Mixture(self, len(fit.x), fit.m, fit.ar, fit.ma)
        return mixture_profile(model, self.ordinates(fit), d)

    def fewest_frequencies(self, n: int, ar: int, ma: int) -> tuple[int, str]:
        fewest, reason = super().fewest_frequencies(n, ar, ma)
        return fewest + 2 * (self.models_noise + self.models_shifts + ar + ma), reason

    def memory_spectrum(self, fit: Fit) -> Floats:
        if not self.models_arma:
            return super().memory_spectrum(fit)
        ar, ma = _coefficients(fit)
        gain = arma_gain(ar, ma, self.frequencies(fit))
        return exact_memory_spectrum(fit) * gain / arma_gain(ar, ma, np.zeros(1))

    def cautions(self, fit: Fit) -> Iterator[str]:
        if fit.details["share_of_shifts"] > _DOMINANT:
            yield (
                "The term for level shifts fills most of the spectrum, as for a random walk, so "
                "d is not identified. Use the two-step exact Whittle estimator, or take "
                "differences."
            )
        yield from super().cautions(fit)
        if self.models_noise and (abs(fit.d) < _NEAR_ZERO or self._may_be_short(fit)):
            yield NEAR_ZERO_WARNING
        rival = fit.details["farthest_plausible"]
        if abs(rival - fit.d) > _BEYOND_INTERVAL * fit.se:
            yield (
                f"A quite different value, d = {fixed(rival)}, fits about as well, so the interval "
                "understates the doubt. See the likelihood profile."
            )
        ar, ma = _coefficients(fit)
        if max(ar.sum(), -ma.sum()) > _NEAR_UNIT_ROOT:
            yield (
                "The fitted AR or MA part has a root near one, where it can stand in for a whole "
                "unit of d. Compare with a lower order."
            )

    def _may_be_short(self, fit: Fit) -> bool:
        """With no memory a noise variant can land anywhere, so ask a sibling without that term."""
        sibling = Contaminated(self.label, shifts=True, arma=self.models_arma)
        found = sibling.fit(fit.x[None], np.array([fit.m]), fit.ar, fit.ma)
        reach = normal_critical_value(0.01, "two-sided") * found.se.item()
        return bool(abs(found.d.item()) < reach)


def _coefficients(fit: Fit) -> tuple[Floats, Floats]:
    ar, ma = (
        np.array([fit.details.get(f"{name}{lag}", 0.0) for lag in (1, 2)]) for name in ("ar", "ma")
    )
    return ar, ma
