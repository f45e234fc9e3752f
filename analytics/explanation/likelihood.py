"""The likelihood with the coefficients and σ integrated out, from the filtered terms' products."""

import numpy as np

from analytics.core.arrays import Floats, vector_kernel
from analytics.explanation.filters import opening
from analytics.explanation.state import FIRST_FREE_SLOT, KINK, SLOTS, STEP, TREND, D, Record

# Of the data's sum of squares: a remainder below this is rounding.
_ROUNDING = 1e-14
# Memory makes wide swings of its own, so a step must be larger to count as a break beside it.
_STEP_GROWTH = 8.0


@vector_kernel
def fill_products(
    state: Record, slot: int, others: int, setup: Record, responses: Floats, weights: Floats,
    products: Floats,
) -> None:  # fmt: skip
    """The weighted products of one slot's filtered term with those of the first `others` slots."""
    n = len(weights)
    kind, position = state.kind[slot], state.position[slot]
    for other in range(others):
        its_kind, its_position = state.kind[other], state.position[other]
        total = 0.0
        first = max(position, its_position)
        for t in range(first, setup.order):
            mine = opening(setup, kind, position, t)
            total += weights[t] * mine * opening(setup, its_kind, its_position, t)
        first = max(first, setup.order)
        # Unsigned, so that numba need not allow for negative indices and the loop is vectorised.
        at, a, b = np.uint64(first), np.uint64(first - position), np.uint64(first - its_position)
        for step in range(np.uint64(n - first)):
            total += weights[at + step] * responses[kind, a + step] * responses[its_kind, b + step]
        products[slot, other] = products[other, slot] = total


@vector_kernel
def log_likelihood(
    prior: Record, state: Record, setup: Record, products: Floats, factor: Floats
) -> float:
    """Up to a constant, given the weights.

    `factor` receives the Cholesky factor of the coefficients' precision, with the data as its last
    row. That row ends in the remaining sum of squares.
    """
    size = state.count
    log_determinant = _fill_prior_precision(prior, state, setup, factor)
    for row in range(size):
        slot = row + 1 if row + 1 < size else 0
        for column in range(row):
            total = products[slot, column + 1] + factor[row, column]
            for inner in range(column):
                total -= factor[row, inner] * factor[column, inner]
            factor[row, column] = total / factor[column, column]
        rest = products[slot, slot] + factor[row, row]
        for inner in range(row):
            rest -= factor[row, inner] * factor[row, inner]
        rest = max(rest, _ROUNDING * products[slot, slot])
        if slot:
            log_determinant += np.log(rest)
            factor[row, row] = np.sqrt(rest)
        else:
            factor[row, row] = rest + prior.sigma_squares
    fit = (prior.n + prior.sigma_df) * np.log(factor[size - 1, size - 1])
    return float(setup.log_jacobian - (log_determinant + fit) / 2)


@vector_kernel
def draw_coefficients(
    rng: np.random.Generator, prior: Record, state: Record, factor: Floats
) -> None:
    """σ and the coefficients, from the factor that `log_likelihood` left for this state."""
    last = state.count - 1
    chi_square = 2 * rng.standard_gamma((prior.n + prior.sigma_df) / 2)
    state.sigma = np.sqrt(factor[last, last] / chi_square)
    for row in range(last - 1, -1, -1):
        total = factor[last, row] + state.sigma * rng.standard_normal()
        for later in range(row + 1, last):
            total -= factor[later, row] * state.coefficient[later + 1]
        state.coefficient[row + 1] = total / factor[row, row]
    for slot in range(state.count, SLOTS):
        state.kind[slot], state.position[slot], state.coefficient[slot] = 0, 0, 0.0


@vector_kernel
def fill_shocks(state: Record, setup: Record, responses: Floats, shocks: Floats) -> None:
    """√h_t ε_t: what is left of the filtered data, in units of σ."""
    for t in range(len(shocks)):
        shocks[t] = 0.0
    for slot in range(state.count):
        kind, position = state.kind[slot], state.position[slot]
        size = state.coefficient[slot] / state.sigma
        for t in range(position, setup.order):
            shocks[t] -= size * opening(setup, kind, position, t)
        first = max(position, setup.order)
        later, response = shocks[first:], responses[kind, first - position :]
        for t in range(len(later)):
            later[t] -= size * response[t]


@vector_kernel
def _fill_prior_precision(prior: Record, state: Record, setup: Record, out: Floats) -> float:
    """Fill the lower triangle, a row a term and zeros for the data. Gives log det of its inverse.

    Steps between independent levels have a correlation of −½ with their neighbours in time.
    """
    terms, steps, log_determinant = state.count - 1, 0, 0.0
    ranks = out[:, SLOTS - 1]  # above the diagonal, so free
    for row in range(terms + 1):
        for column in range(row + 1):
            out[row, column] = 0.0
    for row in range(terms):
        variance = _coefficient_variance(prior, state, setup, row + 1)
        out[row, row], ranks[row] = 1 / variance, 0
        log_determinant += np.log(variance)
        if state.reverting and row and state.kind[row + 1] == STEP:
            steps += 1
            for other in range(FIRST_FREE_SLOT, state.count):
                earlier = state.position[other] <= state.position[row + 1]
                ranks[row] += earlier and state.kind[other] == STEP
    for row in range(terms):
        if ranks[row]:
            unit = 2 * out[row, row] / (steps + 1)
            for column in range(row + 1):
                first, last = min(ranks[row], ranks[column]), max(ranks[row], ranks[column])
                out[row, column] = unit * first * (steps + 1 - last)
    return float(log_determinant + np.log((steps + 1) / 2.0**steps))


@vector_kernel
def _coefficient_variance(prior: Record, state: Record, setup: Record, slot: int) -> float:
    """In units of σ². A slope's is scaled to the filtered trend, whose size depends on d."""
    if slot == 1:
        return float(prior.level_variance)
    kind = state.kind[slot]
    scaled_as = TREND if kind == KINK and state.position[slot] == 0 else kind
    variance = prior.variance[scaled_as, state.scale[scaled_as]]
    if kind == STEP:
        variance *= 1 + _STEP_GROWTH * max(state.dynamics[D], 0.0)
    return float(variance / setup.slope_unit if kind == KINK else variance)
