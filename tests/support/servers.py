"""Real servers on loopback, each stopped by its own process id."""

import os
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from tests.support.shared import ROOT


@dataclass
class Server:
    url: str
    process: subprocess.Popen
    log: Path


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


@contextmanager
def running(command, port, env=None, cwd=ROOT, until="ready"):
    """Start `command`, which is to listen on `port`, and wait for a stage; None is any stage."""
    with tempfile.TemporaryDirectory() as folder, open(Path(folder, "log"), "wb") as log:
        environment = {"FRACBREAK_DATA_DIR": folder, **os.environ, **(env or {})}
        process = subprocess.Popen(command, cwd=cwd, env=environment, stdout=log, stderr=log)
        server = Server(f"http://127.0.0.1:{port}", process, Path(log.name))
        try:
            wait_for_stage(server, until)
            yield server
        finally:
            process.terminate()
            try:
                process.wait(10)
            except subprocess.TimeoutExpired:
                process.kill()


def gunicorn(workers=2, env=None):
    """With `workers=None`, as many as a deployment gets."""
    port = free_port()
    options = ["--bind", f"127.0.0.1:{port}", "--graceful-timeout", "1"]
    options += ["--workers", str(workers)] if workers else []
    return running([sys.executable, "-m", "gunicorn", "app:server", *options], port, env)


def wait_for_stage(server, stage, seconds=900):
    deadline = time.monotonic() + seconds
    while server.process.poll() is None and time.monotonic() < deadline:
        with suppress(OSError), urllib.request.urlopen(f"{server.url}/healthz", timeout=5) as reply:
            if stage in (None, reply.headers["Fracbreak-Stage"]):
                return
        time.sleep(0.05)
    raise RuntimeError(f"The server did not start:\n{server.log.read_text()}")
