"""A fitted ARFIMA model."""

from dataclasses import replace
from typing import ClassVar

import pandas as pd

from analytics.core.errors import InputError
from analytics.core.results import Result, result
from analytics.core.sample import SeriesLike
from analytics.core.words import fixed, pvalue_text, short
from analytics.forecasting.arfima.model import Arfima
from analytics.forecasting.arfima.regressors import Exog
from analytics.forecasting.arfima.residual_checks import CHECKS
from analytics.forecasting.result import Forecast


@result
class ArfimaFit(Result):
    """An ARFIMA model fitted by exact maximum likelihood.

    Attributes
    ----------
    d : float
        The memory of the series itself, with any differences added back.
    se : float
        Its standard error.
    ar, ma : tuple of float
        The coefficients of 1 − Σ ar_i L^i and of 1 + Σ ma_i L^i.
    beta : pandas.Series
        The regression coefficients, by name.
    sigma2 : float
        The variance of the shocks.
    differences : int
        How often the series was differenced. Likelihoods and criteria compare only at one value.
    loglik, aic, bic : float
        With their constants. Break dates count as given, not as estimated.
    table : pandas.DataFrame
        Every coefficient's `estimate`, `se` and the `pvalue` of its being zero.
    residuals : pandas.Series
        The one-step prediction errors, each scaled to the variance `sigma2`.
    checks : pandas.DataFrame
        Tests of the residuals for autocorrelation, changing variance and normality.
    model : Arfima
        The parameters alone.
    observed : pandas.Series
        The series.
    exog : pandas.DataFrame
        The user's regressors.

    Examples
    --------
    >>> fit = fracbreak.fit_arfima(fracbreak.example("nile_flow"), 0, 0)
    >>> fit.table.index.tolist()
    ['d', 'constant']
    """

    title: ClassVar[str] = "ARFIMA by exact maximum likelihood"
    d: float
    se: float
    ar: tuple[float, ...]
    ma: tuple[float, ...]
    beta: pd.Series
    sigma2: float
    differences: int
    loglik: float
    aic: float
    bic: float
    table: pd.DataFrame
    residuals: pd.Series
    checks: pd.DataFrame
    model: Arfima
    observed: pd.Series
    exog: pd.DataFrame

    @property
    def name(self) -> str:
        """Such as "ARFIMA(1, 0.35, 0)"."""
        return f"ARFIMA({len(self.ar)}, {fixed(self.d)}, {len(self.ma)})"

    def forecast(
        self,
        horizon: int,
        *,
        exog: "Exog | None" = None,
        confidence: float = 0.95,
        y: "SeriesLike | None" = None,
        past_exog: "Exog | None" = None,
    ) -> Forecast:
        """Exact forecasts. The intervals allow for error in β, but not in d or the ARMA terms.

        Parameters
        ----------
        horizon : int
            Periods ahead, up to 1,000.
        exog : DataFrame, Series or array, optional
            The regressors' future values, one row a period.
        confidence : float
            The level of the intervals.
        y : pandas.Series, array or list, optional
            New data to forecast, with every parameter held fixed. If the model has a trend or
            breaks, it must start where the fitted series does.
        past_exog : DataFrame, Series or array, optional
            The regressors over the new `y`.

        Returns
        -------
        Forecast
        """
        model = self.model
        if y is None:
            y, model = self.observed, replace(model, beta=None)
            past_exog = self.exog if self.exog.shape[1] else None
        else:
            self._check_new_data(y, past_exog)
        return model.forecast(y, horizon, exog=past_exog, future_exog=exog, confidence=confidence)

    def facts(self) -> dict[str, str]:
        observations = (
            f"{len(self.residuals):,}"
            + ("", " differences", " second differences")[self.differences]
        )
        return {
            "Model": self.name,
            "Observations": observations,
            **{
                str(name): f"{short(row.estimate)} (se {short(row.se, 3)})"
                for name, row in self.table.iterrows()
            },
            "Shock variance": short(self.sigma2),
            "Log-likelihood": fixed(self.loglik),
            "AIC, BIC": f"{fixed(self.aic)}, {fixed(self.bic)}",
            **{f"{CHECKS[name]}, p": pvalue_text(p) for name, p in self.checks["pvalue"].items()},
        }

    def to_frame(self) -> pd.DataFrame:
        return self.table.copy()

    def _check_new_data(self, y: SeriesLike, past_exog: "Exog | None") -> None:
        if self.exog.shape[1] and past_exog is None:
            raise InputError(
                "The model has regressors. Pass their values over y as past_exog.", "exog"
            )
        model, first = self.model, self.observed.index[:1]
        timed = (
            (model.trend and not self.differences) or model.break_positions or model.kink_positions
        )
        if timed and isinstance(y, pd.Series) and not y.index[:1].equals(first):
            raise InputError(
                "The model's trend and breaks count from the first observation, and y starts at "
                "another. Pass the fitted series with the new values added to its end.",
                "data",
            )
