"""What `prepare` did to a series, kept in its attrs so that a forecast can undo it."""

import pandas as pd

from analytics.core.seasons import SeasonalFit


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
