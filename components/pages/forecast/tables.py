"""The backtest and the fitted ARFIMA model."""

from analytics.core.words import date_label, fixed, p_equals, pvalue_text, short
from analytics.forecasting.arfima.residual_checks import CHECKS
from analytics.forecasting.words import METHODS, percent
from components.figures.forecasts import backtest_figure
from components.page import Content
from components.pages.forecast import analyses
from components.state.view import View
from components.ui.cards import warnings
from components.ui.html import aside, join, paragraph, strong
from components.ui.tables import Table

_RELATIVE, _PVALUE = "RMSE over the baseline’s", "p-value"
_SCORES = {
    "rmse": "RMSE",
    "relative_rmse": _RELATIVE,
    "pvalue": _PVALUE,
    "d": "d of the gap",
    "interval_score": "Interval score",
    "coverage": "Coverage",
}


def backtest(view: View) -> Content:
    result = view.so_far(analyses.BACKTEST)
    if result is None:
        return Content(aside("This starts when the forecasts above are in."))
    finished = view.finished(analyses.BACKTEST) is not None
    # A p-value that is still moving would invite a false conclusion.
    hidden = () if finished else ("pvalue", "d")
    frame = result.overall[[c for c in _SCORES if c in result.overall and c not in hidden]].copy()
    frame.loc[result.baseline, frame.columns.intersection(["pvalue", "d"])] = None
    names = METHODS | {result.baseline: f"{METHODS[result.baseline]} (baseline)"}
    frame = frame.rename(index=names, columns=_SCORES).rename_axis("Method").reset_index()
    index = view.data.series.index
    first, last = (date_label(index[result.origins[end] - 1], index) for end in (0, -1))
    known = "what was known then"
    if len(index) > analyses.BACKTEST_WINDOW:
        known = f"the {analyses.BACKTEST_WINDOW:,} observations before it"
    return Content(
        paragraph(strong(result.headline) if finished else "Filling in, from the earliest date…"),
        backtest_figure(result),
        Table(
            frame,
            {
                _RELATIVE: fixed,
                _PVALUE: pvalue_text,
                "d of the gap": fixed,
                "Coverage": "{:.0%}".format,
            },
        ),
        join(
            warnings(result.warnings),
            aside(
                f"The origins run from {first} to {last}, and each uses only {known}. "
                "The baseline is the best of the three simple methods. The p-value "
                "(extended fixed-b) allows for memory in the gap between squared errors. A lower "
                f"interval score is better; coverage should be near {percent(result.confidence)}."
            ),
        ),
    )


def arfima(view: View) -> Content:
    fit = view.run(analyses.arfima_call(view))
    columns = {"estimate": "Estimate", "se": "Standard error", "pvalue": _PVALUE}
    frame = fit.table.rename(columns=columns).rename_axis("Term").reset_index()
    fitted_to = ("the series", "its differences", "its second differences")[fit.differences]
    checks = (f"{CHECKS[name]}: {p_equals(p)}. " for name, p in fit.checks["pvalue"].items())
    return Content(
        paragraph(f"BIC chooses {fit.name}, fitted to {fitted_to}."),
        table=Table(frame, {_PVALUE: pvalue_text}),
        notes=join(
            aside(
                f"Shock variance {short(fit.sigma2)}; log-likelihood {fixed(fit.loglik)}; AIC "
                f"{fixed(fit.aic)}; BIC {fixed(fit.bic)}. ",
                checks,
            ),
            warnings(fit.warnings),
        ),
    )
