"""What a student changes on each page, and what the library says that the page must then show."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

import fracbreak
from analytics.core.words import fixed
from analytics.simulation.rates import percent

Chosen = dict[str, Any]
Words = Callable[[pd.DataFrame, Chosen], dict[str, str]]


@dataclass(frozen=True)
class Exercise:
    """From a student's file and settings: words by panel, at once and when `job` is finished."""

    choose: Callable[[np.random.Generator], Chosen]
    at_once: Words = lambda *_: {}
    in_the_end: Words = lambda *_: {}
    job: str | None = None
    unfolded: tuple[str, ...] = ()


def _hundredths(rng: np.random.Generator, low: int, high: int) -> float:
    return int(rng.integers(low, high)) / 100


def _home(file: pd.DataFrame, chosen: Chosen) -> dict[str, str]:
    test = fracbreak.semiparametric_test(file["y"], **chosen)
    return {"test": f"statistic {fixed(test.statistic)},"}


def _answer(file: pd.DataFrame, _: Chosen) -> dict[str, str]:
    return {"answer": fracbreak.explain(file["y"]).headline}


def _estimate(file: pd.DataFrame, chosen: Chosen) -> dict[str, str]:
    return {"estimators-figure": fixed(fracbreak.estimate_d(file["y"], "lw", **chosen).d, 3)}


def _unit_root(file: pd.DataFrame, chosen: Chosen) -> dict[str, str]:
    return {"joint-answer": fixed(fracbreak.joint_test(file["y"], **chosen).statistic)}


def _breaks(file: pd.DataFrame, chosen: Chosen) -> dict[str, str]:
    return {"slope-tests": fixed(fracbreak.slope_change_test(file["y"], **chosen).statistic)}


def _forecast(file: pd.DataFrame, chosen: Chosen) -> dict[str, str]:
    return {"forecast-answer": fracbreak.forecast(file["y"], **chosen).headline}


def _screen(file: pd.DataFrame, chosen: Chosen) -> dict[str, str]:
    last = fracbreak.screen(file, **chosen).iloc[-1]
    return {"screen-table": f"{fixed(last['d_low'])} to {fixed(last['d_high'])}"}


def _power(_: pd.DataFrame, chosen: Chosen) -> dict[str, str]:
    process = fracbreak.Process(level_breaks={0.5: 1})
    curve = fracbreak.power_curve(n=512, model="level", n_breaks=1, process=process, **chosen)
    return {"power-answer": f"It rejects {percent(curve.size, 1)}"}


def _learn(_: pd.DataFrame, chosen: Chosen) -> dict[str, str]:
    process = fracbreak.Process(level_breaks={0.5: chosen["lesson_step"]})
    y = fracbreak.simulate(512, 0, process, seed=chosen["lesson_seed"])
    test = fracbreak.semiparametric_test(y, n_breaks=0, bandwidth=57, alternative="greater")
    return {"step-series": f"the statistic is {fixed(test.statistic)} before"}


EXERCISES = {
    "": Exercise(
        lambda rng: {"d0": _hundredths(rng, -30, 45), "bandwidth": int(rng.integers(10, 99))},
        _home,
        _answer,
        job="answer",
        unfolded=("test",),
    ),
    "estimate": Exercise(lambda rng: {"bandwidth": int(rng.integers(20, 150))}, _estimate),
    "unit-root": Exercise(
        lambda rng: {"d0": _hundredths(rng, 0, 120), "bandwidth": int(rng.integers(20, 99))},
        _unit_root,
    ),
    "breaks": Exercise(
        lambda rng: {"trim": _hundredths(rng, 10, 26)}, _breaks, unfolded=("slope-tests",)
    ),
    "forecast": Exercise(
        lambda rng: {"horizon": int(rng.integers(1, 25))}, in_the_end=_forecast, job="average"
    ),
    "screen": Exercise(
        lambda rng: {"transform": "none", "start": str(rng.choice([1970, 1980, 1990]))},
        in_the_end=_screen,
        job="screen",
    ),
    "power": Exercise(
        lambda rng: {"seed": int(rng.integers(10**6)), "replications": 200},
        in_the_end=_power,
        job="simulation",
    ),
    "learn": Exercise(
        lambda rng: {
            "lesson": 2,
            "lesson_step": int(rng.integers(1, 21)) / 10,
            "lesson_seed": int(rng.integers(10**6)),
        },
        _learn,
    ),
}


def class_file(seed: int) -> pd.DataFrame:
    """Fifty years of months: a series with memory and a break, and two more to screen."""
    shift = fracbreak.Process(level_breaks={0.5: 1})
    columns = {
        "y": fracbreak.simulate(600, 0.2, shift, seed=3 * seed),
        "memory": fracbreak.simulate(600, 0.4, seed=3 * seed + 1),
        "shift": fracbreak.simulate(600, 0, shift, seed=3 * seed + 2),
    }
    return pd.DataFrame(columns, pd.date_range("1970-01-01", periods=600, freq="MS", name="date"))
