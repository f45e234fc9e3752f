"""How the size of the shocks changes over time, fixed before the chains start."""

from collections.abc import Callable
from itertools import product

import numpy as np

from analytics.core.arma import arma_filter
from analytics.core.arrays import Floats

_SPANS = (6, 12, 24, 48, 96, 192, 384)
# What changing variance must add to the log likelihood, since the best of several spans is taken.
_LEAST_GAIN = 4.0
_CLIP = 4.0  # times the local scale: beyond it a shock is a break or an outlier, not volatility
_LOWEST_SCALE = 0.03  # of the typical one, so that a calm spell cannot outweigh all the rest
_DEGREES = 6.0
_LEVERAGE_Z = 3.5
_TILTS = (-0.6, -0.3, 0.0, 0.3, 0.6)  # how much more a rise adds to the volatility than a fall
_LEFT_OUT = 1  # neighbours on each side, which a spike spills into


def pilot_shocks(table: Floats) -> Floats:
    """The shocks of the best ARFIMA(1, d, 0) about a line, with d on the table's nodes."""

    def shocks(data: Floats, step: Floats) -> Floats:
        terms = np.column_stack([step, step.cumsum() / len(step)])
        x = data - terms @ np.linalg.lstsq(terms, data)[0]
        limit = 10 * np.abs(x).mean()
        tame = x.clip(-limit, limit)
        x[1:] -= x[:-1] * (tame[1:] @ tame[:-1]) / max(tame @ tame, 1e-300)
        return np.asarray(x, dtype=float)

    fits = (shocks(data, step) for data, step in zip(*table[:, 2:-2:2], strict=True))
    return min(fits, key=lambda each: np.abs(each).mean())


def relative_variance(shocks: Floats) -> Floats:
    """h, with a geometric mean of 1. It is constant unless a smoothed one fits clearly better."""
    sizes = np.abs(shocks)
    scale, span = _best_scale(sizes, [sizes], _neighbours_sum)
    if span and _signs_foretell_sizes(shocks, scale, span):
        scale, span = _best_scale(sizes, [sizes + tilt * shocks for tilt in _TILTS], _past_sum)
    if not span:
        return np.ones(len(sizes))
    return np.asarray((scale / np.exp(np.log(scale).mean())) ** 2, dtype=float)


def _best_scale(
    sizes: Floats, signals: list[Floats], smooth: Callable[[Floats, int], Floats]
) -> tuple[Floats, int]:
    """The smoothed signal that best fits the sizes, and its span: 0 if a constant is as good."""
    n = len(sizes)
    typical = max(float(np.median(sizes)), 1e-3 * float(sizes.mean()), 1e-12)
    constant = np.full(n, np.minimum(sizes, 2 * _CLIP * typical).mean() + 1e-12)
    best, most = (constant, 0), _log_likelihood(sizes, constant) + _LEAST_GAIN
    for signal, span in product(signals, (span for span in _SPANS if 4 * span <= n)):
        weights = smooth(np.ones(n), span)
        scale = constant
        for _ in range(4):
            scale = smooth(np.minimum(signal, _CLIP * scale), span) / weights
            scale = np.maximum(scale, _LOWEST_SCALE * constant)
        if (fit := _log_likelihood(sizes, scale)) > most:
            best, most = (scale, span), fit
    return best


def _signs_foretell_sizes(shocks: Floats, scale: Floats, span: int) -> bool:
    """As when falls in share prices stir up volatility. Weights that look ahead then discount the
    falls and not the rises, which passes for a trend and for a return to it.
    """
    tame = shocks.clip(-_CLIP * scale, _CLIP * scale)
    sizes = np.abs(tame) + _LOWEST_SCALE * scale
    growth = np.log(_past_sum(sizes[::-1], span)[::-1] / _past_sum(sizes, span))
    products = (growth - growth.mean()) * tame / scale
    return bool(abs(products.sum()) > _LEVERAGE_Z * np.linalg.norm(products))


def _neighbours_sum(x: Floats, span: int) -> Floats:
    """Exponential weights on both sides. Leaving t out keeps a shock from explaining itself."""
    forward, backward = arma_filter(np.array([x, x[::-1]]), [1 - 1 / span])
    gap = _LEFT_OUT + 1
    total = np.zeros(len(x))
    total[gap:] += forward[:-gap]
    total[:-gap] += backward[::-1][gap:]
    return total


def _past_sum(x: Floats, span: int) -> Floats:
    """Exponential weights on earlier values. Those before the sample are like its first few."""
    earlier = np.append(x[:span].sum(), x[:-1])
    return np.asarray(arma_filter(earlier[None], [1 - 1 / span])[0])


def _log_likelihood(sizes: Floats, scale: Floats) -> float:
    """Student's t, whose scale is a little above the mean size."""
    fit = (_DEGREES + 1) / 2 * np.log1p((sizes / (1.1 * scale)) ** 2 / _DEGREES)
    return float(-(np.log(scale) + fit).sum())
