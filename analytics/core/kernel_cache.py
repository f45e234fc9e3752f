"""Compiled kernels on disk, where a build can leave them for any machine to use.

numba's own cache will not do. It ignores a folder that it cannot write, is tied to the exact
processor and, in some releases, to file times, and misses a change in a kernel that is called
from another file. Here a file is named after all that its code depends on.
"""

import hashlib
import os
import pickle
import sys
import threading
import uuid
from collections.abc import Iterator
from contextlib import suppress
from functools import cache, cached_property
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy as np
from llvmlite.binding import get_host_cpu_features
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.runtime import rtsys
from numba.core.serialize import dumps
from numba.core.types.containers import BaseNamedTuple
from platformdirs import user_cache_path

IN_THE_TREE = Path(__file__).with_name("__pycache__") / "kernels"

# Set while another process is compiling, so that this one need not do the same work.
compiling_elsewhere = threading.Event()

_X86_64_V3 = ("avx", "avx2", "bmi", "bmi2", "f16c", "fma", "lzcnt", "movbe", "xsave")
_CONSTANTS = (int, float, complex, str, tuple, np.ndarray, np.generic, np.dtype)


class NotCompiledYet(BaseException):
    """Not an `Exception`, so that it passes the handlers which would report it as a fault."""


def folders() -> list[Path]:
    """Kernels are read from any of these, and written to the first that allows it."""
    chosen = [Path(folder)] if (folder := os.environ.get("NUMBA_CACHE_DIR")) else []
    return [*chosen, IN_THE_TREE, user_cache_path("fracbreak", appauthor=False) / "kernels"]


@cache
def portable_processor() -> str:
    """LLVM's name for a standard that this processor meets, as do nearly all of its family."""
    with suppress(RuntimeError):
        features = get_host_cpu_features()
        if all(features.get(name) for name in _X86_64_V3):
            return "x86-64-v3"
    return "generic"


class KernelCache(NullCache):  # type: ignore[misc]
    """What numba's dispatcher asks before it compiles, and tells afterwards."""

    def __init__(self, compiled: Any) -> None:
        self._compiled = compiled
        self._name = f"{compiled.py_func.__module__}.{compiled.py_func.__qualname__}"
        # Read now: by the first call, an upgrade may have replaced the file that was imported.
        self.source = _file_digest(compiled.py_func.__code__.co_filename)

    def load_overload(self, signature: Any, context: Any) -> Any:
        triple, *_ = own = context.codegen().magic_tuple()
        for target in (own, (triple, portable_processor(), "")):
            for folder in folders():
                # Whatever is wrong with a file, compiling again is the cure.
                with suppress(Exception):
                    parts = pickle.loads((folder / self._file(signature, target)).read_bytes())
                    rtsys.initialize(context)
                    return CompileResult._rebuild(context, *parts)
        if compiling_elsewhere.is_set():
            raise NotCompiledYet(self._name)
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        if self.source is None or result.library.has_dynamic_globals:
            return
        name = self._file(signature, result.codegen.magic_tuple())
        content = dumps(result._reduce())
        for folder in folders():
            with suppress(OSError):
                _write_whole(folder / name, content)
                if folder == IN_THE_TREE:  # The other folders may serve several releases.
                    self._remove_outdated(folder)
                return

    def _file(self, signature: Any, target: tuple[str, ...]) -> str:
        tools = (sys.implementation.cache_tag, numba.__version__, llvmlite.__version__)
        chosen = sorted(self._compiled.targetoptions.items())
        # A set's order changes from one process to the next.
        ordered = [(name, sorted(to) if isinstance(to, set) else to) for name, to in chosen]
        options = (ordered, numba.config.BOUNDSCHECK)
        # A named tuple's type does not print the names of its fields.
        names = [kind.fields for kind in signature if isinstance(kind, BaseNamedTuple)]
        build = _digest(repr((tools, options, target, signature, *names)).encode())
        return f"{self._name}-{self._version}-{build}.nbc"

    @cached_property
    def _version(self) -> str:
        return _digest(b"".join(_ingredients(self._compiled, set())))

    def _remove_outdated(self, folder: Path) -> None:
        for path in folder.glob(f"{self._name}-*.nbc"):
            if f"-{self._version}-" not in path.name:
                path.unlink(missing_ok=True)


def _ingredients(compiled: Any, seen: set[Any]) -> Iterator[bytes]:
    """A kernel's source, with the constants and the other kernels that are compiled into it."""
    seen.add(compiled)
    yield str(compiled._cache.source).encode()
    function = compiled.py_func
    for value in map(function.__globals__.get, function.__code__.co_names):
        if isinstance(getattr(value, "_cache", None), KernelCache):
            yield from () if value in seen else _ingredients(value, seen)
        elif isinstance(value, _CONSTANTS):
            yield value.tobytes() if isinstance(value, np.ndarray) else repr(value).encode()


def _file_digest(path: str) -> str | None:
    try:
        return _digest(Path(path).read_bytes())
    except OSError:
        return None


def _digest(content: bytes) -> str:
    return hashlib.blake2b(content, digest_size=8).hexdigest()


def _write_whole(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(uuid.uuid4().hex)
    try:
        draft.write_bytes(content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
