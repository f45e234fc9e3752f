import gc
import time
import tracemalloc
import weakref
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import pandas as pd
import pytest

import fracbreak
from analytics.core.cache import ByteCache, bytes_held, remembered

N = 20_000


def dated():
    return pd.Series(np.arange(N) % 7.0, pd.date_range("1950-01-01", periods=N))


def closure():
    array = np.ones(N)
    return lambda: array


def shared_dates():
    index = dated().index
    return {str(number): pd.Series(np.ones(N), index) for number in range(5)}


@pytest.mark.parametrize(
    "make",
    [
        dated,
        closure,
        shared_dates,
        lambda: np.ones(N)[:3],
        lambda: np.array([f"label {number}" for number in range(2000)], dtype=object),
        lambda: pd.DataFrame({"a": dated(), "b": dated()}),
        lambda: [{"text": f"{number:>500}"} for number in range(500)],
        lambda: fracbreak.fit_breaks(dated(), "level", 2),
    ],
)
def test_a_value_is_weighed_as_the_allocator_weighs_it(make):
    make()
    tracemalloc.start()
    try:
        value = make()
        gc.collect(1)
        allocated, _ = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert 0.8 < bytes_held(value) / allocated < 1.5


def test_the_bytes_are_bounded_and_the_least_used_go_first():
    cache, alive = ByteCache(1), weakref.WeakValueDictionary()
    for number in range(20):
        cache.get(0, lambda: alive.setdefault(0, np.ones(N)))
        alive[number] = cache.get(number, lambda: np.ones(N))
    assert sorted(alive) == [0, 15, 16, 17, 18, 19]
    for number in (20, 21):
        alive[number] = cache.get(number, lambda: np.ones(10 * N))
    assert sorted(alive) == [0, 15, 16, 17, 18, 19, 21]


def test_large_entries_have_a_bound_of_their_own_and_push_out_no_small_one():
    cache = ByteCache(1, large_megabytes=5)
    for key, length in enumerate([N, *[10 * N] * 5]):
        cache.get(key, partial(np.ones, length))
    assert [key for key in range(6) if cache.peek(key) is not None] == [0, 3, 4, 5]


def test_an_expired_entry_is_made_again_and_frees_its_memory():
    cache = ByteCache(1, seconds=-1)
    first = weakref.ref(cache.get("a", lambda: np.ones(3)))
    assert [cache.get("b", lambda: 1), cache.get("b", lambda: 2), first()] == [1, 2, None]


def test_thirty_callers_share_one_computation():
    calls = []

    @remembered(1)
    def slow(number, *, times):
        calls.append(number)
        time.sleep(0.05)
        return number * times

    with ThreadPoolExecutor(30) as pool:
        assert set(pool.map(lambda _: slow(2, times=3), range(30))) == {6}
    assert (slow(2, times=4), calls) == (8, [2, 2])
