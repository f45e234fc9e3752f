"""A store that the first release wrote opens whole: uploads, snapshots, keys and cached pulls."""

import re
import sqlite3
from contextlib import closing
from pathlib import Path

import psycopg
import pytest

from analytics.data.pulls import fred, snapshot
from analytics.data.store import open_store
from components.live.resolve import resolve
from components.pages import PAGES
from components.state.settings import Settings

DUMP = Path(__file__).with_name("released_store.sql").read_text(encoding="utf-8")
# Each of its files holds these, for the months from January 2000.
VALUES = [(7 * i * i) % 31 + i / 4 for i in range(36)]
NAMES = ["prices.csv", "Größe 'é'.txt", "GDPC1 from FRED"]


@pytest.fixture(params=["sqlite", "postgresql"])
def released(request, tmp_path, monkeypatch):
    monkeypatch.setenv("FRACBREAK_DATA_DIR", str(tmp_path))
    if request.param == "sqlite":
        with closing(sqlite3.connect(tmp_path / "store.sqlite3")) as connection:
            connection.executescript(DUMP)
    else:
        address = request.getfixturevalue("postgres_address")
        monkeypatch.setenv("DATABASE_URL", address)
        script = DUMP.replace("BLOB", "BYTEA").replace("DOUBLE", "DOUBLE PRECISION")
        with psycopg.connect(address) as connection:
            connection.execute(re.sub(r",X'", r",'\\x", script))
    return open_store()


def test_every_link_shows_its_series_and_every_file_keeps_its_key(released):
    entries = released.entries()
    assert [entry.name for entry in entries] == NAMES
    for entry in entries:
        column = "price" if entry.origin == "upload" else "GDPC1"
        settings = Settings.parse(f"data=stored:{entry.key}&column={column}")
        series = resolve(PAGES[0], settings).view.data.series
        assert (list(series), str(series.index[-1])[:7]) == (VALUES, "2002-12")
        assert released.put(released.get(entry.key).content, entry.name, entry.origin) == entry.key


def test_its_cached_pull_is_reused_and_new_pulls_work(released, monkeypatch):
    monkeypatch.delenv("FRACBREAK_FRED_URL")
    monkeypatch.setenv("FRACBREAK_PULL_HOURS", "1e6")
    monkeypatch.setattr(fred, "download", lambda *_: (200, b"date,NONE\n2000-01-01,1\n", None))
    assert snapshot("fred", "GDPC1").key == released.entries()[-1].key
    assert released.get(snapshot("fred", "UNRATE").key).content == b"Date,UNRATE\n2000-01-01,1\n"
