"""One small call for each kernel and slow import, so that no click waits for a compiler."""

from analytics.breaks.fit import fit_breaks
from analytics.breaks.plan import MODELS
from analytics.estimators.estimate import estimate_d
from analytics.inference.changes.slope import slope_change_test
from analytics.inference.memory.parametric import parametric_test
from analytics.inference.memory.semiparametric import semiparametric_test
from analytics.inference.unit_root.comparison import compare_unit_root_tests
from analytics.simulation.process import simulate

_LENGTH = 100


def compile_kernels() -> None:
    """Those of the first page come first, since a page answers as soon as its own are ready."""
    y = simulate(_LENGTH, seed=0)
    fit_breaks(y, "level", 3)
    semiparametric_test(y, bootstrap=1)
    estimate_d(y, "lwlfc")
    parametric_test(y, ar=1, ma=1, bootstrap=1)
    for model in MODELS:
        fit_breaks(y, model, 3)
    slope_change_test.study(y).run_block(0)


def import_slow_packages() -> None:
    """arch and statsmodels take seconds, and only the unit root page needs them."""
    compare_unit_root_tests(simulate(_LENGTH, 1.0, seed=0))
