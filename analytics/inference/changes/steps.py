"""Steps in the mean, fitted together with the memory of the noise, for many series at once.

Least squares dates a step as if the noise were white, and so takes long swings for steps. Here the
series and the steps pass through the noise's own filter first, and compete on likelihood.
"""

from collections.abc import Callable
from dataclasses import dataclass, fields, is_dataclass, replace
from operator import itemgetter
from typing import Any, TypeAlias

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from analytics.breaks.batch import remove_breaks
from analytics.breaks.plan import BreakPlan, plan_breaks
from analytics.breaks.regression import detrend
from analytics.core.arrays import Floats, Integers, demean
from analytics.core.errors import InputError
from analytics.core.fractional import causal_filter
from analytics.inference.changes.noise_filters import Filters, best_filters

Flags: TypeAlias = NDArray[np.bool_]

# Fitting a step costs about as much as this many simple passes over a series.
PASSES_PER_STEP = 20

# A periodogram whitened by this d serves for any true d within about a half of it.
_PILOT_D = 0.5


@dataclass(frozen=True, eq=False)
class StepFit:
    """Every array has one row a series. A position of n stands for no step."""

    x: Floats
    trending: Flags
    filters: Filters
    response: Floats  # the filtered column of ones
    filtered: Floats
    positions: Integers
    coefficients: Floats  # of the constant, the trend and each step
    shocks: Floats

    @property
    def criterion(self) -> Floats:
        """Minus twice the log-likelihood, with BIC's charge for the AR and MA terms."""
        n = self.x.shape[-1]
        rss = np.maximum(np.vecdot(self.shocks, self.shocks), 1e-300)
        values: Floats = n * np.log(rss) + np.log(n) * self.filters.terms
        return values

    @property
    def mean(self) -> Floats:
        """Centred on the series: for one that wanders, the fitted constant is just its start."""
        columns = regressors(np.ones_like(self.x), self.trending, self.positions)
        fitted = (self.coefficients[:, None] @ columns)[:, 0]
        centred: Floats = demean(fitted) + self.x.mean(axis=-1, keepdims=True)
        return centred


def check_trend(trend: object) -> bool | str:
    if isinstance(trend, bool | np.bool_):
        return bool(trend)
    if isinstance(trend, str) and trend == "auto":
        return trend
    raise InputError(f"trend is {trend!r}; use True, False or 'auto'.", "trend")


def trend_flags(x: Floats, trend: bool | str) -> Flags:
    """Under "auto", whether a straight line fits better than the best three flat levels."""
    if trend != "auto":
        return np.full(len(x), trend)
    line = detrend(x)
    levels = remove_breaks(x, plan_breaks(x.shape[-1], "level", 2)).residuals
    return np.asarray(np.vecdot(line, line) < np.vecdot(levels, levels))


def add_step(fit: StepFit, plan: BreakPlan) -> StepFit:
    """The best fit with one more step, in which the earlier ones may move.

    It climbs from two starts. A step that has passed for memory is found by least squares, and one
    that is small beside the swings of the noise is found through the filter.
    """
    count = fit.positions.shape[-1] + 1
    plain = remove_breaks(fit.x, plan.with_count(count)).positions
    pilot = Filters.fractional(np.minimum(fit.filters.d, _PILOT_D))
    added = _refiltered(_with_best_step(fit, fit.positions, plan))
    had_room = added.positions[:, -1] < plan.n
    best = _better(_refiltered(_fit(fit.x, fit.trending, pilot, plain)), added, had_room)
    for _ in range(count):
        best = _with_best_step(best, best.positions[:, 1:], plan)
    return best


def fit_steps(x: Floats, plan: BreakPlan, count: int, trending: Flags) -> StepFit:
    fit = fit_at(x, np.zeros((len(x), 0), dtype=np.int64), trending)
    for _ in range(count):
        fit = add_step(fit, plan)
    return fit


def choose_steps(x: Floats, plan: BreakPlan, trending: Flags) -> tuple[Integers, Floats]:
    """Each row's positions, padded with n, and its fitted mean.

    With a criterion, a row takes steps for as long as each pays BIC's price for a size and a date.
    """
    if not plan.criterion:
        fit = fit_steps(x, plan, plan.most, trending)
        return fit.positions, fit.mean
    fit, rows = fit_steps(x, plan, 0, trending), np.arange(len(x))
    positions, mean = np.full((len(x), plan.most), plan.n), fit.mean
    for count in range(1, plan.most + 1):
        richer = add_step(fit, plan)
        pays = fit.criterion - richer.criterion > 2 * np.log(plan.n)
        if not pays.any():
            break
        fit, rows = _by_array(itemgetter(pays), richer), rows[pays]
        positions[rows, :count], mean[rows] = fit.positions, fit.mean
    return positions, mean


def fit_at(x: Floats, positions: Integers, trending: Flags) -> StepFit:
    """The best filter for steps at these positions."""
    pilot = Filters.fractional(np.full(len(x), _PILOT_D))
    fit = _refiltered(_fit(x, trending, pilot, positions))
    return _better(fit, _refiltered(fit))


def step_gains(fit: StepFit, kept: Integers, plan: BreakPlan) -> Floats:
    """The share of the squared shocks that a step at each position removes, beside those `kept`.

    The filter stays as it is. A position that the plan forbids gets −1.
    """
    columns = regressors(fit.response, fit.trending, kept)
    _, shocks = project(columns, fit.filtered)
    columns = columns[:, columns.any(axis=(0, 2))]
    # A filtered step is the response, delayed: its products at every date are one correlation.
    series = np.concatenate([shocks[:, None], columns], axis=1)
    products = causal_filter(series[..., ::-1], fit.response[:, None])[..., ::-1]
    overlap = products[:, 1:]
    length = np.cumsum(fit.response**2, axis=-1)[:, ::-1]
    length = length - (overlap * (np.linalg.inv(_gram(columns)) @ overlap)).sum(axis=1)
    dates = np.arange(plan.n)
    allowed = (np.abs(dates - kept[..., None]) >= plan.gap).all(axis=1)
    allowed &= (plan.first <= dates) & (dates <= plan.last)
    rss = np.vecdot(shocks, shocks)[:, None]
    return np.where(allowed, products[:, 0] ** 2 / np.maximum(length * rss, 1e-300), -1.0)


def regressors(response: Floats, trending: Flags, positions: Integers) -> Floats:
    """The filtered constant, trend and steps, by row, regressor and time. Absent ones are zero."""
    rows, n = response.shape
    delayed = sliding_window_view(np.hstack([np.zeros_like(response), response]), n, axis=-1)
    columns = np.zeros((rows, 2 + positions.shape[-1], n))
    columns[:, 0] = response
    columns[trending, 1] = np.cumsum(response[trending], axis=-1) / n
    columns[:, 2:] = delayed[np.arange(rows)[:, None], n - positions]
    return columns


def project(columns: Floats, target: Floats) -> tuple[Floats, Floats]:
    """Each row's least-squares coefficients and residuals."""
    solution = np.linalg.solve(_gram(columns), columns @ target[..., None])
    coefficients = np.asarray(solution[..., 0], dtype=float)
    return coefficients, target - (coefficients[:, None] @ columns)[:, 0]


def _gram(columns: Floats) -> Floats:
    """A column of zeros gets a coefficient of zero."""
    gram: Floats = np.vecdot(columns[:, :, None], columns[:, None])
    diagonal = np.einsum("ijj->ij", gram)
    diagonal += (diagonal == 0) + 1e-14 * diagonal
    return gram


def _fit(x: Floats, trending: Flags, filters: Filters, positions: Integers) -> StepFit:
    response = filters.step_response(x.shape[-1])
    filtered = causal_filter(np.diff(demean(x), prepend=0.0), response)
    solution = project(regressors(response, trending, positions), filtered)
    return StepFit(x, trending, filters, response, filtered, positions, *solution)


def _refiltered(fit: StepFit) -> StepFit:
    return _fit(fit.x, fit.trending, best_filters(fit.shocks, fit.filters), fit.positions)


def _with_best_step(fit: StepFit, kept: Integers, plan: BreakPlan) -> StepFit:
    gains = step_gains(fit, kept, plan)
    added = np.where(gains.max(axis=-1) < 0, plan.n, gains.argmax(axis=-1))
    positions = np.column_stack([kept, added])
    coefficients, shocks = project(regressors(fit.response, fit.trending, positions), fit.filtered)
    return replace(fit, positions=positions, coefficients=coefficients, shocks=shocks)


def _better(first: StepFit, second: StepFit, usable: Flags | bool = True) -> StepFit:
    improved = usable & (second.criterion < first.criterion)

    def choose(old: Any, new: Any) -> Any:
        return old if old is new else np.where(improved, new.T, old.T).T

    better: StepFit = _by_array(choose, first, second)
    return better


def _by_array(function: Callable[..., Any], *fits: Any) -> Any:
    """A fit made by applying `function` to each array of these fits in turn."""
    if not is_dataclass(fits[0]):
        return function(*fits)
    parts = ([getattr(fit, field.name) for fit in fits] for field in fields(fits[0]))
    kind: Any = type(fits[0])
    return kind(*(_by_array(function, *part) for part in parts))
