"""What an estimator of d declares: its fit, its limits and its cautions."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from types import MappingProxyType

from analytics.core.arrays import Floats, Integers
from analytics.core.bandwidth import MIN_BANDWIDTH
from analytics.core.spectrum import frequencies, periodogram
from analytics.core.words import fixed

PLAIN = "Nothing"
TRENDING = "Non-stationary series"
SHIFTS = "Level shifts"
NOISE = "Added noise"
BOTH = "Level shifts and noise"
GROUPS = (PLAIN, TRENDING, SHIFTS, NOISE, BOTH)

# With this standard error the interval covers the whole range: the data say nothing about d.
UNINFORMATIVE_SE = 1.0
_ON_BOUND = 1e-6


@dataclass(frozen=True, eq=False)
class Fits:
    """Arrays of one shape. `details` holds whatever else a method estimates, by name."""

    d: Floats
    se: Floats
    details: Mapping[str, Floats] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Fit:
    """One estimate, with the detrended series, the bandwidth and the ARMA orders behind it."""

    x: Floats
    m: int
    ar: int
    ma: int
    d: float
    se: float
    details: Mapping[str, float]


class Method(ABC):
    """A subclass needs only `label` and `fit`, and then a line in `METHODS`."""

    label: str
    robust_to = PLAIN
    exponent = 0.65  # the default bandwidth is n to this power
    low, high = -math.inf, math.inf  # the range that is searched
    valid_up_to = math.inf  # above this d, the interval no longer holds
    parameters: Mapping[str, str] = MappingProxyType({})  # labels of the details to report
    least_detrend = 0
    skipped = 0  # leading observations that stay out of the trend and the periodogram
    takes_logs = False  # of every ordinate, so that none may be zero
    models_noise = models_shifts = models_arma = False

    @abstractmethod
    def fit(self, x: Floats, m: Integers, ar: int, ma: int) -> Fits:
        """Rows of detrended series by bandwidths. A Whittle fit has a "loss" among its details."""

    def fewest_frequencies(self, n: int, ar: int, ma: int) -> tuple[int, str]:
        """The narrowest bandwidth, and the reason as it reads after the method's label."""
        return MIN_BANDWIDTH, "fits several parameters"

    def cautions(self, fit: Fit) -> Iterator[str]:
        """Why this estimate should not be taken at face value."""
        if self.on_bound(fit):
            yield (
                f"The estimate is on the bound of its search range (d = {fixed(fit.d)}), so the "
                "true value may lie beyond it and the interval is not reliable."
            )
        if fit.se >= UNINFORMATIVE_SE:
            yield (
                "These frequencies carry almost no information on d in this model: the standard "
                f"error is {UNINFORMATIVE_SE:g} or more. Use a wider bandwidth or a simpler method."
            )
        if fit.d > self.valid_up_to:
            yield (
                f"This method is not reliable above d = {self.valid_up_to:g}. Use the two-step "
                "exact Whittle estimator, which is."
            )

    def on_bound(self, fit: Fit) -> bool:
        low, high = fit.details.get("low", self.low), fit.details.get("high", self.high)
        return min(fit.d - low, high - fit.d) < _ON_BOUND

    def likelihood_ratios(self, fit: Fit, d: Floats) -> Floats:
        """Against the estimate, at each d. Without a likelihood, the normal approximation."""
        return ((d - fit.d) / fit.se) ** 2

    def ordinates(self, fit: Fit) -> Floats:
        """The periodogram that was fitted."""
        return periodogram(fit.x[self.skipped :], fit.m)

    def memory_spectrum(self, fit: Fit) -> Floats:
        """The fitted spectrum at those frequencies, up to its level, less any shifts and noise."""
        return self.frequencies(fit) ** (-2 * fit.d)

    def frequencies(self, fit: Fit) -> Floats:
        return frequencies(len(fit.x) - self.skipped, fit.m)

    @property
    def contaminated(self) -> bool:
        """Whether the fitted spectrum has a term beside the memory."""
        return self.models_noise or self.models_shifts


class Whittle(Method):
    """A method that minimises a Whittle loss."""

    @abstractmethod
    def losses(self, fit: Fit, d: Floats) -> Floats:
        """The lowest loss at each d, given in rising order."""

    def likelihood_ratios(self, fit: Fit, d: Floats) -> Floats:
        ratios = 2 * fit.m * (self.losses(fit, d) - fit.details["loss"])
        ratios[d == fit.d] = 0.0
        return ratios.clip(min=0.0)
