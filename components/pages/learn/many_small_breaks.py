"""Lesson 7: as few large breaks turn into many small ones, memory takes over."""

import math

from analytics.core.words import counted
from components.figures.explanation import series_figure
from components.page import Content, Panel
from components.pages.learn.lesson import (
    Lesson,
    explaining,
    footer,
    formula,
    simulation,
    slider,
    sub,
)
from components.state import keys
from components.state.main_answer import estimate
from components.state.settings import Settings
from components.state.sources import simulated_series, truth_of
from components.state.view import View
from components.ui.chances import answer_with_bars

BREAKS = keys.count("lesson_breaks", 4, 3, 120)

# What all the breaks add up to, as a standard deviation, in those of the noise.
_WANDER = 6.0

_POINT = (
    "While breaks are few and large, each can be dated, and they win. As they grow many and small, "
    "none can be seen alone, and together they are a level that wanders: memory describes that "
    "with one number, and wins. In between, the honest answer is that both fit."
)
_FORMULA = formula(
    *(
        "y",
        sub("t"),
        " = μ",
        sub("t"),
        " + ε",
        sub("t"),
        ". At each date μ jumps with probability ",
    ),
    f"k / n, by a normal amount with standard deviation {_WANDER:g} / √k. As k grows, μ becomes a "
    "random walk (Diebold and Inoue 2001).",
)


def _settings(view: View) -> Settings:
    size = round(_WANDER / math.sqrt(view[BREAKS]), 2)
    return simulation(view, sim_shifts=view[BREAKS], sim_shift_size=size)


JOB = explaining("many-breaks", _settings)


def _compete(view: View) -> Content:
    settings, found = _settings(view), estimate(view, JOB)
    y = simulated_series(settings)
    truth = truth_of(settings, y.index)
    jumps = int((truth.trend.diff().abs() > 1e-9).sum()) if truth else 0
    made = f"In truth, this is pure noise about a level with {counted(jumps, 'break')}."
    words = answer_with_bars(found, f"{made} {_POINT}")
    notes = footer(view, _FORMULA, "/", settings)
    return Content(words, series_figure(y, found, "Value", truth), notes=notes)


LESSON = Lesson(
    "Many small breaks",
    (
        Panel(
            "many-breaks",
            "When do breaks become memory?",
            "The more breaks, the smaller each one, so that the level wanders as far in all.",
            _compete,
            height=300,
            job=JOB,
            controls=(
                slider(BREAKS, "Breaks to expect", "From few and large to many and small.", 1),
            ),
        ),
    ),
    jobs=(JOB,),
)
