"""The limiting law of the joint statistic z_d² + z_β², under the null and near it.

A one-sided form counts z_d² only when d is on the alternative's side, which under the null is half
of the time. Its law is therefore an equal mixture of χ²(1) and χ²(2).
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import chdtrc, ndtr

from analytics.core.arrays import Floats

_QUADRATURE_POINTS = 48


def quadratic_form(z_d: Floats, z_slope: Floats, alternative: str) -> Floats:
    if alternative != "two-sided":
        z_d = np.maximum(z_d, 0) if alternative == "greater" else np.minimum(z_d, 0)
    return z_d**2 + z_slope**2


def joint_pvalue(statistic: ArrayLike, alternative: str) -> Floats:
    x = np.asarray(statistic, dtype=float)
    share = _one_degree_share(alternative)
    return np.asarray(share * chdtrc(1, x) + (1 - share) * np.exp(-x / 2))


def joint_density(statistic: ArrayLike, alternative: str) -> Floats:
    """The null density, at positive values."""
    x = np.asarray(statistic, dtype=float)
    share = _one_degree_share(alternative)
    return np.asarray(np.exp(-x / 2) * (share / np.sqrt(2 * np.pi * x) + (1 - share) / 2))


def joint_critical_value(alpha: float, alternative: str) -> float:
    two_sided = -2 * math.log(alpha)
    if alternative == "two-sided":
        return two_sided
    from scipy.optimize import brentq

    return float(brentq(lambda x: joint_pvalue(x, alternative) - alpha, 0.0, two_sided))


@dataclass(frozen=True)
class JointLimit:
    """With d = d0 + c / rate, z_d tends to N(drift · c, 1), independent of z_β."""

    rate: float
    drift: float = 2.0

    def power(
        self, c: ArrayLike, alpha: float, alternative: str, slope_shift: ArrayLike = 0.0
    ) -> Floats:
        """The limiting rejection rate when z_β has mean `slope_shift`."""
        shift, other = np.broadcast_arrays(self.drift * np.asarray(c, dtype=float), slope_shift)
        radius = math.sqrt(joint_critical_value(alpha, alternative))
        accepted = np.zeros(shift.shape)
        for side, sign in (("greater", 1), ("less", -1)):
            if alternative in (side, "two-sided"):
                accepted += _in_half_disc(sign * shift, other, radius)
            else:
                accepted += ndtr(sign * shift) * _within(radius, other)
        return np.asarray(np.clip(1 - accepted, 0, 1))


def _one_degree_share(alternative: str) -> float:
    return 0.0 if alternative == "two-sided" else 0.5


def _within(radius: float | Floats, mean: Floats) -> Floats:
    return np.asarray(ndtr(radius - mean) - ndtr(-radius - mean))


def _in_half_disc(first: Floats, second: Floats, radius: float) -> Floats:
    """P(Z₁ > 0 and Z₁² + Z₂² < radius²) for unit normals with these means.

    Integrating over the angle, with Z₁ = radius · sin, keeps the integrand smooth at the rim.
    """
    nodes, weights = np.polynomial.legendre.leggauss(_QUADRATURE_POINTS)
    angles = (nodes + 1) * np.pi / 4
    along, across = radius * np.sin(angles), radius * np.cos(angles)
    density = np.exp(-((along - first[..., None]) ** 2) / 2) / math.sqrt(2 * np.pi)
    return np.asarray(density * _within(across, second[..., None]) @ (across * weights * np.pi / 4))
