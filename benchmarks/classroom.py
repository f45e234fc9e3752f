"""A class on two workers: students open one link, move controls and start power runs.

The traffic is bounded in time and goes to a server that this script starts on loopback. Each
student's results are checked against the library. `--kill` ends one worker half-way through.
"""

import argparse
import http.client
import json
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import psutil

import fracbreak
from analytics.core.words import fixed
from tests.support.client import Tab
from tests.support.servers import Server, gunicorn

_THINKING_SECONDS = (2.0, 8.0)
_POWER_SHARE = 0.25
_SERIES = fracbreak.simulate(600, 0.2, fracbreak.Process(level_breaks={0.5: 1}), seed=0)


@dataclass
class Student:
    host: str
    link: str
    number: int
    waits: list[float] = field(default_factory=list)
    answers: list[tuple[dict[str, Any], str]] = field(default_factory=list)
    requests: int = 0
    retried: int = 0
    failed: int = 0

    def work(self, until: float) -> None:
        rng = np.random.default_rng(self.number)
        home, power = Tab(self._post), Tab(self._post, "power")
        home.draw(self.link)
        tab, query = home, self.link
        while time.monotonic() < until:
            self._watch(tab, query, min(until, time.monotonic() + rng.uniform(*_THINKING_SECONDS)))
            start = time.monotonic()
            if rng.random() < _POWER_SHARE:
                tab, query = power, f"seed={rng.integers(10**6)}"
                tab.draw(query)
            else:
                chosen = {
                    "d0": int(rng.integers(-30, 45)) / 100,
                    "bandwidth": int(rng.integers(10, 99)),
                }
                tab, query = home, self.link + "".join(f"&{k}={v}" for k, v in chosen.items())
                tab.draw(query)
                self.answers.append((chosen, tab.text("test")))
            self.waits.append(time.monotonic() - start)

    def _watch(self, tab: Tab, query: str, until: float) -> None:
        """Simulations run on while the student reads, as they do in a browser."""
        while tab.reply["more"] and time.monotonic() < until:
            time.sleep(tab.step(query).get("pause", 0) / 1000)
        time.sleep(max(0.0, until - time.monotonic()))

    def _post(self, body: dict[str, Any]) -> Any:
        self.requests += 1
        for pause in (0.2, 0.8, 2.0):
            try:
                return json.loads(_request(self.host, "/api/view", json.dumps(body).encode()))
            except (OSError, http.client.HTTPException):
                self.retried += 1
                time.sleep(pause)
        self.failed += 1
        return {"more": False}

    def wrong_answers(self) -> int:
        return sum(
            f"statistic {fixed(fracbreak.semiparametric_test(_SERIES, **chosen).statistic)},"
            not in text
            for chosen, text in self.answers
        )


def _request(host: str, path: str, body: bytes) -> bytes:
    connection = http.client.HTTPConnection(host, timeout=30)
    try:
        connection.request("POST", path, body)
        reply = connection.getresponse()
        if reply.status != 200:
            raise http.client.HTTPException(reply.status)
        return reply.read()
    finally:
        connection.close()


def _watch_memory(server: Server, seconds: float, kill: bool) -> list[float]:
    """The workers' resident megabytes at the end of each sixth of the run."""
    master, megabytes = psutil.Process(server.process.pid), []
    for part in range(6):
        time.sleep(seconds / 6)
        megabytes.append(sum(worker.memory_info().rss for worker in master.children()) / 1e6)
        if kill and part == 2:
            master.children()[0].kill()
    return megabytes


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=30, choices=range(1, 101), metavar="N")
    parser.add_argument("--seconds", type=int, default=120, choices=range(6, 601), metavar="S")
    parser.add_argument("--kill", action="store_true")
    args = parser.parse_args()

    with gunicorn(workers=2) as server, ThreadPoolExecutor(args.students) as pool:
        host = server.url.removeprefix("http://")
        content = "y\n" + "\n".join(map(repr, _SERIES.tolist()))
        key = json.loads(_request(host, "/api/upload?name=class.csv", content.encode()))["key"]
        students = [Student(host, f"data=stored:{key}", n) for n in range(args.students)]
        until = time.monotonic() + args.seconds
        working = [pool.submit(student.work, until) for student in students]
        megabytes = _watch_memory(server, args.seconds, args.kill)
        for future in working:
            future.result()

    waits = [wait for student in students for wait in student.waits]
    median, tail = np.percentile(waits, [50, 95])
    requests, retried, failed = np.sum([(s.requests, s.retried, s.failed) for s in students], 0)
    wrong = sum(student.wrong_answers() for student in students)
    print(f"{requests:,} requests: {failed} failed, {retried} sent again")
    print(f"{sum(len(s.answers) for s in students)} answers checked: {wrong} wrong")
    print(f"{len(waits)} changed controls: median {median:.2f} s, 95th percentile {tail:.2f} s")
    print(f"Workers' memory, MB: {', '.join(f'{size:.0f}' for size in megabytes)}")
    return int(failed or wrong or tail >= 2 or (retried and not args.kill))


if __name__ == "__main__":
    sys.exit(main())
