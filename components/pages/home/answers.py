"""The verdict and the single test, in words."""

from typing import Any

import pandas as pd
from markupsafe import Markup

from analytics.core.words import counted, fixed, p_equals, pvalue_text, short
from analytics.inference.memory.parametric import ParametricTest
from analytics.inference.memory.procedure import MemoryTest
from analytics.inference.memory.semiparametric import SemiparametricTest
from analytics.inference.memory.statistic_path import plainly_trends
from analytics.inference.verdict.diagnosis import Diagnosis
from components.page import Content
from components.pages.home import analyses
from components.pages.home.controls import ALTERNATIVE, D0
from components.state.calls import on_series
from components.state.data_keys import TRANSFORM
from components.state.view import Job, View
from components.ui import shared_controls as shared
from components.ui.cards import Tone, callout, figures, headline, warnings
from components.ui.contradiction import contradiction_of_test
from components.ui.html import aside, button, join, paragraph
from components.ui.tables import TEST_FORMATS, Table

_TONES: dict[str, Tone] = {
    "rejected": "rejected",
    "explained_by_breaks": "breaks",
    "not_rejected": "neutral",
}
_TWO_KINDS = (
    "Asymptotic p-values use a large-sample formula, which can be far off at this length. "
    "Calibrated ones repeat the whole analysis on simulated series like this one: trust those."
)


def verdict(view: View) -> Content:
    if analyses.beyond_breaks(view):
        return _verdict_of_single_test(view)
    result = view.best(analyses.VERDICT)
    kind = "Calibrated" if result.bootstrap else "Asymptotic"
    numbers = {
        f"{kind} p, with breaks": pvalue_text(result.pvalue),
        f"{kind} p, ignoring breaks": pvalue_text(result.pvalue_without_breaks),
        "Breaks fitted": str(result.fit.n_breaks),
        "d not ruled out": _plausible(result),
    }
    if truth := view.data.truth:
        numbers["True d"] = short(truth.d)
    tone = "pending" if result.provisional else _TONES[result.verdict]
    return Content(
        join(
            headline(result.headline, tone),
            paragraph(result.text),
            _against_answer(view, result.pvalue, analyses.VERDICT),
            figures(numbers),
            _trend_hint(view),
            warnings(result.warnings),
        )
    )


def single_test(view: View) -> Content:
    with_breaks, without = (view.best(job) for job in (analyses.TEST, analyses.PLAIN_TEST))
    alpha = view[shared.ALPHA]
    results = {"Ignoring breaks": without}
    if with_breaks.fit.n_breaks or with_breaks.options["n_breaks"] != 0:
        results = {
            f"Allowing for {counted(with_breaks.fit.n_breaks, 'break')}": with_breaks,
            **results,
        }
    sentences = " ".join(_outcome(lead, result, alpha) for lead, result in results.items())
    rows = [
        {
            "Model": lead,
            **_tuning(result),
            "Statistic": result.statistic,
            "Asymptotic p": result.pvalue,
            "Calibrated p": result.bootstrap_pvalue or float("nan"),
        }
        for lead, result in results.items()
    ]
    said = analyses.cautions(view)
    return Content(
        join(paragraph(sentences), _against_answer(view, _best_pvalue(with_breaks), analyses.TEST)),
        table=Table(pd.DataFrame(rows), TEST_FORMATS),
        notes=join(aside(_TWO_KINDS), warnings(w for w in with_breaks.warnings if w not in said)),
    )


def _against_answer(view: View, pvalue: float, job: Job[Any]) -> Markup | None:
    """A p-value that is about to be calibrated contradicts nothing yet."""
    if view[shared.BOOTSTRAP] and view.finished(job) is None:
        return None
    rejected = pvalue <= view[shared.ALPHA]
    return contradiction_of_test(view, view[D0], view[ALTERNATIVE], rejected)


def _best_pvalue(test: MemoryTest) -> float:
    return test.bootstrap_pvalue or test.pvalue


def _verdict_of_single_test(view: View) -> Content:
    result, alpha = view.best(analyses.TEST), view[shared.ALPHA]
    rejects = _best_pvalue(result) <= alpha
    title = f"{'Evidence' if rejects else 'No clear evidence'} that {result.alternative_hypothesis}"
    reason = "From d₀ = 1.5 no breaks are fitted, so the parametric test alone gives the answer."
    return Content(
        join(
            headline(title, "rejected" if rejects else "neutral"),
            paragraph(reason, " ", _outcome("Around a straight line", result, alpha)),
        )
    )


def _outcome(lead: str, result: MemoryTest, alpha: float) -> str:
    calibrated = result.bootstrap_pvalue
    pvalue, kind = (
        (result.pvalue, "asymptotic") if calibrated is None else (calibrated, "calibrated")
    )
    null, alternative = result.null_hypothesis, result.alternative_hypothesis
    finding = (
        f"rejects {null} in favour of {alternative}"
        if pvalue <= alpha
        else f"does not reject {null} against {alternative}"
    )
    numbers = f"statistic {fixed(result.statistic)}, {kind} {p_equals(pvalue)}"
    if (result.pvalue <= alpha) != (pvalue <= alpha):
        numbers += f"; the asymptotic {p_equals(result.pvalue)} says otherwise"
    return f"{lead}, the test {finding} ({numbers})."


def _tuning(result: MemoryTest) -> dict[str, object]:
    if isinstance(result, ParametricTest):
        return {"Short-run model": f"ARMA({result.ar}, {result.ma})"}
    assert isinstance(result, SemiparametricTest)
    return {"Bandwidth m": result.bandwidth}


def _plausible(result: Diagnosis) -> str:
    spans = [f"{fixed(low)} to {fixed(high)}" for low, high in result.plausible]
    return ", ".join(spans) or "none in range"


def _trend_hint(view: View) -> Markup | None:
    if view.at_once(analyses.VERDICT).fit.model != "level" or not view.run(
        on_series(plainly_trends)
    ):
        return None
    growth = "log_diff" if view.data.stored_key and (view.data.series > 0).all() else "diff"
    differenced = {"none": growth, "log": "log_diff"}.get(view[TRANSFORM])
    return callout(
        "This series plainly trends, and the level model would take its trend for memory. "
        "Difference it, or use the slope model.",
        differenced and button("Difference it", transform=differenced),
        button("Use the slope model", model="slope"),
        kind="hint",
    )
