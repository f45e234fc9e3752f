"""Exact one-step prediction errors of a stationary series, in O(n log² n) time and O(n) memory.

Durbin and Levinson's recursion is a lattice: each step turns a forward and a backward error into
each other by one partial autocorrelation. Run on the autocovariances, it finds those partials
(Schur's algorithm); run on data, it gives the innovations. Many steps together are a 2 × 2 matrix
of lag polynomials, so the first half of the steps can be applied to the rest by FFT. Nothing is
approximated.
"""

from dataclasses import dataclass

import numpy as np
from scipy import fft

from analytics.core.arrays import Floats, kernel

# Up to here, plain steps are quicker than halving.
_DIRECT_STEPS = 512


@dataclass(frozen=True, eq=False)
class Innovations:
    """`errors` has a row for each series, and `variances` is theirs at each date.

    The last error is the series filtered by `last_filter`, which starts with 1 at lag 0.
    """

    errors: Floats
    variances: Floats
    last_filter: Floats

    @property
    def whitened(self) -> Floats:
        scaled: Floats = self.errors / np.sqrt(self.variances)
        return scaled


def innovations(autocovariances: Floats, series: Floats) -> Innovations:
    """Of each row of `series`, given as many autocovariances as it has values."""
    rows = np.vstack([autocovariances, series])
    found = rows.copy()
    first, second = _lattice(np.stack([rows[:, 1:], rows[:, :-1]]), found[:, 1:])[0]
    first[1:] += second[:-1]
    return Innovations(found[1:], found[0], first)


def _lattice(state: Floats, found: Floats) -> Floats:
    """Take a step for each column of `state`, filling `found`; return the steps' polynomials."""
    steps = state.shape[-1]
    if steps <= _DIRECT_STEPS:
        polynomials, errors = _steps(state.copy())
        found[:] = errors
        return polynomials
    half, size = steps // 2, fft.next_fast_len(steps + 1, real=True)
    early = fft.rfft(_lattice(state[..., :half], found[:, :half]), size)
    rest = _multiply(early, fft.rfft(state, size), size)[..., half:steps]
    late = fft.rfft(_lattice(rest, found[:, half:]), size)
    return _multiply(late, early, size)[..., : steps + 1]


def _multiply(left: Floats, right: Floats, size: int) -> Floats:
    """The product of two matrices of polynomials, from their transforms."""
    product: Floats = fft.irfft(left[:, :1] * right[0] + left[:, 1:] * right[1], size)
    return product


@kernel
def _steps(state: Floats) -> tuple[Floats, Floats]:
    """A lag is a shift of the slice, so the backward polynomials grow from the right."""
    _, rows, steps = state.shape
    polynomials, found = np.zeros((2, 2, steps + 1)), np.empty((rows, steps))
    polynomials[0, 0, 0] = polynomials[1, 1, steps] = 1.0
    for step in range(steps):
        partial = state[0, 0, step] / state[1, 0, 0]
        for row in range(rows):
            _turn(state[0, row, step:], state[1, row], partial)
            found[row, step] = state[0, row, step]
        found[0, step] = state[1, 0, 0]
        for column in range(2):
            _turn(
                polynomials[0, column, : step + 1], polynomials[1, column, steps - step :], partial
            )
    return polynomials, found


@kernel
def _turn(forward: Floats, backward: Floats, partial: float) -> None:
    for i in range(len(forward)):
        ahead, behind = forward[i], backward[i]
        forward[i], backward[i] = ahead - partial * behind, behind - partial * ahead
