"""Fresh shocks like a series' own: the same spells of high and low variance, and the same tails.

Near d = 1 a step is one large shock, so a test for it asks how large the largest shock may be.
Flipping signs cannot answer that, since every draw then has the sample's own sizes.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import gammaln

from analytics.breaks.batch import remove_breaks
from analytics.breaks.plan import plan_breaks
from analytics.core.arrays import Floats, Integers

_FREEDOMS = np.array([2.5, 3, 4, 5, 6, 8, 12, 20, 1000])
_SHORTEST_SPELL = 20
_SCALE_STEPS = 10


@dataclass(frozen=True, eq=False)
class ShockModel:
    """Student's t, times a scale that is constant between breaks.

    Large and small draws follow each other as the sample's shocks do, from a random start, so that
    short bursts of turbulence stay bursts.
    """

    scale: Floats
    freedom: float
    ranks: Integers  # of the sizes of the sample's shocks, over their scale

    def draw(self, rng: np.random.Generator, count: int) -> Floats:
        n = len(self.scale)
        ranks = self.ranks[(np.arange(n) + rng.integers(n, size=(count, 1))) % n]
        sizes = np.sort(np.abs(rng.standard_t(self.freedom, (count, n))))
        return flipped(self.scale * np.take_along_axis(sizes, ranks, axis=-1), rng, count)


def flipped(shocks: Floats, rng: np.random.Generator, count: int) -> Floats:
    """`count` rows of the shocks, with random signs."""
    return shocks * (2.0 * rng.integers(0, 2, (count, shocks.shape[-1])) - 1)


def fit_shocks(shocks: Floats) -> ShockModel:
    n, sizes = len(shocks), np.abs(shocks)
    share = min(max(0.05, _SHORTEST_SPELL / n), 0.45)
    spells = remove_breaks(sizes, plan_breaks(n, "level", "bic", trim=share, spacing=share))
    scale = np.maximum(sizes - spells.residuals, 1e-6 * sizes.mean())
    freedom, spread = _student_fit(shocks / scale)
    return ShockModel(spread * scale, freedom, (sizes / scale).argsort().argsort())


def _student_fit(x: Floats) -> tuple[float, float]:
    """Degrees of freedom and scale by likelihood. Tails are normal unless AIC says not."""
    nu, squares = _FREEDOMS[:, None], x**2
    variance = np.full_like(nu, squares.mean())
    for _ in range(_SCALE_STEPS):
        weights = 1 / (nu + squares / variance)
        variance = (weights @ squares / weights.sum(axis=-1))[:, None]
    constant = gammaln((nu + 1) / 2) - gammaln(nu / 2) - np.log(nu * variance) / 2
    likelihood = (constant - (nu + 1) / 2 * np.log1p(squares / (nu * variance))).sum(axis=-1)
    likelihood[-1] += 1
    best = likelihood.argmax()
    return float(_FREEDOMS[best]), float(np.sqrt(variance[best, 0]))
