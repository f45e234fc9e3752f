"""The series in view, and what is known about it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from components.state.calls import Call


@dataclass(frozen=True, eq=False)
class Truth:
    """How a simulated series was made. Positions and trend refer to the series in view."""

    d: float
    positions: tuple[int, ...]
    trend: pd.Series


@dataclass(frozen=True, eq=False)
class Dataset:
    """`title`, `label` and `file_name` may be a user's text. `alarms` are the grave `notes`.

    `loading` and `preparing` are the library calls that give `series` again.
    """

    series: pd.Series
    identity: str
    title: str
    label: str
    about: str
    source: str
    notes: tuple[str, ...]
    alarms: tuple[str, ...]
    loading: Call[Any]
    preparing: Mapping[str, Any]
    file_name: str | None = None
    stored_key: str | None = None
    suited: Mapping[str, str] = field(default_factory=dict)
    truth: Truth | None = None
