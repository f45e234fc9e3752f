"""`/forecast`: what comes next, and does the explanation matter?"""

from components.page import Page, Panel, section
from components.pages.forecast import analyses, answers, controls, evidence, tables

_PANELS = (
    Panel(
        "forecast-answer",
        "Forecast",
        "",
        answers.answer,
        answer=True,
        job=analyses.STORY_JOBS["average"],
    ),
    Panel(
        "fan-figure",
        "Where the series is headed",
        "The broken lines each assume one story: long memory with no breaks, or breaks with no "
        "long memory.",
        evidence.fan,
        height=400,
        job=analyses.STORY_JOBS["memory"],
    ),
    Panel(
        "shock-figure",
        "How long does a shock last?",
        "What is left of one surprise in the analysed series, under each story.",
        evidence.shock,
        height=280,
        job=analyses.STORY_JOBS["breaks"],
    ),
    Panel(
        "backtest-figure",
        "Would it have worked?",
        "Each method forecasts from past dates, and is scored on what came next.",
        tables.backtest,
        height=300,
        job=analyses.BACKTEST,
    ),
    *section(
        "Models and features",
        "",
        Panel(
            "arfima-table",
            "The fitted ARFIMA model",
            "Long memory with short-run AR and MA terms, by exact maximum likelihood.",
            tables.arfima,
        ),
        Panel(
            "difference-figure",
            "The fractionally differenced series",
            "Less than a whole difference can make a series stationary and keep some of its level.",
            evidence.difference,
            height=280,
            controls=(controls.ORDER_CONTROL,),
            folded=True,
        ),
    ),
)

PAGE = Page(
    path="/forecast",
    name="Forecast",
    question="What comes next, and does the explanation matter?",
    panels=_PANELS,
    groups=controls.GROUPS,
    jobs=analyses.JOBS,
    check=analyses.check,
    script=analyses.script,
    fit=analyses.fit_frame,
)
