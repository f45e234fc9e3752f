"""Predicting a zero-mean ARFIMA process, with shocks of variance 1, from rows of its past."""

import numpy as np
from scipy import linalg

from analytics.core.arma import arma_filter, arma_residuals
from analytics.core.arrays import Floats
from analytics.core.fractional import fractional_difference
from analytics.forecasting.arfima.innovations import innovations
from analytics.forecasting.arfima.process import autocovariances, impulse_response


def exact_prediction(
    past: Floats, d: float, ar: Floats, ma: Floats, horizon: int
) -> tuple[Floats, Floats]:
    """The best linear predictions of each row, and the loadings of their errors.

    Durbin and Levinson's recursion goes on past the sample, and predicts one step at a time.
    """
    n = past.shape[-1]
    gamma = autocovariances(d, ar, ma, n + horizon)
    found = innovations(gamma[:n], past[:0])
    weights, variance = found.last_filter, found.variances[-1]
    newest_first = np.hstack([np.zeros((len(past), horizon)), past[:, ::-1]])
    whitening = np.zeros((horizon, horizon))
    for step in range(horizon):
        partial = weights @ gamma[n + step : 0 : -1] / variance
        weights = np.append(weights, 0.0)
        weights = weights - partial * weights[::-1]
        variance *= 1 - partial**2
        newest_first[:, horizon - step - 1] = -newest_first[:, horizon - step :] @ weights[1:]
        whitening[step, : step + 1] = weights[step::-1] / np.sqrt(variance)
    loadings = linalg.solve_triangular(whitening, np.eye(horizon), lower=True)
    return newest_first[:, horizon - 1 :: -1], loadings


def truncated_prediction(
    past: Floats, d: float, ar: Floats, ma: Floats, horizon: int
) -> tuple[Floats, Floats]:
    """The same, taking every value before the sample to be zero."""
    shocks = np.pad(arma_residuals(fractional_difference(past, d), ar, ma), [(0, 0), (0, horizon)])
    predictions = fractional_difference(arma_filter(shocks, ar, ma), -d)[:, -horizon:]
    return predictions, linalg.toeplitz(impulse_response(d, ar, ma, horizon), np.zeros(horizon))
