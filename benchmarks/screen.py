"""`screen` on two processes beside one, and on ten times the columns."""

import tracemalloc
from concurrent.futures import ProcessPoolExecutor

import pandas as pd

from analytics.screening.screen import screen
from analytics.simulation.process import simulate
from benchmarks.timing import Row, at_most, faster, side_by_side

_N, _COLUMNS = 240, 6
_ROUNDS = 3


def rows() -> list[Row]:
    return [_two_processes(), _ten_times_the_columns()]


def _table(copies: int) -> pd.DataFrame:
    """The same few series again and again, in other units so that no cache can serve them."""
    months = pd.date_range("2000", periods=_N, freq="MS")
    series = [simulate(_N, 0.1 * seed, seed=seed) for seed in range(_COLUMNS)]
    scaled = (2.0**copy * y for copy in range(copies) for y in series)
    return pd.DataFrame(dict(enumerate(scaled)), months)


def _two_processes() -> Row:
    table = _table(4)
    with ProcessPoolExecutor(2) as pool:
        pd.testing.assert_frame_equal(screen(table, executor=pool), screen(table), check_exact=True)
        seconds = side_by_side(lambda: screen(table, executor=pool), lambda: screen(table), _ROUNDS)
    work = f"`screen` of {table.shape[1]} series of {_N} on two processes"
    return faster(work, "one process", seconds, 1.7)


def _ten_times_the_columns() -> Row:
    small, large = _table(1), _table(10)
    seconds = side_by_side(lambda: screen(large), lambda: screen(small), _ROUNDS)
    own = large.memory_usage().sum() / 2**20
    return at_most(
        f"`screen` of {large.shape[1]} series of {_N}",
        f"{small.shape[1]} series, whose peak memory plus twice the larger table's is the limit",
        seconds,
        11,
        (_peak_megabytes(large), _peak_megabytes(small) + 2 * own),
    )


def _peak_megabytes(table: pd.DataFrame) -> float:
    tracemalloc.start()
    try:
        assert (screen(table)["reason"] == "").all()
        return tracemalloc.get_traced_memory()[1] / 2**20
    finally:
        tracemalloc.stop()
