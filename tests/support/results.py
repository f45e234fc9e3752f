"""One small result of each kind, made as a user would make it."""

from functools import cache

import fracbreak as fb

_FEW = {"n": 64, "replications": 10}

MAKERS = {
    "Explanation": lambda y: fb.explain(y, precision=0.05),
    "BreakFit": fb.fit_breaks,
    "NullFit": lambda y: fb.semiparametric_test(y).fit,
    "Diagnosis": lambda y: fb.diagnose(y, bootstrap=19),
    "SemiparametricTest": lambda y: fb.semiparametric_test(y, 1.0),
    "ParametricTest": fb.parametric_test,
    "BreakIntervals": lambda y: fb.break_intervals(y, bootstrap=39),
    "ConfidenceSet": fb.confidence_set,
    "Estimate": fb.estimate_d,
    "Comparison": fb.compare_estimators,
    "Pattern": fb.read_estimates,
    "MixedResult": fb.mixed_procedure,
    "SpuriousMemoryTest": fb.spurious_memory_test,
    "AdfTest": fb.adf_test,
    "KpssTest": fb.kpss_test,
    "UnitRootTest": fb.unit_root_test,
    "UnitRootComparison": fb.compare_unit_root_tests,
    "JointTest": fb.joint_test,
    "SlopeChange": lambda y: fb.slope_change_test(y, bootstrap=19),
    "VarianceChange": fb.variance_change_test,
    "LevelChange": lambda y: fb.level_change_test(y, bootstrap=19),
    "PersistenceChange": lambda y: fb.persistence_change_test(y, bootstrap=19),
    "TrendIntervals": fb.trend_intervals,
    "ArfimaFit": lambda y: fb.fit_arfima(y, 0, 0),
    "Forecast": lambda y: made("ArfimaFit").forecast(5),
    "Backtest": lambda y: fb.backtest(y, 2, methods=["ar", "no_change"], origins=12),
    "ForecastComparison": lambda y: fb.compare_forecasts(y.to_numpy()[:50], y.to_numpy()[50:]),
    "StationaryDifference": fb.stationary_difference,
    "PowerCurve": lambda y: fb.power_curve(**_FEW),
    "PowerSurface": lambda y: fb.power_surface(**_FEW),
    "SamplePower": lambda y: fb.sample_power(y, replications=10),
    "EstimatorAccuracy": lambda y: fb.estimator_accuracy(["lw"], **_FEW),
}


@cache
def made(name):
    return MAKERS[name](fb.example("nile_flow"))
