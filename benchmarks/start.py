"""`make bench-start`: how soon a server answers, on a first launch and on later ones.

Each start is of a copy of the project, which at first has no kernels and no bytecode.
"""

import argparse
import json
import shutil
import sys
import tempfile
import time
from contextlib import closing
from pathlib import Path

import numpy as np
from playwright.sync_api import Browser, sync_playwright

from tests.hosting.clients import ask
from tests.hosting.trees import apart, copy_project
from tests.support.browser import new_context
from tests.support.chromium import launch
from tests.support.servers import free_port, running, wait_for_stage

_COMMANDS = {
    "`fracbreak`": "app.py --no-browser --port {port}",
    "gunicorn": "-m gunicorn app:server --bind 127.0.0.1:{port}",
}
_FIRST_VIEW = json.dumps({"page": "", "first": True}).encode()
_SAYS_WHY = "text=/is starting|compiling its numerical routines/"


def _start(tree: Path, command: str, browser: Browser | None = None) -> list[float]:
    """Seconds to `/healthz`, to a page that says what it waits for, and to the first results."""
    port = free_port()
    words = [sys.executable, *command.format(port=port).split()]
    page = browser and new_context(browser).new_page()
    start = time.perf_counter()
    with running(words, port, apart(tree / "home"), cwd=tree, until=None) as server:
        marks = [time.perf_counter()]
        if page:
            with closing(page.context):
                page.goto(server.url, wait_until="commit")
                page.wait_for_selector(_SAYS_WHY, timeout=120_000)
                marks.append(time.perf_counter())
        while (status := ask(f"{server.url}/api/view", _FIRST_VIEW)[0]) == 503:
            time.sleep(0.7)
        marks.append(time.perf_counter())
        assert status == 200, server.log.read_text()
        if page:
            wait_for_stage(server, "ready")
            marks.append(time.perf_counter())
    return [mark - start for mark in marks]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--starts", type=int, default=7, help="how many warm starts of each kind")
    args = parser.parse_args()
    rows: list[tuple[str, float | None, float]] = []
    with tempfile.TemporaryDirectory() as folder:
        tree = copy_project(Path(folder))
        for bytecode in list(tree.rglob("__pycache__")):
            shutil.rmtree(bytecode)
        with sync_playwright() as playwright, closing(launch(playwright)) as browser:
            health, page, results, everything = _start(tree, _COMMANDS["`fracbreak`"], browser)
        rows += [
            ("First launch of `fracbreak`: `/healthz` answers", None, health),
            ("… the browser shows the page, and what it waits for", 5, page),
            ("… the first results", None, results),
            ("… every kernel is compiled", None, everything),
        ]
        for name, command in _COMMANDS.items():
            health, results = np.median([_start(tree, command) for _ in range(args.starts)], 0)
            rows += [
                (f"Warm start of {name}: `/healthz` answers", None, health),
                ("… the first results", 2.5, results),
            ]
    print("| From the command until | Aim | Measured |\n|---|--:|--:|")
    for what, aim, seconds in rows:
        print(f"| {what} | {f'{aim:g} s' if aim else ''} | {seconds:.2f} s |")
    return int(any(aim and seconds > aim for _, aim, seconds in rows))


if __name__ == "__main__":
    sys.exit(main())
