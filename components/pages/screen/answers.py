"""What the screen found, in a sentence and in two figures."""

from collections import Counter

import pandas as pd

from analytics.core.words import counted
from analytics.explanation.words import SETTLED, settle
from analytics.screening.rows import as_frame
from components.figures.screening import break_map, common_breaks, d_across_series
from components.page import Content
from components.pages.screen import analyses, controls
from components.pages.screen.analyses import Entry
from components.state.collection import MOST_SERIES
from components.state.view import View
from components.ui.cards import callout, figures, headline
from components.ui.html import Child, aside, join, paragraph, strong, tag

_LEAST_COMMON = 0.15


def summary(view: View) -> Content:
    table, entries = analyses.collection(view), analyses.finished(view)
    counts = Counter(entry.answer for entry in entries)
    labels = controls.ANSWERS | ({"failed": "Not analysed"} if counts["failed"] else {})
    command = tag("code", "fracbreak screen FILE -o results.csv")
    limit: Child = aside(
        f"This page screens up to {MOST_SERIES} series of up to {analyses.LONGEST:,} observations. "
        "For more, and on every core, run ",
        command,
        ".",
    )
    if table.total > len(table.columns):
        beyond = (
            f"These are the first {len(table.columns)} of {table.total:,} series. For all, run "
        )
        limit = callout(beyond, command, ".")
    return Content(
        join(
            _headline(entries, len(table.columns)),
            paragraph(
                f"Likely means {SETTLED:.0%} or more, and memory includes a unit root. Each "
                "series’ most probable explanation:"
            ),
            figures({label: str(counts[answer]) for answer, label in labels.items()}),
            aside(strong(table.title), f". Source: {table.credit}."),
            limit,
        )
    )


def _headline(entries: list[Entry], planned: int) -> Child:
    """It counts only what is settled, where an answer is just the likeliest of four."""
    found = [entry.row.cells for entry in entries if entry.answer != "failed"]
    done, analysed = len(entries), len(found)
    if not done:
        return headline(f"Screening {counted(planned, 'series', 'series')}…", "pending")
    if done == planned and not analysed:
        return headline("No series could be analysed. The table below says why.")
    memory, breaks = (
        sum(bool(settle(cells[name])) for cells in found)
        for name in ("memory_probability", "breaks_probability")
    )
    verdict = f"long memory is likely in {memory or 'none'}, and breaks in {breaks or 'none'}"
    if done < planned:
        return headline(f"Of {analysed} series so far, {verdict}.", "pending")
    return headline(f"Of {analysed} series, {verdict}.")


def memory(view: View) -> Content:
    entries = _analysed(view)
    if not entries:
        return _nothing(view)
    frame = as_frame([each.name for each in entries], [each.row.cells for each in entries])
    return Content(figure=d_across_series(frame))


def breaks(view: View) -> Content:
    entries = _analysed(view)
    if not entries:
        return _nothing(view)
    shares = common_breaks([each.name for each in entries], [each.row for each in entries])
    return Content(figure=break_map(shares), notes=aside(_commonest(shares)))


def _commonest(shares: pd.DataFrame) -> str:
    expected = shares.sum()
    if expected.max() < max(1.5, _LEAST_COMMON * len(shares)):
        return "No date stands out as a break that many of these series share."
    peak = expected.idxmax()
    when = f"{peak:%b} {peak.year}" if isinstance(peak, pd.Timestamp) else f"{peak:,.0f}"
    return f"Breaks gather most around {when}, in about {expected.max():.0f} of these series."


def _analysed(view: View) -> list[Entry]:
    return [entry for entry in analyses.chosen(view) if entry.answer != "failed"]


def _nothing(view: View) -> Content:
    started = view.draws(analyses.JOB)
    return Content(
        aside("No analysed series to draw." if started else "Waiting for the first row.")
    )
