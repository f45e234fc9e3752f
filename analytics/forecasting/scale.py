"""Taking a forecast of a prepared series back to the scale that the data came in."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics.core.arrays import Floats
from analytics.core.checks import check_choice
from analytics.core.errors import InputError
from analytics.core.sample import Sample, SeriesLike
from analytics.core.seasons import SeasonalFit
from analytics.data.preparation import Preparation, preparation_of
from analytics.data.transforms import TRANSFORMS
from analytics.forecasting.outlook import Outlook, shifted
from analytics.forecasting.result import future_labels

SCALES = ("analysed", "original")
# For each transform that can be undone: whether it takes logarithms, and differences.
REVERSIBLE = {
    "none": (False, False),
    "log": (True, False),
    "diff": (False, True),
    "log_diff": (True, True),
}


@dataclass(frozen=True, eq=False)
class Scale:
    """`observed` is the past on this scale. `removed` is the removed season from then on."""

    observed: pd.Series
    logs: bool = False
    differences: bool = False
    seasons: SeasonalFit | None = None
    removed: pd.Series | None = None

    @property
    def undo(self) -> Callable[[Floats], Floats]:
        return np.exp if self.logs else np.asarray

    def before_undoing(self, outlook: Outlook) -> Outlook:
        """Put seasons back and sum differences, which leaves only a logarithm to undo."""
        if self.seasons and self.removed is not None:
            horizon = len(outlook.mean)
            later = self.seasons.at(future_labels(self.removed.index, horizon))
            known = self.removed.loc[self.observed.index[-1] :].iloc[1:]
            outlook = shifted(outlook, np.append(known, later)[:horizon])
        if self.differences:
            last = self.observed.iloc[-1]
            outlook = shifted(outlook.summed(), np.log(last) if self.logs else last)
        return outlook


def find_scale(y: SeriesLike, sample: Sample, scale: object) -> Scale:
    own = Scale(sample.series(sample.values, sample.name))
    if check_choice(scale, "scale", SCALES) == "analysed":
        return own
    preparation = preparation_of(y)
    if preparation is None:
        raise InputError(
            "The series has no transform or removed season to undo. Choose one when you prepare "
            "it, or forecast it as it is.",
            "scale",
        )
    if preparation.transform not in REVERSIBLE:
        raise InputError(
            f"The transform “{TRANSFORMS[preparation.transform]}” drops the direction of each "
            "change, so it cannot be undone. Forecast it as it is, or use log differences.",
            "scale",
        )
    logs, differences = REVERSIBLE[preparation.transform]
    transformed, removed = _redone(preparation, logs, differences)
    _require_unchanged(sample, transformed - removed)
    levels = preparation.levels.loc[sample.index[0] : sample.index[-1]]
    observed = pd.Series(levels.to_numpy(), levels.index, name=levels.name)
    return Scale(observed, logs, differences, preparation.seasons, removed)


def _redone(preparation: Preparation, logs: bool, differences: bool) -> tuple[pd.Series, pd.Series]:
    values = np.log(preparation.levels) if logs else preparation.levels
    values = values.diff().iloc[1:] if differences else values
    seasons = preparation.seasons
    return values, pd.Series(seasons.component if seasons else 0.0, values.index)


def _require_unchanged(sample: Sample, prepared: pd.Series) -> None:
    """pandas keeps the record through arithmetic. Replaced outliers differ, but are few."""
    expected = prepared.loc[sample.index[0] :] if sample.index[0] in prepared.index else prepared
    expected = expected.iloc[: sample.n]
    if expected.index.equals(sample.index):
        moving = (expected.to_numpy() != 0) | (sample.values != 0)
        same = np.isclose(expected, sample.values, rtol=0, atol=1e-6 * sample.values.std())
        if same[moving].mean() > 0.5:
            return
    raise InputError(
        "The series has changed since it was prepared, so its original scale is not known. Pass "
        "it as prepare() gave it, or one unbroken stretch of it.",
        "scale",
    )
