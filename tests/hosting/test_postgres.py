import json
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

from tests.hosting.clients import series_file, upload, view
from tests.support.servers import gunicorn


def test_two_servers_on_one_postgresql_serve_each_others_links(postgres_address, tmp_path):
    def start(name):
        env = {
            "DATABASE_URL": postgres_address.replace("postgresql://", "postgres://"),
            "FRACBREAK_DATA_DIR": str(tmp_path / name),
        }
        return servers.enter_context(gunicorn(workers=1, env=env)).url

    with ExitStack() as servers, ThreadPoolExecutor(2) as pool:
        urls = list(pool.map(start, ["first", "second"]))
        keys = list(pool.map(upload, urls, map(series_file, [1, 2]), ["ann.csv", "bob.csv"]))
        verdicts = []
        for key, name in zip(keys, ["ann.csv", "bob.csv"], strict=True):
            replies = [view(url, f"data=stored:{key}") for url in urls]
            assert all(name in reply for reply in replies)
            first, second = (json.loads(reply)["panels"]["verdict"] for reply in replies)
            assert first == second
            verdicts.append(first)
    assert verdicts[0] != verdicts[1]
    assert not list(tmp_path.rglob("*.sqlite3"))
