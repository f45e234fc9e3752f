import importlib
import sys

import pytest

from analytics.core import kernel_cache

CALLER = """
from analytics.core.arrays import vector_kernel
from tiny_callee import OFFSET, inner

@vector_kernel
def outer(x):
    return inner(x) + OFFSET
"""
CALLEE = """
import os
from analytics.core.arrays import kernel

OFFSET = int(os.environ["OFFSET"])

@kernel
def inner(x):
    return {factor} * x
"""


@pytest.fixture
def start(tmp_path, monkeypatch):
    """Gives the kernel's answer for 1, and whether it had to be compiled."""
    monkeypatch.setattr(kernel_cache, "IN_THE_TREE", tmp_path / "kernels")
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.syspath_prepend(tmp_path)
    (tmp_path / "tiny_caller.py").write_text(CALLER)

    def run(factor, offset):
        (tmp_path / "tiny_callee.py").write_text(CALLEE.format(factor=factor))
        monkeypatch.setenv("OFFSET", str(offset))
        importlib.invalidate_caches()
        outer = importlib.import_module("tiny_caller").outer
        answer = outer(1)
        del sys.modules["tiny_caller"], sys.modules["tiny_callee"]
        return answer, bool(outer.stats.cache_misses)

    return run


def test_a_kernel_is_compiled_again_only_when_what_it_uses_has_changed(start, tmp_path):
    assert [start(2, 0), start(2, 0)] == [(2, True), (2, False)]
    assert [start(3, 0), start(3, 10)] == [(3, True), (13, True)]
    kept = list((tmp_path / "kernels").iterdir())
    assert len(kept) == 2
    for path in kept:
        path.write_bytes(path.read_bytes()[:100])
    assert [start(3, 10), start(3, 10)] == [(13, True), (13, False)]
