"""The Procfile's command, as it stands, on SQLite and under a path prefix."""

import json
import os
import socket
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from http.client import HTTPException, HTTPResponse
from pathlib import Path
from urllib.parse import urlsplit

import psutil
import pytest

from analytics.data.reading import MAX_FILE_BYTES
from analytics.data.store import Store
from analytics.data.store.database import sqlite_url
from tests.data.services import MockService, fred_csv
from tests.hosting.clients import ask, proxy, series_file, until, upload, view
from tests.support.browser import DRAWN, Visitor
from tests.support.servers import free_port, running
from tests.support.shared import ROOT

PREFIX = "/tools/fracbreak"
EXPORT = "Plotly.toImage(document.querySelector('.js-plotly-plot'), {format: 'png'})"
VALUES = [(7 * i * i) % 31 + i / 10 for i in range(120)]


@pytest.fixture(scope="module")
def fred():
    with MockService(fred_csv(VALUES, delay=0.3)) as mock:
        yield mock


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("hosted")


@pytest.fixture(scope="module")
def hosted(fred, folder):
    port = free_port()
    env = {
        "PORT": str(port),
        "WEB_CONCURRENCY": "2",
        "PATH": os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]]),
        "FRACBREAK_DATA_DIR": str(folder),
        "FRACBREAK_PREFIX": PREFIX,
        "FRACBREAK_PROXIES": "1",
        "FRACBREAK_FRED_URL": fred.url,
        "FRACBREAK_PULL_HOURS": "1",
        "FRACBREAK_UPLOADS_PER_MINUTE": "0",
    }
    command = (ROOT / "Procfile").read_text().removeprefix("web:").strip()
    with running(["sh", "-c", f"exec {command}"], port, env) as server:
        yield server


def connect(server):
    return socket.create_connection(("127.0.0.1", urlsplit(server.url).port))


def worker_serving(server, client):
    def find():
        for worker in psutil.Process(server.process.pid).children():
            if any(link.raddr == client.getsockname() for link in worker.net_connections()):
                return worker
        return None

    return until(find)


def start_upload(client, content, sent):
    head = f"POST /api/upload HTTP/1.1\r\nHost: localhost\r\nContent-Length: {len(content)}\r\n\r\n"
    client.sendall(head.encode() + content[:sent])


@pytest.mark.parametrize("strip", [True, False], ids=["stripping", "passing"])
def test_behind_a_proxy_a_browser_uploads_moves_and_shares(hosted, browser, strip):
    file = {"name": "mine.csv", "mimeType": "text/csv", "buffer": series_file(1)}
    with proxy(hosted.url, PREFIX, strip) as url:
        visitor = Visitor(browser, url)
        with closing(visitor.context):
            visitor.open("/?data=example:nile_flow", until=DRAWN)
            visitor.upload(file, until=DRAWN)
            visitor.page.locator("#share").click()
            link = visitor.page.locator("#share-note input").input_value()
            assert link.startswith(f"{url}/?data=stored")
            assert "mine.csv" in visitor.page.inner_text("body")
            # Export draws through blob: and data: images, which the security policy must allow.
            assert visitor.page.evaluate(EXPORT).startswith("data:image/png")
            with visitor.page.expect_response(f"{url}/api/view"):
                visitor.page.get_by_role("link", name="Estimate d").first.click()
            visitor.page.wait_for_url(f"{url}/estimate?data=stored*")
            assert visitor.problems == []


def test_a_class_causes_one_request_and_its_link_outlives_a_revision(hosted, fred, folder):
    with ThreadPoolExecutor(30) as pool:
        replies = list(pool.map(lambda _: view(hosted.url, "data=fred:GDPC1"), range(30)))
    assert len(fred.requests) == 1
    (link,) = {json.loads(reply)["chrome"]["share"] for reply in replies}
    query = urlsplit(link).query
    assert "data=stored" in query

    def verdict(reply):
        return json.loads(reply)["panels"]["verdict"]

    before = verdict(view(hosted.url, query))
    fred.answer(fred_csv([value**2 for value in VALUES]))
    with Store(sqlite_url(folder)).database.writing() as connection:
        connection.exec_driver_sql("UPDATE fracbreak_pulls SET fetched = fetched - 7200")
    assert json.loads(view(hosted.url, "data=fred:GDPC1"))["chrome"]["share"] != link
    assert verdict(view(hosted.url, query)) == before


def test_concurrent_uploads_from_both_workers_all_succeed(hosted, folder):
    contents = [series_file(seed, rows=1000) for seed in range(100, 132)]
    clients, workers = [], set()
    # Hold connections open until both workers have some, then finish every upload at once.
    while len(clients) < len(contents) or len(workers) < 2:
        client = connect(hosted)
        worker = worker_serving(hosted, client).pid
        if len(clients) >= len(contents) // 2 and workers == {worker}:
            client.close()
        else:
            clients.append(client)
            workers.add(worker)

    def send(client, content):
        with client:
            start_upload(client, content, len(content))
            reply = HTTPResponse(client)
            reply.begin()
            return json.loads(reply.read())["key"]

    with ThreadPoolExecutor(len(clients)) as pool:
        keys = list(pool.map(send, clients, contents))
    store = Store(sqlite_url(folder))
    assert [store.get(key).content for key in keys] == contents


def test_a_link_from_another_server_says_so(hosted):
    assert "made on another server" in view(hosted.url, f"data=stored:{'0' * 32}")


def test_a_file_past_the_limit_gets_its_message_and_not_a_broken_connection(hosted):
    status, _, body = ask(f"{hosted.url}/api/upload", b"1" * (MAX_FILE_BYTES + 1))
    assert status == 413
    assert "25 MB" in json.loads(body)["error"]


def test_a_worker_killed_mid_upload_loses_nothing_acknowledged(hosted, folder):
    store = Store(sqlite_url(folder))
    earlier = {entry.key for entry in store.entries()}
    contents = [series_file(seed, rows=1000) for seed in range(200, 230)]
    acknowledged = {}

    def try_upload(content):
        with suppress(OSError, HTTPException):
            acknowledged[upload(hosted.url, content)] = content

    with connect(hosted) as client, ThreadPoolExecutor(4) as pool:
        half_sent = series_file(999, rows=1000)
        start_upload(client, half_sent, len(half_sent) // 2)
        victim = worker_serving(hosted, client)
        uploads = pool.map(try_upload, contents)
        until(lambda: len(acknowledged) >= 5)
        victim.kill()
        list(uploads)
    assert all(store.get(key).content == content for key, content in acknowledged.items())
    added = {entry.key for entry in store.entries()} - earlier
    assert {store.get(key).content for key in added} <= set(contents)
    assert store.get(upload(hosted.url, half_sent)).content == half_sent
    until(lambda: len(set(psutil.Process(hosted.process.pid).children()) - {victim}) == 2)
