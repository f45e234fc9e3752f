"""What `prepare` did to a series, kept in its attrs so that a forecast can undo it."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from analytics.core.seasons import SeasonalFit
from analytics.data.aggregation import AGGREGATES, REALISED
from analytics.data.frequency import frequency_name


class Preparation(dict[str, str]):
    """`levels` is the series just before the transform, and `seasons` what was removed after it.

    It is a dict of plain words so that pandas can still write the attrs as JSON, as for Parquet.
    """

    def __init__(self, transform: str, levels: pd.Series, seasons: SeasonalFit | None) -> None:
        super().__init__(transform=transform)
        self.transform, self.levels, self.seasons = transform, levels, seasons

    def __deepcopy__(self, memo: object) -> "Preparation":
        # pandas copies attrs at every operation, and this never changes.
        return self


def preparation_of(series: object) -> Preparation | None:
    """None if `prepare` left nothing to undo. pandas keeps it through slices and arithmetic."""
    record = series.attrs.get("preparation") if isinstance(series, pd.Series) else None
    return record if isinstance(record, Preparation) else None


def steps_taken(prepared: pd.Series, preparing: Mapping[str, Any]) -> tuple[str, ...]:
    """What `prepare` did with these arguments besides the transform, in a few phrases."""
    steps = []
    if preparing["transform"] in REALISED:
        steps.append(frequency_name(prepared.index).removeprefix("business "))
    elif preparing["frequency"]:
        steps.append(f"{preparing['frequency']} {AGGREGATES[preparing['aggregate']].lower()}s")
    record = preparation_of(prepared)
    if record and record.seasons:
        steps.append("seasonally adjusted")
    if preparing["outliers"] == "replace":
        steps.append("outliers replaced")
    return tuple(steps)
