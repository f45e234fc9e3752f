"""Arguments that Python or numpy would refuse with an error of their own."""

import numpy as np
import pandas as pd
import pytest

import fracbreak

Y = fracbreak.simulate(80, 0.2, seed=1)
HUGE = 10**400


@pytest.mark.parametrize(
    ("function", "field", "value"),
    [
        (fracbreak.fit_breaks, "n_breaks", HUGE),
        (fracbreak.fit_breaks, "break_positions", np.array(40)),
        (fracbreak.semiparametric_test, "d0", HUGE),
        (fracbreak.semiparametric_test, "bandwidth", HUGE),
        (fracbreak.semiparametric_test, "model", np.array(["level", "slope"])),
        (fracbreak.semiparametric_test, "tirm", 0.1),
        (fracbreak.unit_root_test, "d0", 1),
        (fracbreak.confidence_set, "alternative", "less"),
        (fracbreak.joint_table, "bandwidths", np.array(0.6)),
        (fracbreak.joint_table, "bandwidths", [20] * 51),
        (fracbreak.diagnose, "alpha", 1e-320),
        (fracbreak.mixed_procedure, "confidence", 1e-20),
    ],
    ids=lambda value: "huge" if value is HUGE else None,
)
def test_the_refusal_names_the_argument(function, field, value):
    with pytest.raises(fracbreak.InputError) as caught:
        function(Y, **{field: value})
    assert caught.value.field == field


def test_a_value_too_large_for_a_float_is_refused():
    with pytest.raises(fracbreak.InputError, match="real numbers"):
        fracbreak.estimate_d([*Y, HUGE])


def test_a_ragged_list_is_refused():
    with pytest.raises(fracbreak.InputError, match="finite numbers"):
        fracbreak.local_power("parametric", [[1], [1, 2]])


def test_a_process_refuses_an_array_of_no_dimensions():
    with pytest.raises(fracbreak.InputError, match="ar is"):
        fracbreak.Process(ar=np.array(0.5))


def test_a_surface_lists_its_columns_when_one_is_missing():
    with pytest.raises(fracbreak.InputError, match="use 'limit'"):
        fracbreak.power_surface(n=50, replications=0).grid("power")


def test_windows_can_be_labelled_by_year_and_quarter():
    labels = pd.MultiIndex.from_product([range(2000, 2020), range(1, 5)])
    assert fracbreak.rolling_d(pd.Series(Y, labels), n_windows=2).index[-1] == (2019, 4)
