"""The filter that turns the model's noise into its shocks, applied to the data and to each term.

Δ^d is tabulated at steps of 0.1 and interpolated by cubics. That is itself a causal filter with a
leading 1, so the likelihood is exact for it; it is Δ^d itself at d = 0 and 1.
"""

import numpy as np

from analytics.core.arrays import Floats, vector_kernel
from analytics.core.fractional import causal_filter, fractional_weights
from analytics.explanation.state import (
    AR,
    DATA,
    KINK,
    LOWEST_D,
    MA,
    MAX_LAG,
    SPIKE,
    STEP,
    D,
    Record,
)

_NODES_PER_UNIT = 10
_NODES = LOWEST_D + np.arange(-1, 2 * _NODES_PER_UNIT + 3) / _NODES_PER_UNIT
# Keeps a dying response out of the subnormal numbers, which are slow on some processors.
_TINY = 1e-100

# What the filter needs beside its responses. The first `order` shocks come from shorter AR filters,
# `start`, scaled to unit variance: so the AR part begins in its stationary law and not at zero.
FILTER = np.dtype(
    [
        ("order", "i8"),
        ("log_jacobian", "f8"),
        ("slope_unit", "f8"),  # the mean square of the filtered trend
        ("ar", "f8", MAX_LAG),
        ("start", "f8", (MAX_LAG, MAX_LAG)),
        ("before_ar", "f8", (KINK + 1, MAX_LAG)),
    ]
)


def tabulate(y: Floats) -> Floats:
    """Δ^d of the data and of a step, at each node."""
    table = np.empty((2, len(_NODES), len(y)))
    for node, d in enumerate(_NODES.round(1)):
        weights = fractional_weights(d, len(y))
        table[0, node], table[1, node] = causal_filter(y, weights), weights.cumsum()
    return table


@vector_kernel
def apply_filter(table: Floats, state: Record, setup: Record, responses: Floats) -> None:
    """Fill `setup`, and `responses` by kind. Its last two rows are room to work in."""
    n = table.shape[2]
    data, step = responses[KINK + 1], responses[KINK + 2]
    _interpolate(table[0], state.dynamics[D], data)
    _interpolate(table[1], state.dynamics[D], step)
    theta = state.dynamics[MA]
    if theta != 0:
        last_data, last_step = data[0], step[0]
        for t in range(1, n):
            data[t] = last_data = data[t] - theta * last_data
            step[t] = last_step = step[t] + _TINY - theta * last_step
    _expand(state, setup)
    running = 0.0
    for t in range(setup.order):
        running += step[t]
        setup.before_ar[DATA, t] = data[t]
        setup.before_ar[SPIKE, t] = step[t] - (step[t - 1] if t else 0.0)
        setup.before_ar[STEP, t] = step[t]
        setup.before_ar[KINK, t] = running
    _autoregress(data, setup, responses[DATA])
    _autoregress(step, setup, responses[STEP])
    running = squares = previous = 0.0
    for t in range(n):
        value = responses[STEP, t]
        running += value
        squares += running * running
        responses[SPIKE, t], responses[KINK, t] = value - previous, running
        previous = value
    setup.slope_unit = squares / n


@vector_kernel
def opening(setup: Record, kind: int, position: int, t: int) -> float:
    """A filtered term at one of the first `order` observations."""
    total = 0.0
    for lag in range(t - position + 1):
        total += setup.start[t, lag] * setup.before_ar[kind, t - position - lag]
    return total


@vector_kernel
def _interpolate(rows: Floats, d: float, out: Floats) -> None:
    place = (d - LOWEST_D) * _NODES_PER_UNIT
    first = int(place)
    x = place - first
    a, b = -x * (x - 1) * (x - 2) / 6, (x + 1) * (x - 1) * (x - 2) / 2
    c, e = -(x + 1) * x * (x - 2) / 2, (x + 1) * x * (x - 1) / 6
    below, left, right, above = rows[first], rows[first + 1], rows[first + 2], rows[first + 3]
    for t in range(len(out)):
        out[t] = a * below[t] + b * left[t] + c * right[t] + e * above[t]


@vector_kernel
def _expand(state: Record, setup: Record) -> None:
    """Durbin and Levinson's recursion, from partial autocorrelations to filters."""
    order, share = 0, 1.0  # share: the variance of the shocks over that of a prediction error
    for lag in range(MAX_LAG):
        partial = state.dynamics[AR + lag]
        if partial != 0:
            order = lag + 1
            share *= 1 - partial * partial
    setup.order, setup.log_jacobian = order, 0.0
    for t in range(order):
        root = np.sqrt(share)
        setup.log_jacobian += np.log(root)
        setup.start[t, 0] = root
        for lag in range(t):
            setup.start[t, lag + 1] = -root * setup.ar[lag]
        partial = state.dynamics[AR + t]
        for lag in range((t + 1) // 2):
            near, far = setup.ar[lag], setup.ar[t - 1 - lag]
            setup.ar[lag], setup.ar[t - 1 - lag] = near - partial * far, far - partial * near
        setup.ar[t] = partial
        share /= 1 - partial * partial


@vector_kernel
def _autoregress(x: Floats, setup: Record, out: Floats) -> None:
    for t in range(len(x)):
        out[t] = x[t]
    for lag in range(1, setup.order + 1):
        weight, later = setup.ar[lag - 1], out[lag:]
        if weight != 0:
            for t in range(len(later)):
                later[t] -= weight * x[t]
