"""Rejection rates of `power_curve` beside those that the two tests' papers print."""

import math
from collections.abc import Iterator
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import Any

from analytics.simulation.power import power_curve
from analytics.simulation.process import Process
from benchmarks.validation import markdown_table, run_alone
from benchmarks.validation.printed_rates import (
    KINKS,
    LEVEL_BREAK_RATES,
    SAMPLES,
    STEPS,
    TREND_BREAK_SIZES,
)

SIZE_TOLERANCE, POWER_TOLERANCE = 0.015, 0.03

_BANDWIDTH = 57


@dataclass(frozen=True)
class Cell:
    design: str
    size: float
    published: float
    ours: float
    tolerance: float

    @property
    def met(self) -> bool:
        return abs(self.ours - self.published) <= self.tolerance

    def texts(self) -> list[str]:
        rates = f"{self.published:.3f}", f"{self.ours:.3f}"
        return [self.design, f"{self.size:g}", *rates, "yes" if self.met else "**no**"]


def trend_break_rates(d0: float, samples: int, executor: Executor | None = None) -> list[float]:
    """Table 1 of Iacone, Leybourne and Taylor (2019), for each change in slope."""
    design = {"d0": d0, "c": 0, "process": Process(slope_breaks={0.5: 0}), "ar": 0}
    return _rates("parametric", KINKS, samples, executor, design)


def level_break_rates(
    d: float, alternative: str, n_breaks: int, samples: int, executor: Executor | None = None
) -> list[float]:
    """Tables S.1 and S.13 of Iacone, Nielsen and Taylor (2021), for each change in level."""
    design = {
        "c": d * math.sqrt(_BANDWIDTH),
        "process": Process(level_breaks={0.5: 0}, kind="stationary" if d else "truncated"),
        "bandwidth": _BANDWIDTH,
        "alternative": alternative,
        "n_breaks": n_breaks,
    }
    return _rates("semiparametric", STEPS, samples, executor, design)


def _rates(
    test: str,
    sizes: tuple[float, ...],
    samples: int,
    executor: Executor | None,
    design: dict[str, Any],
) -> list[float]:
    curves = power_curve(
        test,
        n=512,
        curves=["estimated_dates"],
        other_sizes=sizes[1:],
        replications=samples,
        executor=executor,
        **design,
    )
    return list(curves.table.drop(columns=["d", "limit"]).iloc[0])


def _cells(samples: int, executor: Executor | None) -> Iterator[Cell]:
    for d0, published in TREND_BREAK_SIZES.items():
        ours = trend_break_rates(d0, samples, executor)
        for row in zip(KINKS, published, ours, strict=True):
            yield Cell(f"Parametric, d = d0 = {d0:g}, two-sided", *row, SIZE_TOLERANCE)
    for (d, alternative, n_breaks), published in LEVEL_BREAK_RATES.items():
        ours = level_break_rates(d, alternative, n_breaks, samples, executor)
        design = (
            f"Semiparametric, d = {d:g}, {alternative}{'' if n_breaks else ', no break fitted'}"
        )
        for row in zip(STEPS, published, ours, strict=True):
            yield Cell(design, *row, POWER_TOLERANCE if d else SIZE_TOLERANCE)


def report(samples: int, executor: Executor | None) -> str:
    cells = list(_cells(samples, executor))
    missed = [f"{cell.design}, break {cell.size:g}" for cell in cells if not cell.met]
    worst = max(abs(cell.ours - cell.published) for cell in cells)
    header = ["Design", "Break", "Published", "Ours", "Within tolerance"]
    lines = [
        "## Published rejection rates",
        "",
        f"`python -m benchmarks.validation.published {samples}`",
        "",
        f"{samples:,} samples a cell from `power_curve`, seed 0: n = 512, a 5% test, one break at "
        "mid-sample, its date estimated. The parametric rows are Table 1 of Iacone, Leybourne and "
        "Taylor (2019), with a change in slope and no AR term. The semiparametric rows are Tables "
        "S.1 and S.13 of Iacone, Nielsen and Taylor (2021), with a change in level, d0 = 0 and "
        f"m = {_BANDWIDTH}. Both papers used {SAMPLES:,} samples, which the tolerances "
        f"assume: {SIZE_TOLERANCE} for size and {POWER_TOLERANCE} for power.",
        "",
        markdown_table(header, [cell.texts() for cell in cells], right=(1, 2, 3)),
        "",
        f"{len(cells) - len(missed)} of {len(cells)} cells are within tolerance, and the largest "
        f"difference is {worst:.3f}. Cells that miss: {'; '.join(missed) or 'none'}.",
    ]
    return "\n".join(lines)


if __name__ == "__main__":
    run_alone(report, SAMPLES)
