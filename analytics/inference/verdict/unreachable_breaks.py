"""Breaks that the test's search cannot reach: near an end, close together, or too many.

A search with no limits would find breaks in any persistent series. So a set of dates counts only if
it beats every set within reach by BIC, when each may also fit a d and an AR term of its own.
"""

from dataclasses import replace
from itertools import pairwise

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from analytics.breaks.batch import BreakPath, residuals_at, search_breaks
from analytics.breaks.plan import MAX_BREAKS, BreakPlan
from analytics.core.arrays import Floats
from analytics.core.spectrum import frequencies
from analytics.core.words import counted, listing
from analytics.estimators.local_whittle import extended_periodograms
from analytics.inference.memory.null_fit import NullFit, fit_from_residuals

_MOST_STEPS = 20
_SHORTEST_REGIME = 3  # anything shorter is an outlier
_ORDERS = np.arange(-5, 16) / 10
_CLEARLY_BETTER = 6.0  # in BIC
_SPIKE = 3.0  # times the median distance from a running median
_ELBOWS = 4
_MOST_NAMED = 4


def unreachable_fit(fit: NullFit) -> NullFit | None:
    """The fit with the breaks that the data clearly want, if its own search could not find them."""
    null, plan = fit.null, fit.null.plan
    if not null.fits_breaks:
        return None
    x, lowest = _without_spikes(null.analysed(fit.sample.values)), min(null.delta0, 0.0)
    path = search_breaks(x, _unlimited(plan))
    found = [tuple(path.positions[0, k, :k].tolist()) for k in _likely_counts(path)]
    beyond = [positions for positions in found if _obstacle(positions, plan)]
    if not beyond:
        return None
    own = fit.breaks.positions if fit.breaks else ()
    bic = {
        positions: _bic(residuals_at(x, plan.model, positions), len(positions), lowest)
        for positions in {(), own, *found}
    }
    within_reach = min(value for positions, value in bic.items() if positions not in beyond)
    enough = min(within_reach - _CLEARLY_BETTER, min(bic.values()) + _CLEARLY_BETTER)
    best = next((positions for positions in beyond if bic[positions] <= enough), None)
    if best is None:
        return None
    told = replace(null, plan=replace(plan, criterion=None, most=len(best), known=best))
    return fit_from_residuals(fit.sample, told, told.residuals(fit.sample.values))


def unreachable_text(fit: NullFit, wider: NullFit) -> str:
    """Which breaks `wider` has, and why the search behind `fit` cannot find them."""
    positions = wider.null.plan.known or ()
    dates = [fit.sample.date_text(position + fit.differenced) for position in positions]
    breaks = "a break" if len(dates) == 1 else counted(len(dates), "break")
    when = f" after {listing(dates)}" if len(dates) <= _MOST_NAMED else ""
    return f"The series seems to have {breaks}{when}, but {_obstacle(positions, fit.null.plan)}."


def _without_spikes(x: Floats) -> Floats:
    """Clip what lasts too briefly to be a regime, or two breaks would be put around it."""
    padded = np.pad(x, _SHORTEST_REGIME - 1, mode="reflect")
    level = np.median(sliding_window_view(padded, 2 * _SHORTEST_REGIME - 1), axis=-1)
    distances = np.abs(x - level)
    reach = _SPIKE * np.median(distances[distances > 0]) if distances.any() else 0.0
    clipped: Floats = np.clip(x, level - reach, level + reach)
    return clipped


def _likely_counts(path: BreakPath) -> list[int]:
    """In rising order, the few numbers of breaks after which the gain in fit falls most."""
    bic = path.criterion("bic")[0]
    gains = -np.diff(bic[: bic.argmin() + 1])
    falls = -np.diff(np.log1p(np.maximum(gains, 0.0)), append=0.0)
    return sorted((1 + np.argsort(-falls)[:_ELBOWS]).tolist())


def _unlimited(plan: BreakPlan) -> BreakPlan:
    """Kinks are slow to search, so only a few more of them are tried."""
    edge = _SHORTEST_REGIME
    most = _MOST_STEPS if plan.model == "level" else min(plan.most + 2, MAX_BREAKS)
    most, last = min(most, plan.n // 10), plan.n - edge
    return replace(plan, criterion=None, known=None, most=most, first=edge, last=last, gap=edge)


def _obstacle(positions: tuple[int, ...], plan: BreakPlan) -> str | None:
    if plan.known is not None:
        return None if set(positions) <= set(plan.known) else "the test uses only the dates given"
    if len(positions) > plan.most:
        return f"the test fits {'at most ' * bool(plan.most)}{counted(plan.most, 'break')}"
    if positions[0] < plan.first:
        return f"the search skips the first {counted(plan.first, 'observation')} (trim)"
    if positions[-1] > plan.last:
        return f"the search skips the last {counted(plan.n - plan.last, 'observation')} (trim)"
    if any(after - before < plan.gap for before, after in pairwise(positions)):
        return f"the search keeps breaks {counted(plan.gap, 'observation')} apart (spacing)"
    return None


def _bic(u: Floats, n_breaks: int, lowest: float) -> float:
    """Of the residuals as ARFIMA(1, d, 0), by Whittle's likelihood, with d from `lowest` up."""
    grid = frequencies(len(u) - 1)
    gain, cosine = (2 * np.sin(grid / 2)) ** 2, np.cos(grid)
    orders = _ORDERS[lowest - 1e-9 <= _ORDERS]
    levels, differences = extended_periodograms(u, len(grid))
    weight, step = gain ** orders[0], gain ** (orders[1] - orders[0])
    variances = []
    for d in orders:
        whitened = weight * (levels if d <= 0.5 else differences)
        total = whitened.sum()
        variances.append(total - (whitened @ cosine) ** 2 / max(total, 1e-300))
        weight = weight * step
    # The sum of log gain, which is zero in the limit, still favours a large d in a short sample.
    losses = np.log(np.maximum(variances, 1e-300)) - orders * np.log(gain).mean()
    return float(len(u) * losses.min() + 2 * n_breaks * np.log(len(u)))
