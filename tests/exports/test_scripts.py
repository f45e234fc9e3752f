"""“Python for this view” runs, and gives the page's numbers."""

import ast
import os
import subprocess
import sys
from dataclasses import fields

import numpy as np
import pandas as pd
import pytest

import fracbreak
from analytics.core.results import Result
from analytics.data.store import open_store
from analytics.inference.changes.null_laws import SimulatedLaw
from components.pages import PAGES
from tests.exports.screen import AWKWARD_NAMES, VIEWS, Screen, monthly_csv, screen_of
from tests.support.shared import ROOT

QUICK = "bootstrap=0&power_replications=0"


def numbers_in(value):
    if isinstance(value, float):
        yield value
    elif isinstance(value, pd.DataFrame):
        yield from value.reset_index().select_dtypes("number").to_numpy(dtype=float).ravel()
    elif isinstance(value, pd.Series):
        yield from numbers_in(value.to_frame("value").reset_index(drop=True))
    elif isinstance(value, SimulatedLaw):
        yield from value.critical_values().values()
    elif isinstance(value, Result):
        yield from numbers_in([value.to_frame(), *(getattr(value, f.name) for f in fields(value))])
    elif isinstance(value, list | tuple | dict):
        for item in value.values() if isinstance(value, dict) else value:
            yield from numbers_in(item)


def test_the_views_cover_every_analysis_page():
    assert {page for page, _ in VIEWS.values()} == {page.slug for page in PAGES if page.script}


@pytest.mark.parametrize("name", VIEWS)
def test_every_number_in_the_tables_of_a_page_comes_out_of_its_script(name, tmp_path):
    screen = screen_of(name)
    variables = screen.run_script(tmp_path)
    if name == "estimate":  # one more call, on the script's own result
        variables["profile"] = fracbreak.likelihood_profile(variables["estimate"])
    computed = np.array(list(numbers_in([v for k, v in variables.items() if k[0] != "_"])))
    assert screen.tables
    for panel in screen.tables:
        for heading, column in screen.frame("csv", panel).select_dtypes(float).items():
            for shown in column.dropna():
                same = np.isclose(computed, shown, rtol=1e-12, atol=0)
                assert same.any(), f"{panel}: {shown} under {heading}"


def test_the_script_prints_the_verdict_when_run_on_its_own(tmp_path):
    screen = screen_of("verdict")
    (tmp_path / "view.py").write_text(screen.export("script"), encoding="utf-8")
    environment = {**os.environ, "PYTHONPATH": str(ROOT), "PYTHONIOENCODING": "cp1252"}
    printed = subprocess.check_output([sys.executable, "view.py"], cwd=tmp_path, env=environment)
    y = fracbreak.example("us_inflation")
    verdict = fracbreak.diagnose(y, bootstrap=39, seed=3, trim=0.2)
    found, text = fracbreak.explain(y, seed=3, precision=0.1), printed.decode("cp1252")
    assert text.index(found.headline) < text.index(verdict.headline)
    assert verdict.headline in screen.panels["verdict"]["words"]
    assert f"<dd>{verdict.pvalue:.3f}</dd>" in screen.panels["verdict"]["words"]


def test_default_arguments_are_left_out():
    script = Screen("", "", simulate=False).export("script")
    assert 'series = fracbreak.example("us_inflation")\ny = fracbreak.prepare(series)\n' in script
    assert "explanation = fracbreak.explain(y)\n" in script
    assert "verdict = fracbreak.diagnose(y)\n" in script
    assert "trim" not in script
    assert len(script.splitlines()) < 50


@pytest.mark.parametrize("name", AWKWARD_NAMES)
def test_a_users_text_is_only_ever_a_string(name, tmp_path):
    content = monthly_csv(name)
    stored = open_store().get(open_store().put(content, f"{name}.csv"))
    screen = Screen("", f"data=stored:{stored.key}&transform=log_diff&{QUICK}", simulate=False)
    tree = ast.parse(screen.export("script"))
    imported = [node.names[0].name for node in ast.walk(tree) if isinstance(node, ast.Import)]
    assert imported == ["fracbreak"]

    (tmp_path / tree.body[2].value.args[0].value).write_bytes(content)
    variables = screen.run_script(tmp_path)
    assert variables["series"].name == " ".join(name.split())
    np.testing.assert_array_equal(variables["y"], screen.frame("series").iloc[:, 1])
    assert stored.key not in screen.export("script")


@pytest.mark.parametrize(
    ("content", "name", "origin", "remark"),
    [
        (monthly_csv("GDPC1"), "GDPC1 from FRED", "fred:GDPC1", 'pull("fred", "GDPC1")'),
        (
            monthly_csv("x").replace(b"1991-02-01,", b"1991-02-01,NA\n#"),
            "pasted.txt",
            "upload",
            "pasted",
        ),
        (
            "\n".join(f"{np.sin(t * t):.4f}" for t in range(60)).encode(),
            "pasted.txt",
            "upload",
            "pasted",
        ),
    ],
    ids=["pulled", "pasted with a hole", "pasted without dates"],
)
def test_data_that_is_in_no_file_travels_in_the_script(content, name, origin, remark, tmp_path):
    key = open_store().put(content, name, origin)
    screen = Screen("", f"data=stored:{key}&missing=interpolate&{QUICK}", simulate=False)
    variables, shown = screen.run_script(tmp_path), screen.frame("series")
    assert list(variables["y"].index.astype(str)) == list(shown.iloc[:, 0].astype(str))
    np.testing.assert_array_equal(variables["with_breaks"].fit.residuals, shown["residuals"])
    assert remark in screen.export("script")
