"""Lesson 4: the bandwidth trades bias for variance."""

from analytics.core.words import fixed
from analytics.estimators.estimate import estimate_d, estimate_path
from analytics.simulation.experiments import SAMPLES, errors_by_bandwidth
from components.figures.lessons import estimates_figure, trade_off_figure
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
    sup,
)
from components.state import keys
from components.state.calls import call
from components.state.view import View
from components.ui.cards import figures
from components.ui.html import paragraph

M = keys.count("lesson_m", 40, 10, 250)
AR = keys.number("lesson_ar", 0.5, 0, 0.8)

_TRUE_D = 0.2
_BANDWIDTHS = (10, 15, 20, 25, 30, 40, 50, 60, 80, 100, 130, 160, 200, 250)


def _one_sample(view: View) -> Content:
    settings, y = sample(view, sim_d=_TRUE_D, sim_ar=view[AR])
    estimate = estimate_d(y, bandwidth=view[M])
    low, high = estimate.conf_int()
    numbers = {
        "True d": fixed(_TRUE_D),
        "Estimate": fixed(estimate.d),
        "95% interval": f"{fixed(low)} to {fixed(high)}",
        "Holds the truth?": "Yes" if low <= _TRUE_D <= high else "No",
    }
    prose = paragraph(
        "Memory shows in the slowest cycles, and the bandwidth m is how many of them we use. "
        "With few, the estimate is noisy. With many, the interval narrows, but it takes in "
        "faster cycles, where short-run persistence passes for memory: the answer becomes "
        "precise and wrong. So look at several bandwidths before you believe one."
    )
    written = formula(
        *("The local Whittle estimate minimises log mean(λ", sub("j"), sup("2d"), " I", sub("j")),
        *(") − 2d·mean(log λ", sub("j"), ") over j ≤ m. Its standard deviation is about "),
        "1 / (2√m), and its bias grows like (m/n)².",
    )
    path = estimate_path(y, bandwidths=range(10, 251, 5))
    return Content(
        figures(numbers),
        estimates_figure(path, view[M], _TRUE_D),
        notes=prose + footer(view, written, "/estimate", settings.changed(bandwidth=view[M])),
    )


def _many_samples(view: View) -> Content:
    design = {"n": LENGTH, "d": _TRUE_D, "ar": view[AR], "bandwidths": _BANDWIDTHS}
    errors = view.run(call(errors_by_bandwidth, **design, seed=view[SAMPLE]))
    words = paragraph(f"The total error is smallest near m = {errors['rmse'].idxmin()}.")
    return Content(words, trade_off_figure(errors, view[M]))


LESSON = Lesson(
    "Bias against variance",
    (
        Panel(
            "bandwidth-estimates",
            "Why not use every frequency?",
            "One sample, estimated at every bandwidth.",
            _one_sample,
            height=300,
            controls=(
                slider(M, "Bandwidth, m", "How many of the slowest cycles to use.", 5),
                slider(AR, "Short-run persistence", "An AR(1) term on top of the memory.", 0.1),
            ),
        ),
        Panel(
            "bandwidth-errors",
            "The trade-off",
            f"Errors over {SAMPLES} samples. The total is the root of bias² + spread².",
            _many_samples,
            height=300,
        ),
    ),
)
