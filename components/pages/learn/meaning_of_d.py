"""Lesson 1: one set of shocks as d moves, beside an AR(1)."""

import pandas as pd

from analytics.core.words import fixed, short
from analytics.simulation.experiments import matching_ar, portrait
from components.figures.lessons import beside_ar_figure
from components.page import Content, Panel
from components.pages.learn.lesson import Lesson, footer, formula, sample, slider, sub, sup
from components.state import keys
from components.state.view import View
from components.ui.html import join, paragraph

D = keys.number("lesson_d", 0.4, -0.4, 1.4)

_LAGS = 60
_FAR_LAG = 20


def _pair(view: View) -> tuple[pd.Series, pd.Series, tuple[str, str]]:
    _, memory = sample(view, sim_d=view[D])
    coefficient = matching_ar(memory.to_numpy(), sample(view)[1].to_numpy())
    _, twin = sample(view, sim_ar=coefficient)
    return memory, twin, (f"d = {short(view[D])}", f"AR(1), coefficient {fixed(coefficient)}")


def _meaning(d: float) -> str:
    if d < 0:
        return "Below 0, later values undo each shock, so the series hugs its mean."
    if d == 0:
        return "At 0 there is no memory: a shock is gone by the next period."
    if d < 0.5:
        return (
            "Between 0 and 0.5 is long memory: shocks do fade, but so slowly that the series "
            "stays on one side of its mean for long spells."
        )
    if d < 1:
        return "From 0.5 the series wanders ever wider, though each shock still fades in the end."
    if d == 1:
        return "At 1 it is a random walk, or unit root: every shock lasts for ever."
    return "Above 1 a shock keeps growing: even the changes have long memory."


def _path(view: View) -> Content:
    memory, twin, names = _pair(view)
    far, twin_far = (portrait(y.to_numpy(), _LAGS)[0][_FAR_LAG] for y in (memory, twin))
    prose = join(
        paragraph("d says how long a shock lasts. ", _meaning(view[D])),
        paragraph(
            "The AR(1) is built from the same shocks, and is tuned to be as persistent from one "
            "period to the next. It forgets at a fixed rate, though. After "
            f"{_FAR_LAG} periods the autocorrelation is {fixed(far)} for this series and "
            f"{fixed(twin_far)} for the AR(1)."
        ),
    )
    written = formula(
        *("(1 − L)", sup("d"), " y", sub("t"), " = ε", sub("t")),
        *(". After k periods a shock’s effect is proportional to k", sup("d − 1")),
        *("; in an AR(1) with coefficient a it is a", sup("k"), "."),
    )
    drawn = beside_ar_figure(memory, twin, names, "Observation", "Value")
    return Content(
        figure=drawn,
        notes=prose + footer(view, written, "/estimate", sample(view, sim_d=view[D])[0]),
    )


def _summary(view: View, spectral: bool) -> Content:
    memory, twin, names = _pair(view)
    ours, theirs = (portrait(y.to_numpy(), _LAGS)[spectral] for y in (memory, twin))
    titles = ("Frequency", "Periodogram") if spectral else ("Lag", "Autocorrelation")
    return Content(figure=beside_ar_figure(ours, theirs, names, *titles, log=spectral))


LESSON = Lesson(
    "What d means",
    (
        Panel(
            "meaning-path",
            "What does d measure?",
            "The shocks stay the same as you move d.",
            _path,
            height=300,
            controls=(
                slider(D, "Memory, d", "From overcorrecting to beyond a random walk.", 0.05),
            ),
        ),
        Panel(
            "meaning-autocorrelations",
            "Autocorrelations",
            "How alike two values are, by the time between them.",
            lambda view: _summary(view, spectral=False),
            height=280,
            half=True,
        ),
        Panel(
            "meaning-periodogram",
            "Periodogram",
            "Each cycle’s strength. Among slow ones its slope is −2d.",
            lambda view: _summary(view, spectral=True),
            height=280,
            half=True,
        ),
    ),
)
