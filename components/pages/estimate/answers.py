"""The reading of the estimates, and the two checks behind it, in words."""

import pandas as pd
from markupsafe import Markup

from analytics.core.words import counted, fixed, listing, p_equals, pvalue_text, short
from analytics.estimators.estimate import estimate_d
from analytics.estimators.pattern import Pattern
from components.page import Content
from components.pages.estimate import analyses
from components.state.calls import on_series
from components.state.data_keys import TRANSFORM
from components.state.main_answer import finished_answer
from components.state.view import View
from components.ui.cards import Tone, callout, figures, headline, warnings
from components.ui.contradiction import contradiction
from components.ui.html import aside, button, join, link, paragraph, strong
from components.ui.tables import Table

_TONES: dict[str, Tone] = {"long_memory": "rejected", "level_shifts": "breaks"}
_FROM_PRICES = ("log", "log_diff", "abs_return")
_PRICE_LIKE = 0.6  # a plain estimate of d that prices exceed, even in a short sample
_DIFFERENCED = {"none": "diff", "log": "log_diff"}
_SCALE = (
    "d measures how slowly shocks fade: at 0 they fade quickly, up to 0.5 slowly, from 0.5 the "
    "series has no fixed mean, and 1 is a random walk. This reading uses each method’s own "
    "bandwidth, whatever is set in the sidebar."
)
_AFTER_BREAKS = (
    "Fitted breaks also soak up true memory, so these estimates lean low, and their intervals "
    "take the dates as known."
)


def reading(view: View) -> Content:
    pattern = view.run(analyses.reading(view))
    lead = pattern.lead
    numbers = {
        "Estimate of d": fixed(lead.d),
        "Standard error": fixed(lead.se),
        "Frequencies used": f"{lead.bandwidth:,}",
    }
    if (truth := analyses.true_d(view)) is not None:
        numbers["True d"] = short(truth)
    removed = _removed(view)
    return Content(
        join(
            headline(pattern.headline, _TONES.get(pattern.kind, "neutral")),
            paragraph(removed and strong(removed, " "), pattern.text),
            _against_main_answer(view, pattern, bool(removed)),
            figures(numbers),
            aside(f"Estimator: {lead.label}. {_SCALE}"),
            _next_steps(view, pattern),
            warnings([*([_AFTER_BREAKS] if removed else []), *pattern.warnings]),
        )
    )


def checks(view: View) -> Content:
    mixed, test = view.run(analyses.reading(view)).mixed, view.run(analyses.spurious(view))
    bound = fixed(mixed.lower_bound)
    established = (
        f"Allowing for level shifts, d is above {bound} with 95% confidence, and noise could only "
        "hide more. Strong short-run dynamics can pass this check too."
        if mixed.established
        else f"Allowing for level shifts, d could be as low as {bound}. That does not show "
        "that memory is absent."
    )
    spurious = (
        f"No single d fits all the slow cycles ({p_equals(test.pvalue)}). Level shifts or a trend "
        "do that, and so can heavy noise; there may be true memory beside them."
        if test.pvalue <= 0.05
        else f"A single d fits the slow cycles ({p_equals(test.pvalue)}), as it does under true "
        "long memory or none. That is not proof that there are no shifts."
    )
    frame = pd.DataFrame(
        {
            "Check": ["Lower bound on d (Hou’s mixed procedure)", "Spurious memory (Qu’s test)"],
            "Value": [mixed.lower_bound, test.statistic],
            "Threshold": [0.0, test.critical_values[0.05]],
            "p-value": [None, test.pvalue],
            "m": [mixed.screen.bandwidth, test.bandwidth],
        }
    )
    return Content(
        join(
            paragraph(strong("Does memory survive level shifts? "), established),
            paragraph(strong("Does the spectrum look like true memory? "), spurious),
        ),
        table=Table(
            frame, {"Value": fixed, "Threshold": fixed, "p-value": pvalue_text}, fold="The numbers"
        ),
        notes=warnings(test.warnings),
    )


def _against_main_answer(view: View, pattern: Pattern, removed: bool) -> Markup:
    memory = pattern.kind in ("long_memory", "wandering")
    why = "fitted breaks soak up real memory" if removed and not memory else ""
    shifts = True if pattern.kind == "level_shifts" else None
    if differs := contradiction(view, memory=memory, breaks=shifts, why=why):
        return differs
    found, (low, high) = finished_answer(view), pattern.lead.conf_int()
    if not (memory and found) or (low <= found.d_interval[1] and found.d_interval[0] <= high):
        return Markup()
    return callout(
        "Trust ",
        link("the main answer", "/", view.settings),
        f", which puts d at {fixed(found.d)}: it reads every frequency and allows for breaks, "
        "short-run swings and outliers at once, which no estimator here does.",
        kind="disagreement",
    )


def _removed(view: View) -> str | None:
    call = analyses.break_fit(view)
    if call is None or not (fit := view.run(call)).n_breaks:
        return None
    return f"Removed {counted(fit.n_breaks, 'break')} ({listing(fit.date_texts)})."


def _next_steps(view: View, pattern: Pattern) -> Markup:
    """A file has the row of suggestions instead."""
    if view.data.stored_key:
        return Markup()
    transform, hints = view[TRANSFORM], []
    wanders = pattern.kind == "wandering"
    if wanders and transform in _DIFFERENCED:
        differences = button("Take differences", transform=_DIFFERENCED[transform])
        hints.append(callout("The changes may be easier to read. ", differences, kind="hint"))
    positive = transform == "none" and view.data.series.min() > 0
    if transform in _FROM_PRICES or (positive and view.run(on_series(estimate_d)).d > _PRICE_LIKE):
        volatility = button("Use log squared returns", transform="log_squared_return")
        advice = "If these come from prices, long memory is usually in their volatility. "
        hints.append(callout(advice, volatility, kind="hint"))
    return join(hints)
