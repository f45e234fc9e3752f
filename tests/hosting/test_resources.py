import os
import runpy
import socket
import sys
import threading
from contextlib import ExitStack

import pytest

from components.hosting import resources
from tests.support.servers import free_port, running
from tests.support.shared import ROOT

MB = 2**20


@pytest.mark.parametrize(
    ("files", "settings", "workers"),
    [
        ({}, {}, 1),
        ({"memory.max": "max", "cpu.max": "max 100000"}, {}, 1),
        ({"memory/memory.limit_in_bytes": 2**63 - 4096, "cpu/cpu.cfs_quota_us": -1}, {}, 1),
        ({"memory.max": 256 * MB}, {}, 1),
        ({"memory.max": 2048 * MB, "cpu.max": "50000 100000"}, {}, 1),
        ({}, {"WEB_CONCURRENCY": "2", "WEB_CONCURRENCY_SET_BY": "heroku/python"}, 1),
        ({"memory/memory.limit_in_bytes": 1024 * MB}, {}, 3),
        ({"memory.max": 8192 * MB, "cpu.max": "250000 100000"}, {}, 3),
        ({}, {"FRACBREAK_MEMORY_MB": "4096"}, 6),
        ({"memory.max": 256 * MB}, {"WEB_CONCURRENCY": "4"}, 4),
    ],
)
def test_workers_fit_the_memory_and_the_cores(tmp_path, monkeypatch, files, settings, workers):
    monkeypatch.setattr(os, "environ", settings)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(6), raising=False)
    monkeypatch.setattr(os, "cpu_count", lambda: 6)
    for name, content in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(f"{content}\n")
    assert resources.worker_count(tmp_path) == workers


@pytest.mark.parametrize(("size", "together"), [(1000, True), (5 * MB, False)])
def test_only_small_files_are_read_side_by_side(size, together):
    inside = threading.Event()

    def read():
        with resources.room_to_read(size):
            inside.set()

    with resources.room_to_read(20 * MB):
        threading.Thread(target=read).start()
        assert inside.wait(30 if together else 0.1) == together
    assert inside.wait(30)


def test_gunicorn_keeps_a_connection_for_longer_than_herokus_router(monkeypatch):
    monkeypatch.setattr(os, "environ", {"MALLOC_ARENA_MAX": "2"})
    monkeypatch.setattr(sys, "path", list(sys.path))
    assert runpy.run_path(str(ROOT / "gunicorn.conf.py"))["keepalive"] > 90


def test_with_few_open_files_idle_connections_stall_nobody():
    port = free_port()
    command = f"ulimit -n 256; exec '{sys.executable}' app.py --no-browser --port {port}"
    with running(["sh", "-c", command], port, until=None) as server, ExitStack() as held:
        for _ in range(300):
            client = held.enter_context(socket.create_connection(("127.0.0.1", port), timeout=30))
        client.sendall(b"GET /healthz HTTP/1.1\r\nHost: localhost\r\n\r\n")
        assert client.recv(100).startswith(b"HTTP/1.1 200")
        assert "Too many open files" not in server.log.read_text()
