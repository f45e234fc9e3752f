"""An ARFIMA model with fixed parameters, and its forecasts."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics.core.arma import is_stationary
from analytics.core.arrays import Floats
from analytics.core.checks import check_level, check_number, finite_numbers
from analytics.core.errors import InputError
from analytics.core.sample import Sample, SeriesLike, as_sample
from analytics.core.words import counted, listing
from analytics.forecasting.arfima.likelihood import Regression, exact_regression
from analytics.forecasting.arfima.prediction import exact_prediction, truncated_prediction
from analytics.forecasting.arfima.process import impulse_response, largest_root
from analytics.forecasting.arfima.regressors import (
    Exog,
    as_rows,
    check_positions,
    exog_frame,
    fixed_terms,
    require_independent,
    term_names,
)
from analytics.forecasting.outlook import NormalOutlook
from analytics.forecasting.result import (
    Forecast,
    check_horizon,
    dated_forecast,
    future_labels,
    response_periods,
)

_LARGEST_ROOT = 0.9999


@dataclass(frozen=True)
class Arfima:
    """The model y = Xβ + u, with (1 − Σ ar_i L^i)(1 − L)^d u = (1 + Σ ma_i L^i) e.

    Parameters
    ----------
    d : float
        Above −1 and below 2.5. From 0.5 the series is differenced, and from 1.5 twice.
    ar, ma : sequence of float
        Stationary AR coefficients, and MA coefficients. R's fracdiff and arfima print −ma.
    beta : sequence of float, optional
        In order: the constant, the trend, the steps, the kinks and the regressors. After one
        difference the first two give way to a drift, and after two to nothing. By default it is
        estimated from the series that is forecast, and the intervals allow for that.
    sigma2 : float, optional
        The variance of e. By default it is estimated too.
    trend : bool
        Whether X has a linear trend.
    break_positions, kink_positions : sequence of int
        The observations before each step in the mean, and before each change of slope.

    Examples
    --------
    >>> model = fracbreak.Arfima(d=0, ar=[0.5], beta=[900])
    >>> model.forecast(fracbreak.example("nile_flow"), 3).table["mean"].round().tolist()
    [820.0, 860.0, 880.0]
    """

    d: float
    ar: Sequence[float] = ()
    ma: Sequence[float] = ()
    beta: Sequence[float] | None = None
    sigma2: float | None = None
    trend: bool = False
    break_positions: Sequence[int] = ()
    kink_positions: Sequence[int] = ()

    def __post_init__(self) -> None:
        checked: dict[str, object] = {"d": check_number(self.d, "d", -1, 2.5, strict=True)}
        for name in ("ar", "ma", "beta")[: 2 + (self.beta is not None)]:
            checked[name] = tuple(finite_numbers(getattr(self, name), name).ravel().tolist())
        for name in ("break_positions", "kink_positions"):
            checked[name] = check_positions(getattr(self, name), name)
        if self.sigma2 is not None:
            checked["sigma2"] = check_number(self.sigma2, "sigma2", 0, strict=True)
        vars(self).update(checked, trend=bool(self.trend))
        if not is_stationary(self.ar) or largest_root(np.array(self.ar)) > _LARGEST_ROOT:
            raise InputError(
                f"ar is {list(self.ar)}, which is not stationary, or is within 0.0001 of a unit "
                "root. For a unit root, add 1 to d instead.",
                "ar",
            )

    @property
    def differences(self) -> int:
        """How often the series is differenced to bring d below ½."""
        return (self.d >= 0.5) + (self.d >= 1.5)

    def forecast(
        self,
        y: SeriesLike,
        horizon: int,
        *,
        exog: "Exog | None" = None,
        future_exog: "Exog | None" = None,
        confidence: float = 0.95,
        exact: bool = True,
    ) -> Forecast:
        """Forecast a series from these parameters, without fitting them.

        Parameters
        ----------
        y : pandas.Series, array or list
            The past. The trend and the positions count from its first value.
        horizon : int
            Periods ahead, up to 1,000.
        exog, future_exog : DataFrame, Series or array, optional
            The regressors over `y`, and over the horizon.
        confidence : float
            The level of the intervals.
        exact : bool
            False takes u to be zero before the sample, as R's forecast package does.

        Returns
        -------
        Forecast
        """
        sample, horizon = as_sample(y), check_horizon(horizon)
        confidence = check_level(confidence, "confidence")
        by_label = isinstance(y, pd.Series)
        past = exog_frame(exog, sample.index, by_label, "the series")
        future = _future_exog(future_exog, past, horizon, by_label)
        outlook = arfima_outlook(self, sample, past, future.to_numpy(), exact)
        observed = sample.series(sample.values, sample.name)
        return dated_forecast(
            outlook,
            observed,
            response=arfima_response(self, horizon),
            method="arfima",
            confidence=confidence,
        )


def arfima_outlook(
    model: Arfima, sample: Sample, exog: pd.DataFrame, future_exog: Floats, exact: bool = True
) -> NormalOutlook:
    """The forecast as numbers, from checked input: one row of `future_exog` a period."""
    horizon = len(future_exog)
    _, rows = design(model, sample, exog, future_exog)
    past, future = rows[:, :-horizon], rows[:, -horizon:]
    y = np.diff(sample.values, model.differences)
    beta, sigma, beta_loadings = _linear_part(model, y, past)
    predict = exact_prediction if exact else truncated_prediction
    predicted, loadings = predict(np.vstack([y - beta @ past, past]), *_core(model), horizon)
    from_beta = (future - predicted[1:]).T @ beta_loadings
    outlook = NormalOutlook(beta @ future + predicted[0], sigma * np.hstack([loadings, from_beta]))
    for order in reversed(range(model.differences)):
        summed = outlook.summed()
        outlook = NormalOutlook(summed.mean + np.diff(sample.values, order)[-1], summed.loadings)
    return outlook


def design(
    model: Arfima, sample: Sample, exog: pd.DataFrame, future_exog: Floats | None = None
) -> tuple[list[str], Floats]:
    """X's names and its differenced columns, as rows, through any future periods."""
    steps = check_positions(model.break_positions, "break_positions", sample.n)
    kinks = check_positions(model.kink_positions, "kink_positions", sample.n)
    layout = (model.differences, model.trend, steps, kinks)
    own = exog.to_numpy() if future_exog is None else np.vstack([exog, future_exog])
    rows = as_rows(fixed_terms(len(own), *layout), own, model.differences)
    names = [*term_names(sample, *layout), *exog.columns]
    if model.beta is None:
        seen = rows[:, : sample.n - model.differences]
        require_independent(seen, names, model.differences, exog.shape[1])
    elif len(model.beta) != len(names):
        raise InputError(
            f"beta has {counted(len(model.beta), 'value')}, for "
            f"{listing([repr(name) for name in names]) or 'no regressors'}. Give one value "
            "for each, and pass any regressors as exog.",
            "beta",
        )
    return names, rows


def regress(model: Arfima, y: Floats, regressors: Floats) -> Regression:
    """Generalised least squares of the differenced series on rows of regressors."""
    regression = exact_regression(y, regressors, *_core(model))
    if regression is None:
        raise InputError(
            "The model is too close to a unit root to compute with. Add 1 to d, and drop the "
            "AR root that is near 1.",
            "ar",
        )
    return regression


def _core(model: Arfima) -> tuple[float, Floats, Floats]:
    return model.d - model.differences, np.array(model.ar), np.array(model.ma)


def _linear_part(model: Arfima, y: Floats, regressors: Floats) -> tuple[Floats, float, Floats]:
    """β, σ, and the loadings of β's error for σ = 1."""
    if model.beta is None:
        regression = regress(model, y, regressors)
        beta, loadings = regression.beta, regression.beta_loadings
    else:
        beta, loadings = np.array(model.beta), np.zeros((len(regressors), 0))
        regression = regress(model, y - beta @ regressors, regressors[:0])
    return beta, (model.sigma2 or regression.sigma2) ** 0.5, loadings


def arfima_response(model: Arfima, horizon: int) -> Floats:
    periods = response_periods(horizon)
    return impulse_response(model.d, np.array(model.ar), np.array(model.ma), periods + 1)


def _future_exog(
    exog: "Exog | None", past: pd.DataFrame, horizon: int, by_label: bool
) -> pd.DataFrame:
    names = list(past.columns)
    if names and exog is None:
        raise InputError(
            f"The model has the regressors {listing([repr(name) for name in names])}, and lacks "
            f"their future values. Pass {counted(horizon, 'row')} of them, one a period ahead.",
            "exog",
        )
    future = exog_frame(exog, future_labels(past.index, horizon), by_label, "the horizon")
    named = isinstance(exog, pd.DataFrame) and names != [f"x{i + 1}" for i in range(len(names))]
    if future.shape[1] != len(names) or (named and set(future.columns) != set(names)):
        raise InputError(
            f"The future regressors are {list(future.columns)}, and the model's are {names}. Give "
            "the same columns.",
            "exog",
        )
    return future[names] if named and past.columns.is_unique else future
