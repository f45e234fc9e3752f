"""When an estimate of d should not be taken at face value."""

from collections.abc import Iterator, Mapping

from analytics.core.words import fixed
from analytics.estimators.contaminated import UNINFORMATIVE_SE, VANISHING
from analytics.estimators.methods import METHODS

NEAR_ZERO_WARNING = (
    "Near d = 0 memory cannot be told from added noise, so d is not identified there, and this "
    "series may be that close. Trust this estimate only once long memory is established."
)

_ON_BOUND = 1e-6
_NEAR_ZERO = 0.15
_NEAR_UNIT_ROOT = 0.98
# Above these values of d a method's interval is no longer valid.
_VALID_UP_TO = {"lw": 0.75, "gph": 0.75, "trimmed_lp": 0.5, "elw": 1.0}


def on_bound(method: str, d: float, details: Mapping[str, float]) -> bool:
    """Whether d is at an end of the range that was searched."""
    spec = METHODS[method]
    low, high = details.get("low", spec.low), details.get("high", spec.high)
    return min(d - low, high - d) < _ON_BOUND


def cautions(
    method: str, d: float, se: float, details: Mapping[str, float], d_without_noise: float | None
) -> Iterator[str]:
    """`d_without_noise` is the estimate that allows for level shifts only, for a noise variant."""
    if details.get("memory_weight", 1.0) <= VANISHING:
        yield (
            "The term for level shifts fits the spectrum alone, as it does for a random walk, so "
            "d is not identified. Use the two-step exact Whittle estimator, or take differences."
        )
    elif on_bound(method, d, details):
        yield (
            f"The estimate is on the bound of its search range (d = {fixed(d)}), so the true value "
            "may lie beyond it and the interval is not reliable."
        )
    if d_without_noise is not None and min(abs(d), abs(d_without_noise)) < _NEAR_ZERO:
        yield NEAR_ZERO_WARNING
    if se >= UNINFORMATIVE_SE:
        yield (
            "These frequencies carry almost no information on d in this model: the standard error "
            f"is {UNINFORMATIVE_SE:g} or more. Use a wider bandwidth or a simpler method."
        )
    if d > _VALID_UP_TO.get(method, float("inf")):
        yield (
            f"This method is not reliable above d = {_VALID_UP_TO[method]:g}. Use the two-step "
            "exact Whittle estimator, which is."
        )
    if _arma_near_unit_root(details):
        yield (
            "The fitted AR or MA part has a root near one, where it can stand in for a whole unit "
            "of d. Compare with a lower order."
        )


def _arma_near_unit_root(details: Mapping[str, float]) -> bool:
    ar = details.get("ar1", 0.0) + details.get("ar2", 0.0)
    ma = details.get("ma1", 0.0) + details.get("ma2", 0.0)
    return max(ar, -ma) > _NEAR_UNIT_ROOT
