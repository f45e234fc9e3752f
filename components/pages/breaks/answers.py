"""What changed, in words and in one table."""

import pandas as pd
from markupsafe import Markup

from analytics.core.words import date_label, listing, pvalue_text
from components.page import Content
from components.pages.breaks import analyses
from components.pages.breaks.findings import NO, WAITING, YES, Finding, findings
from components.state.view import View
from components.ui.cards import Tone, headline, warnings
from components.ui.html import aside, join, paragraph, strong
from components.ui.tables import Table

_REASON = "Why not"


def verdict(view: View) -> Content:
    found = findings(view)
    lead, *others = _that_count(view, found)
    told = [lead, *(finding for finding in others if finding.answer == YES)]
    claims = [f"{finding.claim}." for finding in told if finding.claim]
    tone: Tone = "breaks" if any(finding.answer == YES for finding in told) else "neutral"
    if any(finding.answer == WAITING for finding in (lead, *others)):
        tone, claims = "pending", claims or ["Looking for changes…"]
    readings = [
        paragraph(strong(f"{finding.subject}. "), finding.reading)
        for finding in told
        if finding.reading
    ]
    return Content(
        join(headline(" ".join(claims) or "No change is established.", tone), readings),
        table=_summary(found, view.data.series.index),
        notes=join(
            _rival_note(view, found[-1]),
            warnings(text for finding in told for text in finding.cautions),
        ),
    )


def _that_count(view: View, found: list[Finding]) -> list[Finding]:
    """A trend can have a step, but a kink in a series with no trend is a misread step or swing."""
    return found if analyses.has_trend(view) else found[:-1]


def _rival_note(view: View, slope: Finding) -> Markup | None:
    if analyses.has_trend(view) or slope.answer in (NO, WAITING):
        return None
    return aside(
        "The slope is left out of the headline, since this series is treated as having no trend: "
        "a step or a long swing can pass for a kink."
    )


def _summary(found: list[Finding], index: pd.Index) -> Table:
    def dates(positions: tuple[int, ...]) -> list[str]:
        return [date_label(index[position - 1], index) for position in positions]

    def when(finding: Finding) -> str:
        span = f" ({' to '.join(dates(finding.interval))})" if finding.interval else ""
        return listing(dates(finding.positions)) + span

    frame = pd.DataFrame(
        {
            "What": finding.subject,
            "Changed?": finding.answer,
            "Likeliest date (95% interval)": when(finding),
            "Best-fitting change": finding.change,
            "p-value": float("nan") if finding.pvalue is None else finding.pvalue,
            _REASON: finding.problem,
        }
        for finding in found
    )
    return Table(frame, {"p-value": pvalue_text}, reason=_REASON)
