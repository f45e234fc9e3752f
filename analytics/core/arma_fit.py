"""Fitting ARMA models along the last axis, with zeros before the sample."""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from analytics.core.arma import arma_filter, arma_residuals, is_stationary, score_variance
from analytics.core.arrays import Floats, Integers, demean
from analytics.core.checks import check_count
from analytics.core.errors import InputError

ArOrder: TypeAlias = int | str

MAX_AR, MAX_MA = 24, 4
MAX_BIC_ORDER = 2
SIEVE_ORDER = 4  # the most AR terms in a bootstrap's draws

_OBSERVATIONS_PER_TERM = 10
# Where AR and MA roots nearly cancel, the sum of squares has a minimum on either side of them.
_MA_STARTS = (0.0, -0.7, 0.7)
_MAX_STEPS = 60
_CONVERGED = 1e-10


@dataclass(frozen=True, eq=False)
class ArmaFit:
    """One model for each series. `ar` is zero beyond that series' own `order`."""

    ar: Floats
    ma: Floats
    order: Integers
    residuals: Floats

    @property
    def stable(self) -> NDArray[np.bool_]:
        return is_stationary(self.ar) & is_stationary(-self.ma)

    def score_variance(self) -> Floats:
        """ω² of each fit. An explosive one, as a random draw can give, counts as barely stable."""
        ar = self.ar
        while not (stationary := is_stationary(ar)).all():
            shrunk = ar * 0.99 ** np.arange(1, ar.shape[-1] + 1)
            ar = np.where(stationary[..., None], ar, np.nan_to_num(shrunk))
        variance = np.empty(self.order.shape)
        for order in np.unique(self.order):
            rows = self.order == order
            variance[rows] = score_variance(ar[rows][:, :order], self.ma[rows])
        return variance


def check_orders(ar: object, ma: object, n: int) -> tuple[ArOrder, int]:
    if isinstance(ar, str) and ar != "bic":
        raise InputError(f"ar is {ar!r}; use 'bic' or a whole number from 0 to {MAX_AR}.", "ar")
    p = "bic" if isinstance(ar, str) else check_count(ar, "ar", 0, MAX_AR)
    q = check_count(ma, "ma", 0, MAX_MA)
    terms, room = candidate_orders(p)[-1] + q, n // _OBSERVATIONS_PER_TERM
    if terms > max(room, MAX_BIC_ORDER):
        raise InputError(
            f"{terms} AR and MA terms are too many for {n:,} observations, which support {room}. "
            "Lower the orders.",
            "ma" if isinstance(p, str) or q > p else "ar",
        )
    return p, q


def candidate_orders(ar: ArOrder) -> range:
    return range(MAX_BIC_ORDER + 1) if isinstance(ar, str) else range(ar, ar + 1)


def fit_arma(x: Floats, ar: ArOrder = "bic", ma: int = 0) -> ArmaFit:
    """Conditional least squares, with no constant. "bic" picks each series' AR order."""
    return fit_best_order(x, candidate_orders(ar), ma)


def sieve_orders(ar: ArOrder, n: int) -> range:
    """From the lowest order that `ar` allows, up to what a bootstrap's draws may have."""
    lowest = candidate_orders(ar)[0]
    return range(lowest, max(lowest, min(SIEVE_ORDER, n // _OBSERVATIONS_PER_TERM)) + 1)


def fit_best_order(x: Floats, orders: range, ma: int) -> ArmaFit:
    """Each series' fit at whichever of these AR orders has the lowest BIC."""
    n = x.shape[-1]
    rows = x.reshape(-1, n)
    most = orders[-1]
    products = _lagged_products(rows, most) if most else np.ones((len(rows), 1, 1))
    coefficients = np.zeros((len(orders), len(rows), most + ma))
    rss = np.empty((len(orders), len(rows)))
    for candidate, p in enumerate(orders):
        fitted, rss[candidate] = _best_arma(rows, p, ma) if ma else _autoregression(products, p)
        coefficients[candidate, :, :p] = fitted[:, :p]
        coefficients[candidate, :, most:] = fitted[:, p:]
    choice = _bic(rss.T, orders, n).argmin(axis=-1)
    chosen = coefficients[choice, np.arange(len(rows))].reshape(*x.shape[:-1], most + ma)
    a, b = chosen[..., :most], chosen[..., most:]
    return ArmaFit(a, b, (orders[0] + choice).reshape(x.shape[:-1]), arma_residuals(x, a, b))


def yule_walker(x: Floats, max_order: int = SIEVE_ORDER) -> ArmaFit:
    """The AR model of one series about its mean, with its order by BIC. Always stationary."""
    x, n = demean(x), len(x)
    covariances = np.array([x[lag:] @ x[: n - lag] for lag in range(max_order + 1)])
    fits, variances = [np.zeros(0)], [covariances[0]]
    for p in range(1, max_order + 1):  # Levinson's recursion
        last = fits[-1]
        partial = (covariances[p] - last @ covariances[p - 1 : 0 : -1]) / variances[-1]
        fits.append(np.append(last - partial * last[::-1], partial))
        variances.append(variances[-1] * (1 - partial**2))
    ar = fits[int(_bic(np.array(variances), range(max_order + 1), n).argmin())]
    return ArmaFit(ar, np.zeros(0), np.array(len(ar)), arma_residuals(x, ar))


def _bic(rss: Floats, orders: range, n: int) -> Floats:
    criterion: Floats = n * np.log(np.maximum(rss, 1e-300)) + np.log(n) * np.array(orders)
    return criterion


def _lagged_products(rows: Floats, most: int) -> Floats:
    """Σ_t x_{t−i}·x_{t−j} for i, j = 0..`most`. Each step down a diagonal drops one last term."""
    n = rows.shape[-1]
    products = np.empty((len(rows), most + 1, most + 1))
    for gap in range(most + 1):
        total = _dot(rows[:, gap:], rows[:, : n - gap])
        for i in range(most + 1 - gap):
            products[:, i, i + gap] = products[:, i + gap, i] = total
            total = total - rows[:, n - 1 - i] * rows[:, n - 1 - i - gap]
    return products


def _autoregression(products: Floats, p: int) -> tuple[Floats, Floats]:
    cross = products[:, 0, 1 : p + 1]
    ridge = 1e-16 * products[:, :1, :1] * np.eye(p)  # the lags of a lone last spike are all zero
    ar = _solve(products[:, 1 : p + 1, 1 : p + 1] + ridge, cross)
    return ar, products[:, 0, 0] - (ar * cross).sum(axis=-1)


def _best_arma(rows: Floats, p: int, q: int) -> tuple[Floats, Floats]:
    """The lowest of the minima reached from each start: coefficients (AR first), and RSS."""
    starts = _MA_STARTS if p else _MA_STARTS[:1]
    stacked = np.tile(rows, (len(starts), 1))
    ma = np.zeros((len(stacked), q))
    ma[:, 0] = np.repeat(starts, len(rows))
    ar, _ = _autoregression(_lagged_products(arma_residuals(stacked, (), ma), p), p)
    coefficients, rss = _descend(stacked, np.hstack([ar, ma]), p)
    best = rss.reshape(len(starts), -1).argmin(axis=0) * len(rows) + np.arange(len(rows))
    return coefficients[best], rss[best]


def _descend(rows: Floats, coefficients: Floats, p: int) -> tuple[Floats, Floats]:
    """Levenberg-Marquardt on every row at once, keeping the MA part invertible."""
    residuals = arma_residuals(rows, coefficients[:, :p], coefficients[:, p:])
    rss = _dot(residuals, residuals)
    damping = np.full(len(rows), 1e-4)
    active = np.arange(len(rows))
    for _ in range(_MAX_STEPS):
        x, now = rows[active], coefficients[active]
        trial = now + _step(x, residuals[active], now[:, p:], p, damping[active])
        allowed = is_stationary(-trial[:, p:])
        trial[~allowed] = now[~allowed]
        tried = arma_residuals(x, trial[:, :p], trial[:, p:])
        gain = 1 - _dot(tried, tried) / rss[active]
        better = allowed & (gain > 0)
        moved = active[better]
        coefficients[moved], residuals[moved] = trial[better], tried[better]
        rss[moved] = _dot(tried, tried)[better]
        damping[active] *= np.where(better, 0.2, 10.0)
        active = active[~allowed | (np.abs(gain) > _CONVERGED)]
        if not len(active):
            break
    return coefficients, rss


def _step(x: Floats, residuals: Floats, ma: Floats, p: int, damping: Floats) -> Floats:
    """The damped regression of the residuals on minus their derivatives."""
    q = ma.shape[-1]
    slopes = np.zeros((len(x), p + q, x.shape[-1]))
    for source, first, count in ((x, 0, p), (residuals, p, q)):
        filtered = arma_filter(source, -ma) if count else source
        for lag in range(1, count + 1):
            slopes[:, first + lag - 1, lag:] = filtered[:, :-lag]
    gram = _dot(slopes[:, :, None], slopes[:, None])
    size = np.maximum(damping, 1e-12) * _dot(residuals, residuals)
    gram += size[:, None, None] * np.eye(p + q)
    return _solve(gram, _dot(slopes, residuals[:, None]))


def _solve(matrices: Floats, vectors: Floats) -> Floats:
    return np.asarray(np.linalg.solve(matrices, vectors[..., None])[..., 0], dtype=float)


def _dot(a: Floats, b: Floats) -> Floats:
    total: Floats = np.vecdot(a, b)
    return total
