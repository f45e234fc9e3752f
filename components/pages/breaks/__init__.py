"""`/breaks`: is the break real? Did the variance change?"""

from components.page import Page, Panel
from components.pages.breaks import analyses, answers, controls, evidence, tables

_PANELS = (
    Panel(
        "breaks-verdict", "Verdict", "", answers.verdict, answer=True, job=analyses.SLOPE["short"]
    ),
    Panel(
        "variance-trend-figure",
        "The trend and its variance regimes",
        "The band spans two standard deviations each way. A date is the last of the old regime.",
        evidence.trend,
        height=380,
    ),
    Panel(
        "slope-tests",
        "Did the slope change?",
        "One question under different assumptions. The calibrated row mimics this series’ own "
        "autocorrelation and variance; the last is the safe one if the series wanders.",
        tables.slope_tests,
        job=analyses.SLOPE["fractional"],
    ),
    Panel(
        "slope-path-figure",
        "The evidence for a kink at each date",
        "The test rejects a straight trend if the peak passes the critical value, which allows "
        "for having tried every date.",
        evidence.slope_path,
        height=280,
        job=analyses.SLOPE["variance_break"],
        controls=(controls.ERRORS_CONTROL,),
    ),
    Panel(
        "shocks-figure",
        "Did the variance change?",
        "What the variance test sees, once the trend is taken away. A band of one width means no "
        "change.",
        evidence.shocks,
        height=300,
        half=True,
    ),
    Panel(
        "variance-path-figure",
        "The evidence for a change at each date",
        "Only the marked, best-fitting dates are tested. The curve can rise by chance at its ends.",
        evidence.variance_path,
        height=270,
        half=True,
        job=analyses.VARIANCE,
    ),
    Panel(
        "variance-regimes",
        "Variance regimes",
        "SD is the standard deviation, in the series’ own units.",
        tables.variance_regimes,
        half=True,
    ),
    Panel(
        "trend-regimes",
        "Trend regimes",
        "The pieces of the fitted trend drawn above.",
        tables.trend_regimes,
        half=True,
    ),
    Panel(
        "trend-intervals",
        "How well are the date and the slopes known?",
        "Intervals for a trend with one kink. They allow for a variance break, but not for long "
        "memory.",
        tables.intervals,
    ),
)

PAGE = Page(
    path="/breaks",
    name="Breaks",
    question="Is the break real? Did the variance change?",
    panels=_PANELS,
    groups=controls.GROUPS,
    jobs=analyses.JOBS,
    check=analyses.check,
    script=analyses.script,
    fit=analyses.fit_frame,
    cites=("hou2014", "andrews1991", "iacone2013"),
)
