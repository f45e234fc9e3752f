"""Lesson 6: guess from a simulated series, then see the truth and the verdict."""

from typing import Any

import numpy as np
from markupsafe import Markup

from analytics.core.words import short
from analytics.inference.verdict.diagnosis import Diagnosis, diagnose
from components.figures.lessons import path_figure
from components.figures.trend import trend_figure
from components.page import Content, Panel
from components.pages.learn.lesson import SAMPLE, Lesson, formula, sample, slider
from components.state import keys
from components.state.calls import call
from components.state.settings import Settings
from components.state.sources import simulated_series, truth_of
from components.state.view import View
from components.ui.cards import figures, headline
from components.ui.html import actions, button, folded, join, link, paragraph, strong

N = keys.count("lesson_length", 768, 128, 2048)
GUESS = keys.choice("guess", "", {"": "", "memory": "Long memory", "breaks": "A break"})
ROUNDS = keys.count("rounds", 0, 0, 10**6)
SCORE = keys.count("score", 0, 0, 10**6)
VERDICT_SCORE = keys.count("verdict_score", 0, 0, 10**6)

_RULE = formula(
    "Half of the series have d = 0.4 and no break. The others have d = 0, an AR(1) term of 0.3 and "
    "one step. The verdict scores when it finds memory in the first kind, or none in the second."
)


def _deal(seed: int) -> tuple[str, dict[str, Any]]:
    rng = np.random.default_rng([seed, 6])
    if rng.random() < 0.5:
        return "memory", {"sim_d": 0.4}
    step = float(rng.choice([-1.25, -1, -0.75, 0.75, 1, 1.25]))
    return "breaks", {"sim_ar": 0.3, "sim_step": step, "sim_date": int(rng.integers(25, 76)) / 100}


def _verdict(query: str) -> Diagnosis:
    return diagnose(simulated_series(Settings.parse(query)))


def _scores(rounds: int, score: int, verdict_score: int) -> Markup:
    return figures({"You": f"{score} of {rounds}", "The verdict": f"{verdict_score} of {rounds}"})


def _round(view: View) -> Content:
    truth, process = _deal(view[SAMPLE])
    settings, y = sample(view, sim_n=view[N], **process)
    rounds, score, verdict_score = view[ROUNDS], view[SCORE], view[VERDICT_SCORE]
    again = {"lesson_seed": view[SAMPLE] + 1, "guess": None}
    if not view[GUESS]:
        words = join(
            headline("Your guess?"),
            paragraph("One of two things made this series: long memory, or a break in its mean."),
        )
        guesses = (button(GUESS.labels[guess], guess=guess) for guess in ("memory", "breaks"))
        choices = actions(guesses, button("New sample", **again))
        notes = join(choices, _scores(rounds, score, verdict_score), folded("The formula", _RULE))
        return Content(words, path_figure(y), notes=notes)

    verdict = view.run(call(_verdict, query=settings.query()))
    right = view[GUESS] == truth
    totals = {
        "rounds": rounds + 1,
        "score": score + right,
        "verdict_score": verdict_score + ((verdict.verdict == "rejected") == (truth == "memory")),
    }
    made = "long memory (d = 0.4), with no break"
    if truth == "breaks":
        made = f"a break of {short(process['sim_step'])}, with no long memory"
    words = join(
        headline(f"{'Right' if right else 'Wrong'}: it was {made}."),
        paragraph("The verdict: ", strong(verdict.headline), "."),
    )
    choices = actions(
        button("New sample", **again, **totals),
        link("Analyse this series", "/", settings, as_button=True),
        button("Reset the score", **again, **dict.fromkeys(totals)),
    )
    fit = verdict.fit
    drawn = trend_figure(y, fit.fitted, fit.positions, "Value", truth=truth_of(settings, y.index))
    notes = join(choices, _scores(*totals.values()), folded("The formula", _RULE))
    return Content(words, drawn, notes=notes)


LESSON = Lesson(
    "Memory or breaks?",
    (
        Panel(
            "game",
            "Can you tell them apart by eye?",
            "Guess, then see the truth and what the verdict said.",
            _round,
            height=300,
            controls=(slider(N, "Length", "Longer series are easier, for both of you.", 128),),
        ),
    ),
    more_keys=(GUESS, ROUNDS, SCORE, VERDICT_SCORE),
)
