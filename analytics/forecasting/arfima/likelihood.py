"""The exact Gaussian likelihood, and Whittle's approximation, with β and σ² profiled out."""

import math
from dataclasses import dataclass

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.spectrum import frequencies, periodogram
from analytics.forecasting.arfima.innovations import innovations
from analytics.forecasting.arfima.process import Orders, autocovariances

_SINGLE_FREQUENCIES, _POOLED_BANDS = 100, 200


@dataclass(frozen=True, eq=False)
class Regression:
    """Generalised least squares. `residuals` and `regressors` (as rows) are whitened."""

    beta: Floats
    residuals: Floats
    regressors: Floats
    sigma2: float
    loglik: float

    @property
    def beta_loadings(self) -> Floats:
        """A square root of β's covariance matrix, for σ = 1."""
        loadings: Floats = np.linalg.inv(np.linalg.qr(self.regressors.T, mode="r"))
        return loadings


def exact_regression(
    y: Floats, regressors: Floats, d: float, ar: Floats, ma: Floats
) -> Regression | None:
    """None where the covariance matrix is singular to rounding error."""
    n = len(y)
    found = innovations(autocovariances(d, ar, ma, n), np.vstack([y, regressors]))
    if not (found.variances > 0).all():
        return None
    whitened = found.whitened
    target, columns = whitened[0], whitened[1:]
    beta = least_squares(target, columns)
    residuals = target - beta @ columns
    sigma2 = max(float(residuals @ residuals) / n, 1e-300)
    loglik = -(n * (math.log(2 * math.pi * sigma2) + 1) + np.log(found.variances).sum()) / 2
    return Regression(beta, residuals, columns, sigma2, float(loglik))


def exact_losses(y: Floats, regressors: Floats, orders: Orders, points: Floats) -> Floats:
    """Minus the log-likelihood at each point."""
    fits = (exact_regression(y, regressors, *at) for at in zip(*orders.split(points), strict=True))
    return np.array([-fit.loglik if fit else np.inf for fit in fits])


def least_squares(y: Floats, regressors: Floats) -> Floats:
    """Regressors are rows, scaled first so that their units do not matter."""
    sizes = np.sqrt(np.vecdot(regressors, regressors))
    beta: Floats = np.linalg.lstsq((regressors / sizes[:, None]).T, y)[0] / sizes
    return beta


class Whittle:
    """All but the lowest frequencies are pooled in bands, so the cost does not grow with n."""

    def __init__(self, residuals: Floats, lags: int) -> None:
        grid = frequencies(len(residuals))
        width = max(1, math.ceil((len(grid) - _SINGLE_FREQUENCIES) / _POOLED_BANDS))
        firsts = [0]
        while (last := firsts[-1]) + (step := min(width, 1 + last // _SINGLE_FREQUENCIES)) < len(
            grid
        ):
            firsts.append(last + step)
        self._counts = np.diff(firsts, append=len(grid)).astype(float)
        self._power = np.add.reduceat(periodogram(residuals), firsts)
        centres = np.add.reduceat(grid, firsts) / self._counts
        self._log_gain = 2 * np.log(2 * np.sin(centres / 2))
        angles = np.arange(1, lags + 1)[:, None] * centres
        self._cosines, self._sines = np.cos(angles), np.sin(angles)

    def losses(self, orders: Orders, points: Floats) -> Floats:
        """Minus the log-likelihood at each point, up to a constant."""
        d, ar, ma = orders.split(points)
        inverse = np.exp(d[:, None] * self._log_gain)
        if orders.p:
            inverse *= self._gain(-ar)
        if orders.q:
            inverse /= self._gain(ma)
        losses: Floats = self._counts.sum() * np.log(inverse @ self._power)
        losses -= np.log(inverse) @ self._counts
        return losses

    def _gain(self, coefficients: Floats) -> Floats:
        lags = coefficients.shape[-1]
        real, imaginary = 1 + coefficients @ self._cosines[:lags], coefficients @ self._sines[:lags]
        return np.asarray(real**2 + imaginary**2 + 1e-300)
