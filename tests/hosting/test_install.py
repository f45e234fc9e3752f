"""Installed away from the checkout, `fracbreak` serves the same styled page from any folder."""

import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from contextlib import closing
from pathlib import Path

import pytest

from tests.support.browser import DRAWN, Visitor
from tests.support.servers import free_port, running
from tests.support.shared import ROOT

STYLES = """() => ["body", "header", "nav a", "#share", "#verdict", "#bandwidth-table table"].map(
    (selector) => {
        const style = getComputedStyle(document.querySelector(selector));
        return [style.font, style.color, style.backgroundColor, style.padding, style.border];
    })"""


def run(*command, cwd):
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def appearance(browser, url):
    visitor = Visitor(browser, url)
    with closing(visitor.context):
        visitor.open("/?data=example:nile_flow", until=DRAWN)
        assert visitor.problems == []
        return visitor.page.evaluate(STYLES), visitor.text("bandwidth-table")


@pytest.fixture(scope="module")
def from_checkout(browser, site):
    return appearance(browser, site.url)


@pytest.fixture
def sources(tmp_path):
    copy = tmp_path / "sources"
    hidden = shutil.ignore_patterns(".venv", ".git", ".*_cache", ".hypothesis", "__pycache__")
    return shutil.copytree(ROOT, copy, ignore=hidden)


def wheel(sources):
    run(sys.executable, "-m", "build", "--wheel", "--no-isolation", cwd=sources)
    (built,) = (sources / "dist").glob("*.whl")
    return str(built)


def git_url(sources):
    author = ["-c", "user.name=Test", "-c", "user.email=test@localhost", "-c", "commit.gpgsign=0"]
    for command in (["init"], ["add", "."], [*author, "commit", "-m", "Copy"]):
        run("git", *command, cwd=sources)
    return f"git+{sources.as_uri()}"


@pytest.mark.parametrize("package", [wheel, git_url])
def test_the_installed_command_serves_the_same_page(
    package, sources, tmp_path, browser, from_checkout
):
    environment, elsewhere = tmp_path / "environment", tmp_path / "elsewhere"
    venv.create(environment, symlinks=True)
    # A plain path lends the dependencies, and not the link to the checkout that lies among them.
    packages = Path(sysconfig.get_path("purelib", "venv", {"base": str(environment)}))
    (packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    offline = ["--no-deps", "--no-index", "--no-build-isolation", "--ignore-installed"]
    pip = [environment / "bin" / "python", "-m", "pip", "--disable-pip-version-check"]
    run(*pip, "install", "--no-compile", *offline, package(sources), cwd=tmp_path)
    shutil.rmtree(sources)

    # Folders with the names of ours must not be mistaken for them.
    for decoy in ("assets", "analytics", "components"):
        (elsewhere / decoy).mkdir(parents=True)
    (elsewhere / "assets" / "decoy.css").write_text("body { color: red !important }")
    port = free_port()
    command = [environment / "bin" / "fracbreak", "--port", str(port), "--no-browser"]
    # Compiling the kernels afresh would take longer than all else, and other tests cover them.
    env = {"PYTHONPATH": os.devnull, "NUMBA_DISABLE_JIT": "1"}
    with running(command, port, env, cwd=elsewhere) as server:
        assert appearance(browser, server.url) == from_checkout
        assert f"running at {server.url}/" in server.log.read_text()
        assert "Traceback" not in server.log.read_text()
