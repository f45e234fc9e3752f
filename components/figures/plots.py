"""Each result's figures by name, for `result.plot(kind)`. The first is the default."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeAlias

import pandas as pd

from analytics.breaks.fit import BreakFit
from analytics.core.errors import InputError
from analytics.core.words import listing
from analytics.estimators.comparison import Comparison
from analytics.estimators.estimate import Estimate
from analytics.estimators.mixed import MixedResult
from analytics.estimators.pattern import Pattern
from analytics.estimators.shapes import fitted_spectrum, likelihood_profile
from analytics.explanation.result import Explanation
from analytics.forecasting.arfima.result import ArfimaFit
from analytics.forecasting.backtest_result import Backtest
from analytics.forecasting.differencing import StationaryDifference
from analytics.forecasting.result import Forecast
from analytics.inference.changes.result import DatedChange
from analytics.inference.changes.slope import SlopeChange
from analytics.inference.changes.trend_intervals import TrendIntervals
from analytics.inference.changes.variance import VarianceChange
from analytics.inference.joint.memory_and_trend import JointTest
from analytics.inference.memory.break_intervals import BreakIntervals
from analytics.inference.memory.confidence_set import ConfidenceSet
from analytics.inference.memory.null_fit import NullFit
from analytics.inference.memory.procedure import MemoryTest
from analytics.inference.memory.semiparametric_statistic import automatic_bandwidths
from analytics.inference.memory.statistic_path import (
    periodogram_frame,
    residual_autocorrelations,
    statistic_path,
)
from analytics.inference.unit_root.adf_kpss import ClassicalTest
from analytics.inference.unit_root.comparison import EstimateTest, UnitRootComparison
from analytics.inference.unit_root.fractional import UnitRootTest
from analytics.inference.verdict.diagnosis import Diagnosis
from analytics.simulation.accuracy import EstimatorAccuracy
from analytics.simulation.power_result import PowerCurve
from analytics.simulation.sample_power import SamplePower
from analytics.simulation.surface import PowerSurface
from components.figures import (
    break_tests,
    explanation,
    forecasts,
    memory,
    power,
    residuals,
    unit_root,
)
from components.figures.accuracy import bias_figure, coverage_figure
from components.figures.estimate_fit import profile_figure, spectrum_figure
from components.figures.estimates import comparison_figure
from components.figures.joint import region_figure
from components.figures.theme import Figure
from components.figures.trend import trend_figure

Plots: TypeAlias = dict[str, Callable[[Any], Figure]]

# For a result that holds no level or confidence of its own.
_ALPHA = 0.05


def figure_of(result: object, kind: str | None) -> Figure:
    plots, name = plots_of(type(result)), type(result).__name__
    if not plots:
        raise InputError(f"{name} has no figure; print it, or use its to_frame().", "kind")
    if kind is None:
        kind = next(iter(plots))
    if not isinstance(kind, str) or kind not in plots:
        offered = listing([repr(each) for each in plots], "or")
        raise InputError(f"kind is {kind!r}; for this {name}, use {offered}.", "kind")
    return plots[kind](result)


def plots_of(result_class: type) -> Plots:
    return next((PLOTS[base] for base in result_class.__mro__ if base in PLOTS), {})


def _of(part: Callable[[Any], Any], plots: Plots) -> Plots:
    """The figures of a part of a result, such as its fit."""

    def through(draw: Callable[[Any], Figure]) -> Callable[[Any], Figure]:
        return lambda result: draw(part(result))

    return {name: through(draw) for name, draw in plots.items()}


def _label(series: pd.Series) -> str:
    return "Value" if series.name is None else str(series.name)


def _trend(fit: BreakFit | NullFit, intervals: Sequence[tuple[int, int]] = ()) -> Figure:
    label = _label(fit.observed)
    return trend_figure(fit.observed, fit.fitted, fit.positions, label, intervals=intervals)


def _criteria(fit: BreakFit | NullFit) -> Figure:
    if fit.criteria is None:
        raise InputError("No breaks are fitted for this d0 and model; plot another kind.", "kind")
    return residuals.criteria_figure(fit.criteria, fit.n_breaks)


def _bandwidth(test: MemoryTest | Diagnosis) -> int:
    """A result that has none of its own shows the automatic one."""
    return int(getattr(test, "bandwidth", 0) or automatic_bandwidths(test.fit.u, test.fit.delta0))


def _periodogram(test: MemoryTest | Diagnosis) -> Figure:
    bandwidth = _bandwidth(test)
    return memory.periodogram_figure(periodogram_frame(test.fit, bandwidth), bandwidth, test.d0)


def _statistic_by_bandwidth(test: MemoryTest | Diagnosis) -> Figure:
    path, alpha = statistic_path(test.fit), getattr(test, "alpha", _ALPHA)
    return memory.statistic_figure(path, _bandwidth(test), test.alternative, alpha)


def _path(test: SlopeChange | VarianceChange, dates: Sequence[Any]) -> Figure:
    bars = {"5% critical value": test.law.critical_value(_ALPHA)}
    if isinstance(test, SlopeChange) and test.bootstrap_law:
        bars["The same, calibrated"] = test.bootstrap_law.critical_value(_ALPHA)
    best = pd.Series(abs(test.statistic), index=list(dates))
    return break_tests.path_figure(test.path, best, bars, "Size of the statistic")


def _dated_change(test: DatedChange) -> Figure:
    label, spans = str(test.observed.name or "Value"), filter(None, [test.position_interval])
    positions = sorted({*test.step_positions, test.position})
    return trend_figure(test.observed, test.fitted, positions, label, intervals=list(spans))


def _null_law(study: PowerCurve | PowerSurface) -> Figure:
    return power.null_figure(study.null_statistics, study.trial)


_FIT: Plots = {
    "trend": _trend,
    "residuals": lambda fit: residuals.residuals_figure(fit.residuals),
    "criteria": _criteria,
}
_NULL_FIT: Plots = _FIT | {
    "autocorrelations": lambda fit: residuals.autocorrelation_figure(
        residual_autocorrelations(fit), len(fit.u)
    ),
}
_TREND = _of(lambda result: result.fit, {"trend": _trend})
_TEST_OF_D: Plots = _of(lambda test: test.fit, _NULL_FIT) | {
    "periodogram": _periodogram,
    "bandwidths": _statistic_by_bandwidth,
}
_ESTIMATE: Plots = {
    "spectrum": lambda estimate: spectrum_figure(fitted_spectrum(estimate)),
    "profile": lambda estimate: profile_figure(likelihood_profile(estimate), estimate, None),
}

PLOTS: Mapping[type, Plots] = {
    Explanation: {
        "trend": lambda found: explanation.series_figure(
            found.observed, found, _label(found.observed)
        ),
        "d": explanation.d_figure,
        "probabilities": explanation.chances_figure,
    },
    Forecast: {"fan": forecasts.fan_figure, "response": forecasts.response_figure},
    Backtest: {"errors": forecasts.backtest_figure},
    ArfimaFit: {"residuals": _FIT["residuals"]},
    StationaryDifference: {
        "series": lambda found: forecasts.difference_figure(found.series, found.d)
    },
    BreakFit: _FIT,
    NullFit: _NULL_FIT,
    Diagnosis: _TEST_OF_D,
    MemoryTest: _TEST_OF_D,
    BreakIntervals: {"trend": lambda dates: _trend(dates.fit, dates.position_intervals)},
    # No d0 is in use, so none is marked.
    ConfidenceSet: {"pvalues": lambda found: memory.confidence_figure(found, math.nan, None)},
    Estimate: _ESTIMATE,
    Comparison: {"estimates": lambda comparison: comparison_figure(comparison, None)},
    Pattern: _of(lambda pattern: pattern.lead, _ESTIMATE),
    MixedResult: _of(lambda mixed: mixed.estimate or mixed.screen, _ESTIMATE),
    EstimateTest: _of(lambda test: test.estimate, _ESTIMATE),
    ClassicalTest: _TREND,
    UnitRootComparison: _TREND,
    UnitRootTest: {
        **_TREND,
        "changes": lambda test: unit_root.changes_figure(test.differences),
        "autocorrelations": lambda test: unit_root.change_correlations_figure(
            test.autocorrelations(), len(test.differences)
        ),
    },
    JointTest: {"region": lambda test: region_figure(test, 1 - _ALPHA, None), **_TREND},
    DatedChange: {"trend": _dated_change, "path": break_tests.evidence_figure},
    SlopeChange: {"path": lambda test: _path(test, [test.date]), **_TREND},
    VarianceChange: {
        "path": lambda test: _path(test, test.dates),
        "trend": lambda test: break_tests.with_variance_bands(_trend(test.fit), test),
        "shocks": break_tests.shocks_figure,
    },
    TrendIntervals: {"trend": lambda found: _trend(found.fit, [found.position_interval])},
    PowerCurve: {
        "power": lambda curves: power.power_curve_figure(curves, by_d=False),
        "power_by_d": lambda curves: power.power_curve_figure(curves, by_d=True),
        "null": _null_law,
    },
    PowerSurface: {
        "power": lambda surface: power.surface_figure(surface, "power"),
        "limit": lambda surface: power.surface_figure(surface, "limit"),
        "null": _null_law,
    },
    SamplePower: {"power": power.sample_power_figure},
    EstimatorAccuracy: {"bias": bias_figure, "coverage": coverage_figure},
}
