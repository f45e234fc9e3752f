"""How often `explain` is right, beside `diagnose`, and whether its probabilities hold."""

from concurrent.futures import Executor
from pathlib import Path

import numpy as np
import pandas as pd

import fracbreak
from benchmarks.validation import markdown_table, run_alone
from benchmarks.validation.calibration_figure import calibration_svg
from benchmarks.validation.designs import CORE, FURTHER

DESIGNS = (*CORE, *FURTHER)
LENGTHS = (500, 200)
FIGURE = Path(__file__).parents[2] / "docs" / "validation" / "calibration.svg"

_SEED = 2027
_SURE = 0.9
_BOOTSTRAP = 99


def one_sample(task: tuple[int, int, int]) -> dict[str, object]:
    sample, n, place = task
    design = DESIGNS[place]
    y = design.draw(np.random.default_rng([_SEED, n, place, sample]), n)
    result = fracbreak.explain(y, seed=sample)
    verdict = fracbreak.diagnose(y, bootstrap=_BOOTSTRAP, seed=sample)
    best = max(result.probabilities, key=result.probabilities.__getitem__)
    low, high = result.d_interval
    return {
        "n": n,
        "design": design.name,
        "core": design in CORE,
        "truth": design.truth,
        "memory": design.has_memory,
        "probability": result.memory_probability,
        "explain": result.memory_probability > 0.5,
        "diagnose": verdict.verdict == "rejected",
        "best_is_true": best == design.truth,
        "best_probability": result.probabilities[best],
        "covered": low <= design.d <= high,
        "width": high - low,
    }


def tasks(samples: int) -> list[tuple[int, int, int]]:
    """The further designs are run at the first length only."""
    cells = [(n, p) for n in LENGTHS for p in range(len(DESIGNS if n == LENGTHS[0] else CORE))]
    return [(sample, *cell) for sample in range(samples) for cell in cells]


def report(samples: int, executor: Executor | None) -> str:
    """Also draws the calibration figure again."""
    return describe(pd.DataFrame((executor.map if executor else map)(one_sample, tasks(samples))))


def describe(runs: pd.DataFrame) -> str:
    core = {n: runs[runs["core"] & (runs["n"] == n)] for n in LENGTHS}
    curves = {f"n = {n}": (each["probability"], each["memory"]) for n, each in core.items()}
    FIGURE.write_text(calibration_svg(curves), encoding="utf-8")
    columns = [(n, method) for n in LENGTHS for method in ("explain", "diagnose")]
    measures = pd.concat([_measures(core[n], method) for n, method in columns], axis=1)
    header = [f"`{method}`, n = {n}" for n, method in columns]
    summary = markdown_table(["", *header], measures.fillna("").to_records().tolist(), range(1, 5))
    lines = []
    for design in DESIGNS:
        own = runs[runs["design"] == design.name]
        cells = [_share(own[own["n"] == n][method] == design.has_memory) for n, method in columns]
        covered = _share(own[own["n"] == LENGTHS[0]]["covered"]) if design.has_memory else ""
        lines.append([design.name, design.truth, *cells, covered])
    header = ["Design", "Truth", *header, f"d covered, n = {LENGTHS[0]}"]
    return f"{summary}\n\n{markdown_table(header, lines, range(2, 7))}"


def _measures(runs: pd.DataFrame, method: str) -> pd.Series:
    right, memory = runs[method] == runs["memory"], runs[runs["memory"]]
    measures = {
        "Right about whether there is memory": _share(right, 1),
        "Memory found where it is": _share(memory[method], 1),
        "Pure breaks called memory": _share(runs[runs["truth"] == "breaks"][method], 1),
    }
    if method == "explain":
        sure = np.maximum(runs["probability"], 1 - runs["probability"]) >= _SURE
        sure_of_one = runs[runs["best_probability"] >= _SURE]
        measures |= {
            "Right among the four explanations": _share(runs["best_is_true"], 1),
            "Wrong about memory, when given 90% or more": _share(~right[sure], 1),
            "Wrong explanation, when given 90% or more": _share(~sure_of_one["best_is_true"], 1),
            "The 95% interval holds d, where d > 0": _share(memory["covered"], 1),
            "Its median width": f"{memory['width'].median():.2f}",
        }
    return pd.Series(measures)


def _share(flags: pd.Series, digits: int = 0) -> str:
    return f"{flags.mean():.{digits}%}" if len(flags) else ""


if __name__ == "__main__":
    run_alone(report, 100)
