"""Whether the slope and the variance changed, in words."""

from markupsafe import Markup

from analytics.core.errors import InputError
from analytics.core.words import fixed, listing, p_equals, pvalue_text, short
from analytics.inference.changes.slope import SlopeChange
from analytics.inference.changes.variance import VarianceChange
from components.page import Content
from components.pages.breaks import analyses
from components.state.view import View
from components.ui import shared_controls as shared
from components.ui.cards import Tone, figures, headline, warnings
from components.ui.html import join, paragraph, strong


def verdict(view: View) -> Content:
    alpha = view[shared.ALPHA]
    jobs = (analyses.SLOPE["short"], analyses.SLOPE["fractional"])
    plain, fractional = (view.best(job) for job in jobs)
    pending = any(view.finished(job) is None for job in jobs)
    variance = analyses.attempt(lambda: view.best(analyses.VARIANCE))

    cautions = list(fractional.warnings)
    title, tone, reading = _slope_reading(plain, fractional, alpha)
    numbers = {
        "Slope p, short-memory noise": _shown(_pvalue(plain), view.finished(jobs[0]) is not None),
        "Slope p, noise with any memory": _shown(fractional.pvalue, not pending),
    }
    if isinstance(variance, InputError):
        about_variance = join(f"This test cannot run. {variance}")
    else:
        ready = view.finished(analyses.VARIANCE) is not None
        numbers["Variance p"] = _shown(variance.pvalue, ready)
        about_variance = _variance_reading(variance, alpha)
        pending = pending or not ready
        if variance.pvalue <= alpha:
            title += f". The variance changed after {listing(variance.date_texts)}"
            tone = "breaks"
            cautions += [text for text in variance.warnings if text not in variance.fit.warnings]
    return Content(
        join(
            headline(f"{title}.", "pending" if pending else tone),
            paragraph(strong("The slope. "), _best_kink(plain), " ", reading),
            paragraph(strong("The variance. "), about_variance),
            figures(numbers),
            warnings(cautions),
        )
    )


def _pvalue(test: SlopeChange) -> float:
    return test.pvalue if test.bootstrap_pvalue is None else test.bootstrap_pvalue


def _shown(pvalue: float, ready: bool) -> str:
    return pvalue_text(pvalue) if ready else "…"


def _best_kink(test: SlopeChange) -> str:
    before, after = (short(slope, 3) for slope in test.fit.regimes["slope"])
    return (
        f"The best-fitting kink is at {test.fit.date_texts[0]}, where the slope goes from {before} "
        f"to {after} a period."
    )


def _slope_reading(
    plain: SlopeChange, fractional: SlopeChange, alpha: float
) -> tuple[str, Tone, str]:
    assert fractional.d is not None
    date = plain.fit.date_texts[0]
    first = p_equals(_pvalue(plain))
    second = f"estimated d = {fixed(fractional.d)}, {p_equals(fractional.pvalue)}"
    match _pvalue(plain) <= alpha, fractional.pvalue <= alpha:
        case True, True:
            return (
                f"The slope changed after {date}",
                "breaks",
                f"That is too sharp for chance, whether the noise has short memory ({first}) or "
                f"any memory at all ({second}).",
            )
        case True, False:
            return (
                f"The slope changed after {date}, unless the noise has long memory",
                "neutral",
                f"Short-memory noise rarely bends a trend so much ({first}). But once the noise "
                f"may have long memory, chance can explain it ({second}).",
            )
        case False, True:
            return (
                "The evidence for a change in slope is mixed",
                "neutral",
                f"The test that takes the noise to have short memory finds no change ({first}), "
                f"but the one that estimates its memory does ({second}).",
            )
    return (
        "No clear change in slope",
        "neutral",
        f"Chance can bend a straight trend as much, whether the noise has short memory ({first}) "
        f"or any memory ({second}). That does not prove the trend straight.",
    )


def _variance_reading(test: VarianceChange, alpha: float) -> Markup:
    first, *later = (short(sd, 3) for sd in test.regimes["sd"])
    steps = listing([f"{sd} after {date}" for sd, date in zip(later, test.date_texts, strict=True)])
    subject = "each period’s fresh shock" if test.ar else "the noise about the trend"
    judgement = (
        f"That is more than chance would give ({p_equals(test.pvalue)})."
        if test.pvalue <= alpha
        else f"Chance can give as much ({p_equals(test.pvalue)}), so no change is established."
    )
    return join(f"The standard deviation of {subject} goes from {first} to {steps}. {judgement}")
