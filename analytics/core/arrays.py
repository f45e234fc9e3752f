"""Array types, and the one way in which kernels are compiled."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeAlias, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]

_Function = TypeVar("_Function", bound=Callable[..., Any])
_KERNELS: list[Any] = []


def kernel(function: _Function) -> _Function:
    """Compile with numba on first use. Never `parallel`: that is unsafe after a server forks."""
    import numba

    try:
        compiled = numba.njit(cache=True, nogil=True, error_model="numpy")(function)
    except RuntimeError:  # no folder can hold the cache, as on a read-only install with no home
        compiled = numba.njit(nogil=True, error_model="numpy")(function)
    _KERNELS.append(compiled)
    return cast(_Function, compiled)


def kernels_are_cached() -> bool:
    """Whether every kernel imported so far has machine code on disk, newer than its source."""
    return all(map(_is_cached, _KERNELS))


def demean(x: Floats) -> Floats:
    centred: Floats = x - x.mean(axis=-1, keepdims=True)
    return centred


def _is_cached(compiled: Any) -> bool:
    folder = getattr(getattr(compiled, "stats", None), "cache_path", None)
    if folder is None:
        return False
    source = Path(compiled.py_func.__code__.co_filename)
    indexes = Path(folder).glob(f"{source.stem}.{compiled.__name__}-*.nbi")
    return any(index.stat().st_mtime >= source.stat().st_mtime for index in indexes)
