"""`/`: long memory, or breaks? One answer, then the papers' tests, then what few will need."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from components.page import Page, Panel, section
from components.pages.home import (
    analyses,
    answers,
    controls,
    evidence,
    explanation,
    power,
    sensitivity,
)
from components.state import main_answer
from components.state.calls import Call
from components.state.view import View

_TESTS = section(
    "The papers’ tests",
    "The published route fits breaks first, and then tests what is left for memory. Use it to "
    "report a p-value or to redo a paper. It follows d₀, the bandwidth and the number of breaks in "
    "the sidebar; the answer above needs none of them.",
    Panel("verdict", "The test’s verdict", "", answers.verdict, answer=True, job=analyses.VERDICT),
    Panel(
        "trend-figure",
        "The broken trend that the tests remove",
        "A break’s date is the last observation of the old regime. Drag to zoom.",
        evidence.trend,
        height=320,
        half=True,
        job=analyses.DATES,
    ),
    Panel(
        "periodogram-figure",
        "Periodogram, before and after the breaks",
        "Memory and breaks both raise the left side. What stays raised after removing breaks is "
        "memory.",
        evidence.periodogram,
        height=380,
        half=True,
    ),
    Panel(
        "bandwidth-table",
        "Does the test depend on the bandwidth or the breaks?",
        "The semiparametric test for each choice. Click a cell to use its settings.",
        sensitivity.sensitivity,
        job=analyses.TABLE,
        controls=controls.TABLE_CONTROLS,
    ),
    power.PANEL,
    Panel(
        "test",
        "The single test, at your bandwidth",
        "One test with the settings in the sidebar, where the verdict averages four bandwidths.",
        answers.single_test,
        job=analyses.TEST,
        folded=True,
    ),
    Panel(
        "confidence-figure",
        "Which d does the test not rule out?",
        "Values whose p-value is above the level are not ruled out. Click one to test it.",
        evidence.confidence,
        height=270,
        job=analyses.SET,
        click=controls.D0,
        controls=(controls.SET_CONTROL,),
        folded=True,
    ),
    Panel(
        "statistic-figure",
        "The statistic at every bandwidth",
        "Wide bands take in short-run dynamics, which then pass for memory. Click to choose one.",
        evidence.statistic_by_bandwidth,
        height=300,
        click=controls.BANDWIDTH,
        folded=True,
    ),
    Panel(
        "differences-figure",
        "The same fit on the differences",
        "Above d₀ = 0.5 the fit is made here, where a change of slope shows as a step.",
        evidence.differences,
        height=260,
        when=lambda settings: 0.5 < settings[controls.D0] < 1.5,
        folded=True,
    ),
    Panel(
        "criteria-figure",
        "How many breaks do the criteria choose?",
        "Each criterion picks its lowest point. Both are apt to take memory for breaks.",
        evidence.criteria,
        height=300,
        folded=True,
    ),
    Panel(
        "residuals-figure",
        "Residuals",
        "What is left once the fitted trend is taken away.",
        evidence.residuals,
        height=260,
        folded=True,
    ),
    Panel(
        "autocorrelation-figure",
        "Autocorrelations of the residuals",
        "Under short memory they soon fall into the band of pure noise.",
        evidence.autocorrelations,
        height=260,
        folded=True,
    ),
)


def _check(view: View) -> None:
    analyses.chosen_test(view)
    main_answer.check_options(view)


def _script(view: View) -> Mapping[str, Call[Any]]:
    first = {"explanation": main_answer.script_call(view)}
    return {**first, **analyses.script(view), "power": power.script_call(view)}


def _fit(view: View) -> pd.DataFrame:
    return analyses.fit_frame(view).assign(**explanation.by_date(view))


PAGE = Page(
    path="/",
    name="Answer",
    question="Long memory, or breaks?",
    panels=(*explanation.PANELS, *_TESTS),
    groups=controls.GROUPS,
    jobs=(main_answer.MAIN_ANSWER, *analyses.JOBS, power.JOB),
    check=_check,
    script=_script,
    fit=_fit,
    cites=("iacone2021", "iacone2019", "lobato1998", "rigaill2015"),
    suited=("d0", "test", "n_breaks", "alternative"),
    more_keys=(power.REPLICATIONS,),
)
