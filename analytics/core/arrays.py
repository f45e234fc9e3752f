"""Array types, and the one way in which kernels are compiled."""

from collections.abc import Callable
from typing import Any, TypeAlias, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]

_Function = TypeVar("_Function", bound=Callable[..., Any])
_KERNELS: list[Any] = []


def kernel(function: _Function) -> _Function:
    """Compile with numba on first use. Never `parallel`: that is unsafe after a server forks."""
    return _compiled(function)


def vector_kernel(function: _Function) -> _Function:
    """For inner loops: it may reorder sums, and counts no references, so cannot allocate."""
    return _compiled(function, fastmath={"reassoc", "contract"}, _nrt=False)


def demean(x: Floats) -> Floats:
    centred: Floats = x - x.mean(axis=-1, keepdims=True)
    return centred


def _compiled(function: _Function, **options: object) -> _Function:
    import numba

    from analytics.core.kernel_cache import KernelCache

    compiled = numba.njit(nogil=True, error_model="numpy", **options)(function)
    if compiled is not function:  # as it is under NUMBA_DISABLE_JIT
        compiled._cache = KernelCache(compiled)
        _KERNELS.append(compiled)
    return cast(_Function, compiled)
