"""`/breaks`: what changed, and when?"""

from components.page import Page, Panel, section
from components.pages.breaks import analyses, answers, controls, evidence, tables

_LEVEL_AND_PERSISTENCE = (
    Panel(
        "level-tests",
        "Did the level change, and more than once?",
        "The evidence for a step at each date. The critical value comes from series with this "
        "one’s memory and no step, and allows for having tried every date.",
        evidence.level,
        height=260,
        job=analyses.FURTHER_STEP,
        controls=(controls.STEPS_CONTROL,),
        folded=True,
    ),
    Panel(
        "persistence-tests",
        "Did the persistence change?",
        "The evidence, at each date, that shocks fade at another speed after it than before.",
        evidence.persistence,
        height=260,
        job=analyses.PERSISTENCE["martins_rodrigues"],
        folded=True,
    ),
)
_SLOPE = (
    Panel(
        "slope-tests",
        "Did the slope change?",
        "One question under different assumptions. The calibrated row mimics this series’ own "
        "autocorrelation and variance; the last is the safe one if the series wanders.",
        tables.slope_tests,
        job=analyses.SLOPE["fractional"],
        folded=True,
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
        folded=True,
    ),
    Panel(
        "trend-intervals",
        "How well are the date and the slopes known?",
        "Intervals for a trend with one kink. They allow for a variance break, but not for long "
        "memory.",
        tables.intervals,
        folded=True,
    ),
)
_VARIANCE = (
    Panel(
        "shocks-figure",
        "Did the variance change?",
        "What the variance test sees, once the trend is taken away. A band of one width means no "
        "change.",
        evidence.shocks,
        height=300,
        folded=True,
    ),
    Panel(
        "variance-path-figure",
        "The evidence for a change at each date",
        "Only the marked, best-fitting dates are tested. The curve can rise by chance at its ends.",
        evidence.variance_path,
        height=270,
        job=analyses.VARIANCE,
        folded=True,
    ),
    Panel(
        "variance-regimes",
        "Variance regimes",
        "SD is the standard deviation, in the series’ own units.",
        tables.variance_regimes,
        folded=True,
    ),
    Panel(
        "variance-trend-figure",
        "The trend that the variance is measured about",
        "The band spans two standard deviations each way. These breaks are fitted, not tested.",
        evidence.trend,
        height=380,
        folded=True,
    ),
    Panel(
        "trend-regimes",
        "The pieces of that trend",
        "Each regime’s span, with its mean or its slope.",
        tables.trend_regimes,
        folded=True,
    ),
)

PAGE = Page(
    path="/breaks",
    name="Changes",
    question="What changed?",
    panels=(
        Panel("breaks-verdict", "Summary", "", answers.verdict, answer=True, job=analyses.LEVEL),
        Panel(
            "changes-figure",
            "The changes on one time line",
            "A date is the last of the old regime. A bar is its 95% interval, where there is one.",
            evidence.time_line,
            height=440,
            job=analyses.PERSISTENCE["regression"],
        ),
        *section(
            "Level and persistence",
            "Both tests hold whatever the memory of the noise.",
            *_LEVEL_AND_PERSISTENCE,
        ),
        *section(
            "Slope",
            "A kink counts only if it stands under both short memory and any.",
            *_SLOPE,
        ),
        *section("Variance", "The size of the noise, about a fitted mean or trend.", *_VARIANCE),
    ),
    groups=controls.GROUPS,
    jobs=analyses.JOBS,
    check=analyses.check,
    script=analyses.script,
    fit=analyses.fit_frame,
    cites=("hou2014", "andrews1991", "iacone2013", "hassler2014", "martins2014", "sibbertsen2009"),
    suit=analyses.suit,
)
