"""What a file was understood to hold."""

from dataclasses import dataclass

import pandas as pd

from analytics.core.errors import InputError
from analytics.core.words import date_label


@dataclass(frozen=True)
class Description:
    name: str
    frequency: str
    span: str
    observations: int
    missing: int
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Table:
    series: dict[str, pd.Series]
    default: str
    notes: tuple[str, ...] = ()
    sheets: tuple[str, ...] = ()
    sheet: str | None = None
    header_row: int = 1
    dayfirst: bool | None = None
    decimal: str = "."

    def select(self, column: str | None = None) -> pd.Series:
        name = self.default if column is None else column
        if name not in self.series:
            raise InputError(f"The file has no series called {name!r}.", "column")
        return self.series[name]

    def describe(self, column: str | None = None) -> Description:
        series = self.select(column)
        first, last = (date_label(series.index[i], series.index) for i in (0, -1))
        count = int(series.count())
        span = f"{first} to {last}"
        return Description(str(series.name), "dated", span, count, len(series) - count)
