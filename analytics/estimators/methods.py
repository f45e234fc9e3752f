"""The eleven estimators of d: what each is called, withstands and searches."""

import math
from dataclasses import dataclass

from analytics.estimators.local_whittle import WIDEST_RANGE

CONTAMINATED_RANGE = (-0.99, 0.99)

PLAIN = "Nothing"
TRENDING = "Non-stationary series"
SHIFTS = "Level shifts"
NOISE = "Added noise"
BOTH = "Level shifts and noise"
GROUPS = (PLAIN, TRENDING, SHIFTS, NOISE, BOTH)


@dataclass(frozen=True)
class Method:
    """The default bandwidth is n^`exponent`."""

    label: str
    robust_to: str
    exponent: float
    low: float = -math.inf
    high: float = math.inf
    models_noise: bool = False
    models_shifts: bool = False
    models_arma: bool = False

    @property
    def contaminated(self) -> bool:
        """Whether the fitted spectrum has a term beside the memory."""
        return self.models_noise or self.models_shifts


def _contaminated(label: str, *, noise: bool, shifts: bool, arma: bool = False) -> Method:
    group = BOTH if noise and shifts else NOISE if noise else SHIFTS
    return Method(label, group, 0.8, *CONTAMINATED_RANGE, noise, shifts, arma)


METHODS = {
    "lw": Method("Local Whittle", PLAIN, 0.65, *WIDEST_RANGE),
    "gph": Method("Log-periodogram (GPH)", PLAIN, 0.65),
    "elw": Method("Exact local Whittle", TRENDING, 0.65, *WIDEST_RANGE),
    "two_step_elw": Method("Two-step exact Whittle", TRENDING, 0.65, *WIDEST_RANGE),
    "felw": Method("Fully extended Whittle", TRENDING, 0.65, -0.5, 1.5),
    "trimmed_lp": Method("Trimmed log-periodogram", SHIFTS, 0.8),
    "lwlfc": _contaminated("Whittle with shifts", noise=False, shifts=True),
    "arfima_lfc": _contaminated("ARFIMA with shifts", noise=False, shifts=True, arma=True),
    "lwp": _contaminated("Whittle with noise", noise=True, shifts=False),
    "lwplfc": _contaminated("Whittle with shifts and noise", noise=True, shifts=True),
    "parfima_lfc": _contaminated(
        "ARFIMA with shifts and noise", noise=True, shifts=True, arma=True
    ),
}
