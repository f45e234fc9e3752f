"""The answer of `/power` in words. It keeps its shape while the numbers arrive."""

from markupsafe import Markup

from analytics.core.words import fixed, listing, short
from analytics.estimators.methods import METHODS
from analytics.simulation.accuracy import EstimatorAccuracy
from analytics.simulation.power_result import PowerCurve
from analytics.simulation.rates import percent, rate_interval
from analytics.simulation.sample_power_result import TARGET_POWER
from analytics.simulation.surface import PowerSurface
from components.page import Content
from components.pages.power import controls as key
from components.pages.power.analyses import JOB, latest
from components.state.view import View
from components.ui.cards import Tone, figures, headline, warnings
from components.ui.html import actions, button, join, paragraph

_PENDING = "…"
# An interval that holds the truth less often than this misleads, whatever it promises.
_POOR_COVERAGE = 0.85


def answer(view: View) -> Content:
    result = latest(view)
    tone: Tone = "neutral" if view.finished(JOB) else "pending"
    if isinstance(result, PowerCurve):
        words = _curves(result, tone)
    elif isinstance(result, PowerSurface):
        words = _surface(result, tone)
    else:
        words = _accuracy(result, tone)
    planned = view[key.REPLICATIONS]
    more = min(2 * planned, key.MOST_REPLICATIONS)
    extend = actions(button("More replications", replications=more)) if more > planned else None
    return Content(words, notes=join(warnings(result.warnings), extend))


def _curves(curves: PowerCurve, tone: Tone) -> Markup:
    trial, table = curves.trial, curves.table
    side = table[table.index < 0][::-1] if trial.alternative == "less" else table[table.index > 0]
    strong = side[side["limit"] >= TARGET_POWER]
    row = strong.iloc[0] if len(strong) else side.iloc[-1]
    d, promised = fixed(row["d"]), percent(row["limit"])
    found = percent(row["estimated_dates"]) if curves.replications else _PENDING
    lead = f"The test finds a true d = {d} in {found} of samples; theory promises {promised}."
    sentences = [
        f"Each sample has {trial.n:,} observations, and the test is not told about any break.",
        _size_sentence(curves),
    ]
    numbers = {
        "False alarms (actual size)": _size(curves.size),
        "False alarms, breaks ignored": _size(curves.sizes.get("no_break")),
        f"Power at d = {d}": found,
        "Power in the limit": promised,
    }
    return join(headline(lead, tone), paragraph(" ".join(sentences)), figures(numbers))


def _surface(surface: PowerSurface, tone: Tone) -> Markup:
    trial = surface.trial
    lead = f"The joint test raises a false alarm in {_size(surface.size)} of samples."
    text = (
        f"Its null is d = {short(trial.d0)} with no trend, on {trial.n:,} observations. "
        f"{_size_sentence(surface)} Below, a slope is harder to see the larger d is, because a "
        "persistent series drifts by itself."
    )
    numbers = {
        "False alarms (actual size)": _size(surface.size),
        "Promised level": f"{100 * trial.alpha:g}%",
        "Bandwidth m": f"{trial.procedure.bandwidth:,}",
    }
    return join(headline(lead, tone), paragraph(text), figures(numbers))


def _size(size: float | None) -> str:
    return _PENDING if size is None else percent(size, 1)


def _size_sentence(result: PowerCurve | PowerSurface) -> str:
    alpha = result.trial.alpha
    promise = f"When the null is true it should reject {100 * alpha:g}% of the time"
    if result.size is None:
        return f"{promise}; the simulation will show whether it does."
    low, high = map(float, rate_interval(result.size, result.replications))
    found = f"{promise}. It rejects {_size(result.size)} ({_size(low)} to {_size(high)})"
    if low > alpha:
        return f"{found}, which is too often: prefer the calibrated p-value."
    if high < alpha:
        return f"{found}, which is too seldom, and that caution costs power."
    return f"{found}, which is in line with that."


def _accuracy(accuracy: EstimatorAccuracy, tone: Tone) -> Markup:
    setting = (
        f"Every estimator sees the same series of {accuracy.n:,} observations, with a true d of "
        f"{short(accuracy.d)}. Level shifts push plain estimates up, added noise pushes them down, "
        "and allowing for either costs precision."
    )
    labels = ("Its typical error (RMSE)", "Its bias", "Its intervals hold the truth")
    if not accuracy.replications:
        waiting = figures(dict.fromkeys(labels, _PENDING))
        return join(headline("Comparing the estimators…", tone), paragraph(setting), waiting)
    table = accuracy.table
    best = table.loc[table["rmse"].idxmin()]
    lead = f"{METHODS[best.name].label} comes closest to the true d."
    poor = [METHODS[name].label for name in table.index[table["coverage_high"] < _POOR_COVERAGE]]
    caution = f" The 95% intervals miss far too often for {listing(poor)}." if poor else ""
    values = fixed(best["rmse"], 3), fixed(best["bias"], 3), percent(best["coverage"])
    numbers = figures(dict(zip(labels, values, strict=True)))
    return join(headline(lead, tone), paragraph(setting, caution), numbers)
