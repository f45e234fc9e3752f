"""The Markov chain: Metropolis moves on the integrated likelihood, and Gibbs draws of the rest."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from analytics.core.arrays import Floats, kernel, vector_kernel
from analytics.explanation.filters import FILTER, apply_filter
from analytics.explanation.likelihood import (
    draw_coefficients,
    fill_products,
    fill_shocks,
    log_likelihood,
)
from analytics.explanation.moves import (
    add_term,
    below,
    change_dynamics,
    change_scale,
    change_term,
    drop_term,
    pick_kind,
)
from analytics.explanation.priors import log_dynamics_prior, log_terms_prior
from analytics.explanation.state import (
    FIRST_FREE_SLOT,
    KINK,
    SLOTS,
    STATE,
    STEP,
    TAILS,
    Record,
    Records,
)

_NOW, _TRIAL = 0, 1
_TERM_MOVES = 10  # for each move of the dynamics, which costs several times as much


@dataclass(frozen=True, eq=False)
class Target:
    """A posterior. `precision` is 1/h, and `dates` the proposal that `add_term` reads."""

    table: Floats
    precision: Floats
    dates: Floats
    prior: Records

    def walk(self, rng: np.random.Generator, start: Records, sweeps: int, rounds: int) -> Records:
        """The state after each sweep, from an array of one state. A sweep has `rounds` rounds."""
        n = len(self.precision)
        states, setups = np.repeat(start, 2), np.zeros(2, FILTER)
        responses, weights = np.empty((2, KINK + 3, n)), np.empty(n)
        products, out = np.zeros((3, SLOTS, SLOTS)), np.empty(sweeps, STATE)
        fixed = (self.table, self.precision, self.dates, self.prior)
        _walk_and_release(rng, *fixed, states, setups, responses, weights, products, rounds, out)
        return out

    def shocks(self, state: Records) -> Floats:
        """The standardised shocks ε of an array of one state."""
        n = len(self.precision)
        setups, responses, shocks = np.zeros(1, FILTER), np.empty((KINK + 3, n)), np.empty(n)
        apply_filter(self.table, state[0], setups[0], responses)
        fill_shocks(state[0], setups[0], responses, shocks)
        return shocks * np.sqrt(self.precision)


@kernel
def _walk_and_release(rng: np.random.Generator, *arguments: Any) -> None:
    """Called from Python, a kernel that counts no references would never free its generator."""
    _walk(rng, *arguments)


@vector_kernel
def _walk(
    rng: np.random.Generator, table: Floats, precision: Floats, dates: Floats, priors: Records,
    states: Records, setups: Records, responses: Floats, weights: Floats, products: Floats,
    rounds: int, out: Records,
) -> None:  # fmt: skip
    """`setups` and `responses` hold two filters, of which `live` is the state's own."""
    prior, state, trial = priors[0], states[_NOW], states[_TRIAL]
    held, tried, factor = products[_NOW], products[_TRIAL], products[2]
    live = np.int64(0)
    apply_filter(table, state, setups[live], responses[live])
    for sweep in range(len(out)):
        fill_shocks(state, setups[live], responses[live], weights)
        _draw_weights(rng, prior, state, precision, weights)
        for slot in range(state.count):
            fill_products(state, slot, slot + 1, setups[live], responses[live], weights, held)
        fit = log_likelihood(prior, state, setups[live], held, factor)
        belief = log_terms_prior(prior, state)
        for _ in range(rounds):
            setup, filtered = setups[live], responses[live]
            for _ in range(_TERM_MOVES):
                states[_TRIAL] = states[_NOW]
                odds, slot, dropped = _propose_terms(rng, trial, dates)
                its_belief = log_terms_prior(prior, trial) if odds > -np.inf else -np.inf
                if its_belief > -np.inf:
                    _copy_products(held, tried, trial.count, dropped)
                    if slot:
                        fill_products(trial, slot, trial.count, setup, filtered, weights, tried)
                    its_fit = log_likelihood(prior, trial, setup, tried, factor)
                    if np.log(rng.random()) < odds + its_belief - belief + its_fit - fit:
                        states[_NOW], held, tried = states[_TRIAL], tried, held
                        fit, belief = its_fit, its_belief
            states[_TRIAL] = states[_NOW]
            odds = change_dynamics(rng, trial, prior.n)
            odds += log_dynamics_prior(prior, trial) - log_dynamics_prior(prior, state)
            if odds > -np.inf:
                setup, filtered = setups[1 - live], responses[1 - live]
                apply_filter(table, trial, setup, filtered)
                for slot in range(trial.count):
                    fill_products(trial, slot, slot + 1, setup, filtered, weights, tried)
                its_fit = log_likelihood(prior, trial, setup, tried, factor)
                if np.log(rng.random()) < odds + its_fit - fit:
                    states[_NOW], held, tried, fit = states[_TRIAL], tried, held, its_fit
                    live = 1 - live
        log_likelihood(prior, state, setups[live], held, factor)
        draw_coefficients(rng, prior, state, factor)
        out[sweep] = states[_NOW]


@vector_kernel
def _propose_terms(
    rng: np.random.Generator, state: Record, dates: Floats
) -> tuple[float, int, int]:
    """The proposal's log ratio, the slot with a new term, and the slot that lost one; else 0."""
    choice, kind = rng.random(), pick_kind(rng)
    if choice < 0.3:
        odds = add_term(rng, state, kind, dates)
        return odds, state.count - 1, 0
    if choice < 0.6:
        odds, slot = drop_term(rng, state, kind, dates)
        return odds, 0, slot
    if choice < 0.7:
        return change_scale(rng, state, below(rng, KINK + 1) if choice < 0.66 else STEP), 0, 0
    if state.count == FIRST_FREE_SLOT:
        return -np.inf, 0, 0
    slot = FIRST_FREE_SLOT + below(rng, state.count - FIRST_FREE_SLOT)
    return change_term(rng, state, slot, dates), slot, 0


@vector_kernel
def _copy_products(source: Floats, target: Floats, count: int, dropped: int) -> None:
    """A dropped slot takes the products of the term that was last."""
    for row in range(count):
        from_row = count if dropped and row == dropped else row
        for column in range(count):
            target[row, column] = source[from_row, column]
        if dropped:
            target[row, dropped] = source[from_row, count]


@vector_kernel
def _draw_weights(
    rng: np.random.Generator, prior: Record, state: Record, precision: Floats, weights: Floats
) -> None:
    """Draw ν, and then turn the shocks in `weights` into each observation's weight.

    A Student t is a normal with a random precision, which the draw of ν integrates out.
    """
    for t in range(len(weights)):
        weights[t] *= weights[t] * precision[t]
    fit = prior.log_tail[state.tail] + _log_tail_likelihood(weights, TAILS[state.tail])
    for _ in range(2):
        tail = state.tail + (1 + below(rng, 2)) * (1 if rng.random() < 0.5 else -1)
        if 0 <= tail < len(TAILS):
            its_fit = prior.log_tail[tail] + _log_tail_likelihood(weights, TAILS[tail])
            if np.log(rng.random()) < its_fit - fit:
                state.tail, fit = tail, its_fit
    degrees = 1 / TAILS[state.tail]
    for t in range(len(weights)):
        mixing = 1.0
        if state.tail:
            mixing = 2 * rng.standard_gamma((degrees + 1) / 2) / (degrees + weights[t])
        weights[t] = mixing * precision[t]


@vector_kernel
def _log_tail_likelihood(squares: Floats, inverse: float) -> float:
    n, total, product = len(squares), 0.0, 1.0
    if inverse == 0:
        for square in squares:
            total += square
        return float(-(total + n * np.log(2.0)) / 2)
    for square in squares:
        product *= 1 + inverse * square
        if product > 1e100:  # One logarithm serves many terms.
            total, product = total + np.log(product), 1.0
    half = 0.5 / inverse
    constant = math.lgamma(half + 0.5) - math.lgamma(half) + np.log(inverse) / 2
    return float(n * constant - (half + 0.5) * (total + np.log(product)))
