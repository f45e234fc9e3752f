"""What every lesson shares: its place in the address, its sample, and its footer."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd
from markupsafe import Markup

from analytics.core.studies import Study
from analytics.explanation.explain import explain
from analytics.explanation.result import Explanation
from components.page import Panel
from components.state import keys
from components.state.calls import call
from components.state.keys import Key
from components.state.main_answer import MAIN_ANSWER
from components.state.settings import Settings
from components.state.sources import simulated_series
from components.state.view import Job, View
from components.ui.controls import Control
from components.ui.html import Child, actions, button, folded, join, link, tag

LESSON = keys.count("lesson", 1, 1, 7)
SAMPLE = keys.count("lesson_seed", 1, 0, 2**31 - 1)
LENGTH = 512


@dataclass(frozen=True)
class Lesson:
    """The first panel's title is the lesson's question."""

    name: str
    panels: tuple[Panel, ...]
    jobs: tuple[Job[Any], ...] = ()
    more_keys: tuple[Key[Any], ...] = ()

    def panels_as(self, number: int) -> tuple[Panel, ...]:
        return tuple(replace(panel, when=_is_lesson(number)) for panel in self.panels)


def slider(key: Key[Any], label: str, help: str, step: float) -> Control:
    return Control(key, label, help, "slider", step=step)


def simulation(view: View, **process: Any) -> Settings:
    """The settings that open the lesson's series on the analysis pages."""
    given = {"sim_n": LENGTH, "sim_d": 0, "sim_seed": view[SAMPLE], **process}
    return Settings().changed(data="simulated", **given)


def sample(view: View, **process: Any) -> tuple[Settings, pd.Series]:
    settings = simulation(view, **process)
    return settings, simulated_series(settings)


def explaining(name: str, settings_of: Callable[[View], Settings]) -> Job[Explanation]:
    """The answer that `/` gives for a lesson's series."""
    return replace(
        MAIN_ANSWER, name=name, study=lambda view: call(_explain, query=settings_of(view).query())
    )


def _explain(query: str) -> Study[Explanation]:
    return explain.study(simulated_series(Settings.parse(query)))


def footer(view: View, formula: Child, path: str, settings: Settings) -> Markup:
    return join(
        actions(
            button("New sample", lesson_seed=view[SAMPLE] + 1),
            link("Analyse this series", path, settings, as_button=True),
        ),
        folded("The formula", formula),
    )


def formula(*parts: Child) -> Markup:
    return tag("p", *parts, class_="formula")


def sub(text: str) -> Markup:
    return tag("sub", text)


def sup(text: str) -> Markup:
    return tag("sup", text)


def _is_lesson(number: int) -> Callable[[Settings], bool]:
    return lambda settings: settings[LESSON] == number
