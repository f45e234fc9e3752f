"""What the model expects before it sees the data. docs/methods/explanation.md gives the reasons."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import betaln, gammaln, logsumexp

from analytics.core.arrays import Floats, vector_kernel
from analytics.explanation.state import (
    AR,
    FIRST_FREE_SLOT,
    KINK,
    LOWEST_D,
    MA,
    MAX_BREAKS,
    MAX_LAG,
    MAX_SPIKES,
    N_DYNAMICS,
    N_SCALES,
    SPIKE,
    STEP,
    TAILS,
    TREND,
    D,
    Record,
    Records,
)

# Observations between two breaks, and between a break and an end. A shorter spell is spikes.
GAP = 5
# Each of the dynamics has a range of width 2, on which its density is constant within bins.
BINS = 80
NEGATIVE, SHORT, LONG = range(3)  # d below, at and above 0
FIRST_RARE = AR + 2  # later lags share one prior on how many of them there are

PRIOR = np.dtype(
    [
        ("n", "i8"),
        ("log_zero", "f8", (3, N_DYNAMICS)),
        ("log_density", "f8", (3, N_DYNAMICS, BINS)),
        ("log_pair", "f8", (3, 2, 2)),  # by whether θ, and the first AR term, are present
        ("log_paired_ar", "f8", BINS),
        ("log_unit_root", "f8"),
        ("log_rare", "f8", MAX_LAG - 1),
        ("log_breaks", "f8", (2, MAX_BREAKS + 1, MAX_BREAKS + 1)),  # by trend, steps and kinks
        ("log_spikes", "f8", MAX_SPIKES + 1),
        ("known_count", "i8"),
        ("known", "i8", MAX_BREAKS),
        ("variance", "f8", (KINK + 1, N_SCALES)),
        ("log_scale", "f8", (KINK + 1, N_SCALES)),
        ("log_tail", "f8", len(TAILS)),
        ("level_variance", "f8"),
        ("sigma_df", "f8"),  # σ² is sigma_squares over a χ² with this many degrees of freedom
        ("sigma_squares", "f8"),
    ]
)

_UNIT_ROOT_SHARE = 0.2  # of memory
_NEGATIVE_SHARE = 0.06  # of no memory
# Of unit roots: those with a part that fades, as in share prices. The AR term then lies above
# _FADING_AR, and with θ it takes back up to _FADING_PART of each shock.
_FADING_SHARE, _FADING_AR, _FADING_PART = 0.25, 0.5, 0.5
# Many small shifts are memory by another name. Each step beyond these halves the odds that the
# steps have the smallest scale.
_MANY_STEPS = 8
_NORMAL_SHARE = 0.5
_SPIKE_DECAY = 0.3
# Densities as (points, heights), joined by lines.
_MEMORY = ((0.03, 0.25, 0.75, 0.85, 0.9, 1.05, 1.2, 1.5), (0, 1, 1, 0.3, 0.03, 0.02, 0.4, 0.15))
_ANTIPERSISTENCE = ((-0.5, -0.25, -0.03), (1, 1, 0))
_ANY = ((-1, 1), (1, 1))
_SMALL = ((-1, -0.3, 0.3, 1), (0.1, 1, 1, 0.1))
_MOSTLY_POSITIVE = ((-1, 0.1, 1), (0.1, 1, 1))
_MOSTLY_NEGATIVE = ((-1, 0, 0.1, 1), (1, 1, 0.2, 0.06))
_MODERATE = ((-1, -0.2, 0.1, 0.45, 0.7, 1), (0.05, 0.3, 1, 1, 0.25, 0.1))
# Memory that is measured with noise, as volatility is, has a modest negative θ.
_NOISY = ((-0.9, -0.8, -0.5, -0.2, 0.1, 1), (0, 0.04, 0.22, 1, 0.08, 0.04))
# A root near 1 adds or takes away 1 from d, and would pass one explanation off as another.
_NO_UNIT_AR = ((-1, 0.3, 0.6), (1, 1, 0))
_SELDOM_NEGATIVE = ((-0.8, -0.6, -0.4, 0, 1), (0, 0.2, 0.7, 1, 0.5))
# The AR term at d = 0 beside a negative θ. With a slow one, the pair is memory by another name.
_SELDOM_SLOW = ((-1, 0.1, 0.7, 0.82, 1), (0.1, 1, 1, 0.3, 0.06))
# By the sign of d: the densities of θ and of the first two partial autocorrelations; the chances of
# neither of the first two terms, of the AR term alone, of θ alone and of both; that of the third.
_SHORT_RUN = {
    NEGATIVE: ((_ANY, _NO_UNIT_AR, _SMALL), (0.45, 0.3, 0.2, 0.05), 0.08),
    SHORT: ((_SELDOM_NEGATIVE, _MOSTLY_POSITIVE, _MOSTLY_NEGATIVE), (0.27, 0.59, 0.03, 0.11), 0.08),
    LONG: ((_NOISY, _MODERATE, _MOSTLY_NEGATIVE), (0.33, 0.24, 0.39, 0.04), 0.05),
}
_RARE_COUNTS = (0.92, 0.03, 0.015, 0.01, 0.005, 0.005, 0.003, 0.003, 0.003, 0.003, 0.003)
# The share of breaks that are kinks has a beta law: without a trend, and with one.
_KINK_SHARE = ((0.15, 1.85), (0.7, 0.7))
# By kind: the least variance in units of σ², and the weights of its first multiples by 4. Later
# weights halve, which is a Cauchy tail in the size.
_SCALES = {
    TREND: (1 / 16, (0.6, 0.8, 1.0, 1.0, 0.8, 0.6)),
    SPIKE: (64.0, (1.0,)),
    STEP: (2.0, (1.0, 0.6)),
    KINK: (1.0, (0.5, 1.0, 1.0)),
}


@dataclass(frozen=True, kw_only=True)
class Beliefs:
    """The part of the prior that a user, or a chain's start, may set."""

    memory: float = 0.5
    breaks: float = 0.5
    expected_breaks: float = 5.0
    trend: float = 0.2
    known: tuple[int, ...] = ()
    heavy_tails: bool = True
    most_lags: int = MAX_LAG


def make_prior(n: int, beliefs: Beliefs) -> Records:
    """An array of one record, for a series whose standard deviation is 1."""
    records = np.zeros(1, PRIOR)
    prior = records[0]
    prior["n"], prior["known_count"] = n, len(beliefs.known)
    prior["known"][: len(beliefs.known)] = beliefs.known
    # Proper, so that the sampler can be tested, but too wide to matter.
    prior["level_variance"], prior["sigma_df"], prior["sigma_squares"] = 1e16, 0.0, 1e-12
    with np.errstate(divide="ignore"):
        _set_dynamics(prior, beliefs.memory)
        prior["log_density"][:, AR + beliefs.most_lags :] = -np.inf
        prior["log_breaks"] = _log_breaks(n, beliefs)
        heavy = (1 - _NORMAL_SHARE) * beliefs.heavy_tails
        prior["log_tail"] = np.log([1 - heavy] + [heavy / (len(TAILS) - 1)] * (len(TAILS) - 1))
    spikes = np.arange(MAX_SPIKES + 1)
    prior["log_spikes"] = _normalised(spikes * np.log(_SPIKE_DECAY)) - _log_choose(n, spikes)
    for kind, (least, first) in _SCALES.items():
        tail = first[-1] * 0.5 ** np.arange(1, N_SCALES - len(first) + 1)
        prior["variance"][kind] = least * 4.0 ** np.arange(N_SCALES)
        prior["log_scale"][kind] = _normalised(np.log([*first, *tail]))
    return records


def log_count_prior(n: int, beliefs: Beliefs) -> Floats:
    """The log probability of each number of breaks, beyond the known ones."""
    counts = np.arange(MAX_BREAKS + 1)
    possible = np.isfinite(_log_placements(n, beliefs.known)) & (counts > 0)
    possible &= counts + len(beliefs.known) <= MAX_BREAKS
    if not possible.any():
        return np.where(counts == 0, 0.0, -np.inf)
    with np.errstate(divide="ignore"):
        decay = np.log((1 - 1 / beliefs.expected_breaks) ** np.maximum(counts - 1, 0))
        some = np.log(beliefs.breaks) + _normalised(np.where(possible, decay, -np.inf))
        return np.asarray(np.where(counts == 0, np.log(1 - beliefs.breaks), some))


def _set_dynamics(prior: Record, memory: float) -> None:
    d = _density(*_MEMORY, LOWEST_D) * memory * (1 - _UNIT_ROOT_SHARE)
    d += _density(*_ANTIPERSISTENCE, LOWEST_D) * (1 - memory) * _NEGATIVE_SHARE
    prior["log_density"][:, D] = np.log(d)
    prior["log_zero"][:, D] = np.log((1 - memory) * (1 - _NEGATIVE_SHARE))
    prior["log_unit_root"] = np.log(memory * _UNIT_ROOT_SHARE)
    for sign, (shapes, pairs, second_lag) in _SHORT_RUN.items():
        prior["log_density"][sign, MA:FIRST_RARE] = np.log([_density(*shape) for shape in shapes])
        prior["log_pair"][sign] = np.log(pairs).reshape(2, 2)
        prior["log_density"][sign, AR + 1] += np.log(second_lag)
        prior["log_zero"][sign, AR + 1] = np.log(1 - second_lag)
    prior["log_paired_ar"] = np.log(_density(*_SELDOM_SLOW))
    prior["log_density"][:, FIRST_RARE:] = np.log(_density(*_SMALL))
    rare = np.arange(len(_RARE_COUNTS))
    prior["log_rare"] = np.log(_RARE_COUNTS) - _log_choose(rare[-1], rare)


def _density(points: Sequence[float], heights: Sequence[float], lowest: float = -1.0) -> Floats:
    middles = lowest + (np.arange(BINS) + 0.5) * 2 / BINS
    values = np.interp(middles, points, heights, left=0, right=0)
    return np.asarray(values / values.mean() / 2, dtype=float)


def _log_breaks(n: int, beliefs: Beliefs) -> Floats:
    """The log probability of one set of breaks, with its dates and kinds, and of the trend."""
    steps, kinks = np.ogrid[: MAX_BREAKS + 1, : MAX_BREAKS + 1]
    free = steps + kinks - len(beliefs.known)
    counts = log_count_prior(n, beliefs)
    one_set = counts - np.where(np.isfinite(counts), _log_placements(n, beliefs.known), 0.0)
    dates = np.where((free >= 0) & (free <= MAX_BREAKS), one_set[free.clip(0, MAX_BREAKS)], -np.inf)
    return np.array(
        [
            np.log(chance) + dates + betaln(a + kinks, b + steps) - betaln(a, b)
            for chance, (a, b) in zip((1 - beliefs.trend, beliefs.trend), _KINK_SHARE, strict=True)
        ]
    )


def _log_placements(n: int, known: Sequence[int]) -> Floats:
    """In how many ways each number of breaks fits between the known ones and the ends."""
    counts = np.arange(MAX_BREAKS + 1)
    ways = (counts == 0).astype(float)
    for length in np.diff([0, *known, n]):
        within = np.exp(_log_choose(length - GAP * (counts + 1) + counts, counts))
        ways = np.convolve(ways, within)[: len(counts)]
    with np.errstate(divide="ignore"):
        return np.asarray(np.log(ways))


def _log_choose(total: Records | int, chosen: Records) -> Floats:
    rest = np.maximum(total - chosen, 0)
    ways = gammaln(rest + chosen + 1) - gammaln(chosen + 1) - gammaln(rest + 1)
    return np.where(total >= chosen, ways, -np.inf)


def _normalised(log_weights: Floats) -> Floats:
    return np.asarray(log_weights - logsumexp(log_weights), dtype=float)


@vector_kernel
def log_dynamics_prior(prior: Record, state: Record) -> float:
    """A density with respect to length, plus a unit mass at each point that has a chance itself."""
    d = state.dynamics[D]
    sign = SHORT if d == 0 else LONG if d > 0 else NEGATIVE
    total, rare = 0.0, 0
    pair = prior.log_pair[sign, int(state.dynamics[MA] != 0), int(state.dynamics[AR] != 0)]
    for place in range(N_DYNAMICS):
        value = state.dynamics[place]
        share = (value - (LOWEST_D if place == D else -1.0)) / 2
        if not 0 < share < 1:
            return -np.inf
        if value == 0:
            term = prior.log_zero[sign, place]
        elif value == 1:
            term = prior.log_unit_root
        elif place == AR and sign == SHORT and state.dynamics[MA] < 0:
            term = prior.log_paired_ar[int(share * BINS)]
        else:
            term = prior.log_density[sign, place, int(share * BINS)]
            rare += place >= FIRST_RARE
        if MA <= place <= AR:
            pair += term
        else:
            total += term
    if d == 1:
        ar, room = state.dynamics[AR], _FADING_PART * (1 - state.dynamics[AR])
        fades = ar > _FADING_AR and 0 < -state.dynamics[MA] - ar < room
        fading = _FADING_SHARE / (1 - _FADING_AR) / room if fades else 0.0
        pair = np.log((1 - _FADING_SHARE) * np.exp(pair) + fading)
    return float(total + pair + prior.log_rare[rare])


@vector_kernel
def log_terms_prior(prior: Record, state: Record) -> float:
    """The probability of this set of terms, and of the scales of their coefficients."""
    trends = steps = kinks = spikes = known = 0
    for slot in range(FIRST_FREE_SLOT, state.count):
        kind, position = state.kind[slot], state.position[slot]
        if kind == SPIKE and 0 <= position < prior.n:
            spikes += 1
        elif kind == KINK and position == 0:
            trends += 1
        elif kind != SPIKE and GAP <= position <= prior.n - GAP:
            steps += kind == STEP
            kinks += kind == KINK
            for each in range(prior.known_count):
                known += prior.known[each] == position
        else:
            return -np.inf
        for other in range(FIRST_FREE_SLOT, slot):
            alike = (state.kind[other] == SPIKE) == (kind == SPIKE)
            if alike and abs(state.position[other] - position) < (1 if kind == SPIKE else GAP):
                return -np.inf
    if known < prior.known_count or steps + kinks > MAX_BREAKS or spikes > MAX_SPIKES:
        return -np.inf
    total = prior.log_breaks[trends, steps, kinks] + prior.log_spikes[spikes]
    for kind in range(KINK + 1):
        total += prior.log_scale[kind, state.scale[kind]]
    if steps > _MANY_STEPS:
        kept, smallest = 0.5 ** (steps - _MANY_STEPS), np.exp(prior.log_scale[STEP, 0])
        total += np.log((1.0 if state.scale[STEP] else kept) / (1 - smallest * (1 - kept)))
    return float(total)
