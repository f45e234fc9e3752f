"""`/unit-root`: is there a unit root? A trend?"""

from components.page import Page, Panel
from components.pages.unit_root import analyses, controls, fractional, joint

_PANELS = (
    Panel(
        "unit-root-answer", "Unit root", "", fractional.answer, answer=True, job=analyses.COMPARISON
    ),
    Panel(
        "trend-figure",
        "The series and its fitted trend",
        "A break’s date is the last observation of the old regime. Drag to zoom.",
        fractional.trend,
        height=320,
    ),
    Panel(
        "changes-figure",
        "What the test sees",
        "The changes, with the trend removed. A plain unit root leaves pure noise.",
        fractional.changes,
        height=260,
        half=True,
    ),
    Panel(
        "change-correlations-figure",
        "Autocorrelations of those changes",
        "A long run above zero points to d above 1; below zero, to d below 1.",
        fractional.correlations,
        height=260,
        half=True,
    ),
    Panel(
        "unit-root-table",
        "Do the other tests agree?",
        "They start from different null hypotheses, so the pattern says more than any one of them.",
        fractional.side_by_side,
    ),
    Panel(
        "joint-answer",
        "Memory and trend together",
        "",
        joint.answer,
        half=True,
        answer=True,
        job=analyses.JOINT,
    ),
    Panel(
        "region-figure",
        "Which d and slope fit the data?",
        "The asymptotic joint test rejects any pair outside the shaded region.",
        joint.region,
        height=320,
        half=True,
    ),
    Panel(
        "joint-table",
        "Does the joint test depend on the bandwidth?",
        "A wider band is more precise, but takes in short-run dynamics that can bias d.",
        joint.by_bandwidth,
        job=analyses.TABLE,
        controls=(controls.BANDWIDTHS_CONTROL,),
    ),
)

PAGE = Page(
    path="/unit-root",
    name="Unit root",
    question="Is there a unit root? A trend?",
    panels=_PANELS,
    groups=controls.GROUPS,
    jobs=analyses.JOBS,
    check=analyses.check,
    script=analyses.script,
    fit=analyses.fit_frame,
    cites=(
        "chang2017",
        "abadir2022",
        "dickey1979",
        "kwiatkowski1992",
        "busetti2001",
        "shimotsu2010",
    ),
)
