"""d after seasons are removed, and how often seasons or outliers are seen where there are none."""

from concurrent.futures import Executor
from itertools import product

import numpy as np
import pandas as pd

from analytics.core.arrays import Floats
from analytics.core.outliers import find_outliers
from analytics.core.seasons import fit_seasons
from analytics.data.transforms import prepare
from analytics.estimators.estimate import estimate_d
from analytics.simulation.process import Process, simulate
from benchmarks.validation import markdown_table, run_alone

_CALENDARS = {
    "Quarterly, n = 200": pd.date_range("1970", periods=200, freq="QS"),
    "Monthly, n = 480": pd.date_range("1970", periods=480, freq="MS"),
    "Weekly, n = 520": pd.date_range("1970", periods=520, freq="W"),
    "Weekdays, n = 1,305": pd.bdate_range("1970", periods=1305),
    "Hourly, n = 1,008": pd.date_range("1970", periods=1008, freq="h"),
}
_TRUE_D = (0.0, 0.4, 1.0)
_UNSEASONAL = {
    "White noise": (0.0, Process()),
    "AR 0.9": (0.0, Process(ar=[0.9])),
    "d = 0.4": (0.4, Process()),
    "Random walk": (1.0, Process()),
    "Level breaks of 6 and −4": (0.0, Process({0.3: 6, 0.9: -4})),
    "Shocks triple at 70%": (0.0, Process(variance_breaks={0.7: 3})),
}


def _pattern(index: pd.DatetimeIndex, rng: np.random.Generator) -> Floats:
    """A mean for each quarter, month, hour or weekday, and a yearly wave in weeks and days."""
    yearly = 2 * np.cos(2 * np.pi * (index.day_of_year.to_numpy() / 365.25 - rng.random()))
    means = rng.normal(0, 1.5, 24)
    by_step = {"Q": means[index.month], "M": means[index.month], "h": means[index.hour]}
    by_step |= {"W": yearly, "B": yearly + means[index.day_of_week]}
    return np.asarray(by_step[index.freqstr[0]])


def _bias(design: tuple[str, float], samples: int) -> list[str]:
    calendar, d = design
    index, estimates = _CALENDARS[calendar], []
    for seed in range(samples):
        plain = simulate(len(index), d, seed=seed)
        seasonal = pd.Series(plain + _pattern(index, np.random.default_rng([1, seed])), index)
        versions = (plain, seasonal.to_numpy(), prepare(seasonal, season="remove").to_numpy())
        estimates.append([estimate_d(version).d for version in versions])
    errors = np.array(estimates) - d
    spread = errors.std(axis=0)
    means = [f"{bias:+z.3f}" for bias in errors.mean(axis=0)]
    return [calendar, f"{d:g}", *means, f"{spread[0]:.3f}", f"{spread[2]:.3f}"]


def _false_alarms(design: str, samples: int) -> list[str]:
    d, process = _UNSEASONAL[design]
    alarms = []
    for (place, index), seed in product(enumerate(_CALENDARS.values()), range(samples)):
        y = simulate(len(index), d, process, seed=place * samples + seed)
        alarms.append([fit_seasons(y, index) is not None, len(find_outliers(y)) > 0])
    return [design, *(f"{share:.1%}" for share in np.mean(alarms, axis=0))]


def report(samples: int, executor: Executor | None) -> str:
    each = executor.map if executor else map
    designs = list(product(_CALENDARS, _TRUE_D))
    bias = markdown_table(
        ["Data", "d", "Bias, no seasons", "Seasons kept", "Removed", "SD, no seasons", "Removed"],
        each(_bias, designs, [samples] * len(designs)),
        right=range(1, 7),
    )
    alarms = markdown_table(
        ["Series", "A season is found", "An outlier is found"],
        each(_false_alarms, _UNSEASONAL, [samples] * len(_UNSEASONAL)),
        right=(1, 2),
    )
    return "\n\n".join(
        [
            "# Seasons and outliers",
            f"`python -m benchmarks.validation.seasons {samples}`",
            "## d after seasons are removed",
            f"Each row has {samples:,} series of fractional noise with unit shocks. Each quarter, "
            "month, weekday or hour gets a mean drawn from N(0, 1.5²), and weekly and weekday data "
            "a yearly wave of amplitude 2. `estimate_d` runs with its defaults on the series "
            'before the seasons are added, with them, and after `prepare(season="remove")`.',
            bias,
            "## False alarms",
            f"These series have no seasons and no outliers. Each row has {samples:,} on each of "
            "the five calendars above.",
            alarms,
        ]
    )


if __name__ == "__main__":
    run_alone(report, 200)
