import numpy as np
import pandas as pd
import pytest

from analytics.data.suggestions import advise
from analytics.data.transforms import prepare
from analytics.simulation.process import Process, simulate
from tests.support.shared import real_series, shared_path

MONTHS = pd.date_range("1980", periods=360, freq="MS")


@pytest.mark.parametrize(
    ("name", "column", "kind", "first"),
    [
        ("BTC-USD.csv", "Close", "prices", {"transform": "log_diff", "season": "keep"}),
        ("GDPC1.csv", None, "growing", {"transform": "log_diff", "season": "keep"}),
        ("CPIAUCSL.csv", None, "growing", {"transform": "log_diff", "season": "keep"}),
        ("USACPIALLMINMEI.csv", None, "growing", {"transform": "log_diff", "season": "remove"}),
    ],
)
def test_prices_and_indices_are_recognised(name, column, kind, first):
    advice = advise(real_series(name, column).dropna())
    assert advice.kind == kind
    assert first.items() <= advice.suggestions[0].options.items()


def test_series_that_are_ready_get_no_suggestion():
    for series in (
        real_series("VIX.csv", "Close"),
        real_series("nile.csv"),
        pd.Series(50 + simulate(360, 0, Process({0.5: 10}), seed=1), MONTHS),
        pd.Series(1.0, MONTHS),
    ):
        assert advise(series).suggestions == ()


def test_seasons_and_outliers_are_named():
    series = pd.Series(simulate(360, 0.3, seed=1), MONTHS)
    seasonal = advise(series + 3 * np.cos(MONTHS.month.to_numpy() * np.pi / 6))
    assert (seasonal.kind, seasonal.suggestions[0].season) == ("seasonal", "remove")
    series.iloc[180] = 100
    assert "1 outlier (Jan 1995)" in advise(series).reason


def test_growth_rates_are_suggested_only_where_the_publishers_of_fred_md_take_them():
    table = pd.read_csv(shared_path("series/fred_md_2021_08.csv"), index_col=0)
    codes, table = table.iloc[0], table.iloc[1:].dropna(how="all")
    logs_differenced = codes.isin([5, 6])
    # Undated, since the seasons are not in question here.
    growing = table.apply(lambda column: advise(prepare(column.to_numpy())).kind == "growing")
    assert not (growing & ~logs_differenced).any()
    assert growing[logs_differenced].mean() > 0.7
