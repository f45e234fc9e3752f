"""Tables as CSV and LaTeX, and the series with its fit."""

import csv
import io
import re
from urllib.parse import unquote

import numpy as np
import pandas as pd
import pytest

import fracbreak
from analytics.core.studies import Study
from analytics.data.store import open_store
from components.exports.latex import table_latex
from components.exports.latex_text import latex_text
from components.exports.spreadsheets import table_csv
from components.ui.tables import Table
from tests.exports.screen import AWKWARD_NAMES, VIEWS, Screen, monthly_csv, screen_of, typeset


def test_csv_is_unrounded_and_latex_is_as_printed():
    screen = screen_of("verdict")
    y = fracbreak.example("us_inflation")
    test = fracbreak.semiparametric_test(y, alternative="greater", trim=0.2, bootstrap=39, seed=3)
    row = screen.frame("csv", "test").iloc[0]
    assert (row["Statistic"], row["Calibrated p"]) == (test.statistic, test.bootstrap_pvalue)
    printed = f"{test.bandwidth} & {test.statistic:.2f} & {test.pvalue:.3f}"
    assert printed.replace("-", "$-$") in screen.export("tex", "test")


@pytest.mark.parametrize("name", ["verdict", "estimate", "unit root", "breaks"])
def test_the_series_is_its_fit_plus_its_residuals(name):
    frame = screen_of(name).frame("series")
    assert list(frame.columns[[0, 2, 3]]) == ["date", "fitted", "residuals"]
    assert frame.columns[1].startswith("observed (US ")
    np.testing.assert_allclose(frame.iloc[:, 1], frame["fitted"] + frame["residuals"], atol=1e-12)
    assert frame["residuals"].std() > 0


def test_every_table_compiles_and_fits_the_page(tmp_path):
    screens = [screen_of(name) for name in VIEWS]
    tables = [screen.export("tex", panel) for screen in screens for panel in screen.tables]
    assert [table for table in tables if "U+" in table] == []
    log = typeset("\\clearpage\n".join(tables), tmp_path)
    assert re.findall(r"Overfull.*|Missing character.*|Float too large.*", log) == []


def test_any_character_compiles(tmp_path):
    codes = [*range(0x500), *range(0x1E00, 0x2300), 0x4E2D, 0xFB01, 0xFEFF, 0x1F600, 0x1D6FC]
    letters = "".join(map(chr, codes))
    names = [*AWKWARD_NAMES, "[1]", "* a", *(letters[i : i + 8] for i in range(0, len(letters), 8))]
    frame = pd.DataFrame({AWKWARD_NAMES[1]: names, AWKWARD_NAMES[3]: 1.5})
    floats = table_latex(Table(frame), " ".join(AWKWARD_NAMES))
    log = typeset(floats.replace("\\end{table}", "\\end{table}\\clearpage"), tmp_path)
    assert re.findall(r"Missing character.*|Float too large.*", log) == []


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("100% & $_x", r"100\% \& \$\_x"),
        ("<b>", "$<$b$>$"),
        (r"\input{x}", r"\textbackslash{}input\{x\}"),
        ("d₀ ≠ −0.5", r"d$_{0}$ $\neq$ $-$0.5"),
        ("σ² at n^0.65", r"$\sigma$$^{2}$ at n$^{0.65}$"),
        ("Ørsted’s café", r"{\O}rsted{'}s caf\'{e}"),
        ("a--b\nc", "a-{}-b c"),
        ("中", "{[}U+4E2D{]}"),
    ],
)
def test_text_keeps_its_meaning_in_latex(text, latex):
    assert latex_text(text) == latex


def test_a_reason_takes_the_place_of_a_rows_numbers():
    frame = pd.DataFrame(
        {"Name": ["a", "b"], "d": [0.5, None], "se": [0.1, None], "why": ["", "No."]}
    )
    assert r"b & \multicolumn{2}{l}{No.} \\" in table_latex(Table(frame, reason="why"), "Title")


def test_no_text_becomes_a_formula_and_no_number_becomes_text():
    frame = pd.DataFrame({"=SUM(A1)": ["+1", "@x", " -y", "a;=b", 'a,"b"\nc'], "x": -0.5})
    rows = list(csv.reader(io.StringIO(table_csv(frame).decode("utf-8-sig"), newline="")))
    assert [row[0] for row in rows] == ["'=SUM(A1)", "'+1", "'@x", "' -y", "a;'=b", 'a,"b"\nc']
    assert {row[1] for row in rows[1:]} == {"-0.5"}


@pytest.mark.parametrize("name", [*AWKWARD_NAMES, "Инфляция"])
def test_a_users_text_is_legible_in_downloads_and_absent_from_their_headers(name):
    key = open_store().put(monthly_csv(name), f"{name}.csv")
    screen = Screen("", f"data=stored:{key}", simulate=False)
    read = " ".join(name.split())
    assert screen.frame("series").columns[1] == f"observed ({read})"
    assert latex_text(read) in screen.export("tex", "test")
    disposition = screen.request("series").headers["Content-Disposition"]
    assert re.fullmatch(r"attachment; filename\*=UTF-8''[\w-]+-series\.csv", unquote(disposition))


def test_an_export_never_simulates_and_says_when_draws_are_missing(monkeypatch):
    screen = Screen("", "seed=77", simulate=False)
    monkeypatch.setattr(Study, "run_block", lambda *_: pytest.fail("an export drew"))
    said = "Calibrating the test: 0 of 499"
    assert said in screen.frame("csv", "test")["Export note"][0]
    assert said in screen.export("tex", "test")
    assert said in screen.export("report")
    assert "# Provisional" in screen.export("script")
    assert "Provisional" in screen.request("png", panel="trend-figure").json["note"]
    assert screen.request("png", panel="residuals-figure").json["note"] == ""
    assert "Provisional: " not in screen_of("verdict").export("report")


@pytest.mark.parametrize(
    ("query", "kind", "panel", "message"),
    [
        ("", "csv", "nothing", "no such table"),
        ("", "tex", "residuals-figure", "has no table"),
        ("data=stored:0123", "report", "", "link"),
        ("bandwidth=9999", "script", "", "bandwidth"),
    ],
)
def test_what_cannot_be_exported_is_refused_in_words(query, kind, panel, message):
    screen = Screen("", "", simulate=False)
    screen.query = query
    reply = screen.request(kind, panel=panel)
    assert reply.status_code == 400
    assert message in reply.json["error"]
