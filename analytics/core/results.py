"""What every result can do: print itself, show in a notebook, and become a table or a figure."""

import sys
from abc import ABC, abstractmethod
from dataclasses import dataclass
from html import escape
from typing import Any, ClassVar, TypeVar, dataclass_transform

import pandas as pd

from analytics.core.plain_text import printable
from analytics.core.plotting import plotted
from analytics.core.words import fixed, pvalue_text

_Class = TypeVar("_Class")


@dataclass_transform(frozen_default=True, kw_only_default=True, eq_default=False)
def result(cls: type[_Class]) -> type[_Class]:
    """Make a frozen dataclass that keeps `Result`'s printing."""
    return dataclass(frozen=True, eq=False, repr=False, kw_only=True)(cls)


@result
class Result(ABC):
    """What every result has. Results are frozen; they print, pickle and show in a notebook.

    Attributes
    ----------
    warnings : tuple of str
        Reasons to doubt this result, each with what to do about it.
    """

    title: ClassVar[str]
    warnings: tuple[str, ...] = ()

    @abstractmethod
    def facts(self) -> dict[str, str]:
        """The summary's lines: a label, and its value in words."""

    @abstractmethod
    def to_frame(self) -> pd.DataFrame:
        """The numbers, unrounded."""

    def plot(self, kind: str | None = None) -> Any:
        """Draw the result as the dashboard does.

        Parameters
        ----------
        kind : str, optional
            Which of the result's figures to draw, such as "periodogram". By default, its main
            one. An unknown name raises an error that lists them.

        Returns
        -------
        plotly.graph_objects.Figure
            A notebook shows it. Elsewhere, call its `show` or `write_html`.

        Examples
        --------
        >>> figure = fracbreak.fit_breaks(fracbreak.example("nile_flow")).plot()
        >>> [trace.name for trace in figure.data]
        ['Series', 'Fitted trend']
        """
        return plotted(self, kind)

    def summary(self) -> str:
        """The result as plain text, with its warnings. `print(result)` shows the same."""
        facts = {printable(label, sys.stdout): value for label, value in self.facts().items()}
        width = max(map(len, facts))
        lines = [f"{label:<{width}}  {value}" for label, value in facts.items()]
        notes = [f"Warning: {warning}" for warning in self.warnings]
        text = "\n".join([self.title, "-" * len(self.title), *lines, *notes])
        return printable(text, sys.stdout)

    def __repr__(self) -> str:
        # Again, for what a subclass adds to the summary.
        return printable(self.summary(), sys.stdout)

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
    """What the result of every test has.

    Attributes
    ----------
    statistic : float
        The test statistic.
    pvalue : float
        From theory, such as the statistic's limiting distribution: never the calibrated one.
    null_hypothesis, alternative_hypothesis : str
        The two hypotheses, in words.
    bootstrap_pvalue : float or None
        The p-value calibrated on series like this one. Prefer it. None without draws.
    bootstrap : int
        The number of draws behind `bootstrap_pvalue`.
    """

    statistic: float
    pvalue: float
    null_hypothesis: str
    alternative_hypothesis: str
    bootstrap_pvalue: float | None = None
    bootstrap: int = 0

    @property
    def asymptotic_pvalue(self) -> float:
        """`pvalue`, under a name that says which kind it is."""
        return self.pvalue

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
