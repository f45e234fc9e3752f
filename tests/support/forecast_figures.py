"""Other packages' forecasting figures, and the series that they were computed on."""

import json

import numpy as np
import pandas as pd
import pytest

from tests.support.shared import real_series, shared_path


def peer_figure(name):
    content = json.loads(shared_path("peer-figures.json").read_text())
    records = next(value for value in content.values() if isinstance(value, list))
    return next(record for record in records if record["id"] == name)


def peer_series(name):
    if name == "nile":
        return real_series("nile.csv")
    if name == "campito":
        return pd.read_csv(shared_path("series/campito.csv"))["x"].astype(float)
    if name == "us_inflation":
        return (1200 * np.log(real_series("CPIAUCSL.csv")).diff())["1970":"2019"]
    log_vix = np.log(real_series("VIX.csv", "Close"))["2000":"2019"]
    return log_vix.iloc[-1000:] if name == "log_vix_1000" else log_vix


def assert_matches(figure, **ours):
    """Every one of the figure's values, within its own tolerance."""
    for name, theirs in figure["values"].items():
        absolute = figure.get("absolute_tolerance", {}).get(name)
        close = {"abs": absolute} if absolute else {"rel": figure["tolerance"]}
        assert ours[name] == pytest.approx(theirs, **close), name
