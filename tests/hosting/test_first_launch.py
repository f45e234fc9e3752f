"""Starting with a kernel missing, and with the compiler held still for as long as we look."""

import json
import sys
import threading
from contextlib import closing, contextmanager

import psutil
import pytest
from playwright.sync_api import expect
from werkzeug.test import Client
from werkzeug.wrappers import Response

from components.hosting import lobby
from tests.hosting.clients import ask, series_file, until, upload, view
from tests.hosting.trees import apart, copy_project, lend_kernels
from tests.support.browser import DRAWN, Visitor
from tests.support.servers import free_port, running, wait_for_stage

# Every fit of breaks needs it, and it compiles quickly.
MISSING = "*.regression._regress-*"
NILE = "data=example:nile_flow"


@pytest.fixture
def tree(tmp_path):
    for path in list(lend_kernels(copy_project(tmp_path)).glob(MISSING)):
        path.unlink()
    return tmp_path


@contextmanager
def still_compiling(tree, *arguments):
    port = free_port()
    command = [sys.executable, *(argument.format(port=port) for argument in arguments)]
    with running(command, port, apart(tree / "home"), cwd=tree, until=None) as server:
        children = psutil.Process(server.process.pid).children
        (compiler,) = until(lambda: [c for c in children() if "compiler" in c.cmdline()[-1]])
        compiler.suspend()
        try:
            yield server, compiler
        finally:
            if compiler.is_running():
                compiler.resume()


def test_the_page_says_what_it_waits_for_and_then_goes_on(tree, browser):
    with still_compiling(tree, "app.py", "--no-browser", "--port={port}") as (server, compiler):
        visitor = Visitor(browser, server.url)
        with closing(visitor.context):
            visitor.page.goto(f"{server.url}/breaks?{NILE}")
            notice = visitor.page.get_by_text("compiling its numerical routines")
            expect(notice).to_be_visible(timeout=60_000)
            expect(visitor.page.locator("#upload")).to_be_visible()
            compiler.resume()
            visitor.wait(DRAWN)
            expect(notice).to_be_hidden()
            assert "1898" in visitor.page.inner_text("main")
            assert [problem for problem in visitor.problems if "503" not in problem] == []
    assert list(tree.rglob(MISSING))


def test_workers_serve_meanwhile_and_outlive_a_compiler_that_is_killed(tree):
    arguments = ("-m", "gunicorn", "app:server", "--workers=1", "--bind=127.0.0.1:{port}")
    with still_compiling(tree, *arguments) as (server, compiler):
        assert [ask(server.url + path)[0] for path in ("/healthz", "/")] == [200, 200]
        assert upload(server.url, series_file(1))
        asked = {"page": "breaks", "query": NILE, "first": True}
        status, _, body = ask(f"{server.url}/api/view", json.dumps(asked).encode())
        assert (status, json.loads(body)["starting"]) == (503, True)
        compiler.kill()
        wait_for_stage(server, "ready")
        assert "1898" in view(server.url, NILE, "breaks")


def test_until_the_app_is_loaded_a_page_says_so_and_other_requests_wait(monkeypatch):
    monkeypatch.setattr(lobby, "_PATIENCE_SECONDS", 0)
    waiting = lobby.Lobby()
    client, browsing = Client(waiting), {"Accept": "text/html"}
    assert client.get("/healthz").text == "ok"
    page = client.get("/", headers=browsing)
    assert ("is starting" in page.text, page.headers["Refresh"]) == (True, "1")
    threading.Timer(0.05, waiting.open, [Response("the app")]).start()
    assert [client.post("/api/view").text, client.get("/", headers=browsing).text] == [
        "the app"
    ] * 2
