"""Size, power and coverage of the tests for a change in level and in persistence."""

import zlib
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import product

import numpy as np

from analytics.breaks.plan import plan_breaks
from analytics.core.arrays import Floats
from analytics.core.fractional import fractional_difference
from analytics.inference.changes.level import StepTest, level_change_test
from analytics.inference.changes.persistence import persistence_change_test
from analytics.inference.changes.persistence_regression import (
    RegressionTest,
    default_lags,
    plan_steps,
)
from analytics.simulation.process import Process, simulate
from benchmarks.validation import markdown_table, run_alone, self_normalised

SIZE_DRAWS, POWER_DRAWS = 19, 199
SIZE_RANGE = (0.03, 0.08)
LEAST_POWER = 0.75
LENGTHS, MEMORIES = (250, 1000), (0.0, 0.2, 0.4, 0.8)
BATCH = 100

Mapper = Callable[..., Iterable[Floats]]


@dataclass(frozen=True)
class Design:
    """With `later_d`, the second half is the same shocks integrated to that order."""

    d: float
    process: Process = field(default_factory=Process)
    n: int = 500
    later_d: float | None = None

    def samples(self, seeds: range) -> Floats:
        """Each design has shocks of its own, so that the cells of a table err independently."""
        own = zlib.crc32(repr(self).encode()) * 100_000
        x = np.array([simulate(self.n, self.d, self.process, seed=own + seed) for seed in seeds])
        if self.later_d is not None:
            x[:, self.n // 2 :] = fractional_difference(x, self.d - self.later_d)[:, self.n // 2 :]
        return x


def _step(size: float) -> Process:
    return Process(level_breaks={0.5: size})


NOISES = {
    "plain": Process(),
    "AR 0.5": Process(ar=(0.5,)),
    "MA −0.5": Process(ma=(-0.5,)),
    "variance break": Process(variance_breaks={0.5: 3.0}),
}
MEAN_SHIFT = {"mean shift": Process(level_breaks={0.25: 2.0})}
FURTHER = {
    "d = 1": Design(1.0),
    "d = 0, AR 0.9": Design(0.0, Process(ar=(0.9,))),
    "d = 0.4, infinite past": Design(0.4, Process(kind="stationary")),
    "d = 0.4, ARCH": Design(0.4, Process(innovations="arch")),
    "d = 0.8, t(4) shocks": Design(0.8, Process(innovations="t", degrees_of_freedom=4)),
    "d = 0.4, added white noise": Design(0.4, Process(noise_sd=1.5)),
}
LEVEL_POWER = {
    "1σ, d = 0.2": Design(0.2, _step(1)),
    "2σ, d = 0.2 *": Design(0.2, _step(2)),
    "5σ, d = 0.8 *": Design(0.8, _step(5)),
}
PERSISTENCE_POWER = {
    "d from 0.1 to 0.4 *": Design(0.1, later_d=0.4),
}


def default_test(name: str, n: int) -> StepTest | RegressionTest:
    """What the public function runs with its default arguments."""
    if name == "persistence":
        first = plan_breaks(n, "level", 0).first
        return RegressionTest(first, plan_steps(n, "bic"), "auto", default_lags(n), None)
    return StepTest(plan_breaks(n, "level", 2 if name == "second step" else 1), "auto")


def rejections(name: str, x: Floats, draws: int, seeds: Iterable[int]) -> Floats:
    """Whether each row's bootstrap p-value is 0.05 or less.

    Once a twentieth of a row's draws have reached its statistic it cannot reject, so the rest are
    not analysed. That saves most of the work under the null, and changes no decision.
    """
    test = default_test(name, x.shape[-1])
    observed, processes = test.with_nulls(x)
    rngs = (np.random.default_rng([seed, 0]) for seed in seeds)
    drawn = np.array([process(rng, draws) for process, rng in zip(processes, rngs, strict=True)])
    allowance, done = np.full(len(x), (draws + 1) // 20), 0
    while done < draws and len(rows := np.flatnonzero(allowance > 0)):
        series = drawn[rows, done : done + max(BATCH // 2 // len(rows), 1)]
        statistics = test(series.reshape(-1, x.shape[-1])).reshape(len(rows), -1)
        allowance[rows] -= (statistics >= observed[rows, None]).sum(axis=-1)
        done += series.shape[1]
    return np.asarray(allowance > 0, float)


def report(samples: int, executor: Executor | None) -> str:
    rate = partial(_rate, executor.map if executor else map)
    fewer = max(samples // 2, 1)
    parts = [
        "## Changes in level and in persistence",
        "Every rate is that of the whole test with its default arguments, at 5%: each sample is "
        f"fitted and bootstrapped, with {SIZE_DRAWS} draws for size and {POWER_DRAWS} for power. "
        "More draws leave the size as it is, and add a little power. σ is the standard deviation "
        "of the shocks. It triples at mid-sample in a variance break, and a mean shift is 2σ at a "
        "quarter of the sample.",
        f"### Size\n\n{_precision(samples, 0.05)} The promise is {SIZE_RANGE[0]} to "
        f"{SIZE_RANGE[1]} in nine cells of ten, over these two tables.",
        _sizes("level", NOISES, partial(rate, samples)),
        _sizes("persistence", NOISES | MEAN_SHIFT, partial(rate, samples)),
        f"### Size beyond the promise\n\nn = 500. {_precision(fewer, 0.05)}",
        _further_sizes(partial(rate, fewer)),
        f"### Power, and the 95% interval for the date\n\nn = 500, and the change is at "
        f"mid-sample. {_precision(samples, LEAST_POWER)} A star marks a promise of {LEAST_POWER}.",
        _powers("level", LEVEL_POWER, partial(rate, samples)),
        _powers("persistence", PERSISTENCE_POWER, partial(rate, samples)),
        "### The self-normalised baseline\n\nRejection rates of a self-normalised CUSUM test for a "
        "step, at n = 500. Its critical value is that of fractional noise at the local Whittle "
        f"estimate of d, with bandwidth n^0.65. {_precision(samples, 0.05)}",
        _baseline(partial(rate, samples)),
    ]
    return "\n\n".join(parts)


Rate = Callable[[Callable[[Floats, range], Floats], Design], Floats]


def _rate(
    mapper: Mapper, samples: int, outcome: Callable[[Floats, range], Floats], design: Design
) -> Floats:
    batches = [range(samples)[start : start + BATCH] for start in range(0, samples, BATCH)]
    outcomes = np.concatenate(list(mapper(partial(_outcomes, outcome, design), batches)))
    return np.asarray(outcomes.mean(axis=0))


def _outcomes(outcome: Callable[[Floats, range], Floats], design: Design, seeds: range) -> Floats:
    return outcome(design.samples(seeds), seeds)


def _rejects(name: str, draws: int, x: Floats, seeds: range) -> Floats:
    return rejections(name, x, draws, seeds)


def _baseline_rejects(x: Floats, seeds: range) -> Floats:
    return self_normalised.rejections(x)


def _covers(name: str, x: Floats, seeds: range) -> Floats:
    test = level_change_test if name == "level" else persistence_change_test
    early, late = np.array([test(row, bootstrap=0).position_interval for row in x]).T
    truth = x.shape[-1] // 2
    return np.column_stack([(early <= truth) & (truth <= late), late - early + 1.0])


def _precision(samples: int, rate: float) -> str:
    error = np.sqrt(rate * (1 - rate) / samples)
    return f"{samples:,} samples a cell, so a rate of {rate} has a standard error of {error:.3f}."


def _sizes(name: str, noises: Mapping[str, Process], rate: Rate) -> str:
    rows, misses = [], []
    for n, (noise, process) in product(LENGTHS, noises.items()):
        sizes = [rate(partial(_rejects, name, SIZE_DRAWS), Design(d, process, n)) for d in MEMORIES]
        rows.append([noise, f"{n:,}", *(f"{size:.3f}" for size in sizes)])
        misses += [
            f"{noise} at d = {d:g}, n = {n:,} ({size:.3f})"
            for d, size in zip(MEMORIES, sizes, strict=True)
            if not SIZE_RANGE[0] <= size <= SIZE_RANGE[1]
        ]
    header = [f"{name.capitalize()} test", "n", *(f"d = {d:g}" for d in MEMORIES)]
    cells = len(rows) * len(MEMORIES)
    return (
        f"{markdown_table(header, rows)}\n\n{cells - len(misses)} of {cells} cells are in the "
        f"range. Cells that miss: {'; '.join(misses) or 'none'}."
    )


def _further_sizes(rate: Rate) -> str:
    def size(name: str, design: Design) -> str:
        return f"{rate(partial(_rejects, name, SIZE_DRAWS), design):.3f}"

    rows = [
        [label, size("level", design), size("persistence", design)]
        for label, design in FURTHER.items()
    ]
    for d, step in ((0.0, 2), (0.4, 4)):
        label = f"d = {d:g}, one step of {step}σ, tested against two"
        rows.append([label, size("second step", Design(d, _step(step))), ""])
    return markdown_table(["Null", "Level", "Persistence"], rows)


def _powers(name: str, designs: Mapping[str, Design], rate: Rate) -> str:
    rows = []
    for label, design in designs.items():
        power = rate(partial(_rejects, name, POWER_DRAWS), design)
        coverage, width = rate(partial(_covers, name), design)
        rows.append([label, f"{power:.2f}", f"{coverage:.2f}", f"{width:.0f}"])
    return markdown_table([f"Change in {name}", "Power", "Coverage", "Mean width"], rows)


def _baseline(rate: Rate) -> str:
    plain = {f"no step, d = {d:g}": Design(d) for d in MEMORIES}
    others = {
        f"no step, d = 0.4, {noise}": replace(Design(0.4), process=process)
        for noise, process in list(NOISES.items())[1:]
    }
    rows = [
        [label.removesuffix(" *"), *(f"{share:.3f}" for share in rate(_baseline_rejects, design))]
        for label, design in (plain | others | LEVEL_POWER).items()
    ]
    return markdown_table(["Truth", "d from the series", "d about the best step"], rows)


if __name__ == "__main__":
    run_alone(report)
