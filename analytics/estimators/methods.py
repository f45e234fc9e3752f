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
    """The default bandwidth is n^`exponent`. `cost` is the time of a fit, roughly, in lw fits."""

    label: str
    robust_to: str
    reference: str
    exponent: float
    low: float = -math.inf
    high: float = math.inf
    cost: float = 1.0
    models_noise: bool = False
    models_shifts: bool = False
    models_arma: bool = False

    @property
    def contaminated(self) -> bool:
        """Whether the fitted spectrum has a term beside the memory."""
        return self.models_noise or self.models_shifts


def _contaminated(
    label: str, reference: str, cost: float, *, noise: bool, shifts: bool, arma: bool = False
) -> Method:
    group = BOTH if noise and shifts else NOISE if noise else SHIFTS
    return Method(label, group, reference, 0.8, *CONTAMINATED_RANGE, cost, noise, shifts, arma)


_HOU = "Hou (2014)"

METHODS = {
    "lw": Method("Local Whittle", PLAIN, "Robinson (1995)", 0.65, *WIDEST_RANGE),
    "gph": Method("Log-periodogram (GPH)", PLAIN, "Geweke and Porter-Hudak (1983)", 0.65),
    "elw": Method(
        "Exact local Whittle", TRENDING, "Shimotsu and Phillips (2005)", 0.65, *WIDEST_RANGE, 30
    ),
    "two_step_elw": Method(
        "Two-step exact Whittle", TRENDING, "Shimotsu (2010)", 0.65, *WIDEST_RANGE, 30
    ),
    "felw": Method(
        "Fully extended Whittle",
        TRENDING,
        "Abadir, Distaso and Giraitis (2022)",
        0.65,
        -0.5,
        1.5,
        3,
    ),
    "trimmed_lp": Method("Trimmed log-periodogram", SHIFTS, "McCloskey and Perron (2013)", 0.8),
    "lwlfc": _contaminated("Whittle with shifts", _HOU, 40, noise=False, shifts=True),
    "arfima_lfc": _contaminated(
        "ARFIMA with shifts", _HOU, 300, noise=False, shifts=True, arma=True
    ),
    "lwp": _contaminated(
        "Whittle with noise", "Hurvich, Moulines and Soulier (2005)", 40, noise=True, shifts=False
    ),
    "lwplfc": _contaminated("Whittle with shifts and noise", _HOU, 100, noise=True, shifts=True),
    "parfima_lfc": _contaminated(
        "ARFIMA with shifts and noise", _HOU, 600, noise=True, shifts=True, arma=True
    ),
}
