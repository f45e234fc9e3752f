import logging
import socket
import time
import traceback

import numpy as np
import pandas as pd
import pytest

from analytics.data.pulls import PullError, failures, provider, pull
from tests.data.services import MockService, Reply, fred_csv, json_reply
from tests.support.shared import shared_path

KEY = "abcdef0123456789abcdef0123456789"
PAGE = b"\n<!DOCTYPE html><html><body>Access denied</body></html>"


@pytest.mark.parametrize("name", ["fred_new_DGS10.csv", "fred_old_DGS10.csv"])
def test_real_downloads_old_and_new(service, name):
    path = shared_path(f"formats/{name}")
    service.answer(Reply(path.read_bytes()))
    expected = pd.read_csv(path, index_col=0, parse_dates=True, na_values=".")["DGS10"]
    series = pull("fred", " dgs10 ")
    assert series.isna().any()
    pd.testing.assert_series_equal(series, expected.rename_axis("date"))
    (seen,) = service.requests
    assert seen.query == {"id": "DGS10"}
    assert seen.headers["User-Agent"].startswith("fracbreak/")


def test_spans_are_cut_from_one_download(service):
    service.answer(fred_csv(range(36)))
    assert list(pull("fred", "GDPC1", "2000Q4", "2001-02")) == [9, 10, 11, 12, 13]
    assert list(pull("fred", "GDPC1", start="2002")) == list(range(24, 36))
    assert len(service.requests) == 1


def test_a_mirror_replaces_the_address_and_never_gets_the_key(service, monkeypatch):
    with MockService(fred_csv([1, 2])) as mirror:
        monkeypatch.setenv("FRACBREAK_FRED_URL", f"{mirror.url}/copy.csv")
        monkeypatch.setenv("FRED_API_KEY", KEY)
        assert list(pull("fred", "GDPC1")) == [1, 2]
    assert [(seen.path, seen.query) for seen in mirror.requests] == [("/copy.csv", {"id": "GDPC1"})]
    assert not service.requests


@pytest.mark.parametrize(
    ("reply", "words", "requests"),
    [
        (Reply(PAGE, 404), "no series called GDPC1", 1),
        (Reply(PAGE, 429), "rate limit", 1),
        (Reply(PAGE), "web page", 1),
        (Reply(PAGE, 403), "web page", 1),
        (Reply(b"no", 403), r"refused the request \(error 403\)", 1),
        (Reply(), "empty reply", 1),
        (fred_csv([]), "empty reply", 1),
        (fred_csv([".", ""]), "empty reply", 1),
        (Reply(b"PK\x03\x04\xff\xfe"), "usual format", 1),
        (Reply(b"Please try later"), "usual format", 1),
        (fred_csv([1, "oops"]), "usual format", 1),
        (Reply(PAGE, 503), r"down at the moment \(error 503\)", 3),
        (Reply(fred_csv([1, 2]).body, length=999), "connection broke", 3),
        (Reply(length=10**9), "limit of 20 MB", 1),
    ],
)
def test_each_failure_has_its_message_and_a_bounded_cost(service, reply, words, requests):
    service.answer(reply)
    with pytest.raises(PullError, match=words) as caught:
        pull("fred", "GDPC1")
    assert caught.value.field == "data"
    assert len(service.requests) == requests


def test_a_reply_of_undeclared_size_is_capped(service, monkeypatch):
    monkeypatch.setattr(failures, "MAX_REPLY_BYTES", 1000)
    service.answer(Reply(fred_csv(range(500)).body, length=""))
    with pytest.raises(PullError, match="more than the limit"):
        pull("fred", "GDPC1")


def test_a_passing_fault_is_retried(service):
    service.answer(Reply(status=502), fred_csv([1, 2]))
    assert list(pull("fred", "GDPC1")) == [1, 2]


def test_no_network(monkeypatch):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        monkeypatch.setenv("FRACBREAK_FRED_URL", f"http://127.0.0.1:{deaf.getsockname()[1]}/")
        with pytest.raises(PullError, match="Check the network"):
            pull("fred", "GDPC1")


@pytest.mark.parametrize("reply", [Reply(delay=60), Reply(b"x" * 1200, drip=0.05)])
def test_a_silent_or_dripping_service_times_out(service, monkeypatch, reply):
    monkeypatch.setattr(provider, "FETCH_SECONDS", 0.3)
    service.answer(reply)
    start = time.monotonic()
    with pytest.raises(PullError, match="did not answer in time"):
        pull("fred", "GDPC1")
    assert time.monotonic() - start < 10


def test_redirects_are_followed_only_on_the_same_host(service):
    service.answer(Reply(status=302, headers={"Location": "/moved"}), fred_csv([1, 2]))
    assert list(pull("fred", "GDPC1")) == [1, 2]
    with MockService(fred_csv([3, 4])) as elsewhere:
        service.answer(Reply(status=302, headers={"Location": elsewhere.url}))
        with pytest.raises(PullError, match="error 302"):
            pull("fred", "UNRATE")
    assert not elsewhere.requests


@pytest.mark.parametrize(
    "code", ["", "GDP,UNRATE", "GDP&id=X", "../GDP", "GDP#", "A B", "A\nB", "ß", "A" * 51, None]
)
def test_an_id_is_checked_before_any_request(service, code):
    with pytest.raises(PullError, match="is not a FRED series id"):
        pull("fred", code)
    assert not service.requests


def test_an_unknown_provider_names_the_known():
    with pytest.raises(PullError, match="'fred' or 'yahoo'"):
        pull("quandl", "GDP")


def test_with_a_key_the_api_is_read_page_by_page(service, monkeypatch):
    monkeypatch.setenv("FRED_API_KEY", KEY)
    rows = [{"date": f"200{i}-01-01", "value": value} for i, value in enumerate(["1.5", ".", "3"])]

    def page(seen):
        return json_reply({"count": 3, "observations": rows[int(seen.query["offset"]) :][:2]})

    service.answer(page)
    np.testing.assert_array_equal(pull("fred", "GDPC1"), [1.5, np.nan, 3])
    asked = {"series_id": "GDPC1", "api_key": KEY, "file_type": "json"}
    assert [(seen.path, seen.query) for seen in service.requests] == [
        ("/api", asked | {"offset": offset}) for offset in "02"
    ]


@pytest.mark.parametrize(
    ("reply", "words"),
    [
        (json_reply({"error_message": "The series does not exist."}, 400), "no series called"),
        (json_reply({"error_message": f"api_key {KEY} is not registered."}, 400), "FRED_API_KEY"),
        (json_reply({"error_message": KEY}, 429), "rate limit"),
        (json_reply({"observations": [{"date": KEY, "value": "1"}]}), "usual format"),
        (json_reply([KEY]), "usual format"),
        (json_reply({"count": 0, "observations": []}), "empty reply"),
        (Reply(KEY.encode(), 500), "is down"),
        (Reply(KEY.encode(), length=999), "connection broke"),
    ],
)
@pytest.mark.parametrize("store", ["working", "unwritable"])
def test_the_key_is_in_no_message_log_traceback_or_store(
    service, monkeypatch, caplog, tmp_path, reply, words, store
):
    caplog.set_level(logging.DEBUG)
    monkeypatch.setenv("FRED_API_KEY", KEY)
    if store == "unwritable":
        (tmp_path / "data").touch()
    service.answer(reply)
    with pytest.raises(PullError, match=words) as caught:
        pull("fred", "GDPC1")
    kept = b"".join(path.read_bytes() for path in tmp_path.rglob("*.sqlite3"))
    assert service.requests[0].query["api_key"] == KEY
    assert KEY not in "".join(traceback.format_exception(caught.value)) + caplog.text + repr(kept)
