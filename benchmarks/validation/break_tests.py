"""Critical values, size, power and coverage of the tests for breaks, at n = 500."""

from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial

import numpy as np

from analytics.core.arrays import Floats
from analytics.inference.changes.null_laws import NullLaw, simulated_law
from analytics.inference.changes.result import BreakTest
from analytics.inference.changes.slope import slope_change_test
from analytics.inference.changes.slope_statistics import wald_statistics
from analytics.inference.changes.trend_intervals import trend_intervals
from analytics.inference.changes.variance import variance_change_test
from analytics.simulation.process import Process, simulate
from benchmarks.validation import markdown_table, run_alone

N = 500
DRAWS = 59  # more draws would add power, but leave the size as it is
SIZE_RANGE = (0.03, 0.08)
LEAST_COVERAGE = 0.92
SLOPE_CHANGES = (0.003, 0.01, 0.03, 0.1, 1.0)
SD_RATIOS = (1.1, 1.2, 1.3, 1.5, 3.0)

NOISES = {
    "white noise": (0.0, Process()),
    "t(5) noise": (0.0, Process(innovations="t")),
    "AR 0.8": (0.0, Process(ar=(0.8,))),
    "variance break": (0.0, Process(variance_breaks={0.5: 3.0})),
    "AR 0.8, variance break": (0.0, Process(ar=(0.8,), variance_breaks={0.5: 3.0})),
    "d = 0.3": (0.3, Process()),
    "d = 1": (1.0, Process()),
}
TESTS: dict[str, Callable[..., BreakTest]] = {
    "slope, short": slope_change_test,
    "slope, variance break": partial(slope_change_test, errors="variance_break"),
    "slope, bootstrap": partial(slope_change_test, bootstrap=DRAWS),
    "slope, fractional": partial(slope_change_test, errors="fractional"),
    "slope, fractional bootstrap": partial(slope_change_test, errors="fractional", bootstrap=DRAWS),
    "variance": variance_change_test,
    "variance, AR(1) filter": partial(variance_change_test, ar=1),
    "variance, two breaks": partial(variance_change_test, n_variance_breaks=2),
}
# For each test: the noises under which its size must hold, then others that show its limits.
SIZE_CELLS = {
    "slope, short": (["white noise"], ["AR 0.8", "variance break", "d = 0.3"]),
    "slope, variance break": (["white noise", "variance break"], ["AR 0.8"]),
    "slope, bootstrap": (
        ["white noise", "AR 0.8", "variance break", "AR 0.8, variance break"],
        ["d = 0.3", "d = 1"],
    ),
    "slope, fractional": (["white noise", "d = 0.3", "d = 1"], ["AR 0.8", "variance break"]),
    "slope, fractional bootstrap": (["white noise", "d = 0.3", "d = 1"], []),
    "variance": (["white noise"], ["t(5) noise", "AR 0.8", "d = 1"]),
    "variance, AR(1) filter": (["white noise", "AR 0.8"], ["d = 1"]),
    "variance, two breaks": (["white noise"], []),
}
COVERAGE_CELLS = {
    "no variance break": {},
    "sd triples at 0.3": {0.3: 3.0},
    "sd triples at the slope's break": {0.5: 3.0},
    "sd falls to a third at 0.7": {0.7: 1 / 3},
}

Mapper = Callable[..., Iterable[Floats]]


def report(samples: int, executor: Executor | None) -> str:
    mapper: Mapper = partial(executor.map, chunksize=50) if executor else map
    parts = [
        "## Tests for breaks",
        f"n = {N}, {samples:,} samples a cell, {DRAWS} bootstrap draws, 5% tests. The Monte Carlo "
        f"standard error of a rate of 0.05 is {np.sqrt(0.05 * 0.95 / samples):.3f}.",
        _critical_values(),
        _sizes(samples, mapper),
        _powers(max(samples // 5, 1), mapper),
        _coverage(samples, mapper),
    ]
    return "\n\n".join(parts)


def _critical_values() -> str:
    y, trims = simulate(N, seed=0), (0.05, 0.10, 0.15)
    rows = [
        [name, *(f"{TESTS[name](y, trim=trim).critical_values[0.05]:.2f}" for trim in trims)]
        for name in ("slope, short", "slope, variance break", "variance")
    ]
    for d in (0.0, 1.0):
        law = simulated_law(NullLaw(wald_statistics, N, (0.15,), d))
        rows.append([f"slope, fractional, d = {d:g}", "", "", f"{law.critical_values()[0.05]:.2f}"])
    return "### 5% critical values\n\n" + markdown_table(
        ["Test", *(f"trim {t:g}" for t in trims)], rows
    )


def _sizes(samples: int, mapper: Mapper) -> str:
    low, high = SIZE_RANGE
    rows: list[list[str]] = []
    misses: list[str] = []
    beyond_range: list[str] = []
    for name, (promised, beyond) in SIZE_CELLS.items():
        for noise in promised + beyond:
            size = _mean(mapper, partial(_rejects, name, *NOISES[noise]), samples)
            rows.append([name, noise, f"{size:.3f}", "yes" if noise in promised else "no"])
            if not low <= size <= high:
                listed = misses if noise in promised else beyond_range
                listed.append(f"{name} under {noise} ({size:.3f})")
    table = markdown_table(["Test", "Noise", "Size", "Promised?"], rows)
    return (
        f"### Size\n\nEach test is promised a size of {low} to {high} only under the noise that it "
        "assumes. The other rows show what using the wrong test costs, and some are far off: under "
        "long memory, only the fractional slope tests can be trusted. In a variance break the "
        f"standard deviation triples at mid-sample.\n\n{table}\n\nPromised cells that miss: "
        f"{'; '.join(misses) or 'none'}.\n\nOther cells outside that range: "
        f"{'; '.join(beyond_range) or 'none'}."
    )


def _powers(samples: int, mapper: Mapper) -> str:
    def rates(name: str, d: float, processes: Iterable[Process]) -> list[str]:
        return [f"{_mean(mapper, partial(_rejects, name, d, p), samples):.2f}" for p in processes]

    slopes = []
    for name, noise, date in (
        ("slope, short", "white noise", 0.5),
        ("slope, variance break", "variance break", 0.25),
        ("slope, variance break", "variance break", 0.5),
        ("slope, bootstrap", "variance break", 0.5),
        ("slope, bootstrap", "AR 0.8", 0.5),
        ("slope, fractional", "d = 0.3", 0.5),
        ("slope, fractional", "d = 1", 0.5),
    ):
        d, process = NOISES[noise]
        broken = [replace(process, slope_breaks={date: change}) for change in SLOPE_CHANGES]
        slopes.append([name, noise, f"{date:g}", *rates(name, d, broken)])
    variances = [
        [name, *rates(name, 0.0, [Process(variance_breaks={0.5: r}) for r in SD_RATIOS])]
        for name in TESTS
        if name.startswith("variance")
    ]
    spells = [Process(variance_breaks={1 / 3: r, 2 / 3: 1.0}) for r in SD_RATIOS]
    two = "variance, two breaks"
    variances.append([f"{two}, on two true changes", *rates(two, 0.0, spells)])
    return "\n\n".join(
        [
            f"### Power\n\nOn {samples:,} samples a cell. By the change in slope, in standard "
            "deviations of the first shocks per period:",
            markdown_table(["Test", "Noise", "Date", *(f"{c:g}" for c in SLOPE_CHANGES)], slopes),
            "By the ratio of the standard deviations after and before mid-sample (in the last row, "
            "inside and outside the middle third):",
            markdown_table(["Test", *(f"{r:g}" for r in SD_RATIOS)], variances),
        ]
    )


def _coverage(samples: int, mapper: Mapper) -> str:
    rows, misses = [], []
    for name, variance_breaks in COVERAGE_CELLS.items():
        process = Process(slope_breaks={0.5: 0.05}, variance_breaks=variance_breaks)
        rates = _mean(mapper, partial(_covers, process), samples)
        rows.append([name, *(f"{rate:.3f}" for rate in rates)])
        if rates.min() < LEAST_COVERAGE:
            misses.append(f"{name} ({rates.min():.3f})")
    table = markdown_table(
        ["Noise", "Intercept", "Slope before", "Change", "Slope after", "Date"], rows
    )
    return (
        f"### Coverage of the 95% intervals\n\nThe slope changes by 0.05 at mid-sample.\n\n{table}"
        f"\n\nRows with a cell below {LEAST_COVERAGE}: {'; '.join(misses) or 'none'}."
    )


def _rejects(name: str, d: float, process: Process, seed: int) -> bool:
    options = {"seed": seed} if "bootstrap" in name else {}
    test = TESTS[name](simulate(N, d, process, seed=seed), **options)
    return (test.pvalue if test.bootstrap_pvalue is None else test.bootstrap_pvalue) <= 0.05


def _covers(process: Process, seed: int) -> Floats:
    table = trend_intervals(simulate(N, 0.0, process, seed=seed)).table
    truth = [0.0, 0.0, 0.05, 0.05, N // 2]
    return np.asarray((table["lower"] <= truth) & (truth <= table["upper"]), float)


def _mean(mapper: Mapper, outcome: Callable[[int], object], samples: int) -> Floats:
    return np.asarray(np.mean(list(mapper(outcome, range(samples))), axis=0))


if __name__ == "__main__":
    run_alone(report)
