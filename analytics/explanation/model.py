"""The model for one series: its numbers without seasons or units, its variance and its prior."""

from dataclasses import dataclass, field, replace

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.cache import remembered
from analytics.core.sample import Sample
from analytics.core.seasons import SeasonalFit
from analytics.explanation.candidates import date_proposals
from analytics.explanation.filters import tabulate
from analytics.explanation.priors import Beliefs, make_prior
from analytics.explanation.sampler import Target
from analytics.explanation.state import Records
from analytics.explanation.variance import pilot_shocks, relative_variance

# With more repeats than this, a heavy-tailed law would shrink onto them and ignore the rest.
_MOST_REPEATS = 0.35


@dataclass(frozen=True, eq=False, kw_only=True)
class Model:
    """The series is `centre` + `unit` × `standard`, plus any seasons. `variance` is h."""

    sample: Sample
    seasons: SeasonalFit | None
    centre: float
    unit: float
    standard: Floats = field(repr=False)
    variance: Floats = field(repr=False)
    dates: Floats = field(repr=False)
    beliefs: Beliefs

    @property
    def variance_changes(self) -> bool:
        return bool(np.ptp(self.variance) > 0)

    def prior(self, beliefs: Beliefs | None = None) -> Records:
        return _prior(self.sample.n, beliefs or self.beliefs)

    def target(self, beliefs: Beliefs | None = None, *, constant_variance: bool = False) -> Target:
        precision = np.ones(self.sample.n) if constant_variance else 1 / self.variance
        return Target(_table(self.standard.tobytes()), precision, self.dates, self.prior(beliefs))


def make_model(
    sample: Sample, seasons: SeasonalFit | None, beliefs: Beliefs, *, constant_variance: bool
) -> Model:
    adjusted = sample.values - (seasons.component if seasons else 0.0)
    centre, unit = float(adjusted.mean()), float(adjusted.std())
    standard = (adjusted - centre) / unit
    shocks = pilot_shocks(_table(standard.tobytes()))
    smooth = repeated_share(sample.values) <= _MOST_REPEATS
    variance = relative_variance(shocks) if smooth and not constant_variance else np.ones(sample.n)
    return Model(
        sample=sample,
        seasons=seasons,
        centre=centre,
        unit=unit,
        standard=standard,
        variance=variance,
        dates=date_proposals(standard, shocks, variance),
        beliefs=replace(beliefs, heavy_tails=smooth),
    )


def repeated_share(values: Floats) -> float:
    """The share of observations that equal the one before."""
    return float(np.mean(np.diff(values) == 0))


# Kept out of the model, which is sent to an executor with every segment.
@remembered(megabytes=4)
def _table(standard: bytes) -> Floats:
    return tabulate(np.frombuffer(standard))


@remembered(megabytes=1)
def _prior(n: int, beliefs: Beliefs) -> Records:
    return make_prior(n, beliefs)
