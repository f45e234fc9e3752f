"""The lowest frequencies of a Fourier transform, at a cost that does not depend on n's factors."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy import fft

from analytics.core.arrays import Floats

Complexes: TypeAlias = NDArray[np.complex128]

_LARGEST_QUICK_FACTOR = 60


def low_transform(n: int, top: int) -> Callable[[Floats], Complexes]:
    """A function that gives Σ x_t·e^{−iλ_j·t} for j = 1..`top`, along a last axis of length n."""
    rest = n
    for factor in range(2, _LARGEST_QUICK_FACTOR):
        while rest % factor == 0:
            rest //= factor
    if rest == 1:
        return lambda x: fft.rfft(x)[..., 1 : top + 1]

    # Bluestein's convolution, as in any FFT of awkward length, but only as long as `top` needs.
    size = fft.next_fast_len(n + top)
    chirp = np.exp(-1j * np.pi / n * (np.arange(n) ** 2 % (2 * n)))
    gap = np.zeros(size - n - top)
    response = fft.fft(np.concatenate([chirp[: top + 1], gap, chirp[:0:-1]]).conj())

    def transform(x: Floats) -> Complexes:
        spread = fft.fft(x * chirp, size, overwrite_x=True)
        spread *= response
        low: Complexes = fft.ifft(spread, overwrite_x=True)[..., 1 : top + 1] * chirp[1 : top + 1]
        return low

    return transform
