"""The figures and tables of `/power`."""

from functools import partial

import pandas as pd
from markupsafe import Markup

from analytics.core.words import fixed
from analytics.estimators.methods import METHODS
from analytics.simulation.accuracy import EstimatorAccuracy
from analytics.simulation.power_result import PowerCurve
from analytics.simulation.rates import percent
from analytics.simulation.surface import PowerSurface
from components.figures import power as draw
from components.figures.accuracy import bias_figure, coverage_figure
from components.page import Content
from components.pages.power import controls as key
from components.pages.power.analyses import JOB, latest
from components.state.view import View
from components.ui.html import aside, join
from components.ui.tables import Table

_rate = partial(percent, digits=1)
_three = partial(fixed, digits=3)

_ACCURACY_COLUMNS = {
    "bandwidth": "Bandwidth",
    "bias": "Bias",
    "rmse": "RMSE",
    "sd": "Actual spread",
    "mean_se": "Reported standard error",
    "coverage": "Coverage",
}


def curves(view: View) -> Content:
    result: PowerCurve = latest(view)
    names = {curve: style.name for curve, style in draw.curve_styles(result).items()}
    names["limit"] = draw.LIMIT_NAME
    frame = result.table.reset_index().rename(columns=names | {"d": "True d"})
    formats = dict.fromkeys(names.values(), _rate) | {"True d": _three}
    return Content(
        figure=draw.power_curve_figure(result, by_d=view[key.AXIS] == "d"),
        table=Table(frame, formats, fold="The numbers"),
        notes=join(_bandwidth_note(view, result)),
    )


def _bandwidth_note(view: View, result: PowerCurve) -> Markup | None:
    if result.trial.test != "semiparametric" or view[key.BANDWIDTH] != "auto":
        return None
    return aside(
        f"The limit uses m = {result.rate**2:,.0f}, the automatic bandwidth under the null. Each "
        "sample chooses its own, which narrows when the rule takes memory for short-run dynamics."
    )


def null_law(view: View) -> Content:
    result: PowerCurve | PowerSurface = latest(view)
    note = "Waiting for the first replications."
    if result.size is not None:
        note = (
            f"Actual size: {_rate(result.size)} of {result.replications:,} statistics fall where "
            f"the test rejects, against a promised {100 * result.trial.alpha:g}%. The end bars "
            "also hold anything beyond them."
        )
    return Content(figure=draw.null_figure(result.null_statistics, result.trial), notes=aside(note))


def simulated_surface(view: View) -> Content:
    return _surface(latest(view), "power")


def limiting_surface(view: View) -> Content:
    return _surface(view.at_once(JOB), "limit")


def _surface(surface: PowerSurface, column: str) -> Content:
    names = {"d": "True d", "slope": "True slope", column: "Rejection rate"}
    frame = surface.table.reset_index().reindex(columns=list(names)).rename(columns=names)
    table = Table(frame, {"Rejection rate": _rate}, fold="The numbers")
    return Content(figure=draw.surface_figure(surface, column), table=table)


def bias(view: View) -> Content:
    return Content(figure=bias_figure(latest(view)))


def coverage(view: View) -> Content:
    return Content(figure=coverage_figure(latest(view)))


def accuracy_table(view: View) -> Content:
    accuracy: EstimatorAccuracy = latest(view)
    methods = [*accuracy.table.index, *accuracy.refusals]
    numbers = accuracy.table.reindex(index=methods, columns=list(_ACCURACY_COLUMNS))
    frame = pd.DataFrame({"Estimator": [METHODS[name].label for name in methods]}, index=methods)
    frame = frame.join(numbers.rename(columns=_ACCURACY_COLUMNS))
    frame["Reason"] = [accuracy.refusals.get(name, "") for name in methods]
    formats = dict.fromkeys(_ACCURACY_COLUMNS.values(), _three)
    whole = partial(fixed, digits=0)
    return Content(
        table=Table(frame, formats | {"Bandwidth": whole, "Coverage": _rate}, reason="Reason")
    )
