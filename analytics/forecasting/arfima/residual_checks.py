"""Whether a model's residuals are uncorrelated, of constant variance, and normal."""

import numpy as np
import pandas as pd
from scipy import special

from analytics.core.arrays import Floats, demean
from analytics.core.spectrum import autocorrelations
from analytics.core.words import p_equals

CHECKS = {
    "autocorrelation": "No autocorrelation (Ljung-Box)",
    "variance": "Constant variance (Ljung-Box on squares)",
    "normality": "Normal shocks (Jarque-Bera)",
}

_LAGS = 24
_ALARM = 0.01


def residual_checks(residuals: Floats, fitted_terms: int) -> pd.DataFrame:
    n = len(residuals)
    lags = max(min(_LAGS, n // 5), fitted_terms + 3)
    z = demean(residuals) / residuals.std()
    normality = n * (np.mean(z**3) ** 2 / 6 + (np.mean(z**4) - 3) ** 2 / 24)
    statistics = [_ljung_box(z, lags), _ljung_box(z**2, lags), normality]
    freedom = [lags - fitted_terms, lags, 2]
    pvalues = special.chdtrc(freedom, statistics)
    columns = {"statistic": statistics, "df": freedom, "pvalue": pvalues}
    return pd.DataFrame(columns, index=pd.Index(CHECKS, name="check"))


def residual_warnings(checks: pd.DataFrame) -> list[str]:
    pvalues, found = checks["pvalue"], []
    if pvalues["autocorrelation"] < _ALARM:
        found.append(
            f"The residuals are still autocorrelated ({p_equals(pvalues['autocorrelation'])}). "
            "Remove any seasons, or raise the AR order."
        )
    if min(pvalues["variance"], pvalues["normality"]) < _ALARM:
        found.append(
            "The shocks are not normal with one variance, as ARFIMA's intervals assume. The "
            "average over explanations allows for that."
        )
    return found


def _ljung_box(x: Floats, lags: int) -> float:
    n = len(x)
    if np.ptp(x) < 1e-9:
        return 0.0
    return float(
        n * (n + 2) * np.sum(autocorrelations(x, lags) ** 2 / (n - np.arange(1, lags + 1)))
    )
