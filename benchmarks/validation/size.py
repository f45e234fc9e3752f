"""How often the tests of d and the verdict reject a true null, before and after calibration."""

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from itertools import product
from typing import Any
from zlib import crc32

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.sample import as_sample
from analytics.core.studies import block_size_for
from analytics.core.tails import counted_pvalue, normal_pvalue, tail_counts
from analytics.core.words import listing, short
from analytics.inference.memory.break_intervals import break_intervals
from analytics.inference.memory.null_fit import calibration_fit, fit_from_residuals
from analytics.inference.memory.parametric import parametric_procedure
from analytics.inference.memory.semiparametric import semiparametric_procedure
from analytics.inference.memory.semiparametric_statistic import mean_statistic_sd, mean_statistics
from analytics.inference.verdict.diagnosis import diagnose
from analytics.simulation.process import Process, simulate
from benchmarks.validation import markdown_table, run_alone

# By n. With these a p-value can equal 0.05 exactly, one-sided or two-sided; with 99 it cannot.
DRAWS = {256: 79, 1024: 39}
POWER_DRAWS = 99
ALPHA = 0.05 + 1e-12
TARGET, CEILING = (0.03, 0.07), 0.10
METHODS = {"semiparametric": "two-sided", "parametric": "two-sided", "verdict": "greater"}
BREAK_SIZES = {
    "level": {"none": 0.0, "small": 0.5, "large": 2.0},
    "slope": {"none": 0.0, "small": 0.1, "large": 1.0},
}
NOISES: dict[str, dict[str, Any]] = {
    "white": {},
    "AR 0.5": {"ar": (0.5,)},
    "ARCH": {"innovations": "arch"},
    "t(5)": {"innovations": "t"},
    "AR 0.8": {"ar": (0.8,)},
    "MA −0.7": {"ma": (-0.7,)},
    "white, type I": {"kind": "stationary"},
}


@dataclass(frozen=True)
class Cell:
    n: int
    d0: float
    size: str
    noise: str
    n_breaks: int | str
    model: str

    def labels(self) -> list[str]:
        fitted = str(self.n_breaks).upper()
        return [f"{self.n:,}", short(self.d0), self.model, self.size, self.noise, fitted]

    def series(self, samples: int, d: float | None = None) -> Floats:
        breaks = {f"{self.model}_breaks": {0.5: BREAK_SIZES[self.model][self.size]}}
        process = Process(**NOISES[self.noise] | breaks)
        seed = crc32(repr((self, d)).encode())
        return simulate(self.n, self.d0 if d is None else d, process, size=samples, seed=seed)


def design() -> list[Cell]:
    """Every n, d0 and noise; the break's size and the way of counting rotate through them."""
    cells = []
    for (i, n), (j, d0), (k, noise) in product(
        enumerate((256, 1024)), enumerate((-0.3, 0.0, 0.3, 0.55, 1.0)), enumerate([*NOISES][:4])
    ):
        size = ("none", "small", "large")[(2 * i + j + k) % 3]
        n_breaks = "hqic" if (i + j + k) % 2 else 1
        cells.append(Cell(n, d0, size, noise, n_breaks, "level" if d0 <= 0.5 else "slope"))
    return cells


HARDER = [
    Cell(256, 0.0, "small", "white", 1, "slope"),
    Cell(256, 0.3, "none", "AR 0.5", 1, "slope"),
    Cell(256, 0.55, "small", "white", "hqic", "slope"),
    Cell(256, 0.0, "small", "AR 0.8", "hqic", "level"),
    Cell(256, 0.0, "small", "MA −0.7", 1, "level"),
    Cell(256, 0.3, "small", "white, type I", "hqic", "level"),
    Cell(256, 0.55, "small", "white, type I", 1, "slope"),
]
POWER = [Cell(n, 0.0, "none", "white", "hqic", "level") for n in (512, 1024)]
DATED = [
    Cell(256, 0.0, "small", "white", 1, "level"),
    Cell(256, 0.0, "large", "AR 0.5", 1, "level"),
    Cell(1024, 0.0, "small", "ARCH", 1, "level"),
    Cell(256, 0.3, "large", "t(5)", 1, "level"),
    Cell(256, 0.0, "small", "AR 0.5", 1, "slope"),
    Cell(256, 1.0, "large", "white", 1, "slope"),
]


def pvalues(cell: Cell, y: Floats, seed: int) -> Floats:
    """Asymptotic, then calibrated p-values of each method, from one shared set of draws.

    They equal the public functions' (a test checks it), at a third of the cost.
    """
    options: dict[str, Any] = {"model": cell.model, "n_breaks": cell.n_breaks}
    semiparametric = semiparametric_procedure(cell.n, cell.d0, **options)
    parametric = parametric_procedure(cell.n, cell.d0, **options)
    null = semiparametric.null

    def statistics(u: Floats) -> Floats:
        verdict = mean_statistics(u, null.delta0) / mean_statistic_sd(u.shape[-1])
        return np.stack([semiparametric.on_residuals(u), parametric.on_residuals(u), verdict], -1)

    plain = fit_from_residuals(as_sample(y), null, null.residuals(y))
    fit = calibration_fit(plain)
    draws, step = DRAWS[cell.n], block_size_for(null.effort)
    blocks = [
        fit.redraw(np.random.default_rng([seed, block]), min(step, draws - start))
        for block, start in enumerate(range(0, draws, step))
    ]
    asymptotic, observed, *drawn = statistics(np.vstack([plain.u, fit.u, *blocks]))
    tails = tail_counts(observed, np.array(drawn)).T
    return np.array(
        [
            [normal_pvalue(statistic, side), counted_pvalue(counts, draws, side)]
            for statistic, counts, side in zip(asymptotic, tails, METHODS.values(), strict=True)
        ]
    )


def sizes(cell: Cell, samples: int) -> list[float]:
    each = [pvalues(cell, y, seed) for seed, y in enumerate(cell.series(samples))]
    return list(np.mean(np.array(each) <= ALPHA, axis=0).ravel())


def power(cell: Cell, samples: int) -> list[float]:
    """At d = 0.4: asymptotic and calibrated rejections, and how often the range holds d."""
    outcomes = []
    for seed, y in enumerate(cell.series(samples, d=0.4)):
        found = diagnose(y, bootstrap=POWER_DRAWS, seed=seed)
        covered = any(low <= 0.4 <= high for low, high in found.plausible)
        outcomes.append([found.asymptotic_verdict == "rejected", bool(found.direction), covered])
    return list(np.mean(outcomes, axis=0))


def coverage(cell: Cell, samples: int) -> list[float]:
    """How often the 95% interval holds the true date, and its mean share of the sample."""
    outcomes = []
    for seed, y in enumerate(cell.series(samples)):
        found = break_intervals(
            y, cell.d0, model=cell.model, n_breaks=1, bootstrap=DRAWS[cell.n], seed=seed
        )
        first, last = found.position_intervals[0]
        outcomes.append([first <= cell.n // 2 <= last, (last - first + 1) / cell.n])
    return list(np.mean(outcomes, axis=0))


def report(samples: int, executor: Executor | None) -> str:
    def measure(work: Callable[..., list[float]], cells: Sequence[Cell]) -> dict[Cell, list[float]]:
        rates = (executor.map if executor else map)(partial(work, samples=samples), cells)
        return dict(zip(cells, rates, strict=True))

    main = measure(sizes, design())
    columns = [f"{name}, {kind}" for name in METHODS for kind in ("asymptotic", "calibrated")]
    sections = [
        "## Size of the tests of d and of the verdict",
        f"Rejection rates of a true null at 5%, from {samples:,} samples a cell (standard error "
        f"{(0.05 * 0.95 / samples) ** 0.5:.3f}). Each sample is calibrated with {DRAWS[256]} draws "
        f"at n = 256, and {DRAWS[1024]} at n = 1,024. The tests are two-sided, "
        "with the automatic bandwidth and the AR order by BIC; the verdict is against d > d0. A "
        "break falls at mid-sample. Small and large mean 0.5 and 2 innovation standard deviations "
        "for the level, and 0.1 and 1 for the slope. Series are truncated (type II) unless marked.",
        _table(main, columns),
        "\n".join(_summary(main, column, name) for column, name in enumerate(METHODS)),
        "### Harder designs",
        _table(measure(sizes, HARDER), columns),
        "### The verdict when d = 0.4",
        f"Against d > 0 with the default settings, but {POWER_DRAWS} draws.",
        _table(measure(power, POWER), ["rejected, asymptotic", "rejected", "range holds 0.4"]),
        "### 95% intervals for a break date",
        _table(measure(coverage, DATED), ["coverage", "mean width, as a share of n"]),
    ]
    return "\n\n".join(sections)


def _table(rates: dict[Cell, list[float]], columns: Iterable[str]) -> str:
    header = ["n", "d0", "model", "break", "noise", "breaks fitted", *columns]
    body = [[*cell.labels(), *(f"{rate:.3f}" for rate in row)] for cell, row in rates.items()]
    return markdown_table(header, body)


def _summary(rates: dict[Cell, list[float]], column: int, name: str) -> str:
    asymptotic = [row[2 * column] for row in rates.values()]
    calibrated = {cell: row[2 * column + 1] for cell, row in rates.items()}
    misses = [
        f"{rate:.3f} at ({'; '.join(cell.labels())})"
        for cell, rate in calibrated.items()
        if not TARGET[0] <= round(rate, 9) <= TARGET[1]
    ]
    above = sum(rate > CEILING for rate in calibrated.values())
    return (
        f"- **{name.capitalize()}.** Asymptotic size runs from {min(asymptotic):.3f} to "
        f"{max(asymptotic):.3f}. Calibrated size is within {TARGET[0]}–{TARGET[1]} in "
        f"{len(rates) - len(misses)} of {len(rates)} cells, and above {CEILING:.2f} in "
        f"{above or 'none'}. Misses: {listing(misses) or 'none'}."
    )


if __name__ == "__main__":
    run_alone(report)
