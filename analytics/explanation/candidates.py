"""Where to propose breaks and spikes. It sets how fast the chains mix, never what they tend to."""

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from analytics.core.arrays import Floats
from analytics.explanation.state import KINK, SPIKE, STEP

_BLIND_SHARE = 0.25
_TREND_SHARE = 0.4  # of the kinks proposed
_HALF_WINDOW = 3


def date_proposals(y: Floats, shocks: Floats, variance: Floats) -> Floats:
    """By kind of term, the running sum of each position's chance, from a leading 0."""
    n = len(y)
    scale = np.sqrt(variance) * max(np.mean(np.abs(shocks) / np.sqrt(variance)), 1e-12) * 1.25
    chances = np.full((KINK + 1, n), 1 / n)
    padded = np.pad(y, _HALF_WINDOW, mode="reflect")
    medians = np.median(sliding_window_view(padded, 2 * _HALF_WINDOW + 1), axis=1)
    chances[SPIKE] = _with_blind(np.minimum(np.abs(y - medians) / scale, 10.0) ** 6)
    chances[STEP] = _with_blind(_steps(y.clip(medians - 4 * scale, medians + 4 * scale), scale))
    chances[KINK] *= 1 - _TREND_SHARE
    chances[KINK, 0] += _TREND_SHARE
    running = np.pad(chances.cumsum(axis=1), ((0, 0), (1, 0)))
    return np.asarray(running / running[:, -1:], dtype=float)


def _steps(y: Floats, scale: Floats) -> Floats:
    """Local peaks of the gap between the means on each side of a date, at every width."""
    n = len(y)
    running = np.append(0.0, y.cumsum())
    dates = np.arange(1, n)
    total = np.zeros(n)
    for width in 2 ** np.arange(int(np.log2(n))):
        before, after = np.minimum(width, dates), np.minimum(width, n - dates)
        gap = (running[dates + after] - running[dates]) / after
        gap -= (running[dates] - running[dates - before]) / before
        slope = np.median(gap / (before + after))  # A trend alone makes a gap at every date.
        gap -= slope * (before + after) * (8 * width < n)
        score = (gap / scale[1:]) ** 2 * before * after / (before + after)
        highest = pd.Series(score).rolling(2 * width + 1, center=True, min_periods=1).max()
        peak = np.exp((score - highest.to_numpy()) / 4)
        weight = peak * np.minimum(score / (np.median(score) + 1e-12), 50.0) ** 3
        total[1:] += weight / max(weight.sum(), 1e-300)
    return total


def _with_blind(weights: Floats) -> Floats:
    weights = weights + 1e-300
    return np.asarray((1 - _BLIND_SHARE) * weights / weights.sum() + _BLIND_SHARE / len(weights))
