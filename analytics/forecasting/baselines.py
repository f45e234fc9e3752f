"""Simple forecasts to beat: an autoregression, HAR, and no change."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from analytics.core.arma import arma_filter
from analytics.core.arrays import Floats
from analytics.data.frequency import frequency_name
from analytics.forecasting.outlook import NormalOutlook

_MOST_LAGS = 12
_OBSERVATIONS_PER_LAG = 10
_HAR_WINDOWS = {
    "daily": (1, 7, 30),
    "weekly": (1, 4, 13),
    "monthly": (1, 3, 12),
    "quarterly": (1, 4, 12),
    "annual": (1, 3, 10),
}
_CORSI_WINDOWS, _SHORT_WINDOWS = (1, 5, 22), (1, 3, 10)


@dataclass(frozen=True, eq=False)
class Autoregression:
    """y_t = constant + Σ ar_i y_{t−i} + sigma·e_t."""

    constant: float
    ar: Floats
    sigma: float

    def response(self, periods: int) -> Floats:
        return arma_filter(np.eye(1, periods + 1)[0], self.ar)

    def outlook(self, y: Floats, horizon: int) -> NormalOutlook:
        lags, oldest_first = len(self.ar), self.ar[::-1]
        path = np.append(y[len(y) - lags :], np.zeros(horizon))
        with np.errstate(over="ignore", invalid="ignore"):
            for step in range(horizon):
                path[lags + step] = self.constant + oldest_first @ path[step : lags + step]
            return NormalOutlook.from_response(path[lags:], self.sigma * self.response(horizon - 1))


def no_change(y: Floats) -> Autoregression:
    """A random walk without drift."""
    return Autoregression(0.0, np.ones(1), float(np.sqrt(np.mean(np.diff(y) ** 2))))


def ar_by_bic(y: Floats) -> Autoregression:
    """Least squares. Orders are compared on one sample, and the best is then refitted."""
    most = min(_MOST_LAGS, len(y) // _OBSERVATIONS_PER_LAG)
    rows = sliding_window_view(y - y.mean(), most + 1)[:, ::-1]
    columns = np.column_stack([np.ones(len(rows)), rows[:, 1:], rows[:, 0]])
    factor = np.asarray(np.linalg.qr(columns, mode="r"))
    rss = np.cumsum(factor[:0:-1, -1] ** 2)[::-1] + 1e-20 * y.var()
    order = int(np.argmin(len(rows) * np.log(rss) + np.log(len(rows)) * np.arange(most + 1)))
    return _regress(y, np.eye(order))


def har(y: Floats, windows: Sequence[int]) -> Autoregression:
    """Corsi's (2009) regression on the means of the last few values."""
    lags = np.arange(max(windows))
    return _regress(y, np.array([(lags < window) / window for window in windows]))


def har_windows(index: pd.Index) -> tuple[int, ...]:
    windows = _HAR_WINDOWS.get(frequency_name(index), _CORSI_WINDOWS)
    return windows if len(index) >= 3 * windows[-1] else _SHORT_WINDOWS


def _regress(y: Floats, weights: Floats) -> Autoregression:
    """On a constant and on weighted sums of past values, one a row of `weights`."""
    centre, size = y.mean(), y.std()
    rows = sliding_window_view((y - centre) / size, weights.shape[1] + 1)[:, ::-1]
    design = np.column_stack([np.ones(len(rows)), rows[:, 1:] @ weights.T])
    coefficients = np.linalg.lstsq(design, rows[:, 0])[0]
    residuals, ar = rows[:, 0] - design @ coefficients, coefficients[1:] @ weights
    sigma = size * np.sqrt(residuals @ residuals / (len(rows) - len(coefficients)))
    return Autoregression(size * coefficients[0] + centre * (1 - ar.sum()), ar, float(sigma))
