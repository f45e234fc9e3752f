"""`fracbreak report`."""

import io
import json
import re
import sys

import pytest

import fracbreak
from analytics.core.plain_text import printable
from analytics.data.pulls import fred
from app import main
from tests.data.services import MockService, Reply
from tests.exports.screen import AWKWARD_NAMES, monthly_csv
from tests.support.shared import ROOT, shared_path

QUICK = ("--bootstrap", "0")


@pytest.fixture
def command(capsys, monkeypatch, tmp_path):
    """Runs in a folder that holds data.csv, and checks that no store was made."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("FRACBREAK_DATA_DIR", str(tmp_path / "store"))
    (tmp_path / "data.csv").write_bytes(monthly_csv("Price"))

    def run(*arguments):
        try:
            status = main(["report", *map(str, arguments)])
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    yield run
    assert not (tmp_path / "store").exists()


def test_it_prints_the_verdict_and_writes_the_report(command, tmp_path):
    status, printed, _ = command("data.csv", "-o", "report.html", "--bootstrap", 39, "--seed", 5)
    verdict = fracbreak.diagnose(fracbreak.read_series("data.csv"), bootstrap=39, seed=5)
    report = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert status == 0
    found = fracbreak.explain(fracbreak.read_series("data.csv"), seed=5)
    flowed = " ".join(printed.split())
    assert flowed.index(found.text) < flowed.index(printable(verdict.text, sys.stdout))
    assert verdict.headline in report
    assert "Provisional: " not in report


def test_json_has_the_published_figures_for_us_inflation(command):
    span = ("--start", 1970, "--end", 2019, "--transform", "log_diff")
    test = ("--n-breaks", 4, "--bandwidth", 63, "--precision", 0.1, *QUICK)
    status, printed, _ = command(shared_path("series/CPIAUCSL.csv"), "--json", *span, *test)
    document = json.loads(printed, parse_constant=pytest.fail)
    result = document["results"]["with_breaks"]
    assert status == 0
    assert result["statistic"] == pytest.approx(1.98, abs=0.005)
    assert result["fit"]["dates"] == ["1977-08-01", "1982-07-01", "1991-01-01", "2008-07-01"]
    assert (document["data"]["observations"], document["settings"]["n_breaks"]) == (599, 4)


def test_json_has_the_librarys_calibrated_numbers(command):
    _, printed, _ = command("example:nile_flow", "--json", "--bootstrap", 39, "--d0", -0.1)
    verdict = fracbreak.diagnose(fracbreak.example("nile_flow"), -0.1, bootstrap=39)
    document = json.loads(printed)
    found = fracbreak.explain(fracbreak.example("nile_flow"))
    explanation = document["results"]["explanation"]
    assert document["headline"] == found.headline
    assert explanation["probabilities"] == found.probabilities
    assert explanation["sensitivity"] == found.sensitivity.to_dict()
    assert not {"trend", "trend_band", "draws"} & set(explanation)
    for name in ("headline", "verdict", "pvalue", "pvalue_without_breaks", "statistic"):
        assert document["results"]["verdict"][name] == getattr(verdict, name)


@pytest.mark.parametrize(
    ("arguments", "variable", "number"),
    [
        (("data.csv", "--page", "estimate", "--remove-breaks"), "estimate", "d"),
        (("example:us_gdp", "--page", "unit-root", *QUICK), "joint", "slope"),
        (("example:us_gdp", "--page", "breaks", "--bootstrap", 39), "variance", "pvalue"),
        (("--page", "power", "--n", 64, "--replications", 20), "power", "replications"),
    ],
)
def test_every_analysis_page_can_be_chosen(command, arguments, variable, number):
    status, printed, said = command(*arguments, "--json")
    document = json.loads(printed)
    assert (status, said) == (0, "")
    assert document["headline"]
    assert isinstance(document["results"][variable][number], int | float)


def test_a_pull_is_analysed_without_being_stored(command, monkeypatch):
    with MockService(Reply(monthly_csv("GDPC1").replace(b"date", b"observation_date"))) as service:
        monkeypatch.setenv("FRACBREAK_FRED_URL", f"{service.url}/graph")
        monkeypatch.setattr(fred, "API_URL", f"{service.url}/api")
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        _, printed, _ = command("fred:GDPC1", "--json", *QUICK)
    data = json.loads(printed)["data"]
    assert (data["name"], data["observations"]) == ("GDPC1", 80)
    assert data["source"].startswith("FRED, as of ")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((), "Name a file"),
        (("missing.csv",), "'missing.csv' cannot be read"),
        (("example:nothing",), "us_inflation"),
        (("data.csv", "--d0", "zero"), "--d0: “zero” cannot be used: it must be a number"),
        (("data.csv", "--d0", ""), "--d0: "),
        (("data.csv", "--d0", 9), "--d0: "),
        (("data.csv", "--n-breaks", 11), "--n-breaks: "),
        (("data.csv", "--column", "Cost"), "--column: The file has no series called"),
        (("data.csv", "--known-breaks", "soon"), "--known-breaks: "),
        (("data.csv", "--start", "soon"), "--start: "),
        (("data.csv", "--start", 1996), "at least 30"),
        (("data.csv", "--bootstrap", 5), "--bootstrap: "),
        (("data.csv", "--bandwidths", 5000, *QUICK), "--bandwidths: "),
        (("data.csv", "--method", "lw"), "--method: This setting needs --page estimate"),
        (("data.csv", "--n-break", 1), "unrecognized arguments"),
        (("data.csv", "--page", "power"), "Give no FILE"),
        (("data.csv", "-o", "nowhere/report.html"), "a folder that exists"),
        (("data.csv", "-o", "./data.csv"), "is the data file"),
    ],
)
def test_bad_input_is_an_error_and_never_a_default(command, tmp_path, arguments, message):
    status, printed, said = command("-o", "report.html", *arguments)
    assert status != 0
    assert message in said
    assert printed == ""
    assert [path.name for path in tmp_path.iterdir()] == ["data.csv"]


def test_the_commands_in_the_manual_run(command):
    manual = (ROOT / "docs" / "exports.md").read_text(encoding="utf-8")
    samples = re.findall("^fracbreak report (.*)", manual, re.MULTILINE)
    assert {command(*sample.split())[0] for sample in samples} == {0}


def test_a_flag_that_does_not_apply_is_mentioned(command):
    status, _, said = command("data.csv", "--ar", 1, *QUICK)
    assert status == 0
    assert "--ar does not apply" in said


@pytest.mark.parametrize("name", AWKWARD_NAMES[:3])
def test_a_users_text_comes_back_unchanged(command, tmp_path, name):
    (tmp_path / "data.csv").write_bytes(monthly_csv(name))
    _, printed, _ = command("data.csv", "--json", f"--column={name}", *QUICK)
    assert json.loads(printed)["data"]["name"] == name


def test_help_and_the_verdict_print_on_a_terminal_without_unicode(command, monkeypatch):
    terminal = io.TextIOWrapper(io.BytesIO(), encoding="cp1252", write_through=True)
    monkeypatch.setattr(sys, "stdout", terminal)
    assert command("data.csv", "--d0", -0.2, *QUICK)[0] == command("--help")[0] == 0
    assert b"-0.2" in terminal.buffer.getvalue()
    assert b"--n-breaks" in terminal.buffer.getvalue()
