"""Proposals. Each changes a state in place, and gives log q(back) − log q(forth)."""

import numpy as np

from analytics.core.arrays import Floats, vector_kernel
from analytics.explanation.state import (
    AR,
    FIRST_FREE_SLOT,
    KINK,
    MA,
    MAX_LAG,
    N_DYNAMICS,
    N_SCALES,
    SLOTS,
    SPIKE,
    STEP,
    D,
    Record,
)

_NEAREST_ROOT, _FARTHEST_ROOT = 1e-4, 0.3
_FASTEST_PAIR = 0.5


@vector_kernel
def below(rng: np.random.Generator, count: int) -> int:
    return int(rng.random() * count)


@vector_kernel
def pick_kind(rng: np.random.Generator) -> int:
    choice = rng.random()
    return STEP if choice < 0.7 else KINK if choice < 0.88 else SPIKE


@vector_kernel
def add_term(rng: np.random.Generator, state: Record, kind: int, dates: Floats) -> float:
    """`dates` holds, by kind, the running sum of each position's chance, from a leading 0."""
    if state.count == SLOTS:
        return -np.inf
    position = _pick_date(rng, dates, kind)
    state.kind[state.count], state.position[state.count] = kind, position
    state.count += 1
    return float(-np.log(_count(state, kind) * _date_chance(dates, kind, position)))


@vector_kernel
def drop_term(
    rng: np.random.Generator, state: Record, kind: int, dates: Floats
) -> tuple[float, int]:
    """Also gives the slot, which the last term now fills."""
    count = _count(state, kind)
    skip = below(rng, count)
    for slot in range(FIRST_FREE_SLOT, state.count):
        skip -= state.kind[slot] == kind
        if skip < 0:
            chance = _date_chance(dates, kind, state.position[slot])
            state.count -= 1
            state.kind[slot] = state.kind[state.count]
            state.position[slot] = state.position[state.count]
            return float(np.log(count * chance)), slot
    return -np.inf, 0


@vector_kernel
def change_term(rng: np.random.Generator, state: Record, slot: int, dates: Floats) -> float:
    """Nudge its date, change its kind on the spot, or put another term in its place."""
    choice = rng.random()
    if choice < 0.6:
        distance = int(np.exp(rng.random() ** 2 * np.log(dates.shape[1] / 4)))
        state.position[slot] += distance if rng.random() < 0.5 else -distance
        return 0.0
    back = _date_chance(dates, state.kind[slot], state.position[slot])
    if choice < 0.8:
        state.kind[slot] = SPIKE + (state.kind[slot] + below(rng, 2)) % 3
        if choice < 0.67:
            return 0.0
    state.position[slot] = _pick_date(rng, dates, state.kind[slot])
    return float(np.log(back / _date_chance(dates, state.kind[slot], state.position[slot])))


@vector_kernel
def change_scale(rng: np.random.Generator, state: Record, kind: int) -> float:
    if kind == STEP and rng.random() < 0.5:
        state.reverting = 1 - state.reverting
        return 0.0
    state.scale[kind] += (1 + below(rng, 2)) * (1 if rng.random() < 0.5 else -1)
    return 0.0 if 0 <= state.scale[kind] < N_SCALES else -np.inf


@vector_kernel
def change_dynamics(rng: np.random.Generator, state: Record, n: int) -> float:
    """Move one of d, θ and the AR terms, and often let another make up for it.

    The first autocorrelation is about d + θ + the first AR term, so the posterior has ridges along
    which one rises as another falls.
    """
    choice = rng.random()
    if choice < 0.05:
        return _trade_unit_root(rng, state)
    if choice < 0.25:
        return _trade_slow_pair(rng, state)
    lead = D if choice < 0.62 else AR if choice < 0.74 else MA if choice < 0.86 else AR + 1
    if choice > 0.93:
        lead = AR + 2 + below(rng, MAX_LAG - 2)
    finest = 0.7 / np.sqrt(n)
    spread = finest * (0.5 / finest) ** rng.random()
    old = state.dynamics[lead]
    new = state.dynamics[lead] = _jump(rng, lead, old, spread, True)
    if new == old:
        return -np.inf
    ratio = _log_jump(old, lead, new, spread, True) - _log_jump(new, lead, old, spread, True)
    if rng.random() < 0.35:
        return ratio
    partner = (lead + 1 + below(rng, 2)) % 3 if lead <= AR else below(rng, 3)
    shift = (old - new) * (1.0 if rng.random() < 0.5 else 0.3 + rng.random())
    spread = finest * 4 ** rng.random()
    old = state.dynamics[partner]
    new = state.dynamics[partner] = _jump(rng, partner, old + shift, spread, False)
    back = _log_jump(old, partner, new - shift, spread, False)
    return ratio + back - _log_jump(new, partner, old + shift, spread, False)


@vector_kernel
def _trade_unit_root(rng: np.random.Generator, state: Record) -> float:
    """Between d and an AR root near 1, and d + 1 without that root.

    As the first partial autocorrelation nears 1, those of the differences near minus the rest.
    """
    span = np.log(_FARTHEST_ROOT / _NEAREST_ROOT)
    if rng.random() < 0.5:
        gap = 1 - state.dynamics[AR]
        if not _NEAREST_ROOT < gap < _FARTHEST_ROOT:
            return -np.inf
        for place in range(AR, N_DYNAMICS - 1):
            state.dynamics[place] = 0.0 - state.dynamics[place + 1]
        state.dynamics[N_DYNAMICS - 1] = 0.0
        state.dynamics[D] += 1
        return float(-np.log(gap * span))
    if state.dynamics[N_DYNAMICS - 1] != 0:
        return -np.inf
    gap = _NEAREST_ROOT * np.exp(span * rng.random())
    for place in range(N_DYNAMICS - 1, AR, -1):
        state.dynamics[place] = 0.0 - state.dynamics[place - 1]
    state.dynamics[AR] = 1 - gap
    state.dynamics[D] -= 1
    return float(np.log(gap * span))


@vector_kernel
def _trade_slow_pair(rng: np.random.Generator, state: Record) -> float:
    """Between a fractional d alone, and d = 0 or 1 with AR and MA terms that nearly cancel."""
    whole, share = float(below(rng, 2)), 0.3 + 0.8 * rng.random()
    d, ma, ar = state.dynamics[D], state.dynamics[MA], state.dynamics[AR]
    ratio = np.log(share * (1 - _FASTEST_PAIR))
    if d == whole and ma != 0 and ar > _FASTEST_PAIR:
        state.dynamics[D], state.dynamics[MA], state.dynamics[AR] = d + (ar + ma) / share, 0.0, 0.0
        return float(-ratio)
    if d == 0 or d == 1 or ma != 0 or ar != 0:
        return -np.inf
    ar = _FASTEST_PAIR + (1 - _FASTEST_PAIR) * rng.random()
    state.dynamics[D], state.dynamics[MA], state.dynamics[AR] = whole, share * (d - whole) - ar, ar
    return float(ratio)


@vector_kernel
def _point_chance(place: int, point: float, centre: float, spread: float, leads: bool) -> float:
    """The chance of proposing exactly 0, or for d exactly 1."""
    if point == 1 and place != D:
        return 0.0
    if leads:
        return 0.0 if centre == point else 0.25 / (1 + 4 * (centre - point) ** 2)
    return float(0.7 * np.exp(-(((centre - point) / min(spread + 0.1, 0.3)) ** 2) / 2))


@vector_kernel
def _jump(rng: np.random.Generator, place: int, centre: float, spread: float, leads: bool) -> float:
    choice = rng.random()
    for point in (0.0, 1.0):
        choice -= _point_chance(place, point, centre, spread, leads)
        if choice < 0:
            return point
    return centre + spread * rng.standard_normal()


@vector_kernel
def _log_jump(value: float, place: int, centre: float, spread: float, leads: bool) -> float:
    rest = 1.0
    for point in (0.0, 1.0):
        chance = _point_chance(place, point, centre, spread, leads)
        if value == point:
            return float(np.log(chance))
        rest -= chance
    return float(np.log(rest / spread / np.sqrt(2 * np.pi)) - ((value - centre) / spread) ** 2 / 2)


@vector_kernel
def _count(state: Record, kind: int) -> int:
    count = 0
    for slot in range(FIRST_FREE_SLOT, state.count):
        count += state.kind[slot] == kind
    return count


@vector_kernel
def _pick_date(rng: np.random.Generator, dates: Floats, kind: int) -> int:
    choice, low, high = rng.random(), 0, dates.shape[1] - 1
    while high - low > 1:
        middle = (low + high) // 2
        if dates[kind, middle] <= choice:
            low = middle
        else:
            high = middle
    return low


@vector_kernel
def _date_chance(dates: Floats, kind: int, position: int) -> float:
    return float(dates[kind, position + 1] - dates[kind, position])
