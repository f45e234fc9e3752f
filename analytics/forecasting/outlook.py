"""What a method expects of the next values, before it is given dates and a scale."""

from dataclasses import dataclass, replace
from typing import Self, TypeAlias

import numpy as np
from scipy import linalg, special

from analytics.core.arrays import Floats


@dataclass(frozen=True, eq=False)
class NormalOutlook:
    """The errors are `loadings` times independent standard normal shocks, a row a horizon."""

    mean: Floats
    loadings: Floats

    @classmethod
    def from_response(cls, mean: Floats, response: Floats) -> Self:
        """Errors that come from future shocks alone, each of which has this effect."""
        return cls(mean, linalg.toeplitz(response, np.zeros(len(response))))

    @property
    def sd(self) -> Floats:
        sd: Floats = np.linalg.norm(self.loadings, axis=1)
        return sd

    def quantiles(self, shares: Floats) -> Floats:
        values: Floats = self.mean + special.ndtri(shares)[:, None] * self.sd
        return values

    def summed(self) -> Self:
        return type(self)(self.mean.cumsum(), self.loadings.cumsum(axis=0))


@dataclass(frozen=True, eq=False)
class SimulatedOutlook:
    """`errors` has a row for each simulated future."""

    mean: Floats
    errors: Floats

    @property
    def sd(self) -> Floats:
        sd: Floats = self.errors.std(axis=0)
        return sd

    def quantiles(self, shares: Floats) -> Floats:
        values: Floats = self.mean + np.quantile(self.errors, shares, axis=0)
        return values

    def summed(self) -> Self:
        return type(self)(self.mean.cumsum(), self.errors.cumsum(axis=1))


Outlook: TypeAlias = NormalOutlook | SimulatedOutlook


def shifted(outlook: Outlook, by: Floats | float) -> Outlook:
    return replace(outlook, mean=outlook.mean + by)
