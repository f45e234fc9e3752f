"""The estimators side by side, and at several bandwidths. A method that cannot run says why."""

from collections.abc import Iterator, Mapping
from typing import Any

from markupsafe import Markup

from analytics.core.bandwidth import is_automatic, power_bandwidth, resolve_bandwidth
from analytics.core.words import counted, fixed
from analytics.estimators.batch import fewest_frequencies
from analytics.estimators.comparison import Comparison
from analytics.estimators.methods import METHODS
from components.figures.estimates import comparison_figure
from components.page import Content
from components.pages.estimate import analyses
from components.pages.estimate import controls as key
from components.state.view import View
from components.ui.html import aside, changes, folded, join, paragraph, strong, tag
from components.ui.tables import NO_VALUE, Table

_HEADINGS = {
    "d": "d",
    "se": "Standard error",
    "lower": "95% from",
    "upper": "95% to",
    "bandwidth": "m",
}
_FORMATS = {
    **dict.fromkeys(list(_HEADINGS.values())[:4], lambda value: fixed(value, 3)),
    "m": "{:,.0f}".format,
}


def side_by_side(view: View) -> Content:
    comparison = view.run(analyses.comparison(view))
    frame = comparison.to_frame().reindex(list(METHODS)).rename(columns=_HEADINGS)
    frame.insert(0, "Estimator", [spec.label for spec in METHODS.values()])
    frame.insert(1, "Robust to", [spec.robust_to for spec in METHODS.values()])
    frame["Why not"] = [comparison.refusals.get(method, "") for method in METHODS]
    fold = None if comparison.refusals else "The numbers"
    return Content(
        figure=comparison_figure(comparison, analyses.true_d(view)),
        table=Table(frame, _FORMATS, fold=fold, reason="Why not"),
        notes=_cautions(comparison),
    )


def by_bandwidth(view: View) -> Content:
    cells = view.run(analyses.table(view))
    columns = analyses.table_bandwidths(view)
    found = {(cell.method, cell.bandwidth): cell for cell in cells.itertuples()}
    headings = (
        tag("th", f"m = {m:,}", tag("small", "n", tag("sup", f"{exponent:g}")), scope="col")
        for m, exponent in columns.items()
    )
    head = tag("tr", tag("th", "Estimator", scope="col"), headings)
    chosen = chosen_cell(view)
    body = (
        tag(
            "tr",
            tag("th", spec.label, scope="row"),
            _cells(method, list(columns), found, _reason(view, method), chosen),
        )
        for method, spec in METHODS.items()
    )
    frame = cells.assign(method=[METHODS[name].label for name in cells.method])
    frame = frame.rename(columns=_HEADINGS | {"method": "Estimator"})
    drawn = tag("table", tag("thead", head), tag("tbody", body), class_="choices")
    return Content(
        table=Table(frame, _FORMATS, drawn=drawn),
        notes=aside("Each cell is the estimate of d, with its standard error in brackets."),
    )


def chosen_cell(view: View) -> tuple[str, int]:
    n, given = len(view.data.series), view[key.BANDWIDTH]
    method = view[key.METHOD]
    m = (
        power_bandwidth(n, METHODS[method].exponent)
        if is_automatic(given)
        else resolve_bandwidth(given, n)
    )
    return method, m


def _reason(view: View, method: str) -> str | None:
    """Why some of a row is missing, in few enough words for a cell where that is possible."""
    fewest = fewest_frequencies(method, len(view.data.series), **analyses.orders(view))
    if fewest > min(analyses.table_bandwidths(view)):
        return f"Needs m of {fewest:,} or more"
    reason: str | None = view.run(analyses.table(view)).attrs["refusals"].get(method)
    return reason


def _cells(
    method: str,
    counts: list[int],
    found: Mapping[tuple[str, int], Any],
    refusal: str | None,
    chosen: tuple[str, int],
) -> Iterator[Markup]:
    # The bandwidths that a method refuses lie side by side, so one cell gives the reason.
    missing = [m for m in counts if (method, m) not in found]
    for m in counts:
        if missing and m == missing[0]:
            yield tag("td", refusal or NO_VALUE, colspan=len(missing), class_="reason")
        if cell := found.get((method, m)):
            choose = tag(
                "button",
                fixed(cell.d),
                tag("small", f"({fixed(cell.se)})"),
                type="button",
                title=f"Focus on {METHODS[method].label} at m = {m:,}",
                aria_pressed=str((method, m) == chosen).lower(),
                data_set=changes(method=method, bandwidth=m),
            )
            yield tag("td", choose)


def _cautions(comparison: Comparison) -> Markup:
    concerned: dict[str, list[str]] = {}
    for estimate in comparison.estimates.values():
        for warning in estimate.warnings:
            concerned.setdefault(warning, []).append(estimate.label)
    if not concerned:
        return join()
    notes = (paragraph(strong("; ".join(names), ". "), text) for text, names in concerned.items())
    return folded(f"{counted(len(concerned), 'caution')}, for the hollow diamonds", notes)
