import pytest

from tests.data.postgres import postgres_address, postgres_server  # noqa: F401


@pytest.fixture
def own_store(monkeypatch, tmp_path):
    monkeypatch.setenv("FRACBREAK_DATA_DIR", str(tmp_path / "data"))
