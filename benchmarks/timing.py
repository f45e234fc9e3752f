"""Timing ours beside a baseline, in one run."""

import statistics
import time
from collections.abc import Callable
from dataclasses import dataclass

# Quick work gets more rounds, or one stall would decide its median.
_LEAST_SECONDS = 4


@dataclass(frozen=True)
class Row:
    """One line of the report. A row is built only after its answers were found to agree."""

    work: str
    baseline: str
    ours_seconds: float
    baseline_seconds: float
    target: str
    measured: str
    met: bool


def side_by_side(
    ours: Callable[[], object], baseline: Callable[[], object], rounds: int = 5
) -> tuple[float, float]:
    """Median warm seconds of each, taken in turns so that other load falls on both."""
    ours(), baseline()
    times: list[tuple[float, float]] = []
    while len(times) < rounds or sum(map(sum, times)) < _LEAST_SECONDS:
        times.append((_seconds(ours), _seconds(baseline)))
    return statistics.median(t[0] for t in times), statistics.median(t[1] for t in times)


def faster(work: str, baseline: str, seconds: tuple[float, float], target: float) -> Row:
    ratio = seconds[1] / seconds[0]
    goal = f"{target:g}× faster"
    return Row(work, baseline, *seconds, goal, f"{ratio:.1f}× faster", ratio >= target)


def at_most(
    work: str,
    baseline: str,
    seconds: tuple[float, float],
    target: float,
    megabytes: tuple[float, float] | None = None,
) -> Row:
    """`megabytes` is the peak memory used, then its limit."""
    ratio = seconds[0] / seconds[1]
    goal, measured, met = f"at most {target:g}× the time", f"{ratio:.1f}×", ratio <= target
    if megabytes:
        used, limit = megabytes
        goal, measured = f"{goal}; under {limit:.3g} MB", f"{measured}; {used:.3g} MB"
        met = met and used < limit
    return Row(work, baseline, *seconds, goal, measured, met)


def _seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start
