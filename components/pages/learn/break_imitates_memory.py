"""Lesson 2: white noise and a growing step fool the plain test."""

from analytics.core.tails import normal_critical_value
from analytics.core.words import fixed, p_equals
from analytics.inference.memory.semiparametric import semiparametric_test
from analytics.simulation.experiments import statistics_by_step
from components.figures.lessons import step_figure
from components.figures.trend import trend_figure
from components.page import Content, Panel
from components.pages.learn.lesson import (
    LENGTH,
    SAMPLE,
    Lesson,
    footer,
    formula,
    sample,
    slider,
    sub,
)
from components.state import keys
from components.state.calls import call
from components.state.sources import truth_of
from components.state.view import View
from components.ui.cards import figures
from components.ui.html import paragraph

STEP = keys.number("lesson_step", 1, 0, 2)

_BANDWIDTH = 57
_STEPS = tuple(tenths / 10 for tenths in range(21))


def _series(view: View) -> Content:
    settings, y = sample(view, sim_step=view[STEP])
    plain, aware = (
        semiparametric_test(y, n_breaks=count, bandwidth=_BANDWIDTH, alternative="greater")
        for count in (0, 1)
    )
    outcomes = {
        name: f"{'Finds memory' if test.pvalue <= 0.05 else 'Finds none'} ({p_equals(test.pvalue)})"
        for name, test in (("Plain test", plain), ("Test allowing for a break", aware))
    }
    prose = paragraph(
        "This series has no memory at all: it is pure noise, with one step in its mean. But "
        "values before the step sit low together, and values after it sit high together, "
        "which is just what long memory looks like. A test that first removes the best-fitting "
        f"step is not fooled. Here the statistic is {fixed(plain.statistic)} before, and "
        f"{fixed(aware.statistic)} after."
    )
    written = formula(
        *("t = −√m · Σ ν", sub("j"), " I", sub("j"), " / Σ I", sub("j")),
        *(", over the m lowest frequencies, where I", sub("j"), " is the periodogram and ν"),
        *(sub("j"), " is log j less its mean. A step of size β adds about β²n / j² (times a "),
        *("constant) to I", sub("j"), ", and so mimics memory."),
    )
    fit = aware.fit
    drawn = trend_figure(y, fit.fitted, fit.positions, "Value", truth=truth_of(settings, y.index))
    opened = settings.changed(n_breaks=1, bandwidth=_BANDWIDTH)
    return Content(figures(outcomes), drawn, notes=prose + footer(view, written, "/", opened))


def _statistics(view: View) -> Content:
    design = {"n": LENGTH, "steps": _STEPS, "bandwidth": _BANDWIDTH, "seed": view[SAMPLE]}
    statistics = view.run(call(statistics_by_step, **design))
    critical = normal_critical_value(0.05, "greater")
    return Content(figure=step_figure(statistics, view[STEP], critical))


LESSON = Lesson(
    "A break imitates memory",
    (
        Panel(
            "step-series",
            "Can one step pass for long memory?",
            "The noise stays the same as the step grows.",
            _series,
            height=300,
            controls=(
                slider(STEP, "Size of the step", "In standard deviations of the noise.", 0.1),
            ),
        ),
        Panel(
            "step-statistics",
            "Both tests, at every size of step",
            "Above the critical value, a test reports long memory.",
            _statistics,
            height=300,
        ),
    ),
)
