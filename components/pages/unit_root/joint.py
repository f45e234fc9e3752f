"""The joint test of memory and trend: the answer, the confidence region and the table."""

import pandas as pd
from markupsafe import Markup

from analytics.core.words import fixed, p_equals, pvalue_text, short
from analytics.inference.bootstrap import draws_needed
from analytics.inference.joint.memory_and_trend import JointTest
from components.figures.joint import region_figure
from components.page import Content
from components.pages.unit_root import analyses
from components.pages.unit_root.fractional import claims_unit_root
from components.state.view import View
from components.ui import shared_controls as shared
from components.ui.cards import Tone, figures, headline, warnings
from components.ui.contradiction import contradiction
from components.ui.html import aside, join, paragraph
from components.ui.tables import TEST_FORMATS, Table

_HEADINGS = {
    "bandwidth": "Bandwidth m",
    "d": "d",
    "d_lower": "d from",
    "d_upper": "d to",
    "slope_lower": "Slope from",
    "slope_upper": "Slope to",
    "statistic": "Statistic",
    "pvalue": "Asymptotic p",
    "bootstrap_pvalue": "Calibrated p",
}
_TABLE_FORMATS = {**TEST_FORMATS, **dict.fromkeys(("d", "d from", "d to"), fixed)}
_NO_BREAKS = "This test assumes one straight trend. A break in it pushes the estimate of d up."
_ONE_SIDED = "A one-sided test rules out d on one side only, so on the other the region runs on."


def answer(view: View) -> Content:
    test, alpha = view.best(analyses.JOINT), view[shared.ALPHA]
    calibrated = test.bootstrap_pvalue if test.bootstrap >= draws_needed(alpha, "greater") else None
    pvalue, waiting = calibrated or test.pvalue, view[shared.BOOTSTRAP] > test.bootstrap
    rejects = pvalue <= alpha
    null = "A unit root with no trend"
    if (test.d0, test.slope0) != (1, 0):
        null = f"d = {short(test.d0)} with a slope of {short(test.slope0)}"
    tone: Tone = "pending" if waiting else "rejected" if rejects else "neutral"
    sentences = [
        f"The test {'rejects' if rejects else 'does not reject'} {test.null_hypothesis} as a pair "
        f"({'calibrated' if calibrated else 'asymptotic'} {p_equals(pvalue)}).",
        _culprit(test, alpha) if rejects else "That is no proof: the figure shows what else fits.",
    ]
    if (test.pvalue <= alpha) != rejects:
        sentences.append(f"The asymptotic {p_equals(test.pvalue)}, less reliable, says otherwise.")
    return Content(
        join(
            headline(
                f"{null} {'is rejected' if rejects else 'cannot be ruled out'}",
                tone,
                "Not yet calibrated" if waiting else None,
            ),
            paragraph(" ".join(sentences)),
            None if waiting or rejects else _against_main_answer(view, test),
            figures({"Statistic": fixed(test.statistic)} | _pvalues(test)),
        ),
        table=_intervals(test, alpha),
        notes=join(
            aside(f"The bandwidth is m = {test.bandwidth:,}. {_NO_BREAKS}"), warnings(test.warnings)
        ),
    )


def _against_main_answer(view: View, test: JointTest) -> Markup:
    """For a null that was not rejected, unless the page's first answer makes the same claim."""
    if test.d0 != 1 or claims_unit_root(view.best(analyses.COMPARISON)):
        return Markup()
    return contradiction(view, unit_root=True)


def region(view: View) -> Content:
    test, truth = view.at_once(analyses.JOINT), view.data.truth
    return Content(
        figure=region_figure(test, 1 - view[shared.ALPHA], truth.d if truth else None),
        notes=join(None if test.alternative == "two-sided" else aside(_ONE_SIDED)),
    )


def by_bandwidth(view: View) -> Content:
    table, alpha = view.best(analyses.TABLE).reset_index(), view[shared.ALPHA]
    frame = table[[name for name in _HEADINGS if name in table]].rename(columns=_HEADINGS)
    calibrated = "bootstrap_pvalue" in table and view[shared.BOOTSTRAP] >= draws_needed(
        alpha, "greater"
    )
    rejected = int((table["bootstrap_pvalue" if calibrated else "pvalue"] <= alpha).sum())
    share = {0: "none", len(table): "all"}.get(rejected, str(rejected))
    return Content(
        paragraph(
            f"At {100 * alpha:g}% the {'calibrated' if calibrated else 'asymptotic'} test rejects "
            f"at {share} of these bandwidths."
        ),
        table=Table(frame, _TABLE_FORMATS),
        notes=aside(
            "“From” and “to” are the ends of 95% intervals. The slope itself does not depend on "
            "the bandwidth, but its interval widens as the estimate of d rises."
        ),
    )


def _pvalues(test: JointTest) -> dict[str, str]:
    kinds = {"Asymptotic p": test.pvalue, "Calibrated p": test.bootstrap_pvalue}
    return {label: pvalue_text(pvalue) for label, pvalue in kinds.items() if pvalue is not None}


def _intervals(test: JointTest, alpha: float) -> Table:
    ends, level = test.conf_int(1 - alpha), f"{100 * (1 - alpha):g}%"
    frame = pd.DataFrame(
        {
            "Quantity": ["Memory d", "Slope"],
            "Estimate": [test.d, test.slope],
            f"From ({level})": ends["lower"].to_numpy(),
            f"To ({level})": ends["upper"].to_numpy(),
        }
    )
    return Table(frame, dict.fromkeys(frame.columns[1:], lambda value: short(value, 3)))


def _culprit(test: JointTest, alpha: float) -> str:
    """Which null value lies outside its own interval."""
    (d_low, d_high), (slope_low, slope_high) = test.conf_int(1 - alpha).to_numpy()
    faults = {
        f"d is below {short(test.d0)}": d_high < test.d0 and test.alternative != "greater",
        f"d is above {short(test.d0)}": d_low > test.d0 and test.alternative != "less",
        f"the slope is below {short(test.slope0)}": slope_high < test.slope0,
        f"the slope is above {short(test.slope0)}": slope_low > test.slope0,
    }
    if found := [fault for fault, holds in faults.items() if holds]:
        return f"The intervals say why: {', and '.join(found)}."
    return "Neither value is implausible alone; it is the two together that do not fit."
