"""Work done before the first visitor arrives, so that no click waits for a compiler."""

import threading
import time

from analytics.breaks.fit import fit_breaks
from analytics.breaks.plan import MODELS
from analytics.core.arrays import kernels_are_cached
from analytics.estimators.estimate import estimate_d
from analytics.inference.changes.slope import slope_change_test
from analytics.inference.memory.parametric import parametric_test
from analytics.inference.memory.semiparametric import semiparametric_test
from analytics.inference.unit_root.comparison import compare_unit_root_tests
from analytics.simulation.process import simulate

_LENGTH = 100
# Long enough for the first page to be served before the imports compete with it.
_IMPORT_DELAY_SECONDS = 2


def warm_up() -> None:
    """For a server of one process: wait for the compiler, but load all else while serving."""

    def load() -> None:
        compile_kernels()
        time.sleep(_IMPORT_DELAY_SECONDS)
        import_slow_packages()

    if not kernels_are_cached():
        print("Compiling fracbreak's kernels, which takes up to a minute.", flush=True)
        compile_kernels()
    threading.Thread(target=load, daemon=True).start()


def compile_kernels() -> None:
    """Up to a minute on the first launch; afterwards numba loads them from its cache."""
    y = simulate(_LENGTH, seed=0)
    for model in MODELS:
        fit_breaks(y, model, 3)
    estimate_d(y, "lwlfc")
    semiparametric_test(y, bootstrap=1)
    parametric_test(y, ar=1, ma=1, bootstrap=1)
    slope_change_test.study(y).run_block(0)


def import_slow_packages() -> None:
    """arch and statsmodels take seconds, and only the unit root page needs them."""
    compare_unit_root_tests(simulate(_LENGTH, 1.0, seed=0))
