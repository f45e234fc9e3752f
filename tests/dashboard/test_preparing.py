"""Preparations in the address, the suggestions above the answer, and the exported script."""

import re
from html import unescape

import numpy as np
import pandas as pd
import pytest

import fracbreak
from analytics.data.store import open_store
from app import main
from tests.exports.screen import Screen

MONTHS = pd.date_range("1990", periods=300, freq="MS", name="date")
NOISE = fracbreak.simulate(300, 0.2, seed=1)
WAVE = 3 * np.cos(MONTHS.month.to_numpy() * np.pi / 6)


def stored(values):
    content = pd.Series(values, MONTHS, name="y").to_csv().encode()
    return "data=stored:" + open_store().put(content, "y.csv")


def heading(tab, query):
    page = tab("estimate")
    page.step(query, first=True, in_view=[], closed=[])
    return page.chrome["texts"]["series-heading"]


def offers(html):
    found = re.findall(r'<button[^>]*data-set="([^"]*)"[^>]*>([^<]*)<', html)
    return {label: unescape(query) for query, label in found}


def test_a_seasonal_file_is_one_click_from_its_adjusted_series(tab):
    data = stored(NOISE + WAVE)
    before = heading(tab, data)
    assert "by the month of the year" in before
    after = heading(tab, f"{data}&{offers(before)['Seasonally adjusted']}")
    assert "300 observations · seasonally adjusted" in after
    assert "Suggestion" not in after
    assert "As it is" in offers(after)


def test_an_outlier_that_a_transform_brings_out_is_offered_without_losing_the_transform(tab):
    growth = 0.01 + 0.002 * NOISE + 0.3 * (np.arange(300) == 60)
    shown = heading(tab, stored(np.exp(np.cumsum(growth))) + "&transform=log_diff")
    assert "1 outlier (Jan 1995)" in shown
    assert offers(shown)["Outliers replaced"] == "outliers=replace"


def test_the_script_repeats_the_preparation(tmp_path):
    query = "data=example:us_core_inflation&frequency=quarterly&aggregate=last&season=4"
    page = Screen("estimate", f"{query}&outliers=replace", simulate=False)
    assert "quarterly last values · seasonally adjusted" in page.chrome["texts"]["series-heading"]
    written = " ".join(page.export("script").split())
    assert 'frequency="quarterly", aggregate="last", season=4, outliers="replace"' in written


@pytest.mark.parametrize(("frequency", "status"), [("annual", 0), ("daily", 1)])
def test_the_report_command_takes_the_flags(capsys, frequency, status):
    arguments = ["report", "example:us_inflation", "--page", "estimate", "--frequency", frequency]
    assert main(arguments) == status
    printed = capsys.readouterr()
    assert ("annual means (1960 to 2008)" in printed.out) or status
    assert ("--frequency: The series is quarterly" in printed.err) == bool(status)
