"""`/screen`: which of these series have memory, and which broke?"""

from components.page import Page, Panel
from components.pages.screen import analyses, answers, controls, table

_PANELS = (
    Panel("screen-answer", "Answer", "", answers.summary, answer=True, job=analyses.JOB),
    Panel(
        "screen-memory-figure",
        "d across the series",
        "With 95% intervals. 0 is short memory, and 1 is a unit root.",
        answers.memory,
        height=400,
        half=True,
    ),
    Panel(
        "screen-breaks-figure",
        "When they broke",
        "Colour marks a likely break, and a column of it a common one.",
        answers.breaks,
        height=400,
        half=True,
    ),
    Panel(
        "screen-table",
        "Every series",
        "Click a name to open that series, or a heading to sort.",
        table.rows,
        controls=controls.FILTERS,
    ),
)

PAGE = Page(
    path="/screen",
    name="Screen",
    question="Which of these series have memory, and which broke?",
    panels=_PANELS,
    groups=controls.GROUPS,
    jobs=(analyses.JOB,),
    check=lambda view: view.study(analyses.JOB),
    script=analyses.script,
    uses_data=False,
    more_keys=(controls.SORT,),
)
