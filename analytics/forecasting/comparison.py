"""Whether one forecast beats another, when the difference in their losses may have long memory."""

import math
from functools import lru_cache
from typing import ClassVar

import numpy as np
import pandas as pd
from scipy import linalg, special

from analytics.core.arrays import Floats
from analytics.core.checks import check_count, check_number
from analytics.core.errors import InputError
from analytics.core.results import HypothesisResult, result
from analytics.core.sample import SeriesLike, as_sample
from analytics.core.spectrum import autocorrelations, frequencies, periodogram
from analytics.core.words import fixed
from analytics.estimators.local_whittle import local_whittle
from analytics.forecasting.arfima.process import autocovariances

LEAST_LOSSES = 12

_LARGEST_D = 0.45
_SHARE_OF_LAGS = 0.2
_D_STEP = 0.05
_DRAWS = 4000
# A fixed-b statistic's law has settled by this length.
_LONGEST_DRAW = 150


@result
class ForecastComparison(HypothesisResult):
    """The extended fixed-b test of equal accuracy. A negative statistic favours the first.

    Attributes
    ----------
    mean_difference : float
        The first forecast's mean loss, less the second's.
    d : float
        The memory of the difference in losses.
    table : pandas.DataFrame
        `statistic` and `pvalue` of this test, and of three that reject too often under long
        memory: Diebold and Mariano's, plain fixed-b, and the memory-consistent (MAC) test.

    Examples
    --------
    >>> first, second = np.random.default_rng(0).standard_normal((2, 100)) ** 2
    >>> fracbreak.compare_forecasts(first, second).table.index.tolist()
    ['extended_fixed_b', 'diebold_mariano', 'fixed_b', 'mac']
    """

    title: ClassVar[str] = "Extended fixed-b comparison of two forecasts"
    mean_difference: float
    d: float
    table: pd.DataFrame

    def facts(self) -> dict[str, str]:
        return super().facts() | {"d of the loss difference": fixed(self.d)}

    def to_frame(self) -> pd.DataFrame:
        return self.table.copy()


def compare_forecasts(
    first: SeriesLike, second: SeriesLike, *, horizon: int = 1, d: float | None = None
) -> ForecastComparison:
    """Test whether two forecasts are equally accurate, allowing for long memory in their losses.

    It makes no allowance for nested models with estimated parameters.

    Parameters
    ----------
    first, second : pandas.Series, array or list
        Each forecast's losses, such as squared errors, at the same 12 or more origins in order.
    horizon : int
        Periods ahead, which only Diebold and Mariano's test uses.
    d : float, optional
        The memory of the difference in losses, from −0.45 to 0.45. By default it is estimated,
        and taken as 0 if that is negative.

    Returns
    -------
    ForecastComparison

    References
    ----------
    McElroy and Politis (2012); Kruse, Leschinski and Will (2019); Harvey, Leybourne and Newbold
    (1997); Kiefer and Vogelsang (2005); Robinson (2005).

    Examples
    --------
    >>> errors = np.random.default_rng(0).standard_normal((2, 200))
    >>> fracbreak.compare_forecasts(errors[0] ** 2, (2 * errors[1]) ** 2).pvalue < 0.05
    True
    """
    z = _difference(first, second)
    count = len(z)
    horizon = check_count(horizon, "horizon", 1, count - 1)
    d = float(loss_memory(z)) if d is None else check_number(d, "d", -_LARGEST_D, _LARGEST_D)
    plain_lags = math.isqrt(count)
    plain, mac = float(_bartlett_t(z, plain_lags)), _mac(z, d)
    modified = _diebold_mariano(z, horizon)
    rows = {
        "extended_fixed_b": extended_fixed_b(z, d),
        "diebold_mariano": (modified, 2 * special.stdtr(count - 1, -abs(modified))),
        "fixed_b": (plain, _pvalue(plain, count, plain_lags / count, 0)),
        "mac": (mac, 2 * special.ndtr(-abs(mac))),
    }
    statistic, pvalue = rows["extended_fixed_b"]
    return ForecastComparison(
        statistic=statistic,
        pvalue=pvalue,
        null_hypothesis="the two forecasts have the same mean loss",
        alternative_hypothesis="one has a lower mean loss",
        mean_difference=float(z.mean()),
        d=d,
        table=pd.DataFrame(rows, ["statistic", "pvalue"]).T.rename_axis("test"),
    )


def loss_memory(z: Floats) -> Floats:
    """Never negative: such an estimate is nearly always chance, and makes any gap look certain."""
    d: Floats = np.clip(local_whittle(z, int(z.shape[-1] ** 0.65)).d, 0.0, _LARGEST_D)
    return d


def extended_fixed_b(z: Floats, d: float) -> tuple[float, float]:
    """The statistic, and its p-value among fractional noises, interpolated in d."""
    statistic = float(_bartlett_t(z, int(_SHARE_OF_LAGS * len(z))))
    below, part = divmod(d / _D_STEP, 1)
    low, high = (_pvalue(statistic, len(z), _SHARE_OF_LAGS, int(below) + i) for i in (0, 1))
    return statistic, low + part * (high - low)


def _difference(first: SeriesLike, second: SeriesLike) -> Floats:
    one, other = (as_sample(losses, LEAST_LOSSES, noisy=False) for losses in (first, second))
    labelled = isinstance(first, pd.Series) and isinstance(second, pd.Series)
    if one.n != other.n or (labelled and not one.index.equals(other.index)):
        raise InputError(
            f"The losses are not at the same origins ({one.n:,} and {other.n:,} of them). Keep "
            "those that both forecasts have.",
            "data",
        )
    z = one.values - other.values
    if np.ptp(z) <= 1e-12 * np.abs(one.values).max():
        raise InputError(
            "The two losses differ by the same amount at every origin, so chance plays no part. "
            "Compare two different forecasts.",
            "data",
        )
    return z


def _bartlett_t(z: Floats, lags: int) -> Floats:
    weights = 1 - np.arange(1, lags) / lags
    variance = z.var(axis=-1) * (1 + 2 * autocorrelations(z, lags - 1) @ weights)
    t: Floats = z.mean(axis=-1) * np.sqrt(z.shape[-1] / variance)
    return t


def _diebold_mariano(z: Floats, horizon: int) -> float:
    """An unweighted sum of autocovariances can be negative, and then the variance stands in."""
    count, factor = len(z), 1 + 2 * autocorrelations(z, horizon - 1).sum()
    length = count + 1 - 2 * horizon + horizon * (horizon - 1) / count
    return float(z.mean() * math.sqrt(length / (z.var() * (factor if factor > 1e-9 else 1.0))))


def _mac(z: Floats, d: float) -> float:
    count = len(z)
    m = min(int(count**0.8), (count - 1) // 2)
    level = np.mean(frequencies(count, m) ** (2 * d) * periodogram(z, m))
    constant = 2 * math.pi * math.gamma(1 - 2 * d) * np.sinc(d) / (1 + 2 * d)
    return float(count ** (0.5 - d) * z.mean() / math.sqrt(max(level * constant, 1e-300)))


def _pvalue(statistic: float, count: int, share: float, step: int) -> float:
    length = min(count, _LONGEST_DRAW)
    law = _law(length, max(int(share * length + 1e-9), 1), min(step, round(_LARGEST_D / _D_STEP)))
    return float(1 + _DRAWS - np.searchsorted(law, abs(statistic))) / (_DRAWS + 1)


@lru_cache(maxsize=64)
def _law(length: int, lags: int, step: int) -> Floats:
    """Sorted |t| over Gaussian fractional noise. Every d has the same shocks, so p is smooth."""
    gamma = autocovariances(step * _D_STEP, np.zeros(0), np.zeros(0), length)
    shocks = np.random.default_rng(0).standard_normal((_DRAWS, length))
    return np.sort(np.abs(_bartlett_t(shocks @ linalg.cholesky(linalg.toeplitz(gamma)), lags)))
