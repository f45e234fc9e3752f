"""`/estimate`: how large is d?"""

from components.page import Page, Panel
from components.pages.estimate import analyses, answers, controls, evidence, tables
from components.state.main_answer import MAIN_ANSWER

_PANELS = (
    Panel("reading", "Reading", "", answers.reading, answer=True),
    Panel(
        "estimators-figure",
        "The estimators side by side",
        "Lines are 95% intervals. Level shifts push plain estimates up; noise, such as "
        "measurement error, pushes them down.",
        tables.side_by_side,
        height=560,
    ),
    Panel(
        "series-figure",
        "The series, and what is taken out first",
        "The estimators see what is left once the fitted line is removed.",
        evidence.series,
        height=300,
        half=True,
    ),
    Panel(
        "checks",
        "Two checks on the estimates",
        "Both are at the 5% level, and each has its own fixed bandwidth.",
        answers.checks,
        half=True,
    ),
    Panel(
        "path-figure",
        "d against the bandwidth",
        "True memory gives a flat line. Shifts or noise make the plain line fall, and short-run "
        "dynamics make it rise. Bands are 95% intervals; click to choose a bandwidth.",
        evidence.against_bandwidth,
        height=340,
        click=controls.BANDWIDTH,
    ),
    Panel(
        "spectrum-figure",
        "The fitted spectrum",
        "The periodogram splits the variance among cycles. Memory is a gentle slope, shifts a "
        "steep one, and noise is flat.",
        evidence.spectrum,
        height=340,
        half=True,
    ),
    Panel(
        "profile-figure",
        "Likelihood profile in d",
        "How much worse each d fits than the best one. A wide or double valley means that the "
        "data cannot pin d down.",
        evidence.profile,
        height=340,
        half=True,
    ),
    Panel(
        "rolling-figure",
        "d in rolling windows",
        "A plain estimate that jumps while one date is inside the window points to a break there.",
        evidence.through_time,
        height=300,
        controls=(controls.WINDOW_CONTROL,),
    ),
    Panel(
        "estimator-table",
        "Every estimator at four bandwidths",
        "Click a cell to put that estimator and bandwidth in focus.",
        tables.by_bandwidth,
    ),
)

PAGE = Page(
    path="/estimate",
    name="Estimate d",
    question="How large is d?",
    panels=_PANELS,
    groups=controls.GROUPS,
    jobs=(MAIN_ANSWER,),
    check=analyses.check,
    script=analyses.script,
    fit=analyses.fit_frame,
    cites=(
        *("hou2014", "robinson1995", "geweke1983", "shimotsu2005", "shimotsu2010"),
        *("abadir2022", "mccloskey2013", "hurvich2005", "qu2011"),
    ),
)
