"""When an estimate of d should not be taken at face value."""

from collections.abc import Iterator, Mapping

from analytics.core.words import fixed
from analytics.estimators.contaminated import UNINFORMATIVE_SE
from analytics.estimators.methods import METHODS

NEAR_ZERO_WARNING = (
    "Near d = 0 memory cannot be told from added noise, so d is not identified there, and this "
    "series may be that close. Trust this estimate only once long memory is established."
)

_ON_BOUND = 1e-6
_NEAR_ZERO = 0.15
_BEYOND_INTERVAL = 2.5  # standard errors
_DOMINANT = 0.8
_NEAR_UNIT_ROOT = 0.98
# Above these values of d a method's interval is no longer valid.
_VALID_UP_TO = {"lw": 0.75, "gph": 0.75, "trimmed_lp": 0.5, "elw": 1.0}


def on_bound(method: str, d: float, details: Mapping[str, float]) -> bool:
    """Whether d is at an end of the range that was searched."""
    spec = METHODS[method]
    low, high = details.get("low", spec.low), details.get("high", spec.high)
    return min(d - low, high - d) < _ON_BOUND


def cautions(
    method: str, d: float, se: float, details: Mapping[str, float], may_be_short: bool
) -> Iterator[str]:
    """`may_be_short` says that a noise variant was run on a series whose d could be zero."""
    if details.get("share_of_shifts", 0.0) > _DOMINANT:
        yield (
            "The term for level shifts fills most of the spectrum, as for a random walk, so "
            "d is not identified. Use the two-step exact Whittle estimator, or take differences."
        )
    if on_bound(method, d, details):
        yield (
            f"The estimate is on the bound of its search range (d = {fixed(d)}), so the true value "
            "may lie beyond it and the interval is not reliable."
        )
    if may_be_short or (METHODS[method].models_noise and abs(d) < _NEAR_ZERO):
        yield NEAR_ZERO_WARNING
    if se >= UNINFORMATIVE_SE:
        yield (
            "These frequencies carry almost no information on d in this model: the standard error "
            f"is {UNINFORMATIVE_SE:g} or more. Use a wider bandwidth or a simpler method."
        )
    rival = details.get("farthest_plausible", d)
    if abs(rival - d) > _BEYOND_INTERVAL * se:
        yield (
            f"A quite different value, d = {fixed(rival)}, fits about as well, so the interval "
            "understates the doubt. See the likelihood profile."
        )
    if method == "trimmed_lp":
        yield (
            "Trimming removes only part of the bias from level shifts, and the interval ignores "
            "what is left: where there are shifts it is too narrow."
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
