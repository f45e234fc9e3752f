"""`sample_power`'s shortcut to the calibrated test's power, beside the full nested bootstrap."""

from concurrent.futures import Executor
from dataclasses import replace
from typing import Any

import numpy as np

from analytics.inference.memory.parametric import parametric_test
from analytics.inference.memory.semiparametric import semiparametric_test
from analytics.simulation.process import Process, simulate
from analytics.simulation.sample_power import sample_power
from benchmarks.validation import markdown_table, run_alone

_DRAWS = 199
_MOST_SAMPLES = 1000  # each costs a whole bootstrap
_TRUE_D = (0.15, 0.3, 0.5)
_DESIGNS: dict[str, tuple[Process, dict[str, Any]]] = {
    "White noise, one break fitted, m = 57": (Process({0.5: 1}), {"n_breaks": 1, "bandwidth": 57}),
    "White noise, HQIC, automatic m": (Process({0.5: 1}), {}),
    "AR 0.5, HQIC, automatic m": (Process({0.5: 1}, ar=[0.5]), {}),
    "White noise, parametric, `ar=0`": (
        Process({0.5: 1}),
        {"test": "parametric", "model": "level", "ar": 0},
    ),
}
_TESTS = {"semiparametric": semiparametric_test, "parametric": parametric_test}


def _rows(design: str, samples: int) -> list[tuple[float, ...]]:
    process, options = _DESIGNS[design]
    options = options | {"alternative": "greater"}
    study = sample_power.study(simulate(512, 0, process, seed=1), replications=samples, **options)
    power, rows = study.run(), []
    test = _TESTS[options.pop("test", "semiparametric")]
    for d in (d for d in _TRUE_D if d <= study.d[-1]):
        series = replace(study.resampler, d=d).draw(np.random.default_rng(1), samples)
        pvalues = [
            test(y, bootstrap=_DRAWS, seed=seed, **options).bootstrap_pvalue
            for seed, y in enumerate(series)
        ]
        nested = float(np.mean(np.array(pvalues) <= 0.05))
        rows.append((d, power.power_at(d, "size_corrected"), power.power_at(d), nested))
    return rows


def report(samples: int, executor: Executor | None) -> str:
    samples = min(samples, _MOST_SAMPLES)
    results = list((executor.map if executor else map)(_rows, _DESIGNS, [samples] * len(_DESIGNS)))
    gaps = np.abs([[row[1] - row[3], row[2] - row[3]] for rows in results for row in rows])
    header = ["Design", "True d", "`size_corrected`", "`calibrated`", "Full bootstrap"]
    body = [
        [design, f"{d:g}", *(f"{rate:.2f}" for rate in rates)]
        for design, rows in zip(_DESIGNS, results, strict=True)
        for d, *rates in rows
    ]
    lines = [
        "## Power fitted to a series",
        "",
        f"`python -m benchmarks.validation.sample_power {samples}`",
        "",
        "The test of d = 0 against d > 0 at 5%, semiparametric unless named, fitted to a series "
        f"of 512 values with a step of 1; {samples:,} samples a cell, so a rate's standard error "
        f"is up to {0.5 / samples**0.5:.3f}. The last column runs {_DRAWS} draws on every sample.",
        "",
        markdown_table(header, body, right=range(1, len(header))),
        "",
        f"`calibrated` is at most {gaps[:, 1].max():.2f} from the full bootstrap, and "
        f"`size_corrected` at most {gaps[:, 0].max():.2f}.",
    ]
    return "\n".join(lines)


if __name__ == "__main__":
    run_alone(report, 300)
