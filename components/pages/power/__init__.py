"""`/power`: could the test tell?"""

from components.page import Page, Panel
from components.pages.power import analyses, answers, controls, evidence, presets

_PANELS = (
    Panel("power-answer", "Answer", "", answers.answer, answer=True, job=analyses.JOB),
    Panel(
        "power-curves",
        "Power curves",
        "How often the test rejects at each true d, with 95% bands for the simulation’s error. "
        "A good test meets its level where the dotted guides cross, and climbs fast from there.",
        evidence.curves,
        height=440,
        controls=(controls.AXIS_CONTROL,),
        when=controls.has_curves,
    ),
    Panel(
        "surface-figure",
        "Power in samples of this length",
        "The percentage of simulated samples in which the joint test rejects.",
        evidence.simulated_surface,
        height=380,
        half=True,
        when=controls.is_surface,
    ),
    Panel(
        "limit-surface-figure",
        "Power in the large-sample limit",
        "The percentage that theory promises. Slopes are in shock sizes a period.",
        evidence.limiting_surface,
        height=380,
        half=True,
        when=controls.is_surface,
    ),
    Panel(
        "bias-figure",
        "Bias and spread",
        "Each mark is the average error, and its bar is one standard deviation either way.",
        evidence.bias,
        height=380,
        half=True,
        when=controls.is_accuracy,
    ),
    Panel(
        "coverage-figure",
        "Coverage",
        "How often the 95% interval holds the true d. Bars show the simulation’s error.",
        evidence.coverage,
        height=380,
        half=True,
        when=controls.is_accuracy,
    ),
    Panel(
        "accuracy-table",
        "The numbers",
        "RMSE, the root mean squared error, joins bias and spread. An honest standard error is "
        "close to the actual spread.",
        evidence.accuracy_table,
        when=controls.is_accuracy,
    ),
    Panel(
        "presets",
        "Redraw a published figure",
        "Each button sets the paper’s design, and the figures follow. The published curves "
        "rest on 10,000 replications.",
        presets.presets,
    ),
    Panel(
        "null-figure",
        "Does the statistic follow its theory?",
        "The asymptotic p-value is right only if the bars match the dashed curve.",
        evidence.null_law,
        height=280,
        when=controls.is_power,
    ),
)

PAGE = Page(
    path="/power",
    name="Power",
    question="Could the test tell?",
    panels=_PANELS,
    groups=controls.GROUPS,
    jobs=(analyses.JOB,),
    check=analyses.check,
    script=analyses.script,
    cites=("iacone2019", "iacone2021", "chang2017", "abadir2022", "hou2014"),
    uses_data=False,
)
