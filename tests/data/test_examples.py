import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from analytics.core.errors import InputError
from analytics.core.sample import as_sample
from analytics.data import examples
from analytics.data.examples import EXAMPLES, example
from analytics.data.frequency import describe_holes, frequency_name
from tests.support.shared import ROOT

SHAPES = {
    "us_inflation": (202, "quarterly", "1959-04-01"),
    "us_core_inflation": (742, "monthly", "1957-02-01"),
    "us_cpi": (203, "quarterly", "1959-01-01"),
    "us_gdp": (203, "quarterly", "1959-01-01"),
    "nile_flow": (100, "annual", "1871-01-01"),
    "sp500_returns": (5030, "business daily", "1999-01-05"),
    "sp500_volatility": (5030, "business daily", "1999-01-05"),
}


@pytest.mark.parametrize("name", SHAPES | EXAMPLES)
def test_each_is_dated_whole_and_ready_to_analyse(name):
    series = example(name)
    assert (as_sample(series).n, frequency_name(series.index), f"{series.index[0]:%F}") == SHAPES[
        name
    ]
    assert describe_holes(series.index) is None


def test_values_agree_with_the_packages_own_loaders():
    from arch.data import sp500
    from statsmodels.datasets import macrodata, nile

    macro = macrodata.load_pandas().data
    np.testing.assert_allclose(example("us_inflation"), macro["infl"][1:], atol=0.011)
    np.testing.assert_allclose(np.exp(example("us_gdp")), macro["realgdp"])
    np.testing.assert_array_equal(example("nile_flow"), nile.load_pandas().data["volume"])
    prices = sp500.load()["Adj Close"]
    growth = np.exp(example("sp500_returns").sum() / 100)
    assert growth == pytest.approx(prices.iloc[-1] / prices.iloc[0])


def test_the_loaders_take_over_when_a_data_file_has_moved(monkeypatch):
    shipped = examples._shipped
    monkeypatch.setattr(examples, "_shipped", lambda module, _: shipped(module, "moved.csv"))
    rebuilt = {name: details.build() for name, details in EXAMPLES.items()}
    monkeypatch.undo()
    for name, series in rebuilt.items():
        assert series.to_dict() == example(name).to_dict()


def test_loading_imports_neither_package():
    script = (
        "import sys; from analytics.data.examples import EXAMPLES, example;"
        "[example(name) for name in EXAMPLES]; print({'arch', 'statsmodels'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], cwd=ROOT).strip() == b"set()"


def test_a_caller_cannot_spoil_the_next_ones_copy():
    before, spoilt = example().copy(), example()
    spoilt.iloc[:] = 0
    pd.testing.assert_series_equal(example(), before)


def test_an_unknown_name_lists_the_known():
    with pytest.raises(InputError, match="'nile_flow'"):
        example("nile")
