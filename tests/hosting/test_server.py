import gzip
import io
import mimetypes
import os
import re

import pytest
from flask import Flask, request

from analytics.core.errors import InputError
from analytics.data.pulls import snapshot
from analytics.data.reading import MAX_FILE_BYTES, read_table
from analytics.data.store import open_store
from components.hosting.prefix import path_prefix
from components.server import configure, limit_pulls
from components.server.limits import MAX_REQUEST_BYTES, Allowance
from tests.data.services import MockService, fred_csv
from tests.hosting.clients import series_file

pytestmark = pytest.mark.usefixtures("own_store")


@pytest.fixture
def client_with(monkeypatch):
    def make(**settings):
        for name, value in settings.items():
            monkeypatch.setenv(name, value)
        server = Flask(__name__)

        @server.post("/api/broken")
        def broken():
            raise KeyError("first line\nsecond line")

        @server.get("/api/pull/<code>")
        def pull(code):
            return snapshot("fred", code, patience=30, before_request=limit_pulls).key

        @server.get("/who")
        def who():
            return [request.remote_addr, request.scheme, request.script_root]

        configure(server)
        return server.test_client()

    return make


@pytest.fixture
def client(client_with):
    return client_with()


@pytest.fixture(scope="module")
def dashboard():
    from app import server

    return server.test_client()


def test_an_upload_is_stored_as_it_came(client):
    content, name = series_file(1).decode().encode("utf-16"), "<b>prix</b> & 100% é.csv"
    key = client.post("/api/upload", query_string={"name": name}, data=content).json["key"]
    stored = open_store().get(key)
    assert (stored.content, stored.name, stored.origin) == (content, name, "upload")


@pytest.mark.parametrize(("content", "words"), [(b"", "empty"), (b"%PDF-1.7\n\x00\x01", "PDF")])
def test_a_hopeless_file_is_refused_and_not_stored(client, content, words):
    reply = client.post("/api/upload?name=a.csv", data=content)
    assert (reply.status_code, open_store().entries()) == (400, [])
    assert words in reply.json["error"]


def test_a_file_that_an_option_can_settle_is_stored(client):
    content = b"date,x\n01/02/2020,1.5\n03/04/2020,2.5\n05/07/2020,3.5\n08/11/2020,4.5\n"
    with pytest.raises(InputError) as caught:
        read_table(content)
    assert caught.value.field == "dayfirst"
    assert open_store().get(client.post("/api/upload", data=content).json["key"]).content == content


@pytest.mark.parametrize(
    ("path", "limit", "words"),
    [("/api/upload", MAX_FILE_BYTES, "25 MB"), ("/api/broken", MAX_REQUEST_BYTES, "8 MB")],
)
def test_a_request_past_its_cap_gets_a_message(client, path, limit, words):
    reply = client.post(path, data=b"1" * (limit + 1))
    assert reply.status_code == 413
    assert words in reply.json["error"]


@pytest.mark.parametrize(
    ("length", "rows", "words"), [("", MAX_FILE_BYTES // 2, "25 MB"), ("999", 50, "cut short")]
)
def test_part_of_a_file_is_never_stored(client, length, rows, words):
    # As gunicorn passes on a body of unknown length, and one whose sender went away.
    body = io.BytesIO(b"1.5\n" * rows)
    environ = {"CONTENT_LENGTH": length, "wsgi.input": body, "wsgi.input_terminated": True}
    assert words in client.post("/api/upload", environ_overrides=environ).json["error"]
    assert open_store().entries() == []


def test_a_full_store_refuses_clearly(client_with):
    reply = client_with(FRACBREAK_QUOTA_MB="0.001").post("/api/upload", data=series_file(1))
    assert reply.status_code == 507
    assert "store is full" in reply.json["error"]


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Sec-Fetch-Site": "cross-site"}, 403),
        ({"Sec-Fetch-Site": "same-site", "Origin": "http://localhost"}, 403),
        ({"Origin": "http://other.example"}, 403),
        ({"Origin": "http://localhost:8001"}, 403),
        ({"Origin": "http://localhost.example"}, 403),
        ({"Origin": "null"}, 403),
        ({}, 200),
        ({"Origin": "http://localhost"}, 200),
        ({"Origin": "https://class.example", "Host": "Class.example:443"}, 200),
        ({"Origin": "http://class.example", "X-Forwarded-Host": "class.example"}, 200),
        ({"Origin": "https://class.example", "Sec-Fetch-Site": "same-origin"}, 200),
        ({"Origin": "null", "X-Requested-With": "fracbreak"}, 200),
    ],
)
def test_only_our_own_pages_and_programs_can_upload(client, headers, status):
    reply = client.post("/api/upload", data=series_file(1), headers=headers)
    assert (reply.status_code, len(open_store().entries())) == (status, status == 200)


def test_another_site_cannot_start_a_pull_or_get_leave_to_add_a_header(dashboard):
    other = {"Origin": "http://other.example", "Access-Control-Request-Method": "POST"}
    asked = {"page": "", "query": "data=fred:GDPC1"}
    assert dashboard.post("/api/view", json=asked, headers=other).status_code == 403
    assert dashboard.options("/api/upload", headers=other).access_control_allow_origin is None


@pytest.mark.parametrize(
    ("first", "same", "other"),
    [
        ("127.0.0.2:50001", "127.0.0.2:50002", "127.0.0.3:50001"),
        ("127.0.0.2", "[::ffff:127.0.0.2]:443", "::ffff:127.0.0.3"),
        ("[2001:db8::1]:50001", "2001:db8::2", "[2001:db8:0:1::1]"),
    ],
)
def test_a_visitor_has_one_limit_however_the_address_is_written(client_with, first, same, other):
    client = client_with(FRACBREAK_PROXIES="1", FRACBREAK_UPLOADS_PER_MINUTE="1")
    replies = [
        client.post("/api/upload", data=series_file(1), headers={"X-Forwarded-For": address})
        for address in (first, same, other)
    ]
    assert [reply.status_code for reply in replies] == [200, 429, 200]


def test_a_class_can_upload_from_one_address_but_a_flood_cannot(client):
    allowances = client.application.extensions["allowances"]
    allowances["UPLOADS"]._clock = lambda: 0.0
    replies = [client.post("/api/upload", data=series_file(seed)) for seed in range(30)]
    assert {reply.status_code for reply in replies} == {200}
    *_, last = [client.post("/api/upload", data=b"") for _ in range(31)]
    assert (last.status_code, last.headers["Retry-After"]) == (429, "1")
    assert "Too many uploads" in last.json["error"]
    neighbour = {"REMOTE_ADDR": "127.0.0.2"}
    assert "key" in client.post("/api/upload", data=series_file(1), environ_base=neighbour).json


def test_an_allowance_refills_with_time():
    now = 0.0
    allowance = Allowance(3, lambda: now)
    assert [allowance.spend("a") for _ in range(5)] == [0, 0, 0, 20, 20]
    now = 25.0
    assert [allowance.spend("a") for _ in range(2)] == [0, 15]
    now = 1000.0
    assert [allowance.spend("a", 2) for _ in range(2)] == [0, 20]
    assert Allowance(0).spend("a", 100) == 0


def test_only_pulls_that_leave_the_machine_are_limited(client_with):
    with MockService(fred_csv([1, 2])) as fred:
        client = client_with(FRACBREAK_FRED_URL=fred.url, FRACBREAK_PULLS_PER_MINUTE="1")
        assert {client.get("/api/pull/A").status_code for _ in range(30)} == {200}
        assert "Too many requests for new series" in client.get("/api/pull/B").json["error"]
    assert len(fred.requests) == 1


def test_an_error_is_one_log_line_and_tells_the_user_no_secrets(client, caplog):
    reply = client.post("/api/broken?data=stored:SECRET")
    assert reply.status_code == 500
    assert "first line" not in reply.json["error"]
    (line,) = caplog.text.splitlines()
    assert re.search(r"POST /api/broken KeyError at test_server.py:\d+ < .*second line", line)
    assert "SECRET" not in line


def test_a_wrong_method_keeps_its_header(client):
    reply = client.get("/api/upload")
    assert (reply.status_code, "POST" in reply.allow, "error" in reply.json) == (405, True, True)


@pytest.mark.parametrize(
    ("proxies", "seen"), [("", ["127.0.0.1", "http", ""]), ("1", ["127.0.0.3", "https", ""])]
)
def test_forwarded_headers_count_only_behind_a_declared_proxy(client_with, proxies, seen):
    headers = {"X-Forwarded-For": "127.0.0.2, 127.0.0.3", "X-Forwarded-Proto": "https"}
    assert client_with(FRACBREAK_PROXIES=proxies).get("/who", headers=headers).json == seen


@pytest.mark.parametrize(
    "name", ["FRACBREAK_PREFIX", "SCRIPT_NAME", "DASH_REQUESTS_PATHNAME_PREFIX"]
)
def test_a_prefix_may_be_stripped_or_left_on(client_with, name):
    # The prefix starts as the route does, and must not be cut out of it.
    client = client_with(**{name: "/wh/"})
    assert path_prefix() == "/wh/"
    assert [client.get(path).json[2] for path in ("/who", "/wh/who")] == ["/wh", "/wh"]


def test_dashs_own_base_path_sets_the_prefix(monkeypatch):
    from app import create_app

    monkeypatch.setattr(os, "environ", {**os.environ, "DASH_URL_BASE_PATHNAME": "/tools/"})
    assert 'src="/tools/assets/' in create_app().server.test_client().get("/tools/").text


def test_a_prefix_that_is_not_a_path_is_refused(monkeypatch):
    monkeypatch.setenv("FRACBREAK_PREFIX", "my tools?")
    with pytest.raises(InputError, match="FRACBREAK_PREFIX"):
        path_prefix()


def test_pages_are_private_and_allow_no_other_origin(dashboard):
    for path in ("/", "/healthz", "/assets/absent.css"):
        headers = dashboard.get(path).headers
        assert headers["Cache-Control"] == "no-store"
        assert headers["Referrer-Policy"] == "no-referrer"
        assert headers["X-Content-Type-Options"] == "nosniff"
        rules = dict(rule.split(" ", 1) for rule in headers["Content-Security-Policy"].split("; "))
        assert rules["default-src"] == "'self'"
        assert re.fullmatch(r"'self'( 'sha256-[^']+')*", rules.pop("script-src"))
        assert (rules["frame-ancestors"], headers["X-Frame-Options"]) == ("'self'", "SAMEORIGIN")
        sources = set(" ".join(rules.values()).split())
        assert sources <= {"'self'", "'none'", "'unsafe-inline'", "data:", "blob:"}


def test_scripts_and_styles_are_compressed_and_cached(dashboard):
    page = dashboard.get("/").text
    bundles = re.findall(r'src="(/_dash-component-suites/[^"]+)"', page)[:2]
    style = re.search(r'href="(/assets/shell.css[^"]+)"', page)[1]
    assert len(bundles) == 2
    for path in [*bundles, style] * 2:
        packed = dashboard.get(path, headers={"Accept-Encoding": "gzip"})
        assert gzip.decompress(packed.data) == dashboard.get(path).data
        assert packed.cache_control.max_age == 31536000


def test_an_asset_without_a_version_is_revalidated(dashboard):
    accepted = {"Accept-Encoding": "gzip"}
    first = dashboard.get("/assets/shell.css", headers=accepted)
    again = dashboard.get(
        "/assets/shell.css", headers={**accepted, "If-None-Match": first.headers["ETag"]}
    )
    assert (first.headers["Cache-Control"], again.status_code) == ("no-cache", 304)


def test_one_users_reply_is_never_cached_for_another(dashboard):
    def reply(example):
        asked = {"page": "", "query": f"data=example:{example}", "first": True}
        packed = dashboard.post("/api/view", json=asked, headers={"Accept-Encoding": "gzip"})
        return gzip.decompress(packed.data)

    assert b"drop after 1898" in reply("nile_flow")
    assert b"drop after 1898" not in reply("us_gdp")


def test_scripts_keep_their_type_whatever_the_system_calls_them(dashboard, monkeypatch):
    mimetypes.init()
    for suffix in (".js", ".css", ".svg"):
        monkeypatch.setitem(mimetypes.types_map, suffix, "text/plain")
    paths = re.findall(r'(?:src|href)="/?([^"]+)"', dashboard.get("/").text)
    types = {
        (path.partition("?")[0].rpartition(".")[2], dashboard.get(f"/{path}").mimetype)
        for path in paths
    }
    assert types == {("js", "text/javascript"), ("css", "text/css"), ("svg", "image/svg+xml")}


@pytest.mark.parametrize(
    "sites", ["*", "moodle.example", "https://a.example/course", "https://a;b"]
)
def test_a_site_to_embed_in_must_be_an_origin(client_with, sites):
    with pytest.raises(InputError, match="FRACBREAK_EMBED_ORIGINS"):
        client_with(FRACBREAK_EMBED_ORIGINS=sites)
