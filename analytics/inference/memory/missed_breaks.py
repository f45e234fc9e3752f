"""Breaks that BIC and HQIC miss when the null's residuals are antipersistent.

The criteria weigh a break against the residuals' whole variance, but with δ0 < 0 little of that
variance lies at the low frequencies where the tests look. A break too small for the criteria can
then make a test reject every true null, and a bootstrap that leaves the break out does not help.
"""

from dataclasses import replace

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from analytics.breaks.batch import BreakPath
from analytics.core.arrays import Floats, Integers
from analytics.core.fractional import fractional_difference, fractional_weights


def whitened_counts(path: BreakPath, criterion: str, delta0: float) -> Integers:
    """Each series' number of breaks, raised if the criterion wants more once it is whitened.

    The candidate dates stay the same. The null's memory and an AR(1) are filtered out.
    """
    n, counts = path.plan.n, np.arange(path.plan.most + 1)
    filtered = fractional_difference(path.residuals(0), delta0)
    step = fractional_weights(delta0 - 1, n)
    shape = step if path.plan.model == "level" else np.cumsum(step)
    # Every filtered regressor is the same shape, delayed to its break.
    delayed = sliding_window_view(np.append(np.zeros(n), shape), n)[::-1]
    fixed = np.array([step] if path.plan.model == "level" else [step, shape])
    rss = np.empty_like(path.rss)
    for k in counts:
        regressors = np.empty((len(filtered), len(fixed) + k, n))
        regressors[:, : len(fixed)] = fixed
        regressors[:, len(fixed) :] = delayed[path.positions[:, k, :k]]
        rss[:, k] = _shock_rss(filtered, regressors)
    values = replace(path, rss=rss).criterion(criterion)
    raised: Integers = np.where(counts < path.choice(criterion)[:, None], np.inf, values).argmin(-1)
    return raised


def _shock_rss(x: Floats, regressors: Floats) -> Floats:
    """What is left of each row after its own regressors, and then an AR(1)."""
    gram = regressors @ regressors.transpose(0, 2, 1)
    coefficients = np.linalg.solve(gram, regressors @ x[..., None])
    u = x - (coefficients.transpose(0, 2, 1) @ regressors)[:, 0]
    total = np.vecdot(u, u)
    rss: Floats = total - np.vecdot(u[:, 1:], u[:, :-1]) ** 2 / np.maximum(total, 1e-300)
    return rss
