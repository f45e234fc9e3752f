"""`/learn`: seven short lessons."""

from components.page import Content, Page, Panel
from components.pages.learn import (
    bandwidth,
    break_imitates_memory,
    game,
    local_power,
    many_small_breaks,
    meaning_of_d,
    memory_imitates_breaks,
)
from components.pages.learn.lesson import LESSON, SAMPLE
from components.state.view import View
from components.ui.html import actions, changes, tag

_LESSONS = {
    1: meaning_of_d.LESSON,
    2: break_imitates_memory.LESSON,
    3: memory_imitates_breaks.LESSON,
    4: bandwidth.LESSON,
    5: local_power.LESSON,
    6: game.LESSON,
    7: many_small_breaks.LESSON,
}


def _contents(view: View) -> Content:
    return Content(
        actions(
            tag(
                "button",
                f"{number}. {lesson.name}",
                type="button",
                class_="button",
                aria_pressed=str(number == view[LESSON]).lower(),
                data_set=changes(lesson=number, guess=None),
            )
            for number, lesson in _LESSONS.items()
        )
    )


PAGE = Page(
    path="/learn",
    name="Learn",
    question="Long memory in seven lessons",
    panels=(
        Panel("lessons", "Lessons", "", _contents),
        *(panel for number, lesson in _LESSONS.items() for panel in lesson.panels_as(number)),
    ),
    jobs=tuple(job for lesson in _LESSONS.values() for job in lesson.jobs),
    uses_data=False,
    more_keys=(LESSON, SAMPLE, *(key for lesson in _LESSONS.values() for key in lesson.more_keys)),
)
