"""Installed away from the checkout, fracbreak adds one name, and works beside a user's own."""

import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

import pytest

import fracbreak
from tests.support.browser import DRAWN, Visitor
from tests.support.servers import free_port, running
from tests.support.shared import ROOT
from tools.wheel import moved

STYLES = """() => ["body", "header", "nav a", "#share", "[data-panel=meaning-path]"].map(
    (selector) => {
        const style = getComputedStyle(document.querySelector(selector));
        return [style.font, style.color, style.backgroundColor, style.padding, style.border];
    })"""

# A user's own project. components/ has no __init__.py, so any installed package would hide it.
DECOYS = {
    "analytics.py": "WHOSE = 'mine'",
    "app.py": "WHOSE = 'mine'",
    "components/widget.py": "WHOSE = 'mine'",
    "assets/decoy.css": "body { color: red !important }",
}
BESIDE_DECOYS = """
import sys, fracbreak.app
assert "pandas" not in sys.modules, "the command would wait for it"
assert "diagnose" in dir(fracbreak) and not hasattr(fracbreak, "diagnosis")
from fracbreak import *
assert diagnose is fracbreak.diagnose
estimate = fracbreak.estimate_d(fracbreak.simulate(200, 0.3, seed=1))
assert estimate.plot().data
assert not {"analytics", "app", "components"} & set(sys.modules)
import analytics, app, components.widget
print(analytics.WHOSE, app.WHOSE, components.widget.WHOSE, repr(estimate.d))
"""
ON_A_POOL = """
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
import numba, fracbreak
from fracbreak.analytics.breaks import level_search

def cache_hits():
    kernels = [k for k in vars(level_search).values() if numba.extending.is_jitted(k)]
    return sum(sum(k.stats.cache_hits.values()) for k in kernels)

if __name__ == "__main__":
    y = fracbreak.simulate(100, seed=1)
    here = fracbreak.fit_breaks(y, "level", 2)
    assert cache_hits() == 0
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        assert pool.submit(fracbreak.fit_breaks, y, "level", 2).result().rss == here.rss
        assert pool.submit(cache_hits).result() > 0
        study = fracbreak.estimator_accuracy(["gph"], n=64, replications=20, executor=pool)
    print(repr(float(study.table["bias"].iloc[0])))
"""


@dataclass
class Installed:
    bin: Path
    packages: Path

    def files(self):
        found = (self.packages / "fracbreak").rglob("*.*")
        kept = [file for file in found if "__pycache__" not in file.parts]
        return {str(file.relative_to(self.packages)): file.read_bytes() for file in kept}


def run(*command, cwd, **env):
    env = {**os.environ, "PYTHONPATH": os.devnull, **env}
    done = subprocess.run(command, cwd=cwd, env=env, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def appearance(browser, url):
    visitor = Visitor(browser, url)
    with closing(visitor.context):
        # The first lesson is drawn without waiting minutes for the kernels, which others test.
        visitor.open("/learn", until=DRAWN)
        assert visitor.problems == []
        return visitor.page.evaluate(STYLES), visitor.text("meaning-path")


def wheel(sources):
    """By way of the source archive, as a release is made."""
    run(sys.executable, "-m", "build", "--no-isolation", cwd=sources)
    (built,) = (sources / "dist").glob("*.whl")
    return str(built)


def git_url(sources):
    author = ["-c", "user.name=Test", "-c", "user.email=test@localhost", "-c", "commit.gpgsign=0"]
    for command in (["init"], ["add", "."], [*author, "commit", "-m", "Copy"]):
        run("git", *command, cwd=sources)
    return f"git+{sources.as_uri()}"


def install(folder, package, *options):
    hidden = (".venv", ".git", ".*cache", "__pycache__", "node_modules", "build", "dist", "site")
    sources = shutil.copytree(ROOT, folder / "sources", ignore=shutil.ignore_patterns(*hidden))
    environment = folder / "environment"
    venv.create(environment, symlinks=True)
    # A plain path lends the dependencies, and not the link to the checkout that lies among them.
    packages = Path(sysconfig.get_path("purelib", "venv", {"base": str(environment)}))
    (packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    offline = ["--no-deps", "--no-index", "--no-build-isolation", "--ignore-installed"]
    pip = [environment / "bin" / "python", "-m", "pip", "--disable-pip-version-check"]
    run(*pip, "install", "--no-compile", *offline, *options, package(sources), cwd=folder)
    if "--editable" not in options:
        shutil.rmtree(sources)
    return Installed(environment / "bin", packages)


@pytest.fixture(scope="module")
def from_wheel(tmp_path_factory):
    return install(tmp_path_factory.mktemp("wheel"), wheel)


@pytest.fixture(scope="module")
def from_git(tmp_path_factory):
    return install(tmp_path_factory.mktemp("git"), git_url)


@pytest.fixture
def project(tmp_path):
    for name, text in DECOYS.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    return tmp_path


@pytest.mark.parametrize("origin", ["from_wheel", "from_git"])
def test_it_adds_one_name_and_works_beside_the_users_modules(origin, request, project):
    installed = request.getfixturevalue(origin)
    added = {each.name for each in installed.packages.iterdir()} - {"dependencies.pth"}
    assert added == {"fracbreak", f"fracbreak-{fracbreak.__version__}.dist-info"}
    assert "fracbreak/py.typed" in installed.files()
    said = run(installed.bin / "python", "-c", BESIDE_DECOYS, cwd=project, NUMBA_DISABLE_JIT="1")
    *whose, d = said.split()
    assert whose == ["mine"] * 3
    assert float(d) == pytest.approx(fracbreak.estimate_d(fracbreak.simulate(200, 0.3, seed=1)).d)


def test_a_git_url_installs_the_files_of_the_wheel(from_wheel, from_git):
    assert from_git.files() == from_wheel.files()


def test_a_new_process_takes_studies_and_results_and_loads_the_kernels(from_wheel, project):
    (project / "pool.py").write_text(ON_A_POOL)
    said = run(from_wheel.bin / "python", "pool.py", cwd=project, NUMBA_CACHE_DIR="")
    study = fracbreak.estimator_accuracy(["gph"], n=64, replications=20)
    assert float(said) == study.table["bias"].iloc[0]


def test_the_installed_command_serves_the_same_page(from_wheel, project, browser, site):
    port = free_port()
    command = [from_wheel.bin / "fracbreak", "--port", str(port), "--no-browser"]
    with running(command, port, {"PYTHONPATH": os.devnull}, cwd=project) as server:
        assert appearance(browser, server.url) == appearance(browser, site.url)
        assert f"running at {server.url}/" in server.log.read_text()
        assert "Traceback" not in server.log.read_text()


def test_an_editable_install_has_the_command(tmp_path):
    installed = install(tmp_path, str, "--editable")
    assert fracbreak.__version__ in run(installed.bin / "fracbreak", "--version", cwd=tmp_path)


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("from analytics import a", "from fracbreak.analytics import a"),
        ("é = 1; from  app import (\n a)", "é = 1; from  fracbreak.app import (\n a)"),
        ("f('analytics.core')", "f('fracbreak.analytics.core')"),
        ("from analytics_too import a; from .app import b", None),
        ("'from analytics import a'  # from app import b", None),
        ("f('analytics', 'analytics.csv')", None),
    ],
)
def test_only_the_names_of_our_modules_are_rewritten(before, after):
    assert moved(before.encode(), {"analytics", "analytics.core"}).decode() == (after or before)


def test_an_import_that_cannot_be_rewritten_stops_the_build():
    with pytest.raises(ValueError, match="line 2"):
        moved(b"import os\nimport analytics.core", ())
