"""Rejection rates, and how far their simulation may be from the truth."""

from collections.abc import Iterable

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from analytics.core.arrays import Floats
from analytics.core.checks import check_count, check_level, finite_numbers
from analytics.core.errors import InputError
from analytics.core.tails import normal_critical_value

MAX_REPLICATIONS = 10_000_000
MAX_GRID = 1_000


def check_replications(replications: object) -> int:
    return check_count(replications, "replications", 0, MAX_REPLICATIONS)


def check_grid(values: ArrayLike, name: str) -> Floats:
    """One number or a list of them, sorted and without repeats."""
    grid = np.unique(finite_numbers(values, name))
    if not 0 < len(grid) <= MAX_GRID:
        raise InputError(f"{name} has {len(grid):,} values; give from 1 to {MAX_GRID:,}.", name)
    return grid


def rate_interval(rate: ArrayLike, draws: int, confidence: float = 0.95) -> tuple[Floats, Floats]:
    """Wilson's interval, which keeps a width when no draw rejects, or every one."""
    share = np.asarray(rate, dtype=float)
    z = normal_critical_value(1 - check_level(confidence, "confidence"), "two-sided")
    weight = z**2 / draws
    centre = (share + weight / 2) / (1 + weight)
    half = np.sqrt(weight * share * (1 - share) + weight**2 / 4) / (1 + weight)
    return np.clip(centre - half, 0, share), np.clip(centre + half, share, 1)


def rate_bands(
    table: pd.DataFrame, curves: Iterable[str], draws: int, confidence: float
) -> pd.DataFrame:
    """Columns `<curve>_low` and `<curve>_high`, on the table's own index."""
    columns = {}
    for curve in curves:
        ends = rate_interval(table[curve], draws, confidence)
        columns[f"{curve}_low"], columns[f"{curve}_high"] = ends
    return pd.DataFrame(columns, index=table.index)


def percent(rate: float, digits: int = 0) -> str:
    return f"{rate:.{digits}%}"
