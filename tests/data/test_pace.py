"""A service is limited and paused as a whole, by requests, across all who share a store."""

import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pytest

from analytics.data.pulls import PullError, pace, pull, snapshot
from analytics.data.store import open_store
from tests.data.services import Reply, fred_csv, json_reply
from tests.support.shared import ROOT


def ask_for(numbers, at_once):
    def attempt(number):
        with suppress(PullError):
            snapshot("fred", f"S{number}", patience=1)
        for thread in threading.enumerate():
            if thread.name == "pull" and thread.is_alive():
                thread.join()

    with ThreadPoolExecutor(len(numbers) if at_once else 1) as pool:
        list(pool.map(attempt, numbers))


def test_fred_never_gets_a_burst_of_ten(service, monkeypatch):
    service.answer(fred_csv([1, 2]))
    ask_for(range(8), at_once=False)
    with pytest.raises(PullError, match="pausing"):
        snapshot("fred", "S8", patience=0.1)
    assert len(service.requests) == 8
    monkeypatch.setattr(pace, "BURST_SECONDS", 0)
    assert list(pull("fred", "S8")) == [1, 2]


@pytest.mark.parametrize("backend", ["sqlite", "postgresql"])
def test_retries_count_towards_the_burst(service, backend, request, monkeypatch):
    if backend == "postgresql":
        monkeypatch.setenv("DATABASE_URL", request.getfixturevalue("postgres_address"))
    service.answer(Reply(status=500))
    ask_for(range(8), at_once=True)
    assert len(service.requests) == 8


def test_a_mirror_has_no_limit_but_is_not_hammered_while_it_fails(service, monkeypatch):
    monkeypatch.setenv("FRACBREAK_FRED_URL", service.url)
    service.answer(Reply(status=500))
    ask_for(range(12), at_once=False)
    assert len(service.requests) == 3 + 3 + 2 + 9


def test_redirects_and_pages_count_too(service, monkeypatch):
    moved = Reply(status=302, headers={"Location": "/moved"})
    service.answer(lambda seen: fred_csv([1, 2]) if seen.path == "/moved" else moved)
    ask_for(range(5), at_once=False)
    assert len(service.requests) == 8
    monkeypatch.setenv("FRED_API_KEY", "key")
    service.answer(json_reply({"count": 3, "observations": [{"date": "2000-01-01", "value": "1"}]}))
    ask_for(range(10, 20), at_once=False)
    assert len(service.requests) == 35


@pytest.mark.parametrize(
    ("reply", "words", "requests"),
    [
        (Reply(status=429), "rate limit", 1),
        (Reply(b"<html>Blocked</html>"), "web page", 1),
        (Reply(b"no", 403), "error 403", 1),
        (Reply(status=503), "is down", 3),
    ],
)
def test_trouble_with_one_series_pauses_the_others(service, reply, words, requests):
    service.answer(fred_csv([1, 2]), reply)
    pull("fred", "CACHED")
    for number in range(8):
        with pytest.raises(PullError, match=words):
            pull("fred", f"S{number}")
    assert list(pull("fred", "CACHED")) == [1, 2]
    assert len(service.requests) == 1 + requests


def test_an_unknown_id_pauses_nothing(service):
    service.answer(Reply(b"<html>", 404), fred_csv([1, 2]))
    ask_for([0], at_once=False)
    assert list(pull("fred", "GDPC1")) == [1, 2]


def test_a_pause_binds_other_processes_for_as_long_as_the_service_asked(service, monkeypatch):
    monkeypatch.setenv("FRACBREAK_FRED_URL", service.url)
    service.answer(Reply(status=429, headers={"Retry-After": "900"}))
    ask_for([0], at_once=False)
    script = "from analytics.data.pulls import snapshot; snapshot('fred', 'UNRATE')"
    other = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True)
    assert "rate limit" in other.stderr
    assert len(service.requests) == 1
    with open_store().database.reading() as connection:
        until = connection.exec_driver_sql("SELECT paused_until FROM fracbreak_services").scalar()
    assert 800 < until - time.time() <= 900
