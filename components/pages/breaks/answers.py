"""What changed, in words and in a tile for each kind of change."""

import math
from collections.abc import Iterable
from typing import Any

import pandas as pd
from markupsafe import Markup

from analytics.core.words import date_label, listing, p_equals, pvalue_text
from analytics.explanation.words import settle
from components.page import Content
from components.pages.breaks import analyses
from components.pages.breaks.findings import NO, UNCLEAR, WAITING, YES, Finding, findings
from components.state.main_answer import finished_answer
from components.state.view import View
from components.ui.cards import Tone, headline, warnings
from components.ui.contradiction import contradiction
from components.ui.html import aside, join, paragraph, strong, tag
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
    rows = _rows(found, view.data.series.index)
    return Content(
        join(
            headline(" ".join(claims) or "No change is established.", tone),
            contradiction(view, breaks=_claims_a_break(view, [lead, *others])),
            readings,
            tag("div", map(_tile, rows), class_="key-figures"),
        ),
        table=Table(
            pd.DataFrame(rows), {"p-value": pvalue_text}, fold="As a table", reason=_REASON
        ),
        notes=join(
            _rival_note(view, found[-1]),
            warnings(_cautions(told)),
        ),
    )


def _that_count(view: View, found: list[Finding]) -> list[Finding]:
    """A trend can have a step, but a kink in a series with no trend is a misread step or swing."""
    return found if analyses.has_trend(view) else found[:-1]


def _claims_a_break(view: View, found: list[Finding]) -> bool | None:
    """On `/` a break is a step or a kink. Finding none conflicts only with its being sure."""
    answers = {finding.answer for finding in found if finding.subject in ("Level", "Slope")}
    if YES in answers:
        return True
    main = finished_answer(view) if answers == {NO} else None
    return False if main and settle(main.breaks_probability) else None


def _cautions(found: list[Finding]) -> Iterable[str]:
    """Each test names the same seasons or outliers, with a figure of its own after the colon."""
    texts = [text for finding in found for text in finding.cautions]
    return {text.partition(": ")[0]: text for text in texts}.values()


def _rival_note(view: View, slope: Finding) -> Markup | None:
    if analyses.has_trend(view) or slope.answer in (NO, WAITING):
        return None
    return aside(
        "The slope is left out of the headline, since this series is treated as having no trend: "
        "a step or a long swing can pass for a kink."
    )


def _rows(found: list[Finding], index: pd.Index) -> list[dict[str, Any]]:
    def dates(positions: tuple[int, ...] | None) -> list[str]:
        return [date_label(index[position - 1], index) for position in positions or ()]

    return [
        {
            "What": finding.subject,
            "Changed?": finding.answer,
            "p-value": math.nan if finding.pvalue is None else finding.pvalue,
            "Date": listing(dates(finding.positions)),
            "95% interval": " to ".join(dates(finding.interval)),
            "Best fit": finding.change,
            _REASON: finding.problem,
        }
        for finding in found
    ]


def _tile(row: dict[str, Any]) -> Markup:
    answer, pvalue, span = row["Changed?"], row["p-value"], row["95% interval"]
    lines = [
        f"{'After' if answer == YES else 'Best fit, after'} {row['Date']}: {row['Best fit']}.",
        "Its two tests disagree." if answer == UNCLEAR else None,
        span and f"95% interval: {span}.",
        None if math.isnan(pvalue) else p_equals(pvalue),
    ]
    if row[_REASON]:
        answer, lines = "Cannot run", [row[_REASON].removeprefix("Cannot run. ")]
    title = strong(f"{row['What']}: {'changed' if answer == YES else answer.lower()}")
    return tag("div", title, (tag("p", line, class_="help") for line in lines if line))
