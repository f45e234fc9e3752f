"""The one sentence by which a test, or another page, says why it disagrees with `/`."""

from markupsafe import Markup

from analytics.core.words import short
from analytics.explanation.result import Explanation
from analytics.explanation.words import percent, settle
from components.state.main_answer import finished_answer
from components.state.view import View
from components.ui.cards import callout
from components.ui.html import link

# A two-sided test is about whether d is this near to d0.
_NEAR = 0.1
_NO_PROOF = "a test that finds nothing has not shown that nothing is there"


def contradiction(
    view: View,
    *,
    memory: bool | None = None,
    unit_root: bool | None = None,
    breaks: bool | None = None,
    why: str = "",
) -> Markup:
    """Say what a headline claims, and list MAIN_ANSWER last in the page's jobs.

    Nothing shows while `/` agrees, or has not finished. `why` is a clause that replaces the
    usual reason, for a method with a weakness of its own.
    """
    if (memory, unit_root, breaks) == (None, None, None) or not (found := finished_answer(view)):
        return Markup()
    claims = (
        ("long memory", memory, found.memory_probability, _why_memory),
        ("a unit root", unit_root, found.unit_root_probability, _why_unit_root),
        ("a break", breaks, found.breaks_probability, _why_breaks),
    )
    for subject, claimed, chance, usual in claims:
        if claimed is not None and claimed != (chance > 0.5):
            there = link("the main answer", "/", view.settings)
            return _sentence(found, there, subject, chance, why or usual(found, claimed))
    return Markup()


def contradiction_of_test(view: View, d0: float, alternative: str, rejected: bool) -> Markup:
    """For a test of d = d0 on `/` itself, made after fitting breaks."""
    if not (found := finished_answer(view)):
        return Markup()
    subject, chance = _chance_of_alternative(found, d0, alternative)
    if rejected == (chance > 0.5):
        return Markup()
    if not rejected:
        why = "this test fits its breaks first, and fitted breaks soak up real memory"
        why = why if alternative != "less" and d0 < found.d else _NO_PROOF
    elif alternative == "less" or d0 > found.d:
        why = "fitted breaks and short-lived noise both make a series look less persistent"
    else:
        why = _why_memory(found, claimed=True)
    return _sentence(found, "the answer above", subject, chance, why)


def _sentence(found: Explanation, source: str, subject: str, chance: float, why: str) -> Markup:
    finding = (
        f"leaves {subject} open, at {percent(chance)}"
        if settle(chance) is None
        else f"gives {subject} a probability of {percent(chance)}"
    )
    cautions = " (mind its cautions)" if found.warnings else ""
    return callout("Trust ", source, f", which {finding}{cautions}: {why}.", kind="disagreement")


def _chance_of_alternative(found: Explanation, d0: float, alternative: str) -> tuple[str, float]:
    if d0 == 0 and alternative == "greater":
        return "long memory", found.memory_probability
    bins = found.d_distribution
    middles = (bins["lower"] + bins["upper"]) / 2
    subject, holds = {
        "greater": (f"d > {short(d0)}", middles > d0),
        "less": (f"d < {short(d0)}", middles < d0),
        "two-sided": (f"a d away from {short(d0)}", (middles - d0).abs() > _NEAR),
    }[alternative]
    return subject, float(bins["probability"][holds].sum())


def _why_memory(found: Explanation, claimed: bool) -> str:
    if not claimed:
        return "this method uses less of the data, so it can miss memory that is there"
    if found.breaks_probability > 0.5:
        return "breaks that this method leaves in the series pass for memory"
    if found.trend_probability > 0.5:
        return "a trend that this method leaves in the series passes for memory"
    return "slow short-run swings, or chance, can pass for memory in this method"


def _why_unit_root(found: Explanation, claimed: bool) -> str:
    if claimed:
        return "long memory, breaks and slow swings can all pass for a unit root here"
    return "short-lived noise, outliers or changing variance can hide a unit root from this method"


def _why_breaks(found: Explanation, claimed: bool) -> str:
    if not claimed:
        return "this test can miss a break near an end, among others, or of another kind"
    if found.memory_probability > 0.5:
        return "long memory makes slow swings that can pass for a break here"
    return "a trend, an outlier or chance can pass for a break here"
