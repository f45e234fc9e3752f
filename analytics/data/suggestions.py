"""What kind of series this is, and the preparations that make it worth analysing."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from analytics.core.arrays import Floats
from analytics.core.bandwidth import power_bandwidth
from analytics.core.errors import InputError
from analytics.core.outliers import find_disturbances
from analytics.core.rough_memory import rough_memory
from analytics.core.sample import Sample, as_sample
from analytics.data.frequency import find_frequency
from analytics.data.transforms import prepare

Kind = Literal["prices", "growing", "seasonal", "outliers", "plain"]

_TRADED = ("daily", "business daily", "weekly", "hourly", "intraday")
_LEAST_PERIODS = 100
_STRETCHES = 6


@dataclass(frozen=True)
class Suggestion:
    """A preparation under a name that users know. The fields after `label` go to `prepare`."""

    label: str
    transform: str = "none"
    frequency: str | None = None
    season: str = "keep"
    outliers: str = "keep"

    @property
    def options(self) -> dict[str, str | None]:
        return {name: value for name, value in vars(self).items() if name != "label"}


@dataclass(frozen=True)
class Advice:
    """`suggestions` has the most useful first, and is empty for a plain series."""

    kind: Kind
    reason: str = ""
    suggestions: tuple[Suggestion, ...] = ()


def advise(series: pd.Series) -> Advice:
    """From the values and dates alone, never the name. `series` has no missing values."""
    try:
        sample = as_sample(series)
    except InputError:
        return Advice("plain")
    if sample.values.min() > 0:
        logs = np.log(sample.values)
        if find_frequency(sample.index).name in _TRADED and _moves_like_a_price(logs):
            return Advice(
                "prices",
                "This series wanders like a price, and a price always looks persistent. The "
                "open questions are about its returns and its volatility.",
                _for_prices(series),
            )
        if _grows(logs):
            return Advice(
                "growing",
                "This series grows over time, like a price index or output, and growth passes for "
                "persistence. Its growth rates usually say more.",
                _workable(
                    series,
                    Suggestion("Growth rates", "log_diff"),
                    Suggestion("Log with a trend", "log"),
                ),
            )
    return advise_cleaning(sample)


def advise_cleaning(sample: Sample) -> Advice:
    """Only on seasons and outliers, and only where they would move d."""
    found = find_disturbances(sample)
    replacing = Suggestion("Outliers replaced", outliers="replace")
    if not found.seasons:
        reason = f"This series has {found.outliers}, far enough out to move the answer."
        return Advice("outliers", reason, (replacing,)) if found.outliers else Advice("plain")
    reason = f"This series has a seasonal pattern, by {found.seasons}, that can move the answer."
    suggestions = [Suggestion("Seasonally adjusted", season="remove")]
    if found.outliers:
        reason += f" So can {found.outliers}."
        both = "Adjusted, with outliers replaced"
        suggestions.append(Suggestion(both, season="remove", outliers="replace"))
    return Advice("seasonal", reason, tuple(suggestions))


def _moves_like_a_price(logs: Floats) -> bool:
    """A random walk, at short range and at long. Volatility and river flows return to a level."""
    returns = np.diff(logs)
    # Clipping keeps one crash, and the rebound from it, from deciding.
    limit = np.quantile(np.abs(returns), 0.98)
    returns = np.clip(returns, -limit, limit)
    returns -= returns.mean()
    if not abs(returns[1:] @ returns[:-1]) < (0.25 + 2 / np.sqrt(len(logs))) * (returns @ returns):
        return False
    bands = (power_bandwidth(len(logs), exponent) for exponent in (0.5, 0.7))
    return all(abs(rough_memory(logs, m, 1) - 1) < 0.08 + 1.25 / np.sqrt(m) for m in bands)


def _grows(logs: Floats) -> bool:
    """Rising through most of the sample, by far more than it varies. A step or two is not that."""
    stretches = np.array_split(logs, _STRETCHES)
    rises = np.diff([np.median(stretch) for stretch in stretches])
    total = rises.sum()
    steady = (rises > 0.04 * total).sum() >= len(rises) - 1 and rises.min() > -0.2 * total
    return bool(total > 0 and steady and np.corrcoef(logs, np.arange(len(logs)))[0, 1] > 0.85)


def _for_prices(series: pd.Series) -> tuple[Suggestion, ...]:
    offered = [Suggestion("Returns", "log_diff"), Suggestion("Volatility", "log_squared_return")]
    name = find_frequency(series.index).name
    if name != "weekly":
        frequency, days = ("monthly", 31) if "daily" in name else ("daily", 1.5)
        if (series.index[-1] - series.index[0]).days >= _LEAST_PERIODS * days:
            label = f"{frequency.capitalize()} realised volatility"
            offered.append(Suggestion(label, "log_realised_variance", frequency))
    return _workable(series, *offered)


def _workable(series: pd.Series, *offered: Suggestion) -> tuple[Suggestion, ...]:
    """Those that can be analysed, each with its seasons removed where they would matter."""
    kept = []
    for each in offered:
        try:
            prepared = prepare(series, each.transform, frequency=each.frequency)
            sample = as_sample(prepared)
        except InputError:
            continue
        if find_disturbances(sample, outliers=False).seasons:
            label = f"{each.label}, seasonally adjusted"
            kept.append(Suggestion(label, each.transform, each.frequency, "remove"))
        else:
            kept.append(each)
    return tuple(kept)
