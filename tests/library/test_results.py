"""What every result can do in a notebook or a script: print, pickle and plot."""

import io
import pickle
import subprocess
import sys
from contextlib import redirect_stdout

import numpy as np
import pandas as pd
import pytest
from plotly.graph_objects import Figure

import fracbreak
from analytics.core.results import Result
from components.figures.plots import plots_of
from tests.support.results import MAKERS, made
from tests.support.shared import ROOT

# No page draws these.
WITHOUT_FIGURE = {"ForecastComparison", "SpuriousMemoryTest"}


def printed(thing, encoding):
    with redirect_stdout(io.TextIOWrapper(io.BytesIO(), encoding)) as stream:
        print(thing(), flush=True)
    return stream.buffer.getvalue().decode(encoding)


def test_every_public_result_is_among_those_tested():
    public = {name: getattr(fracbreak, name) for name in fracbreak.__all__}
    results = {n for n, each in public.items() if Result in getattr(each, "__mro__", ())}
    assert results - set(MAKERS) == set()


@pytest.mark.parametrize("name", MAKERS)
def test_a_result_prints_whole_in_cp1252_and_survives_pickling(name):
    result = made(name)
    assert type(result).__name__ == name
    text = printed(lambda: result, "utf-8")
    assert printed(lambda: result, "cp1252") == printed(result.summary, "cp1252") == text
    assert pickle.loads(pickle.dumps(result)).summary() == result.summary()


def test_a_label_that_the_output_lacks_is_replaced_there_alone():
    nile = fracbreak.example("nile_flow")
    fit = fracbreak.fit_breaks(pd.Series(nile.to_numpy(), [f"{n}年 Győr" for n in range(100)]))
    assert "27? Gyor" in printed(lambda: fit, "cp1252")
    assert "27年 Győr" in printed(lambda: fit, "utf-8")


@pytest.mark.parametrize("name", sorted(set(MAKERS) - WITHOUT_FIGURE))
def test_a_result_draws_each_of_its_figures(name):
    result = made(name)
    figures = [result.plot(kind) for kind in plots_of(type(result))]
    assert result.plot().to_json() == figures[0].to_json()
    for figure in figures:
        assert isinstance(figure, Figure)
        assert any(len(trace.x) for trace in figure.data)


def test_the_figure_holds_the_series_and_its_break():
    nile = fracbreak.example("nile_flow")
    figure = made("Diagnosis").plot()
    series, trend = figure.data
    np.testing.assert_allclose(series.y, nile)
    np.testing.assert_allclose(sorted({round(y, 6) for y in trend.y}), [nile[28:].mean(), 1097.75])
    assert [label.text for label in figure.layout.annotations] == ["1898"]


@pytest.mark.parametrize("kind", ["spectrum", 3, ["trend"]])
def test_an_unknown_kind_lists_the_known_ones(kind):
    with pytest.raises(fracbreak.InputError, match="'trend', 'residuals' or 'criteria'"):
        made("BreakFit").plot(kind)


@pytest.mark.parametrize("name", sorted(WITHOUT_FIGURE))
def test_a_result_without_a_figure_says_so(name):
    with pytest.raises(fracbreak.InputError, match="has no figure"):
        made(name).plot()


def test_plotly_loads_only_to_plot_and_the_dashboard_never():
    code = """
import sys, fracbreak
result = fracbreak.estimate_d(fracbreak.simulate(64, seed=0))
assert "plotly" not in sys.modules
result.plot().to_html()
assert not {"dash", "flask"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=True)
