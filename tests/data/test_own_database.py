"""In a user's script, DATABASE_URL names their own project's database."""

import psycopg

import fracbreak
from tests.data.services import fred_csv


def test_a_pull_leaves_it_alone_and_still_keeps_a_copy(service, postgres_address, monkeypatch):
    monkeypatch.setenv("DATABASE_URL", postgres_address)
    service.answer(fred_csv([1, 2, 3]))
    assert [list(fracbreak.pull("fred", "GDPC1")) for _ in range(2)] == [[1, 2, 3]] * 2
    assert len(service.requests) == 1
    with psycopg.connect(postgres_address) as theirs:
        tables = theirs.execute("SELECT tablename FROM pg_tables WHERE schemaname = 'public'")
        assert tables.fetchall() == []
