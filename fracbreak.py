"""Is this time series' persistence long memory, or structural breaks?"""

from analytics import __version__
from analytics.breaks.fit import BreakFit, fit_breaks
from analytics.core.errors import InputError
from analytics.core.plotting import plot_with as _plot_with
from analytics.data.examples import EXAMPLES, example, example_table
from analytics.data.pulls.failures import PullError
from analytics.data.pulls.series import pull
from analytics.data.reading.reader import read_series, read_table, sheet_names
from analytics.data.reading.table import Table
from analytics.data.transforms import TRANSFORMS, prepare
from analytics.estimators.comparison import Comparison, compare_estimators, estimator_table
from analytics.estimators.estimate import Estimate, estimate_d, estimate_path
from analytics.estimators.mixed import MixedResult, mixed_procedure
from analytics.estimators.pattern import Pattern, read_estimates
from analytics.estimators.rolling import rolling_d
from analytics.estimators.shapes import fitted_spectrum, likelihood_profile, plausible_values
from analytics.explanation.explain import explain
from analytics.explanation.result import Explanation
from analytics.forecasting.arfima.fit import fit_arfima
from analytics.forecasting.arfima.model import Arfima
from analytics.forecasting.arfima.result import ArfimaFit
from analytics.forecasting.backtest import backtest
from analytics.forecasting.backtest_result import Backtest
from analytics.forecasting.comparison import ForecastComparison, compare_forecasts
from analytics.forecasting.differencing import (
    StationaryDifference,
    fractional_difference,
    fractional_integrate,
    stationary_difference,
)
from analytics.forecasting.forecast import forecast
from analytics.forecasting.result import Forecast
from analytics.inference.changes.level import LevelChange, level_change_test
from analytics.inference.changes.persistence import PersistenceChange, persistence_change_test
from analytics.inference.changes.slope import SlopeChange, slope_change_test
from analytics.inference.changes.trend_intervals import TrendIntervals, trend_intervals
from analytics.inference.changes.variance import VarianceChange, variance_change_test
from analytics.inference.joint.bandwidth_table import joint_table
from analytics.inference.joint.memory_and_trend import JointTest, joint_test
from analytics.inference.memory.bandwidth_table import bandwidth_table
from analytics.inference.memory.break_intervals import BreakIntervals, break_intervals
from analytics.inference.memory.confidence_set import ConfidenceSet, confidence_set
from analytics.inference.memory.local_power import local_power
from analytics.inference.memory.null_fit import NullFit
from analytics.inference.memory.parametric import ParametricTest, parametric_test
from analytics.inference.memory.semiparametric import SemiparametricTest, semiparametric_test
from analytics.inference.memory.spurious_memory import SpuriousMemoryTest, spurious_memory_test
from analytics.inference.memory.statistic_path import statistic_path
from analytics.inference.unit_root.adf_kpss import AdfTest, KpssTest, adf_test, kpss_test
from analytics.inference.unit_root.comparison import UnitRootComparison, compare_unit_root_tests
from analytics.inference.unit_root.fractional import UnitRootTest, unit_root_test
from analytics.inference.verdict.diagnosis import Diagnosis, diagnose
from analytics.screening.screen import screen
from analytics.simulation.accuracy import EstimatorAccuracy, estimator_accuracy
from analytics.simulation.power import power_curve
from analytics.simulation.power_result import PowerCurve
from analytics.simulation.process import Process, simulate
from analytics.simulation.sample_power import sample_power
from analytics.simulation.sample_power_result import SamplePower
from analytics.simulation.surface import PowerSurface, power_surface
from components.figures.notebook import plot as _plot

_plot_with(_plot)

__all__ = [
    "EXAMPLES",
    "TRANSFORMS",
    "AdfTest",
    "Arfima",
    "ArfimaFit",
    "Backtest",
    "BreakFit",
    "BreakIntervals",
    "Comparison",
    "ConfidenceSet",
    "Diagnosis",
    "Estimate",
    "EstimatorAccuracy",
    "Explanation",
    "Forecast",
    "ForecastComparison",
    "InputError",
    "JointTest",
    "KpssTest",
    "LevelChange",
    "MixedResult",
    "NullFit",
    "ParametricTest",
    "Pattern",
    "PersistenceChange",
    "PowerCurve",
    "PowerSurface",
    "Process",
    "PullError",
    "SamplePower",
    "SemiparametricTest",
    "SlopeChange",
    "SpuriousMemoryTest",
    "StationaryDifference",
    "Table",
    "TrendIntervals",
    "UnitRootComparison",
    "UnitRootTest",
    "VarianceChange",
    "__version__",
    "adf_test",
    "backtest",
    "bandwidth_table",
    "break_intervals",
    "compare_estimators",
    "compare_forecasts",
    "compare_unit_root_tests",
    "confidence_set",
    "diagnose",
    "estimate_d",
    "estimate_path",
    "estimator_accuracy",
    "estimator_table",
    "example",
    "example_table",
    "explain",
    "fit_arfima",
    "fit_breaks",
    "fitted_spectrum",
    "forecast",
    "fractional_difference",
    "fractional_integrate",
    "joint_table",
    "joint_test",
    "kpss_test",
    "level_change_test",
    "likelihood_profile",
    "local_power",
    "mixed_procedure",
    "parametric_test",
    "persistence_change_test",
    "plausible_values",
    "power_curve",
    "power_surface",
    "prepare",
    "pull",
    "read_estimates",
    "read_series",
    "read_table",
    "rolling_d",
    "sample_power",
    "screen",
    "semiparametric_test",
    "sheet_names",
    "simulate",
    "slope_change_test",
    "spurious_memory_test",
    "stationary_difference",
    "statistic_path",
    "trend_intervals",
    "unit_root_test",
    "variance_change_test",
]
