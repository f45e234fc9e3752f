"""`/forecast` without a browser: its words, its refusals, and the report command."""

import json

import pytest

import fracbreak
from app import main, server
from tests.support.client import Tab

NILE = "data=example:nile_flow"


@pytest.fixture
def tab():
    client = server.test_client()
    return Tab(lambda body: client.post("/api/view", json=body).json, "forecast")


def test_too_many_origins_stop_only_the_backtest(tab):
    tab.finish(f"{NILE}&origins=80&method=har&horizon=5&confidence=0.8")
    nile = fracbreak.example("nile_flow")
    assert "Use at most 66 origins" in tab.text("backtest-figure")
    expected = fracbreak.forecast(nile, 5, method="har", confidence=0.8)
    assert expected.headline in tab.text("forecast-answer")
    assert "A break itself stays for good" in tab.text("shock-figure")


def test_the_report_command_gives_the_librarys_numbers(capsys):
    flags = ["--page", "forecast", "--horizon", "2", "--origins", "1", "--json"]
    main(["report", "example:nile_flow", *flags])
    results = json.loads(capsys.readouterr().out)["results"]
    expected = fracbreak.forecast(fracbreak.example("nile_flow"), 2).table
    assert [row["mean"] for row in results["forecast"]["table"]] == expected["mean"].tolist()
    assert results["backtest"]["origins"] == [98]


def test_arfima_is_refused_for_a_very_long_series(tab):
    reply = tab.step("data=simulated&sim_n=10001&method=arfima", first=True)
    assert "at most 10,000 observations" in json.dumps(reply)
    assert not reply.get("panels")
