"""A forecast by future date, with its intervals."""

from collections.abc import Callable, Sequence
from typing import ClassVar

import numpy as np
import pandas as pd

from analytics.core.arrays import Floats
from analytics.core.checks import check_count
from analytics.core.errors import InputError
from analytics.core.results import Result, result
from analytics.core.words import counted, date_label
from analytics.data.future import future_index
from analytics.forecasting.outlook import Outlook
from analytics.forecasting.words import METHODS, percent, to_precision

MAX_HORIZON = 1000

_LEAST_RESPONSE = 24


@result
class Forecast(Result):
    """Where a series is headed, and how surely.

    Attributes
    ----------
    table : pandas.DataFrame
        By future date: `mean`, and the interval's `lower` and `upper`. After a logarithm is
        undone, `mean` is the geometric mean, which a few huge outcomes cannot drag.
    quartiles : pandas.DataFrame
        `lower` and `upper` of the 50% interval.
    sd : pandas.Series
        The standard deviation of the error; in logarithms, if one was undone.
    response : pandas.Series
        What is left of a shock of 1 after 0, 1, … periods, on the scale that was modelled. It
        runs to the horizon, or to 24 periods if that is further.
    observed : pandas.Series
        The past, on the forecast's scale.
    method : str
        As for `forecast`.
    confidence : float
        The share of outcomes that the interval should hold.

    Examples
    --------
    >>> result = fracbreak.forecast(fracbreak.example("nile_flow"), 5, method="no_change")
    >>> result.table["mean"].tolist()
    [740.0, 740.0, 740.0, 740.0, 740.0]
    """

    title: ClassVar[str] = "Forecast"
    table: pd.DataFrame
    quartiles: pd.DataFrame
    sd: pd.Series
    response: pd.Series
    observed: pd.Series
    method: str
    confidence: float

    @property
    def horizon(self) -> int:
        """The number of periods ahead."""
        return len(self.table)

    @property
    def headline(self) -> str:
        """The last forecast and its interval, in a sentence."""
        mean, lower, upper = row_texts(self, -1)
        return (
            f"Expect about {mean} for {date_text(self, -1)}, with a {percent(self.confidence)} "
            f"chance of {lower} to {upper}."
        )

    def facts(self) -> dict[str, str]:
        facts = {"Method": METHODS[self.method], "Horizon": counted(self.horizon, "period")}
        for row in sorted({0, (self.horizon - 1) // 2, self.horizon - 1}):
            mean, lower, upper = row_texts(self, row)
            facts[date_text(self, row)] = f"{mean} ({percent(self.confidence)}: {lower} to {upper})"
        return facts

    def to_frame(self) -> pd.DataFrame:
        return self.table.copy()


def row_texts(forecast: Forecast, row: int) -> list[str]:
    """A row's mean, lower and upper, with no more digits than its interval supports."""
    values = forecast.table.iloc[row]
    return [to_precision(value, values["upper"] - values["lower"]) for value in values]


def date_text(forecast: Forecast, row: int) -> str:
    past = forecast.observed.index
    text = date_label(forecast.table.index[row], past)
    return f"period {text}" if past[0] in (0, 1) else text


def check_horizon(horizon: object) -> int:
    return check_count(horizon, "horizon", 1, MAX_HORIZON)


def response_periods(horizon: int) -> int:
    return max(horizon, _LEAST_RESPONSE)


def future_labels(index: pd.Index, horizon: int) -> pd.Index:
    try:
        return future_index(index, horizon)
    except (OverflowError, pd.errors.OutOfBoundsDatetime) as error:
        raise InputError(
            f"{counted(horizon, 'period')} ahead is past the last date that pandas can hold. "
            "Shorten the horizon.",
            "horizon",
        ) from error


def dated_forecast(
    outlook: Outlook,
    observed: pd.Series,
    *,
    response: Floats,
    method: str,
    confidence: float,
    undo: Callable[[Floats], Floats] = np.asarray,
    warnings: Sequence[str] = (),
) -> Forecast:
    """`undo` takes values to the scale of `observed`, and keeps their order."""
    horizon, tail = len(outlook.mean), (1 - confidence) / 2
    with np.errstate(over="ignore", invalid="ignore"):
        quantiles = outlook.quantiles(np.array([tail, 1 - tail, 0.25, 0.75]))
        values, sd = undo(np.vstack([outlook.mean, quantiles])).T, outlook.sd
    finite = np.isfinite(values).all(axis=1)
    if not finite.all():
        raise InputError(
            f"The forecast grows too large to compute at period {finite.argmin() + 1:,}. Shorten "
            "the horizon, or forecast the series' logarithm or its differences.",
            "horizon",
        )
    if 2 * horizon > len(observed):
        warnings = (
            *warnings,
            f"The horizon is long beside the {len(observed):,} observations, so the later "
            "forecasts rest more on the model than on the data.",
        )
    index = future_labels(observed.index, horizon)
    index = index.rename(index.name or ("period" if index.dtype.kind in "if" else "date"))
    return Forecast(
        table=pd.DataFrame(values[:, :3], index, ["mean", "lower", "upper"]),
        quartiles=pd.DataFrame(values[:, 3:], index, ["lower", "upper"]),
        sd=pd.Series(sd, index, name="sd"),
        response=pd.Series(response, name="response").rename_axis("periods"),
        observed=observed,
        method=method,
        confidence=confidence,
        warnings=tuple(warnings),
    )
