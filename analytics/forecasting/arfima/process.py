"""The stationary ARFIMA process with shocks of variance 1, and how its parameters are searched."""

import math
from dataclasses import dataclass

import numpy as np

from analytics.core.arma import arma_filter
from analytics.core.arrays import Floats
from analytics.core.fractional import fractional_weights

# The largest inverse AR root. Autocovariances take time in proportion to 1/(1 − this).
AR_RADIUS = 0.9995


@dataclass(frozen=True)
class Orders:
    """A point of the search is d, then the partial autocorrelations of the AR and MA parts.

    Every point inside the unit box is then stationary and invertible.
    """

    p: int
    q: int

    @property
    def size(self) -> int:
        return 1 + self.p + self.q

    def split(self, points: Floats) -> tuple[Floats, Floats, Floats]:
        """d, the AR coefficients and the MA coefficients, of points along a last axis."""
        ar = _from_partials(points[..., 1 : 1 + self.p]) * AR_RADIUS ** np.arange(1, self.p + 1)
        return points[..., 0], ar, -_from_partials(points[..., 1 + self.p :])


def autocovariances(d: float, ar: Floats, ma: Floats, count: int) -> Floats:
    """γ(0), …, γ(count − 1), for −1 < d < ½.

    Those of fractional noise are passed through the ARMA filter forwards and then backwards,
    from far enough out for the start to be forgotten. Unlike Sowell's formula, this holds at
    repeated and zero roots.
    """
    root = largest_root(ar)
    margin = len(ar) + len(ma) + (50 + math.ceil(math.log(1e-16, root)) if root else 0)
    lags = np.arange(1.0, count + margin)
    noise = np.cumprod(np.append(1.0, (lags - 1 + d) / (lags - d)))
    noise *= math.gamma(1 - 2 * d) / math.gamma(1 - d) ** 2
    forwards = arma_filter(np.concatenate([noise[margin:0:-1], noise]), ar, ma)[margin:]
    return arma_filter(forwards[::-1], ar, ma)[::-1][:count]


def impulse_response(d: float, ar: Floats, ma: Floats, count: int) -> Floats:
    """What is left of a shock of 1 after 0, …, count − 1 periods, for any d."""
    return arma_filter(fractional_weights(-d, count), ar, ma)


def largest_root(ar: Floats) -> float:
    """The size of the largest inverse root of 1 − Σ ar_i L^i."""
    if len(ar) < 2:
        return float(np.abs(ar).sum())
    return float(np.abs(np.roots(np.append(1.0, -ar))).max())


def _from_partials(partials: Floats) -> Floats:
    coefficients = partials.copy()
    for order in range(1, partials.shape[-1]):
        coefficients[..., :order] -= partials[..., order, None] * coefficients[..., order - 1 :: -1]
    return coefficients
