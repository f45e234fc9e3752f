"""One small call for each kernel and slow import, so that no click waits for a compiler."""

from analytics.breaks.fit import fit_breaks
from analytics.breaks.plan import MODELS
from analytics.core.arrays import Floats
from analytics.estimators.estimate import estimate_d
from analytics.explanation.explain import explain
from analytics.forecasting.arfima.model import Arfima
from analytics.inference.changes.slope import slope_change_test
from analytics.inference.memory.parametric import parametric_test
from analytics.inference.memory.semiparametric import semiparametric_test
from analytics.inference.unit_root.comparison import compare_unit_root_tests
from analytics.simulation.process import simulate

_LENGTH, _SHORT = 100, 40


def compile_kernels() -> None:
    """Those of the first page come first, since a page answers as soon as its own are ready."""
    y = simulate(_LENGTH, seed=0)
    fit_breaks(y, "level", 3)
    semiparametric_test(y, bootstrap=1)
    _explain_briefly(y[:_SHORT])
    estimate_d(y, "lwlfc")
    parametric_test(y, ar=1, ma=1, bootstrap=1)
    for model in MODELS:
        fit_breaks(y, model, 3)
    slope_change_test.study(y).run_block(0)
    Arfima(0.2).forecast(y, 1)


def import_slow_packages() -> None:
    """arch and statsmodels take seconds, and only the unit root page needs them."""
    compare_unit_root_tests(simulate(_LENGTH, 1.0, seed=0))


def _explain_briefly(y: Floats) -> None:
    study = explain.study(y)
    start = study.start()
    tally = study.extend(start, study.walk_all(start))
    study.accepts(tally)
    study.model.target().shocks(study.result(tally).draws[:1])
