import socket
import time

import pytest

from analytics.data.store import open_store
from app import main

pytestmark = pytest.mark.usefixtures("own_store")


@pytest.fixture
def keys():
    store, long_ago = open_store(), time.time() - 40 * 86_400
    return {
        "new": store.put(b"1" * 2048, "new.csv"),
        "old": store.put(b"2", "old.csv", created=long_ago),
        "pulled": store.put(b"3", "GDPC1 from FRED", "fred:GDPC1", long_ago),
    }


def left(keys):
    stored = {entry.key for entry in open_store().entries()}
    return [name for name, key in keys.items() if key in stored]


def test_list_shows_each_file_and_the_space_in_use(keys, capsys):
    assert main(["store", "list"]) == 0
    *_, newest, total = capsys.readouterr().out.splitlines()
    assert newest.split()[:1] + newest.split()[3:] == [
        keys["new"],
        "2.0",
        "kB",
        "upload",
        "new.csv",
    ]
    assert total.endswith("store.sqlite3: 3 files, 2.0 kB of 1,000.0 MB.")


def test_delete_removes_all_the_keys_or_none(keys, capsys):
    assert main(["store", "delete", keys["old"], "mistyped"]) == 1
    assert "mistyped" in capsys.readouterr().err
    assert left(keys) == ["new", "old", "pulled"]
    assert main(["store", "delete", keys["old"], f"stored:{keys['new']}"]) == 0
    assert left(keys) == ["pulled"]


@pytest.mark.parametrize(
    ("options", "code", "kept"),
    [
        ("--older-than 30", 0, ["new"]),
        ("--older-than 50", 0, ["new", "old", "pulled"]),
        ("--older-than 30 --origin fred", 0, ["new", "old"]),
        ("--older-than 0 --dry-run", 0, ["new", "old", "pulled"]),
        ("--older-than=-1", 1, ["new", "old", "pulled"]),
    ],
)
def test_prune(keys, options, code, kept):
    assert main(["store", "prune", *options.split()]) == code
    assert left(keys) == kept


def test_uploading_a_file_again_saves_it_from_pruning(keys):
    open_store().put(b"2", "old.csv")
    main(["store", "prune", "--older-than", "30"])
    assert left(keys) == ["new", "old"]


def test_a_busy_port_is_named_with_the_cure(capsys):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        port = busy.getsockname()[1]
        assert main(["--port", str(port), "--no-browser"]) == 1
    message = capsys.readouterr().err
    assert f"Port {port} is already in use" in message
    assert "--port" in message


def test_an_impossible_port(capsys):
    assert main(["--port", "70000", "--no-browser"]) == 1
    assert "no port 70000" in capsys.readouterr().err
