"""The unit root test written out with dense regressions, to check the fast code against."""

import numpy as np


def regressors(n, model, position=None):
    t = np.arange(1.0, n + 1)
    columns = [np.ones(n)] + [t] * (model != "level")
    if position is not None:
        columns += [t > position] * (model != "slope")
        columns += [np.maximum(t - position, 0)] * (model in ("slope", "both"))
    return np.column_stack(columns).astype(float)


def residuals(y, x):
    return y - x @ np.linalg.lstsq(x, y, rcond=None)[0]


def best_position(y, model, dynamic=False, trim=0.15):
    n = len(y)
    t = np.arange(1, n + 1)

    def rss(b):
        x = regressors(n, model, b)
        if not dynamic:
            return (residuals(y, x) ** 2).sum()
        x = np.column_stack([x, t > b, t == b + 1, np.roll(y, 1)])
        return (residuals(y[1:], x[1:]) ** 2).sum()

    return min(range(int(trim * n + 1e-9), int((1 - trim) * n + 1e-9) + 1), key=rss)


def score(e):
    n = len(e)
    r = np.correlate(e, e, "full")[n:] / (e @ e)
    return np.sqrt(6 * n) / np.pi * (r / np.arange(1, n)).sum()


def unbroken_statistic(y, model):
    changes = np.diff(y)
    return score(changes if model == "level" else changes - changes.mean())


def statistic(y, model, dating, position, window=6):
    n = len(y)
    if dating != "trimmed":
        return score(np.diff(residuals(y, regressors(n, model, position))))
    low, high = position - window // 2, position - window // 2 + window
    if low < 1:
        return unbroken_statistic(y[high:], model)
    if high >= n:
        return unbroken_statistic(y[:low], model)
    joined = np.concatenate([y[:low], y[high:] + y[low - 1] - y[high - 1]])
    if model in ("level", "shift") or low == 1:
        return unbroken_statistic(joined, model)
    return score(np.diff(residuals(joined, regressors(len(joined), "slope", low))))
