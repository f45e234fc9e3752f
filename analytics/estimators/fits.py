"""What an estimator returns for a batch."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from analytics.core.arrays import Floats


@dataclass(frozen=True, eq=False)
class Fits:
    """Arrays of one shape. `details` holds whatever else a method estimates, by name."""

    d: Floats
    se: Floats
    details: Mapping[str, Floats] = field(default_factory=dict)
