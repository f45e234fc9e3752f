"""A page with no browser, and what it exports."""

import io
import runpy
import shutil
import subprocess
from contextlib import chdir, redirect_stdout
from functools import cache
from urllib.parse import urlencode

import numpy as np
import pandas as pd

from app import server
from tests.support.client import Tab
from tests.support.shared import unavailable

AWKWARD_NAMES = (
    "=SUM(A1)",
    "100% & $_x",
    '<b>x</b>"); import os',
    "</script><!-- \\input{x} '''\"\"\" \\",
    "two\nlines",
)

# Between them these show every panel of every analysis page.
VIEWS = {
    "verdict": ("", "data=example:us_inflation&bootstrap=39&seed=3&trim=0.2&power_replications=50"),
    "verdict on differences": (
        "",
        "data=simulated&sim_n=120&sim_d=1&sim_kink=0.5&sim_innovations=t&d0=1&test=parametric"
        "&n_breaks=1&max_breaks=2&bootstrap=39&table_pvalues=calibrated&power_replications=20",
    ),
    "estimate": ("estimate", "data=example:us_inflation&remove_breaks=on&start=1962"),
    "unit root": ("unit-root", "data=example:us_gdp&bootstrap=39&seed=3&ar=1"),
    "breaks": ("breaks", "data=example:us_gdp&bootstrap=39&seed=3&end=2005"),
    "forecast": ("forecast", "data=example:nile_flow&horizon=3&origins=2&seed=3"),
    "screen": ("screen", "end=1969&precision=0.1&seed=3"),
    "power": ("power", "n=64&replications=50&seed=3"),
    "power of the joint test": ("power", "test=joint&n=64&replications=50"),
    "accuracy": ("power", "study=accuracy&n=128&replications=50"),
}


class Screen(Tab):
    """Without `simulate`, nothing is simulated, as if the user had pressed Stop at once."""

    def __init__(self, page, query, simulate=True, **look):
        # The main answer's chains then stop at their first check.
        query = self.query = f"precision=0.1&{query}" if simulate else query
        self.client = server.test_client()
        super().__init__(lambda body: self.client.post("/api/view", json=body).json, page, **look)
        (self.finish if simulate else self.draw)(query)
        assert not self.chrome["texts"]["notices"]

    def request(self, kind, **query):
        return self.client.post(f"/api/export/{kind}?{urlencode(query)}", json=self.ask(self.query))

    def export(self, kind, panel=""):
        parts, part = [], 0
        while part is not None:
            reply = self.request(kind, panel=panel, part=part)
            assert reply.status_code == 200, reply.text
            parts.append(reply.text)
            part = reply.headers.get("Next-Part")
        return "".join(parts)

    def frame(self, kind, panel=""):
        return pd.read_csv(io.StringIO(self.export(kind, panel)))

    @property
    def tables(self):
        return [name for name, panel in self.panels.items() if panel["table"]]

    def run_script(self, folder):
        """The script's variables."""
        path = folder / "view.py"
        path.write_text(self.export("script"), encoding="utf-8")
        # As a file or a pipe is on Windows.
        with chdir(folder), redirect_stdout(io.TextIOWrapper(io.BytesIO(), "cp1252")):
            return runpy.run_path(str(path))


@cache
def screen_of(name):
    return Screen(*VIEWS[name])


def monthly_csv(column, n=80):
    values = 50 + np.random.default_rng(1).normal(size=n) + 2 * (np.arange(n) >= n // 2)
    dates = pd.date_range("1990-01-01", periods=n, freq="MS")
    return pd.DataFrame({"date": dates, column: values}).to_csv(index=False).encode()


def typeset(body, folder):
    """Compile with booktabs alone, and return the log."""
    if not shutil.which("pdflatex"):
        unavailable("needs pdflatex and booktabs, which come with TeX Live")
    preamble = "\\documentclass{article}\\usepackage{booktabs}\\begin{document}\n"
    (folder / "paper.tex").write_text(f"{preamble}{body}\n\\end{{document}}\n", encoding="ascii")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "paper.tex"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout[-2000:]
    return (folder / "paper.log").read_text(errors="replace")
