"""The broken trend of one series."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, ClassVar

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from analytics.breaks.batch import BreakPath, search_breaks
from analytics.breaks.plan import CRITERIA, MAX_BREAKS, BreakPlan, plan_breaks
from analytics.breaks.regression import regress
from analytics.core.arrays import Floats, Integers
from analytics.core.results import Result, result
from analytics.core.sample import Sample, SeriesLike, as_sample, require_noise, rounding_rss
from analytics.core.words import counted, date_label, listing, short

MODEL_WORDS = {
    "level": "a mean that jumps",
    "slope": "a continuous trend whose slope changes",
    "shift": "a trend of one slope that jumps",
    "both": "a trend that jumps and changes slope",
}


@result
class BreakFit(Result):
    """A broken trend, as `fit_breaks` found it.

    Attributes
    ----------
    model : str
        What breaks.
    n_breaks : int
        The number of breaks fitted.
    positions : tuple of int
        For each break, the number of observations before it.
    dates : tuple
        The label of the last observation before each break. `date_texts` has them in words.
    fitted, residuals : Series
        The trend, and the series less the trend. `observed` is their sum.
    rss : float
        The residual sum of squares.
    criteria : DataFrame
        `rss`, `bic` and `hqic` by number of breaks, at estimated dates.
    criterion : str or None
        The criterion that chose the number, if one did.
    exact : bool
        Whether the dates are provably the best.
    regimes : DataFrame
        Each regime's `start`, `end`, `observations`, first `level` and `slope` a period.
    plan : BreakPlan
        The search's checked options.

    Examples
    --------
    >>> fit = fracbreak.fit_breaks(fracbreak.example("nile_flow"))
    >>> fit.regimes["level"].round().tolist()
    [1098.0, 850.0]
    """

    title: ClassVar[str] = "Broken trend"
    model: str
    n_breaks: int
    positions: tuple[int, ...]
    dates: tuple[Any, ...]
    fitted: pd.Series
    residuals: pd.Series
    rss: float
    criteria: pd.DataFrame
    criterion: str | None
    exact: bool
    regimes: pd.DataFrame
    plan: BreakPlan

    @property
    def observed(self) -> pd.Series:
        return self.fitted + self.residuals

    @property
    def date_texts(self) -> tuple[str, ...]:
        return tuple(date_label(date, self.fitted.index) for date in self.dates)

    def facts(self) -> dict[str, str]:
        chosen = f" (chosen by {self.criterion.upper()})" if self.criterion else ""
        facts = {"Model": MODEL_WORDS[self.model], "Breaks": f"{self.n_breaks}{chosen}"}
        if self.n_breaks:
            facts["Dates"] = listing(self.date_texts)
            found = "the global optimum" if self.exact else "the best of several starts"
            facts["Search"] = found if self.plan.known is None else "none: the dates were given"
        return facts | {"Residual sum of squares": short(self.rss, 6)}

    def to_frame(self) -> pd.DataFrame:
        return self.regimes.copy()


def fit_breaks(
    y: SeriesLike,
    model: str = "level",
    n_breaks: int | str = "hqic",
    *,
    max_breaks: int = 5,
    trim: float = 0.15,
    spacing: float = 0.10,
    break_positions: Iterable[int] | None = None,
) -> BreakFit:
    """Fit a broken trend by least squares.

    The criteria assume uncorrelated errors, so they find breaks in any persistent series.

    Parameters
    ----------
    y : Series, array or list
        At least 30 finite numbers, in time order.
    model : {"level", "slope", "shift", "both"}
        What breaks: the mean; the slope of a continuous trend; the level of a trend; or both.
    n_breaks : int, "hqic" or "bic", default "hqic"
        The number of breaks, or the criterion that chooses it.
    max_breaks : int, default 5
        The most that a criterion may choose, up to 10.
    trim : float, default 0.15
        The share of the sample at each end in which no break may fall.
    spacing : float, default 0.10
        The least distance between two breaks, as a share of the sample.
    break_positions : list of int, optional
        Known breaks, each as the number of observations before it. They replace the search.

    Returns
    -------
    BreakFit

    References
    ----------
    The trend models are those of Iacone, Nielsen and Taylor (2021) and Chang and Perron (2017).

    Examples
    --------
    >>> fit = fracbreak.fit_breaks(fracbreak.example("nile_flow"))
    >>> fit.positions, fit.date_texts
    ((28,), ('1898',))
    """
    sample = as_sample(y, noisy=False)
    plan = plan_breaks(
        sample.n,
        model,
        n_breaks,
        max_breaks=max_breaks,
        trim=trim,
        spacing=spacing,
        break_positions=break_positions,
    )
    return fit_sample(sample, plan, noisy=False)


def fit_sample(sample: Sample, plan: BreakPlan, *, noisy: bool = True) -> BreakFit:
    """`noisy` refuses a trend that leaves no residuals, on which nothing could be tested."""
    path = _precise_path(sample.values, plan)
    count = int(path.choice(plan.criterion)[0]) if plan.criterion else plan.most
    positions = (
        path.positions[0, count, :count] if plan.known is None else np.array(plan.known, int)
    )
    residuals, lines = _precise_fit(sample.values, plan.model, positions)
    notes = _warnings(plan, count)
    if noisy:
        require_noise(residuals, sample.values)
    elif residuals @ residuals <= (rounding := rounding_rss(sample.values, sample.n)):
        residuals = np.zeros(sample.n)
        notes = _noiseless_warnings(count, path.rss[0] <= rounding)
    criteria = np.column_stack([path.rss[0], *(path.criterion(name)[0] for name in CRITERIA)])
    means, slopes = lines.T
    levels = means - slopes * (np.diff([0, *positions, sample.n]) - 1) / 2
    return BreakFit(
        model=plan.model,
        n_breaks=count,
        positions=tuple(positions.tolist()),
        dates=tuple(sample.date(b) for b in positions.tolist()),
        fitted=sample.series(sample.values - residuals, "fitted"),
        residuals=sample.series(residuals, "residuals"),
        rss=float(residuals @ residuals),
        criteria=pd.DataFrame(
            criteria, pd.RangeIndex(len(criteria), name="n_breaks"), ["rss", *CRITERIA]
        ),
        criterion=plan.criterion,
        exact=plan.exact(count),
        regimes=regime_table(sample, positions, level=levels, slope=slopes),
        plan=plan,
        warnings=notes,
    )


def regime_table(sample: Sample, positions: Iterable[int], **columns: Floats) -> pd.DataFrame:
    """Each regime's first and last label and its length, numbered from 1, and then `columns`."""
    edges = np.array([0, *positions, sample.n])
    return pd.DataFrame(
        {
            "start": sample.index.take(edges[:-1]).to_flat_index(),
            "end": sample.index.take(edges[1:] - 1).to_flat_index(),
            "observations": np.diff(edges),
            **columns,
        },
        index=pd.RangeIndex(1, len(edges), name="regime"),
        copy=False,
    )


def _precise_path(values: Floats, plan: BreakPlan) -> BreakPath:
    """Every fit that the criteria compare, with its RSS summed from its own residuals."""
    most = plan.max_breaks if plan.known is not None else max(plan.most, plan.max_breaks)
    path = search_breaks(values, plan.with_count(most))
    residuals = (_precise_fit(values, plan.model, found)[0] for found in path.positions[0])
    # With no floor, the criteria would choose among exact fits by their rounding errors.
    rss = np.maximum([[u @ u for u in residuals]], rounding_rss(values, len(values)))
    return replace(path, rss=rss)


def _precise_fit(values: Floats, model: str, positions: Integers) -> tuple[Floats, Floats]:
    """A second pass removes the first one's rounding, which could otherwise pass for noise."""
    rough, lines = regress(values, model, positions)
    residuals, correction = regress(rough, model, positions)
    return residuals, lines + correction


def _noiseless_warnings(count: int, matches: NDArray[np.bool_]) -> tuple[str, ...]:
    """`matches` says, for each number of breaks, whether its best fit is exact."""
    note = "The trend matches the series exactly, so no noise is left to estimate or test d from."
    if matches[:count].any():
        note += f" It needs {counted(int(matches.argmax()), 'break')}; other dates are arbitrary."
    return (note,)


def _warnings(plan: BreakPlan, count: int) -> tuple[str, ...]:
    notes = []
    if plan.criterion and 0 < count == plan.most:
        cure = ""
        if count < MAX_BREAKS:
            limit = "Raise the maximum" if count < plan.room else "Lower the spacing"
            cure = f" {limit} to see whether it wants more."
        notes.append(
            f"{plan.criterion.upper()} chose {counted(count, 'break')}, the most allowed. The "
            f"criteria mistake persistence for breaks, so some may not be real.{cure}"
        )
    if not plan.exact(count):
        notes.append(
            f"The dates of these {count} breaks are the best found from several starts; a "
            "slightly better fit may exist."
        )
    return tuple(notes)
