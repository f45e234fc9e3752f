"""The fractional unit root test and its companions: the answer, the figures and the table."""

from typing import Any

import pandas as pd
from markupsafe import Markup

from analytics.breaks.fit import MODEL_WORDS
from analytics.core.errors import InputError
from analytics.core.words import counted, date_label, fixed, p_equals, pvalue_text, short
from analytics.inference.unit_root.adf_kpss import ClassicalTest
from analytics.inference.unit_root.comparison import TEST_NAMES, EstimateTest, UnitRootComparison
from analytics.inference.unit_root.fractional import UnitRootTest
from components.figures.marks import shaded
from components.figures.theme import DATA
from components.figures.trend import trend_figure
from components.figures.unit_root import change_correlations_figure, changes_figure
from components.page import Content
from components.pages.unit_root import analyses
from components.state.view import View
from components.ui import shared_controls as shared
from components.ui.cards import Tone, callout, figures, headline, warnings
from components.ui.contradiction import contradiction
from components.ui.html import aside, join, paragraph
from components.ui.tables import TEST_FORMATS, Table

_TERMS = (
    "d measures persistence: at 0 a shock fades fast, between 0 and 1 it fades slowly, and at 1, a "
    "unit root, it lasts for ever."
)


def answer(view: View) -> Content:
    comparison = view.best(analyses.COMPARISON)
    evidence, numbers = comparison.evidence, {}
    tone: Tone = "rejected" if evidence.direction else "neutral"
    waiting = False
    if test := evidence.fractional:
        numbers["Statistic"] = fixed(test.statistic)
        numbers["Asymptotic p"] = pvalue_text(test.pvalue)
        if test.bootstrap_pvalue:
            numbers["Calibrated p"] = pvalue_text(test.bootstrap_pvalue)
        waiting = view[shared.BOOTSTRAP] > test.bootstrap
    numbers["Break"] = "".join(comparison.fit.date_texts) or "none"
    if evidence.estimate:
        numbers["Estimate of d"] = fixed(evidence.estimate.d)
    if truth := view.data.truth:
        numbers["True d"] = short(truth.d)
    return Content(
        join(
            headline(
                comparison.headline,
                "pending" if waiting else tone,
                "Not yet calibrated" if waiting else None,
            ),
            _failure(comparison),
            paragraph(comparison.text),
            _trend_sentence(view),
            None if waiting else contradiction(view, unit_root=claims_unit_root(comparison)),
            figures(numbers),
            aside(_TERMS),
            warnings(comparison.warnings),
        )
    )


def claims_unit_root(comparison: UnitRootComparison) -> bool | None:
    """Whether the headline leaves a reader with d of 1 or more. None if it is silent on that."""
    evidence = comparison.evidence
    if not evidence.fractional:
        return None
    if side := evidence.estimate_direction or evidence.direction:
        return side == "above"
    return None if evidence.fractional.alternative == "greater" else True


def trend(view: View) -> Content:
    comparison, data = view.at_once(analyses.COMPARISON), view.data
    fit, test = comparison.fit, comparison.evidence.fractional
    drawn = trend_figure(data.series, fit.fitted, fit.positions, data.label, truth=data.truth)
    sentences = ["No break is fitted."]
    if fit.n_breaks:
        sentences = [f"The fit is {MODEL_WORDS[fit.model]} after {fit.date_texts[0]}."]
    if test and len(test.dropped):
        first, last = test.dropped[0], test.dropped[-1]
        drawn["layout"]["shapes"].append(shaded(first, last, DATA, "Cut out"))
        span = " to ".join(date_label(end, data.series.index) for end in (first, last))
        sentences.append(f"The test cuts out {span}, in case that date is slightly off.")
    if test and test.pretest_pvalue is not None:
        found = "a" if fit.n_breaks else "no clear"
        sentences.append(
            f"The pre-test found {found} change of slope ({p_equals(test.pretest_pvalue)})."
        )
    return Content(paragraph(" ".join(sentences)), drawn)


def changes(view: View) -> Content:
    return Content(figure=changes_figure(_fractional(view).differences))


def correlations(view: View) -> Content:
    test = _fractional(view)
    return Content(
        figure=change_correlations_figure(test.autocorrelations(), len(test.differences))
    )


def side_by_side(view: View) -> Content:
    comparison = view.best(analyses.COMPARISON)
    frame = pd.DataFrame([_row(comparison, name) for name in TEST_NAMES])
    columns = [
        "Test",
        "Null hypothesis",
        _rejected_heading(comparison),
        *TEST_FORMATS,
        "Cannot run",
    ]
    return Content(
        join(map(paragraph, comparison.reading)),
        table=Table(frame.reindex(columns=columns), TEST_FORMATS, reason="Cannot run"),
        notes=aside(" ".join(filter(None, map(_detail, comparison.tests.items())))),
    )


def _fractional(view: View) -> UnitRootTest:
    comparison = view.at_once(analyses.COMPARISON)
    if test := comparison.evidence.fractional:
        return test
    raise comparison.refusals["fractional"]


def _trend_sentence(view: View) -> Markup | None:
    try:
        test = view.at_once(analyses.JOINT)
    except InputError:  # the joint test's own panel says why
        return None
    alpha = view[shared.ALPHA]
    low, high = test.conf_int(1 - alpha).loc["slope"]
    finding = "an upward trend" if low > 0 else "a downward trend" if high < 0 else "no clear trend"
    return paragraph(
        f"Allowing for its persistence but for no break, the series shows {finding}: the "
        f"asymptotic {100 * (1 - alpha):g}% interval for the slope runs from {short(low, 2)} to "
        f"{short(high, 2)} per observation."
    )


def _failure(comparison: UnitRootComparison) -> Markup | None:
    error = comparison.refusals.get("fractional")
    return callout(str(error), kind="problem") if error else None


def _rejected_heading(comparison: UnitRootComparison) -> str:
    return f"Rejected at {100 * comparison.alpha:g}%"


def _row(comparison: UnitRootComparison, name: str) -> dict[str, Any]:
    if name in comparison.refusals:
        return {"Test": TEST_NAMES[name], "Cannot run": f"Cannot run. {comparison.refusals[name]}"}
    test = comparison.tests[name]
    return {
        "Test": TEST_NAMES[name],
        "Null hypothesis": test.null_hypothesis[0].upper() + test.null_hypothesis[1:],
        "Statistic": test.statistic,
        "Asymptotic p": test.pvalue,
        "Calibrated p": test.bootstrap_pvalue or float("nan"),
        _rejected_heading(comparison): "Yes" if comparison.evidence.rejects(name) else "No",
    }


def _detail(named: tuple[str, object]) -> str:
    name, test = named
    if isinstance(test, UnitRootTest) and test.bootstrap:
        return (
            "The calibrated p-value repeats the fractional test on simulated unit root series like "
            f"this one, with {counted(test.corrected_ar, 'AR term')} for short-run dynamics "
            f"(statistic {fixed(test.corrected_statistic)}): trust it over the asymptotic one."
        )
    if isinstance(test, ClassicalTest) and name == "adf":
        return f"ADF uses {counted(test.lags, 'lag')}, chosen by BIC."
    if isinstance(test, ClassicalTest) and name == "kpss":
        return "KPSS (Kwiatkowski, Phillips, Schmidt and Shin) asks the reverse question."
    if isinstance(test, EstimateTest):
        estimate = test.estimate
        return (
            f"The Whittle estimate of d, from the residuals’ {estimate.bandwidth:,} slowest "
            f"cycles, is {fixed(estimate.d)} (standard error {fixed(estimate.se)})."
        )
    return ""
