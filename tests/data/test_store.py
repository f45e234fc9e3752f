import hashlib
import multiprocessing
import os
import sqlite3
import traceback
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path

import psycopg
import pytest
from sqlalchemy import delete

from analytics.core.errors import InputError
from analytics.data.store import Store, StoreError, StoreFullError, open_store
from analytics.data.store.database import configured_url, sqlite_url
from analytics.data.store.schema import files, pulls

# The HMAC of the frozen store's one file, computed with openssl.
FROZEN_KEY = "c7d4a0c942733b7b8c6a9d472e88e7ef"


@pytest.fixture(params=["sqlite", "postgresql"])
def store(request, monkeypatch):
    if request.param == "postgresql":
        address = request.getfixturevalue("postgres_address")
        monkeypatch.setenv("DATABASE_URL", address.replace("postgresql://", "postgres://"))
    return open_store()


def frozen_store(folder, *changes):
    script = Path(__file__).with_name("store_format_1.sql").read_text()
    with closing(sqlite3.connect(folder / "store.sqlite3")) as connection:
        connection.executescript(";".join([script, *changes]))
    return Store(sqlite_url(folder))


def test_bytes_name_and_origin_come_back_after_a_restart(store):
    content, name = bytes(range(256)) * 50, "'); DROP TABLE fracbreak_files; -- <b>é</b> 100%.csv"
    key = store.put(content, name, "fred:GDPC1")
    found = Store(configured_url()).get(key)
    assert (found.content, found.name, found.origin) == (content, name, "fred:GDPC1")


def test_the_same_bytes_under_two_names_reveal_neither_to_the_other(store):
    ann, bob = store.put(b"1\n2\n", "ann.csv"), store.put(b"1\n2\n", "bob.csv")
    assert (store.get(ann).name, store.get(bob).name) == ("ann.csv", "bob.csv")
    assert store.put(b"1\n2\n", "ann.csv") == ann
    assert len(store.entries()) == 2


def test_having_the_file_does_not_give_its_key(tmp_path):
    keys = {Store(sqlite_url(tmp_path / name)).put(b"1\n2\n", "a.csv") for name in "ab"}
    assert len(keys | {hashlib.sha256(b"1\n2\n").hexdigest()[:32]}) == 3


def test_names_lose_what_a_database_or_a_terminal_cannot_take(store):
    assert store.get(store.put(b"1", "a\0b\x1b[2J\ud800\n.csv")).name == "a b [2J .csv"
    assert len(store.get(store.put(b"1", "x" * 5000)).name) == 200


def test_a_full_store_refuses_and_never_evicts(store):
    store.quota = 100
    key = store.put(b"x" * 60, "first")
    with pytest.raises(StoreFullError, match="needs 41 B, and 40 B of 100 B is free"):
        store.put(b"y" * 41, "second")
    assert store.put(b"x" * 60, "first") == key
    store.put(b"y" * 40, "second")
    assert store.get(key).content == b"x" * 60
    assert store.delete([key, "absent"]) == 1
    store.put(b"z" * 60, "third")


def test_racing_writers_cannot_pass_the_quota_together(store):
    store.quota = 500

    def attempt(number):
        try:
            return store.put(bytes([number]) * 100, "file")
        except StoreFullError:
            return None

    with ThreadPoolExecutor(12) as pool:
        keys = set(pool.map(attempt, range(24))) - {None}
    assert len(keys) == 5
    assert {entry.key for entry in store.entries()} == keys


@pytest.mark.parametrize(
    ("key", "words"),
    [("0" * 32, "another server"), ("abc", "whole link"), ("0" * 31 + "\0", "whole link")],
)
def test_an_unknown_key_says_what_to_do(key, words):
    with pytest.raises(InputError, match=words) as caught:
        open_store().get(key)
    assert caught.value.field == "data"


def in_forks(work, count):
    children = [multiprocessing.get_context("fork").Process(target=work) for _ in range(count)]
    for child in children:
        child.start()
    for child in children:
        child.join()
    return [child.exitcode for child in children]


def test_forked_workers_share_a_store_that_their_parent_opened(store):
    key = store.put(b"parent", "file")

    def work():
        for number in range(5):
            content = f"{os.getpid()} {number}".encode()
            assert store.get(store.put(content, "file")).content == content

    assert in_forks(work, 3) == [0, 0, 0]
    assert store.get(key).content == b"parent"
    assert len(store.entries()) == 16


@pytest.mark.parametrize("backend", ["sqlite", "postgresql"])
def test_workers_that_start_together_agree_on_one_secret(backend, request, monkeypatch):
    if backend == "postgresql":
        monkeypatch.setenv("DATABASE_URL", request.getfixturevalue("postgres_address"))
    assert in_forks(lambda: open_store().put(b"same", "file"), 4) == [0] * 4
    assert len(open_store().entries()) == 1


def test_a_writer_killed_before_its_commit_changes_nothing(store):
    key = store.put(b"kept" * 100_000, "file")

    def die_while_writing():
        with store.database.writing() as connection:
            connection.execute(delete(files))
            # Larger than SQLite's cache, so that part of it reaches the file.
            row = {"key": "1" * 32, "name": "", "origin": "", "size": 0, "created": 0}
            connection.execute(files.insert().values(**row, content=os.urandom(5_000_000)))
            os.kill(os.getpid(), 9)

    assert in_forks(die_while_writing, 1) == [-9]
    assert [entry.key for entry in store.entries()] == [key]
    assert store.get(key).content == b"kept" * 100_000
    assert store.get(store.put(b"next", "file")).content == b"next"


def test_dropped_connections_are_replaced(postgres_address, monkeypatch):
    monkeypatch.setenv("DATABASE_URL", postgres_address)
    key = open_store().put(b"1", "file")
    with psycopg.connect(postgres_address) as connection:
        ended = connection.execute(
            "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity "
            "WHERE datname = current_database() AND pid <> pg_backend_pid()"
        )
        assert ended.fetchall() == [(True,)]
    assert open_store().get(key).content == b"1"


def test_a_store_of_format_version_1_still_opens(tmp_path):
    store = frozen_store(tmp_path)
    found = store.get(FROZEN_KEY)
    assert (found.name, found.origin, found.content) == ("prices.csv", "upload", b"x\n1\n2\n")
    assert found.created == datetime(2023, 11, 14, 22, 13, 20, tzinfo=UTC)
    assert store.put(b"x\n1\n2\n", "prices.csv") == FROZEN_KEY
    assert store.get(store.put(b"new", "new.csv")).content == b"new"
    with store.database.reading() as connection:
        assert connection.execute(pulls.select()).all() == []


def test_a_store_from_a_later_release_is_refused(tmp_path):
    later = "UPDATE fracbreak_facts SET value = '99' WHERE name = 'format_version'"
    with pytest.raises(StoreError, match=r"version 99.*Upgrade"):
        frozen_store(tmp_path, later)


@pytest.mark.parametrize("address", ["ann:PASSWORD at nowhere", "mysql://ann:PASSWORD@/data"])
def test_a_bad_database_url_is_named_without_its_password(address, monkeypatch):
    monkeypatch.setenv("DATABASE_URL", address.replace("PASSWORD", "hunter2"))
    with pytest.raises(StoreError, match="DATABASE_URL") as caught:
        open_store()
    assert "hunter2" not in "".join(traceback.format_exception(caught.value))


def test_a_database_that_refuses_is_logged_without_its_password(
    postgres_server, monkeypatch, caplog
):
    monkeypatch.setenv("DATABASE_URL", postgres_server("absent") + "?password=hunter2")
    with pytest.raises(StoreError, match="Try again"):
        open_store()
    assert "does not exist" in caplog.text
    assert "hunter2" not in caplog.text


def test_a_folder_that_cannot_be_made_names_the_setting(tmp_path):
    (tmp_path / "data").write_text("a file, not a folder")
    with pytest.raises(StoreError, match="FRACBREAK_DATA_DIR"):
        open_store()


def test_the_quota_comes_from_the_environment(monkeypatch):
    monkeypatch.setenv("FRACBREAK_QUOTA_MB", "0.5")
    assert open_store().quota == 2**19
    monkeypatch.setenv("FRACBREAK_QUOTA_MB", "lots")
    with pytest.raises(InputError, match="FRACBREAK_QUOTA_MB is 'lots'"):
        open_store()


def test_only_its_owner_can_read_the_store():
    assert Path(open_store().database.location).stat().st_mode & 0o077 == 0
