"""The estimators of d: global optima, Hou's rates, coverage, and the procedures built on them."""

from concurrent.futures import Executor

import numpy as np

from analytics.estimators.batch import estimate_rows, method_bandwidth
from analytics.estimators.estimate import estimate_d
from analytics.estimators.mixed import mixed_procedure
from analytics.inference.memory.spurious_memory import spurious_memory_test
from analytics.simulation.process import Process, simulate
from benchmarks.validation import markdown_table, run_alone
from benchmarks.validation.dense_search import TERMS, excess_loss, shifted_series

_N = 1024
_PROCESSES = {
    "nothing": Process(kind="stationary"),
    "nothing (started at zero)": Process(),
    "10 shifts": Process(kind="stationary", random_shifts=10),
    "noise, sd 1": Process(kind="stationary", noise_sd=1),
    "10 shifts and noise": Process(kind="stationary", random_shifts=10, noise_sd=1),
    "10 shifts and AR 0.5": Process(kind="stationary", random_shifts=10, ar=(0.5,)),
    "AR 0.5": Process(kind="stationary", ar=(0.5,)),
}
# Hou (2014), Table 1.1, at m = n^0.8: (n, expected shifts) to (bias, RMSE).
_HOU = {
    (512, 0): (-0.008, 0.046),
    (1024, 0): (-0.006, 0.037),
    (1024, 5): (0.003, 0.068),
    (1024, 10): (-0.004, 0.071),
    (1024, 20): (0.001, 0.078),
    (4096, 10): (0.003, 0.031),
}
# Each method is tried on what it claims to withstand.
_COVERAGE = [
    *((method, d, "nothing") for method in ("lw", "gph") for d in (0.0, 0.4)),
    ("elw", 0.3, "nothing"),
    ("elw", 0.8, "nothing (started at zero)"),
    *((method, 0.3, "nothing") for method in ("two_step_elw", "felw")),
    *((method, 1.2, "nothing (started at zero)") for method in ("two_step_elw", "felw")),
    *((method, d, "10 shifts") for method in ("trimmed_lp", "lwlfc") for d in (0.0, 0.3)),
    ("lwlfc", 0.3, "nothing"),
    ("lwp", 0.4, "nothing"),
    ("lwp", 0.4, "noise, sd 1"),
    ("lwplfc", 0.4, "nothing"),
    ("lwplfc", 0.4, "10 shifts and noise"),
    ("arfima_lfc", 0.2, "10 shifts and AR 0.5"),
    ("parfima_lfc", 0.4, "10 shifts and noise"),
]
_PROCEDURES = [
    (0.0, "nothing"),
    (0.4, "nothing"),
    (0.0, "10 shifts"),
    (0.4, "10 shifts"),
    (0.4, "noise, sd 1"),
    (0.0, "AR 0.5"),
]


def report(samples: int, executor: Executor | None) -> str:
    each = executor.map if executor else map
    series = max(samples // 5, 1)

    def table(header, work, cells):
        return markdown_table(header, each(work, cells, [samples] * len(cells)))

    excess = np.array(list(each(_excess_losses, range(series))))
    optima = [
        [f"`{method}`", f"{column.max():.1e}", str(sum(column > 1e-6)), str(sum(column < -1e-6))]
        for method, column in zip(TERMS, excess.T, strict=True)
    ]
    return "\n\n".join(
        [
            "## Estimators of d",
            "### Global optimum",
            f"Our loss less that of an independent dense multi-start search, on {series} series "
            "with 10 to 50 expected level shifts, n from 256 to 1,024, d from 0 to 0.45, m from "
            "n^0.6 to n^0.8, and noise in a third. The ARFIMA methods have one AR term.",
            markdown_table(["Method", "Largest excess", "Above by 1e-6", "Below by 1e-6"], optima),
            "### Hou's Table 1.1",
            f"`lwlfc` at m = n^0.8 with d = 0, on {samples:,} samples a row (Hou used 500). "
            "A row is a miss if either figure is more than 0.03 from Hou's.",
            table(["n", "Shifts", "Bias", "Hou", "RMSE", "Hou", ""], _hou_row, list(_HOU)),
            "### Coverage of the 95% interval",
            f"n = {_N:,}, each method's own bandwidth, {samples:,} samples a row. A row is a miss "
            "if it covers less than 92%. Silent is the share that neither covers nor warns.",
            table(
                ["Method", "d", "Added", "Bias", "Spread", "Median se", "Coverage", "Silent", ""],
                _coverage_row,
                _COVERAGE,
            ),
            "### Spurious memory test and mixed procedure",
            f"The share of {samples:,} samples, n = {_N:,}, in which the 5% test rejects true "
            "memory, and in which the procedure establishes long memory.",
            table(["d", "Added", "Rejects", "Established"], _procedure_row, _PROCEDURES),
        ]
    )


def _excess_losses(seed):
    y, m = shifted_series(seed)
    return [excess_loss(y, estimate_d(y, method, bandwidth=m)) for method in TERMS]


def _hou_row(cell, samples):
    n, shifts = cell
    y = simulate(n, 0.0, Process(random_shifts=shifts), size=samples, seed=1)
    d = estimate_rows(y, "lwlfc", method_bandwidth("lwlfc", n)).d
    (bias, rmse), ours = _HOU[cell], np.sqrt(np.mean(d**2))
    miss = "miss" if max(abs(d.mean() - bias), abs(ours - rmse)) > 0.03 else ""
    return [f"{n:,}", str(shifts), *_figures(d.mean(), bias, ours, rmse), miss]


def _coverage_row(cell, samples):
    method, d, added = cell
    y = simulate(_N, d, _PROCESSES[added], size=samples, seed=2)
    fits = [estimate_d(row, method) for row in y]
    errors, se = np.array([(fit.d - d, fit.se) for fit in fits]).T
    covers = np.abs(errors) <= 1.96 * se
    silent = ~covers & np.array([not fit.warnings for fit in fits])
    figures = _figures(errors.mean(), errors.std(), np.median(se), covers.mean(), silent.mean())
    return [f"`{method}`", f"{d:g}", added, *figures, "miss" if covers.mean() < 0.92 else ""]


def _procedure_row(cell, samples):
    d, added = cell
    series = simulate(_N, d, _PROCESSES[added], size=samples, seed=3)
    rejects = np.mean([spurious_memory_test(y).pvalue <= 0.05 for y in series])
    established = np.mean([mixed_procedure(y).established for y in series])
    return [f"{d:g}", added, *_figures(rejects, established)]


def _figures(*values):
    return [f"{value:.3f}" for value in values]


if __name__ == "__main__":
    run_alone(report)
