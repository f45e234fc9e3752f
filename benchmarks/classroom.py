"""A class on the default deployment: students upload, open every page and move its controls.

The traffic is bounded in time and goes to a server that this script starts on loopback. Each
student's results are checked against the library. `--kill` ends one worker half-way through.
"""

import argparse
import gzip
import http.client
import json
import re
import sys
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import cache
from html import unescape
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

import numpy as np
import psutil

from benchmarks.exercises import EXERCISES, Chosen, class_file
from components.hosting.resources import SMALL_PLAN_MB
from components.page import Page
from components.pages import PAGES
from tests.support.client import Tab
from tests.support.servers import Server, gunicorn

_THINKING_SECONDS = (2.0, 8.0)
_ARRIVAL_SECONDS = 10
_PATIENCE_SECONDS = 60
_OWN_FILE_SHARE = 0.25
_PANELS_IN_VIEW = 3
_PARTS = 10
_CLASS_FILE = 0


@dataclass(frozen=True)
class Visit:
    page: str
    file: int
    chosen: Chosen
    panels: dict[str, str]
    answered: bool = True
    wait: float = 0
    answer_wait: float = 0

    def verdicts(self) -> list[bool]:
        expected = _expected(self.page, self.file, tuple(self.chosen.items()), self.answered)
        return [words in self.panels.get(panel, "") for panel, words in expected.items()]


@cache
def _expected(page: str, file: int, settings: tuple[Any, ...], answered: bool) -> dict[str, str]:
    exercise, given = EXERCISES[page], (class_file(file), dict(settings))
    return exercise.at_once(*given) | (exercise.in_the_end(*given) if answered else {})


@dataclass
class Student:
    host: str
    number: int
    visits: list[Visit] = field(default_factory=list)
    requests: int = 0
    retried: int = 0
    failed: int = 0

    def work(self, class_link: str, until: float) -> None:
        rng = np.random.default_rng(self.number)
        time.sleep(rng.uniform(0, _ARRIVAL_SECONDS))
        for path in re.findall(r'(?:src|href)="(/[^"]+)"', self._send("/").decode()):
            self._send(path, accepted="gzip, br, zstd")
        own_file = 1 + self.number
        own_link = self.upload(own_file)
        tabs = {page.slug: open_tab(self._post, page) for page in PAGES}
        while time.monotonic() < until:
            page = list(tabs)[(self.number + len(self.visits) // 2) % len(tabs)]
            own = rng.random() < _OWN_FILE_SHARE
            file, link = (own_file, own_link) if own else (_CLASS_FILE, class_link)
            tab, chosen = tabs[page], EXERCISES[page].choose(rng)
            query, start = f"{link}&{urlencode(chosen)}", time.monotonic()
            wait = show(tab, query)
            answered = await_answer(tab, query, EXERCISES[page].job, start + _PATIENCE_SECONDS)
            answer_wait = time.monotonic() - start
            _watch(tab, query, min(until, time.monotonic() + rng.uniform(*_THINKING_SECONDS)))
            shown = {name: unescape(tab.text(name)) for name in tab.panels}
            self.visits.append(Visit(page, file, chosen, shown, answered, wait, answer_wait))

    def upload(self, file: int) -> str:
        reply = self._send("/api/upload?name=class.csv", class_file(file).to_csv().encode())
        return f"data=stored:{json.loads(reply)['key']}&column=y"

    def _post(self, body: dict[str, Any]) -> Any:
        return json.loads(self._send("/api/view", json.dumps(body).encode()) or '{"more": false}')

    def _send(self, path: str, body: bytes | None = None, accepted: str = "gzip") -> bytes:
        self.requests += 1
        for pause in (0.2, 0.8, 2.0):
            connection = http.client.HTTPConnection(self.host, timeout=30)
            try:
                method = "GET" if body is None else "POST"
                connection.request(method, path, body, {"Accept-Encoding": accepted})
                reply = connection.getresponse()
                content, packed = reply.read(), reply.getheader("Content-Encoding") == "gzip"
                if reply.status == 200:
                    return gzip.decompress(content) if packed else content
            except (OSError, http.client.HTTPException):
                pass
            finally:
                connection.close()
            self.retried += 1
            time.sleep(pause)
        self.failed += 1
        return b""


def open_tab(post: Callable[[dict[str, Any]], Any], page: Page) -> Tab:
    """As on a laptop: the first panels are in view, and folds are closed unless one is checked."""
    wanted = EXERCISES[page.slug].unfolded
    closed = [panel.id for panel in page.panels if panel.folded and panel.id not in wanted]
    return Tab(post, page.slug, closed, [panel.id for panel in page.panels[:_PANELS_IN_VIEW]])


def show(tab: Tab, query: str) -> float:
    """Draw every panel, and give the seconds that those in view took."""
    start = time.monotonic()
    tab.step(query, first=True)
    while set(tab.reply.get("waiting", ())) & set(tab.in_view):
        tab.step(query)
    seconds = time.monotonic() - start
    while tab.reply.get("waiting"):
        tab.step(query)
    return seconds


def await_answer(tab: Tab, query: str, job: str | None, until: float) -> bool:
    """Whether the job that gives the page's answer ended, and was shown, in time."""
    while job and tab.reply["more"]:
        progress = tab.reply.get("jobs", {}).get(job)
        if progress and progress["done"] >= progress["total"] and not tab.reply["waiting"]:
            break
        if time.monotonic() > until:
            return False
        time.sleep(tab.step(query).get("pause", 0) / 1000)
    return True


def _watch(tab: Tab, query: str, until: float) -> None:
    """Simulations run on while the student reads, as they do in a browser."""
    while tab.reply["more"] and time.monotonic() < until:
        time.sleep(tab.step(query).get("pause", 0) / 1000)
    time.sleep(max(0.0, until - time.monotonic()))


def _megabytes(master: psutil.Process) -> float:
    """The proportional set size of all the server's processes, were they alone on the machine.

    Linux would charge a part of each library to this script, which has loaded them too.
    """
    own, libraries = 0, 0
    for process in (master, *master.children(recursive=True)):
        try:
            text = Path(f"/proc/{process.pid}/smaps_rollup").read_text()
        except OSError:  # It has just ended.
            continue
        size = Counter({name: int(kb) for name, kb in re.findall(r"(\w+): +(\d+) kB", text)})
        own += size["Pss_Anon"]
        libraries = max(libraries, size["Rss"] - size["Anonymous"])
    return (own + libraries) / 1024


def _watch_memory(server: Server, seconds: float, kill: bool) -> list[float]:
    """The most memory seen in each part of the run."""
    master, peaks, start = psutil.Process(server.process.pid), [], time.monotonic()
    for part in range(1, _PARTS + 1):
        peaks.append(_megabytes(master))
        while time.monotonic() < start + seconds * part / _PARTS:
            time.sleep(0.5)
            peaks[-1] = max(peaks[-1], _megabytes(master))
        if kill and part == _PARTS // 2:
            master.children()[0].kill()
    return peaks


def _spread(seconds: list[float]) -> str:
    """The median and the 95th percentile."""
    return "{:.2f} s; {:.2f} s".format(*np.percentile(seconds, [50, 95])) if seconds else ""


def _report_pages(visits: list[Visit]) -> bool:
    """Whether every page was checked, and no answer was wrong."""
    print("| Page | Changes | First results | Final answer | Gave up | Checked | Wrong |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    right = True
    for page in PAGES:
        own = [visit for visit in visits if visit.page == page.slug]
        verdicts = [verdict for visit in own for verdict in visit.verdicts()]
        cells = (
            f"`{page.path}`",
            len(own),
            _spread([visit.wait for visit in own]),
            _spread([visit.answer_wait for visit in own if EXERCISES[page.slug].job]),
            sum(not visit.answered for visit in own),
            len(verdicts),
            verdicts.count(False),
        )
        print(f"| {' | '.join(map(str, cells))} |", flush=True)
        right &= bool(verdicts) and all(verdicts)
    return right


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=30, choices=range(1, 101), metavar="N")
    parser.add_argument("--seconds", type=int, default=120, choices=range(20, 3601), metavar="S")
    parser.add_argument("--kill", action="store_true")
    args = parser.parse_args()

    with gunicorn(workers=None) as server, ThreadPoolExecutor(args.students) as pool:
        host, master = server.url.removeprefix("http://"), psutil.Process(server.process.pid)
        students = [Student(host, number) for number in range(args.students)]
        link, idle = students[0].upload(_CLASS_FILE), _megabytes(master)
        until = time.monotonic() + args.seconds
        working = [pool.submit(student.work, link, until) for student in students]
        peaks = _watch_memory(server, args.seconds, args.kill)
        for future in working:
            future.result()
        workers = len(master.children())
        faults = sum(" ERROR " in line for line in server.log.read_text().splitlines())

    visits = [visit for student in students for visit in student.visits]
    waits = [visit.wait for visit in visits]
    requests, retried, failed = np.sum([(s.requests, s.retried, s.failed) for s in students], 0)
    print(f"{args.students} students for {args.seconds} s; workers: {workers}")
    print(f"{requests:,} requests: {failed} failed, {retried} sent again; {faults} faults logged")
    print(f"{len(visits):,} changes; median and 95th percentile to first results: {_spread(waits)}")
    print(f"Proportional set size, MB: {idle:.0f} at the start; the peak of each tenth of the run:")
    print(", ".join(f"{peak:.0f}" for peak in peaks), end="\n\n", flush=True)
    right = _report_pages(visits)
    lost = failed or faults or (retried and not args.kill)
    slow = np.percentile(waits, 95) >= 2
    return int(bool(lost or slow or not right or max(peaks) > SMALL_PLAN_MB))


if __name__ == "__main__":
    sys.exit(main())
