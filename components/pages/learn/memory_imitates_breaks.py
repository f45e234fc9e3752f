"""Lesson 3: the criteria find regimes in a series that has none."""

from analytics.breaks.fit import fit_breaks
from analytics.core.words import counted
from analytics.simulation.experiments import SAMPLES, spurious_breaks
from components.figures.lessons import counts_figure
from components.figures.trend import trend_figure
from components.page import Content, Panel
from components.pages.learn.lesson import LENGTH, SAMPLE, Lesson, footer, formula, sample, slider
from components.state import keys
from components.state.calls import call
from components.state.sources import truth_of
from components.state.view import View
from components.ui.cards import figures
from components.ui.html import paragraph

D = keys.number("lesson_memory", 0.4, 0, 0.9)


def _series(view: View) -> Content:
    settings, y = sample(view, sim_d=view[D])
    fit = fit_breaks(y)
    found = {
        "The truth": "No breaks",
        "HQIC finds": counted(fit.n_breaks, "break").capitalize(),
        "BIC finds": counted(int(fit.criteria["bic"].idxmin()), "break").capitalize(),
    }
    prose = paragraph(
        "The mean of this series never changes. But long memory keeps it high or low for long "
        "spells, and the usual rules for counting breaks, HQIC and BIC, take each spell for a "
        "regime. Removing those false breaks then removes real memory too. That is why the "
        "verdict repeats the search for breaks in every one of its simulated samples."
    )
    written = formula(
        "Choose the number of breaks k that minimises n·log(RSS/n) + 2k·c, where RSS is the "
        "residual sum of squares, and c is log n for BIC or 2·log log n for HQIC. Both penalties "
        "assume that the noise has no memory."
    )
    drawn = trend_figure(y, fit.fitted, fit.positions, "Value", truth=truth_of(settings, y.index))
    return Content(figures(found), drawn, notes=prose + footer(view, written, "/", settings))


def _counts(view: View) -> Content:
    shares = view.run(call(spurious_breaks, n=LENGTH, d=view[D], seed=view[SAMPLE]))
    words = paragraph(f"HQIC finds at least one break in {1 - shares[0]:.0%} of them.")
    return Content(words, counts_figure(shares))


LESSON = Lesson(
    "Memory imitates breaks",
    (
        Panel(
            "regimes-series",
            "Can long memory pass for breaks?",
            "The shocks stay the same as you move d.",
            _series,
            height=300,
            controls=(slider(D, "Memory, d", "At 0 the series is pure noise.", 0.05),),
        ),
        Panel(
            "regimes-counts",
            "It is no accident of one sample",
            f"The same count in {SAMPLES} samples with this d, none of which has a break.",
            _counts,
            height=230,
        ),
    ),
)
