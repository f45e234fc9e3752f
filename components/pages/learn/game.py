"""Lesson 6: guess from a simulated series, then see the truth and fracbreak's answer."""

from typing import Any

import numpy as np
from markupsafe import Markup

from analytics.core.words import short
from components.figures.explanation import series_figure
from components.figures.lessons import path_figure
from components.page import Content, Panel
from components.pages.learn.lesson import SAMPLE, Lesson, explaining, formula, simulation, slider
from components.state import keys
from components.state.main_answer import estimate
from components.state.settings import Settings
from components.state.sources import simulated_series, truth_of
from components.state.view import View
from components.ui.cards import figures, headline
from components.ui.chances import answer_with_bars
from components.ui.html import actions, aside, button, folded, join, link, paragraph, tag

N = keys.count("lesson_length", 768, 128, 2048)
GUESS = keys.choice("guess", "", {"": "", "memory": "Long memory", "breaks": "A break"})
ROUNDS = keys.count("rounds", 0, 0, 10**6)
SCORE = keys.count("score", 0, 0, 10**6)
VERDICT_SCORE = keys.count("verdict_score", 0, 0, 10**6)

_RULE = formula(
    "Half of the series have d = 0.4 and no break. The others have d = 0, an AR(1) term of 0.3 and "
    "one step. fracbreak guesses long memory when it gives that a probability above a half."
)


def _deal(seed: int) -> tuple[str, dict[str, Any]]:
    rng = np.random.default_rng([seed, 6])
    if rng.random() < 0.5:
        return "memory", {"sim_d": 0.4}
    step = float(rng.choice([-1.25, -1, -0.75, 0.75, 1, 1.25]))
    return "breaks", {"sim_ar": 0.3, "sim_step": step, "sim_date": int(rng.integers(25, 76)) / 100}


def _settings(view: View) -> Settings:
    return simulation(view, sim_n=view[N], **_deal(view[SAMPLE])[1])


JOB = explaining("game", _settings)


def _scores(rounds: int, score: int, verdict_score: int) -> Markup:
    return figures({"You": f"{score} of {rounds}", "fracbreak": f"{verdict_score} of {rounds}"})


def _round(view: View) -> Content:
    truth, process = _deal(view[SAMPLE])
    settings = _settings(view)
    y = simulated_series(settings)
    rounds, score, verdict_score = view[ROUNDS], view[SCORE], view[VERDICT_SCORE]
    again = {"lesson_seed": view[SAMPLE] + 1, "guess": None}
    if not view[GUESS]:
        view.finished(JOB)  # so that fracbreak makes up its mind while the player does
        words = join(
            headline("Your guess?"),
            paragraph("One of two things made this series: long memory, or a break in its mean."),
        )
        guesses = (button(GUESS.labels[guess], guess=guess) for guess in ("memory", "breaks"))
        choices = actions(guesses, button("New sample", **again))
        notes = join(choices, _scores(rounds, score, verdict_score), folded("The formula", _RULE))
        return Content(words, path_figure(y), notes=notes)

    found = estimate(view, JOB)
    guessed = found and ("memory" if found.memory_probability > 0.5 else "breaks")
    right = view[GUESS] == truth
    totals = {
        "rounds": rounds + 1,
        "score": score + right,
        "verdict_score": verdict_score + (guessed == truth),
    }
    made = "long memory (d = 0.4), with no break"
    if truth == "breaks":
        made = f"a break of {short(process['sim_step'])}, with no long memory"
    words = join(
        headline(f"{'Right' if right else 'Wrong'}: it was {made}."),
        tag("div", aside("fracbreak’s answer"), answer_with_bars(found), class_="second"),
    )
    choices = actions(
        button("New sample", **again, **totals),
        link("Analyse this series", "/", settings, as_button=True),
        button("Reset the score", **again, **dict.fromkeys(totals)),
    )
    drawn = series_figure(y, found, "Value", truth_of(settings, y.index))
    notes = join(choices, _scores(*totals.values()), folded("The formula", _RULE))
    return Content(words, drawn, notes=notes)


LESSON = Lesson(
    "Memory or breaks?",
    (
        Panel(
            "game",
            "Can you tell them apart by eye?",
            "Guess, then see the truth and fracbreak’s answer.",
            _round,
            height=300,
            controls=(slider(N, "Length", "Longer series are easier, for both of you.", 128),),
        ),
    ),
    jobs=(JOB,),
    more_keys=(GUESS, ROUNDS, SCORE, VERDICT_SCORE),
)
