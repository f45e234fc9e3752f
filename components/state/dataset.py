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

    `loading` and `preparing` are the library calls that give `series` again. `steps` name what
    was done besides the transform, such as "seasonally adjusted".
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
    steps: tuple[str, ...] = ()
    file_name: str | None = None
    stored_key: str | None = None
    suited: Mapping[str, str] = field(default_factory=dict)
    truth: Truth | None = None

    @property
    def applied(self) -> tuple[str, ...]:
        """What the values are, in a few phrases. It is empty for a series as it was read."""
        return self.steps if self.label == "Value" else (self.label, *self.steps)
