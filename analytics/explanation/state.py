"""One point of the model, as a record that kernels and numpy both read by name.

    y_t = Σ coefficient·term_t + u_t,        a(L) Δ^d u_t = (1 + θL) σ √h_t ε_t

A term is a spike, a step or a kink at a position. The constant is a step at 0, and the trend a kink
at 0. Slot 0 holds the data as a term with coefficient −1, so that the terms sum to −u.
"""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from analytics.core.arrays import Floats

Record: TypeAlias = Any
Records: TypeAlias = NDArray[Any]

# The kinds of term. From SPIKE on, each is the running sum of the one before.
DATA, SPIKE, STEP, KINK = range(4)
TREND = DATA  # The trend has a scale of its own, in the place that the data does not need.
MAX_BREAKS, MAX_SPIKES = 30, 12
FIRST_FREE_SLOT = 2  # after the data and the constant
SLOTS = FIRST_FREE_SLOT + 1 + MAX_BREAKS + MAX_SPIKES

# Places in `dynamics`: d, θ, then a(L) as partial autocorrelations.
D, MA, AR = range(3)
MAX_LAG = 12
N_DYNAMICS = AR + MAX_LAG
LOWEST_D, HIGHEST_D = -0.5, 1.5

# 1/ν of the Student t shocks, from normal to just under three degrees of freedom.
TAILS = np.arange(15) * 0.025
N_SCALES = 24

STATE = np.dtype(
    [
        ("dynamics", "f8", N_DYNAMICS),
        ("sigma", "f8"),
        ("tail", "i8"),
        ("scale", "i8", KINK + 1),  # by kind, which of the prior's variances its coefficients have
        ("reverting", "i8"),  # 1 if the levels scatter about one mean, 0 if their steps add up
        ("count", "i8"),
        ("kind", "i8", SLOTS),
        ("position", "i8", SLOTS),
        ("coefficient", "f8", SLOTS),
    ]
)

_WHOLE = np.concatenate(
    [np.full(STATE[name].itemsize // 8, STATE[name].base.kind == "i") for name in STATE.names or ()]
)
WIDTH = len(_WHOLE)


def to_rows(states: Records) -> Floats:
    states = np.ascontiguousarray(states)
    rows = states.view("f8").reshape(-1, WIDTH).copy()
    rows[:, _WHOLE] = states.view("i8").reshape(-1, WIDTH)[:, _WHOLE]
    return rows


def from_rows(rows: Floats) -> Records:
    packed = np.array(rows, dtype=float, order="C", ndmin=2)
    packed.view("i8")[:, _WHOLE] = packed[:, _WHOLE].astype("i8")
    return packed.view(STATE)[:, 0]


def in_use(states: Records) -> NDArray[np.bool_]:
    """Which slots of each state hold a term of the model."""
    slots = np.arange(SLOTS)
    used: NDArray[np.bool_] = (slots > 0) & (slots < states["count"][..., None])
    return used


def are_sound(rows: Floats, n: int) -> bool:
    """Whether rows from outside are states. Kernels check no bounds, so this must."""
    if rows.ndim != 2 or rows.shape[1] != WIDTH or not (np.abs(rows) < 1e15).all():
        return False
    states = from_rows(rows)
    kind, position, dynamics = states["kind"], states["position"], states["dynamics"]
    conditions = (
        (dynamics[:, D] >= LOWEST_D) & (dynamics[:, D] <= HIGHEST_D),
        np.abs(dynamics[:, MA:]) <= 1,
        states["sigma"] > 0,
        np.isin(states["reverting"], (0, 1)),
        (states["tail"] >= 0) & (states["tail"] < len(TAILS)),
        (states["scale"] >= 0) & (states["scale"] < N_SCALES),
        (states["count"] >= FIRST_FREE_SLOT) & (states["count"] <= SLOTS),
        (kind >= DATA) & (kind <= KINK) & ((kind == DATA) != in_use(states)),
        kind[:, 1] == STEP,
        position[:, :FIRST_FREE_SLOT] == 0,
        (position >= 0) & (position < n),
    )
    return all(condition.all() for condition in conditions)
