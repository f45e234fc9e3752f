import pytest

from app import server
from tests.support.client import Tab


@pytest.fixture
def tab():
    client = server.test_client()

    def post(body):
        reply = client.post("/api/view", json=body)
        assert reply.status_code == 200
        return reply.json

    return lambda page="", **look: Tab(post, page, **look)
