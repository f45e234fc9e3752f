"""What every result can do: print itself, show in a notebook, and become a table."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from html import escape
from typing import ClassVar, TypeVar, dataclass_transform

import pandas as pd

from analytics.core.words import fixed, pvalue_text

_Class = TypeVar("_Class")


@dataclass_transform(frozen_default=True, kw_only_default=True, eq_default=False)
def result(cls: type[_Class]) -> type[_Class]:
    """Make a frozen dataclass that keeps `Result`'s printing."""
    return dataclass(frozen=True, eq=False, repr=False, kw_only=True)(cls)


@result
class Result(ABC):
    title: ClassVar[str]
    warnings: tuple[str, ...] = ()

    @abstractmethod
    def facts(self) -> dict[str, str]:
        """The summary's lines: a label, and its value in words."""

    @abstractmethod
    def to_frame(self) -> pd.DataFrame:
        """The numbers, unrounded."""

    def summary(self) -> str:
        facts = self.facts()
        width = max(map(len, facts))
        lines = [f"{label:<{width}}  {value}" for label, value in facts.items()]
        notes = [f"Warning: {warning}" for warning in self.warnings]
        return "\n".join([self.title, "-" * len(self.title), *lines, *notes])

    def __repr__(self) -> str:
        return self.summary()

    def _repr_html_(self) -> str:
        rows = "".join(
            f'<tr><th style="text-align:left">{escape(label)}</th>'
            f'<td style="text-align:left">{escape(value)}</td></tr>'
            for label, value in self.facts().items()
        )
        notes = "".join(f"<p><b>Warning:</b> {escape(text)}</p>" for text in self.warnings)
        return f"<table><caption>{escape(self.title)}</caption>{rows}</table>{notes}"


@result
class HypothesisResult(Result):
    """A test's outcome, with its two hypotheses in words."""

    statistic: float
    pvalue: float
    null_hypothesis: str
    alternative_hypothesis: str
    bootstrap_pvalue: float | None = None
    bootstrap: int = 0

    def facts(self) -> dict[str, str]:
        facts = {
            "Null": self.null_hypothesis,
            "Alternative": self.alternative_hypothesis,
            "Statistic": fixed(self.statistic, 3),
            "p-value": pvalue_text(self.pvalue),
        }
        if self.bootstrap_pvalue is not None:
            calibrated = pvalue_text(self.bootstrap_pvalue)
            facts["Calibrated p-value"] = f"{calibrated} ({self.bootstrap:,} draws)"
        return facts

    def to_frame(self) -> pd.DataFrame:
        row = {"statistic": self.statistic, "pvalue": self.pvalue}
        if self.bootstrap_pvalue is not None:
            row["bootstrap_pvalue"] = self.bootstrap_pvalue
        return pd.DataFrame([row])
