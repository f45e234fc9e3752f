"""Lesson 5: why the alternative shrinks with n, and how slowly the limit is reached."""

from typing import Any

import pandas as pd

from analytics.core.words import fixed
from analytics.simulation.power import power_curve
from analytics.simulation.process import Process
from components.figures.lessons import power_figure
from components.page import Content, Panel
from components.pages.learn.lesson import LESSON as NUMBER
from components.pages.learn.lesson import SAMPLE, Lesson, footer, formula, sample, slider
from components.state import keys
from components.state.calls import Call, call
from components.state.view import Job, View
from components.ui.cards import figures
from components.ui.html import paragraph

N = keys.count("lesson_n", 256, 64, 2048)

_C = tuple(halves / 2 for halves in range(9))
_NAMED_C = 2.0
_KINK = 1.0


def _study(view: View) -> Call[Any] | None:
    if view[NUMBER] != 5:
        return None
    return call(
        power_curve.study,
        test="parametric",
        n=view[N],
        d0=1.0,
        c=_C,
        process=Process(slope_breaks={0.5: _KINK}),
        curves=("limit", "estimated_dates"),
        ar=0,
        replications=1000,
        seed=view[SAMPLE],
    )


_JOB = Job("lesson-power", "Simulating", _study, unit="samples")


def _table(view: View) -> pd.DataFrame:
    return (view.so_far(_JOB) or view.at_once(_JOB)).table


def _curves(view: View) -> dict[str, pd.Series]:
    table = _table(view)
    curves = {"Large-sample limit": table["limit"]}
    if view.draws(_JOB):
        curves[f"Simulated, n = {view[N]:,}"] = table["estimated_dates"]
    return curves


def _against_c(view: View) -> Content:
    row = _table(view).loc[_NAMED_C]
    numbers = {
        "c = 2 means d is": fixed(row["d"], 3),
        "The limit promises": f"{row['limit']:.0%}",
        "This n delivers": f"{row['estimated_dates']:.0%}" if view.draws(_JOB) else "…",
    }
    prose = paragraph(
        "Power is how often a test rejects a false null; here the null is a unit root, d = 1, "
        "around a broken trend. With enough data any fixed departure is found for certain, "
        "which tells us nothing. So theory shrinks the departure as n grows, to c / √n, and "
        "power settles on one curve. Real samples creep up to that curve very slowly."
    )
    written = formula(
        "If d = 1 + c / √n, the statistic tends to a normal law with mean c·π / √6 and variance 1. "
        "The limiting power is the chance that it lands beyond ±1.96."
    )
    settings, _ = sample(view, sim_n=view[N], sim_d=round(row["d"], 4), sim_kink=_KINK)
    opened = settings.changed(test="parametric", d0=1, n_breaks=1, ar=0, alternative="two-sided")
    drawn = power_figure(_curves(view), "Scaled departure, c", (_C[0], _C[-1]))
    return Content(figures(numbers), drawn, notes=prose + footer(view, written, "/", opened))


def _against_d(view: View) -> Content:
    d = _table(view)["d"].to_numpy()
    curves = {name: curve.set_axis(d) for name, curve in _curves(view).items()}
    return Content(figure=power_figure(curves, "True d", (1, 1.5)))


LESSON = Lesson(
    "Local power",
    (
        Panel(
            "local-power-c",
            "How small a departure can a test find?",
            "The limit stays put as n changes; watch the simulated curve.",
            _against_c,
            height=300,
            job=_JOB,
            controls=(slider(N, "Sample size, n", "The number of observations.", 64),),
        ),
        Panel(
            "local-power-d",
            "The same curves, against d itself",
            "They steepen as n grows: four times the data finds half the departure.",
            _against_d,
            height=240,
        ),
    ),
    jobs=(_JOB,),
)
