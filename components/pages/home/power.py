"""The power figure of `/`: what the single test could find in series like the one in view."""

from typing import Any

from analytics.simulation.rates import percent
from analytics.simulation.sample_power import SamplePower, sample_power
from components.figures.power import LIMIT_NAME, SAMPLE_STYLES, sample_power_figure
from components.page import Content, Panel
from components.pages.home import analyses, controls
from components.state import keys
from components.state.calls import Call, on_series
from components.state.view import Job, View
from components.ui import shared_controls as shared
from components.ui.cards import callout
from components.ui.html import actions, aside, button, folded, join, paragraph
from components.ui.tables import Table

_MOST_REPLICATIONS = 1200
_WEAK = 0.5

# No control shows it. Zero leaves the number to the library, which weighs the series' length.
REPLICATIONS = keys.count("power_replications", 0, 0, _MOST_REPLICATIONS)


def _options(view: View) -> dict[str, Any]:
    test = analyses.chosen_test(view)
    return {
        "d0": test.d0,
        "test": view[controls.TEST],
        "alternative": test.alternative,
        "alpha": view[shared.ALPHA],
        "replications": (view[REPLICATIONS] or None) if view[shared.BOOTSTRAP] else 0,
        "seed": view[shared.SEED],
        **test.options,
    }


JOB: Job[SamplePower] = Job(
    "power",
    "Simulating series like yours",
    lambda view: on_series(sample_power.study, **_options(view)),
    extends="replications",
    unit="",
)


def script_call(view: View) -> Call[SamplePower]:
    return on_series(sample_power, **_options(view))


def _build(view: View) -> Content:
    power = view.so_far(JOB) or view.at_once(JOB)
    names = {"limit": LIMIT_NAME} | {curve: style.name for curve, style in SAMPLE_STYLES.items()}
    frame = power.table.rename(columns=names).rename_axis("True d").reset_index()
    return Content(
        paragraph(power.text),
        sample_power_figure(power),
        Table(frame, dict.fromkeys(names.values(), percent), fold="The numbers"),
        join(
            _why_so_weak(view, power),
            folded("How it is simulated", aside(_method(power)), _more(view, power)),
        ),
    )


def _why_so_weak(view: View, power: SamplePower) -> str | None:
    adapts = isinstance(view[controls.N_BREAKS], str) or (
        not analyses.is_parametric(view) and view[controls.BANDWIDTH] == "auto"
    )
    finished, rates = view.finished(JOB), power.table.get("calibrated")
    if not adapts or finished is None or rates is None or rates.max() >= _WEAK:
        return None
    return callout(
        "The more memory a series has, the more breaks the data choose and the narrower the "
        "automatic bandwidth becomes, and both hide that memory. Fix the number of breaks and the "
        "bandwidth to see what those choices cost.",
        kind="hint",
    )


def _method(power: SamplePower) -> str:
    if not power.replications:
        return "The limit depends only on the sample’s size and the test’s settings."
    return (
        f"From {power.replications:,} series with your length, fitted breaks and short-run "
        "dynamics; bands show the simulation’s own error. The calibrated curve is approximate, "
        "and can lie below the size-corrected one, since the bootstrap must learn the short-run "
        "dynamics from each series. Dotted guides mark the level and 80%."
    )


def _more(view: View, power: SamplePower) -> str:
    more = min(2 * power.replications, _MOST_REPLICATIONS)
    if view.finished(JOB) is None or more <= power.replications:
        return ""
    return actions(button("More replications", power_replications=more))


PANEL = Panel(
    "power-figure",
    "Could the test tell?",
    "How often the single test rejects d₀, for each true d. Where the curve is low, not rejecting "
    "says little.",
    _build,
    height=270,
    job=JOB,
)
