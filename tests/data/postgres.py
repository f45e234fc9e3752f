"""The system's PostgreSQL, started once on loopback, with an empty database for each test."""

import os
import shutil
import subprocess
import tempfile
import uuid
from pathlib import Path

import psycopg
import pytest

from tests.support.servers import free_port
from tests.support.shared import unavailable


def _programs():
    """Debian keeps the server's programs off the PATH."""
    debian = max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)
    initdb = shutil.which("initdb") or debian
    if not initdb:
        unavailable("needs PostgreSQL's server, from the system's packages or conda-forge")
    return Path(initdb).resolve().parent


@pytest.fixture(scope="session")
def postgres_server():
    """A function from a database's name to its address."""
    programs, port = _programs(), free_port()
    # PostgreSQL refuses to run as root, and another user may not enter pytest's folders.
    user = "nobody" if os.geteuid() == 0 else None
    with tempfile.TemporaryDirectory(prefix="fracbreak-postgres-") as folder:
        if user:
            shutil.chown(folder, user)

        def run(program, *arguments):
            command = [programs / program, "--pgdata", "data", *arguments]
            subprocess.run(command, cwd=folder, user=user, check=True, stdout=subprocess.DEVNULL)

        run("initdb", "--no-sync", "--no-locale", "-E", "UTF8", "-A", "trust", "-U", "postgres")
        options = f"-h 127.0.0.1 -p {port} -k '' -c fsync=off"
        run("pg_ctl", "start", "--wait", "--log=log", "-o", options)
        yield lambda name: f"postgresql://postgres@127.0.0.1:{port}/{name}"
        run("pg_ctl", "stop", "--mode=immediate")


@pytest.fixture
def postgres_address(postgres_server):
    name = f"test_{uuid.uuid4().hex}"
    with psycopg.connect(postgres_server("postgres"), autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
    return postgres_server(name)
