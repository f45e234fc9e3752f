"""Size and power of the unit root test, its KPSS companion, and the joint test."""

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np

from analytics.core.studies import merge
from analytics.core.tails import counted_pvalue, normal_pvalue, tail_counts
from analytics.core.words import short
from analytics.inference.joint.memory_and_trend import joint_test
from analytics.inference.joint.statistic import joint_procedure
from analytics.inference.unit_root.adf_kpss import kpss_test
from analytics.inference.unit_root.fractional import unit_root_test
from analytics.inference.unit_root.statistic import unit_root_procedure
from analytics.simulation.process import Process, simulate
from benchmarks.validation import markdown_table, run_alone
from benchmarks.validation.printed_rates import ABADIR_DISTASO_GIRAITIS, CHANG_PERRON

N = 256
DRAWS = 79  # with 80 values in all, a 5% test is exact in one tail and in two
ALPHA = 0.05
SIZE_RANGE = (0.03, 0.07)
PUBLISHED_MARGIN = 0.03
_KINDS = ("Asymptotic", "Calibrated")

KINK = Process(slope_breaks={0.5: 1.0})
STEP = Process(level_breaks={0.5: 5.0})


@dataclass(frozen=True)
class Cell:
    truth: str
    process: Process = KINK
    d: float = 1.0
    options: dict[str, Any] = field(default_factory=dict)

    @property
    def label(self) -> str:
        settings = ", ".join(f"{name}={value!r}" for name, value in self.options.items())
        return f"{self.truth}; `{settings}`" if settings else self.truth


UNIT_ROOT_SIZES = (
    Cell("kink"),
    Cell("no break", Process()),
    Cell("kink", options={"dating": "static"}),
    Cell("kink", options={"dating": "dynamic"}),
    Cell("kink", options={"model": "both", "dating": "static"}),
    Cell("no break", Process(), options={"model": "shift", "dating": "static"}),
    Cell("step", STEP, options={"model": "level"}),
    Cell("kink, AR 0.5", replace(KINK, ar=(0.5,))),
    Cell("kink, AR −0.5", replace(KINK, ar=(-0.5,)), options={"ar": 1}),
    Cell("kink, ARCH", replace(KINK, innovations="arch")),
    Cell("kink", options={"pretest": True}),
)
UNIT_ROOT_POWERS = tuple(Cell(f"d = {d:g}", d=d) for d in (0.0, 0.4, 0.7, 1.3))
JOINT_SIZES = (
    *(Cell(f"d = {short(d)}", Process(), d) for d in (-0.3, 0.0, 0.45, 1.0, 1.3)),
    Cell("d = 1, AR 0.5", Process(ar=(0.5,))),
    Cell("d = 1, ARCH", Process(innovations="arch"), options={"alternative": "less"}),
)
KPSS_SIZES = (
    Cell("step", STEP, 0.0, {"model": "level"}),
    Cell("kink", KINK, 0.0, {"model": "slope"}),
    Cell("kink, AR 0.5", replace(KINK, ar=(0.5,)), 0.0, {"model": "slope"}),
)


def report(samples: int, executor: Executor | None) -> str:
    def rates(pvalues: Callable[..., list[float]], cells: Sequence[Cell]) -> list[Any]:
        work = partial(_rejection_rates, pvalues, samples)
        found = (executor.map if executor else map)(work, cells)
        return [(cell.label, *row) for cell, row in zip(cells, found, strict=True)]

    unit_root, joint = rates(_unit_root_sizes, UNIT_ROOT_SIZES), rates(_joint_sizes, JOINT_SIZES)
    published = _published(10 * samples)
    sides = [f"{kind}, {side}" for side in ("d < 1", "two-sided") for kind in _KINDS]
    return "\n\n".join(
        [
            "## Unit root and joint tests",
            f"### Published rejection rates\n\n{10 * samples:,} samples a cell. Chang and Perron "
            "(2017, Tables 4 and 5): n = 150, a slope change of 1, 5% against d < 1. Abadir, "
            "Distaso and Giraitis (2022, Table 1): n = 500, 10%.",
            _table(["Design", "Published", "Ours"], published),
            f"Further than {PUBLISHED_MARGIN} from the paper:"
            + _named(row[0] for row in published if abs(row[1] - row[2]) > PUBLISHED_MARGIN),
            f"### Size of the unit root test\n\nFrom here on: 5% tests, n = {N}, {samples:,} "
            f"samples a cell and {DRAWS} draws a sample. A kink is a slope change of 1 and a step "
            "is a jump of 5, both at mid-sample.",
            _table(["Truth; options", *sides], unit_root),
            _misses(unit_root, {2: "d < 1", 4: "two-sided"}),
            "### Power of the unit root test\n\nA kink, default options, one-sided. The last "
            "column calibrates the statistic with no AR terms on the same draws, which is what "
            "`unit_root_test` avoids.",
            _table(
                ["Truth", *_KINDS, "Calibrated without AR terms"],
                rates(_unit_root_powers, UNIT_ROOT_POWERS),
            ),
            "### Size of the joint test",
            _table(["Truth and null; options", *_KINDS], joint),
            _misses(joint, {2: "joint"}),
            "### Size of KPSS with an estimated break",
            _table(["Truth; options", "Rejections"], rates(_kpss_sizes, KPSS_SIZES)),
        ]
    )


def _rejection_rates(pvalues: Callable[..., list[float]], samples: int, cell: Cell) -> list[float]:
    series = simulate(N, cell.d, cell.process, size=samples, seed=2017)
    found = np.array([pvalues(y, seed, cell) for seed, y in enumerate(series)])
    return list((found <= ALPHA).mean(axis=0))


def _unit_root_sizes(y: np.ndarray, seed: int, cell: Cell) -> list[float]:
    study = unit_root_test.study(y, bootstrap=DRAWS, seed=seed, **cell.options)
    tails = merge([study.run_block(block) for block in range(study.n_blocks)]).sums["tails"]
    return [
        float(pvalue)
        for side in ("less", "two-sided")
        for pvalue in (
            normal_pvalue(study.observed.statistic, side),
            counted_pvalue(tails, DRAWS, side),
        )
    ]


def _unit_root_powers(y: np.ndarray, seed: int, cell: Cell) -> list[float]:
    side = "less" if cell.d < 1 else "greater"
    study = unit_root_test.study(y, alternative=side)
    test, draws = study.observed, study.resampler.draw(np.random.default_rng(seed), DRAWS)
    corrected = tail_counts(test.corrected_statistic, study.statistics(draws))
    plain = tail_counts(test.statistic, unit_root_procedure(N).statistics(draws))
    return [test.pvalue, *(float(counted_pvalue(t, DRAWS, side)) for t in (corrected, plain))]


def _joint_sizes(y: np.ndarray, seed: int, cell: Cell) -> list[float]:
    test = joint_test(y, cell.d, bootstrap=DRAWS, seed=seed, **cell.options)
    return [test.pvalue, test.bootstrap_pvalue]


def _kpss_sizes(y: np.ndarray, seed: int, cell: Cell) -> list[float]:
    return [kpss_test(y, n_breaks=1, **cell.options).pvalue]


def _published(samples: int) -> list[tuple[str, float, float]]:
    rows = []
    y = simulate(150, 1.0, KINK, size=samples, seed=2017)
    for model, by_dating in CHANG_PERRON.items():
        for dating, rate in by_dating.items():
            statistics = unit_root_procedure(150, model=model, dating=dating).statistics(y)
            ours = np.mean(normal_pvalue(statistics, "less") <= ALPHA)
            rows.append((f"Unit root, `{model}`, {dating}", rate, ours))
    for (d, slope), pair in ABADIR_DISTASO_GIRAITIS.items():
        y = simulate(501, d, Process(slope=slope, kind="stationary"), size=samples, seed=2022)
        for side, rate in zip(("two-sided", "less"), pair, strict=True):
            procedure = joint_procedure(501, alternative=side)
            ours = np.mean(procedure.pvalues(procedure.statistics(y)) <= 0.1)
            rows.append((f"Joint, d = {d:g}, slope {slope:g}, {side}", rate, ours))
    return rows


def _table(headers: Sequence[str], rows: Iterable[Sequence[Any]]) -> str:
    cells = [[label, *(f"{rate:.3f}" for rate in rates)] for label, *rates in rows]
    return markdown_table(headers, cells, right=range(1, len(headers)))


def _misses(rows: Sequence[Sequence[Any]], columns: dict[int, str]) -> str:
    low, high = SIZE_RANGE
    return f"Calibrated size outside {low}–{high}:" + _named(
        f"{row[0]} ({name}, {row[column]:.3f})"
        for row in rows
        for column, name in columns.items()
        if not low <= row[column] <= high
    )


def _named(cells: Iterable[str]) -> str:
    listed = "".join(f"\n- {cell}" for cell in cells)
    return f"\n{listed}" if listed else " none."


if __name__ == "__main__":
    run_alone(report)
