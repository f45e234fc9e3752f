import numpy as np
import pandas as pd
import pytest

import fracbreak
from analytics.core.words import short
from tests.support.shared import shared_path


def test_an_uploaded_price_index_is_forecast_through_its_log_differences(visitor):
    path = shared_path("series/CPIAUCSL.csv")
    visitor.open("/forecast?data=example:nile_flow&origins=1&horizon=6")
    visitor.upload(path)
    visitor.choose("transform", "Log differences")
    y = fracbreak.prepare(fracbreak.read_series(path), "log_diff")
    prices = fracbreak.forecast(y, 6, scale="original")

    assert "for Jul 2020" in prices.headline and prices.headline in visitor.text("forecast-answer")
    assert 258.82 < prices.table["mean"].iloc[-1] < 264
    traces = visitor.traces("fan-figure")
    assert traces["Forecast"]["y"] == pytest.approx([258.82, *prices.table["mean"]])
    assert traces["95% interval"]["y"][1:7] == pytest.approx(prices.table["upper"].tolist())
    assert {"Memory only", "Breaks only"} <= traces.keys()
    assert fracbreak.fit_arfima(y).name in visitor.text("arfima-table")
    record = fracbreak.backtest(y, 6, methods="har", origins=1, scale="original")
    assert short(record.overall.at["har", "rmse"]) in visitor.text("backtest-figure")

    visitor.unfold("difference-figure")
    visitor.type("d", 0.4)
    with visitor.page.expect_download() as download:
        visitor.page.get_by_role("button", name="Download (CSV)").click()
    saved = pd.read_csv(download.value.path())["fractional_difference"]
    assert np.allclose(saved, fracbreak.fractional_difference(y, 0.4, level=y.iloc[0]))
