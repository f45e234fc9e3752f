"""`/`: long memory, or breaks?"""

from components.page import Page, Panel
from components.pages.home import analyses, answers, controls, evidence, power, sensitivity

_PANELS = (
    Panel("verdict", "Verdict", "", answers.verdict, answer=True, job=analyses.VERDICT),
    Panel(
        "trend-figure",
        "The series and its broken trend",
        "A break’s date is the last observation of the old regime. Drag to zoom.",
        evidence.trend,
        height=330,
        job=analyses.DATES,
    ),
    Panel(
        "differences-figure",
        "The same fit on the differences",
        "Above d₀ = 0.5 the fit is made here, where a change of slope shows as a step.",
        evidence.differences,
        height=260,
        when=lambda settings: 0.5 < settings[controls.D0] < 1.5,
    ),
    Panel(
        "test",
        "The single test",
        "One test with the settings in the sidebar, where the verdict averages four bandwidths.",
        answers.single_test,
        job=analyses.TEST,
    ),
    Panel(
        "periodogram-figure",
        "Periodogram, before and after the breaks",
        "Memory and breaks both raise the left side. What stays raised after removing breaks is "
        "memory.",
        evidence.periodogram,
        height=400,
        half=True,
    ),
    Panel(
        "confidence-figure",
        "Which d fits the data?",
        "Values whose p-value is above the level are not ruled out. Click one to test it.",
        evidence.confidence,
        height=270,
        half=True,
        job=analyses.SET,
        click=controls.D0,
        controls=(controls.SET_CONTROL,),
    ),
    Panel(
        "bandwidth-table",
        "Does the answer depend on the bandwidth or the breaks?",
        "The semiparametric test for each choice. Click a cell to use its settings.",
        sensitivity.sensitivity,
        job=analyses.TABLE,
        controls=controls.TABLE_CONTROLS,
    ),
    power.PANEL,
    Panel(
        "statistic-figure",
        "The statistic at every bandwidth",
        "Wide bands take in short-run dynamics, which then pass for memory. Click to choose one.",
        evidence.statistic_by_bandwidth,
        height=300,
        half=True,
        click=controls.BANDWIDTH,
    ),
    Panel(
        "criteria-figure",
        "How many breaks?",
        "Each criterion picks its lowest point. Both are apt to take memory for breaks.",
        evidence.criteria,
        height=300,
        half=True,
    ),
    Panel(
        "residuals-figure",
        "Residuals",
        "What is left once the fitted trend is taken away.",
        evidence.residuals,
        height=260,
        half=True,
    ),
    Panel(
        "autocorrelation-figure",
        "Autocorrelations of the residuals",
        "Under short memory they soon fall into the band of pure noise.",
        evidence.autocorrelations,
        height=260,
        half=True,
    ),
)

PAGE = Page(
    path="/",
    name="Verdict",
    question="Long memory, or breaks?",
    panels=_PANELS,
    groups=controls.GROUPS,
    jobs=(*analyses.JOBS, power.JOB),
    check=analyses.chosen_test,
    script=lambda view: {**analyses.script(view), "power": power.script_call(view)},
    fit=analyses.fit_frame,
    cites=("iacone2021", "iacone2019", "lobato1998", "rigaill2015"),
    suited=("d0", "test", "n_breaks", "alternative"),
    more_keys=(power.REPLICATIONS,),
)
