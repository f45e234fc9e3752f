"""yfinance's real code runs here; only the addresses that it asks for are changed."""

import itertools
import json
import time

import curl_cffi
import pandas as pd
import pytest
import yfinance

from analytics.data.pulls import PullError, failures, provider, pull, snapshot
from analytics.data.reading import read_table
from analytics.data.store import open_store
from analytics.data.transforms import prepare
from tests.data.services import Reply, json_reply
from tests.support.shared import shared_path

_numbers = itertools.count()


@pytest.fixture(scope="module", autouse=True)
def _private_yfinance_cache(tmp_path_factory):
    yfinance.set_tz_cache_location(str(tmp_path_factory.mktemp("yfinance")))


@pytest.fixture
def symbol():
    """New for each test, since yfinance remembers what it learnt of a symbol."""
    return f"^T{next(_numbers)}.X"


def yahoo(chart, others=None):
    def answer(seen):
        return chart if "/finance/chart/" in seen.path else others or Reply(b"crumb")

    return answer


def saved(name="AAPL"):
    return json.loads(shared_path(f"replies/yahoo_v8_chart_{name}.json").read_text())


def charts(service):
    return [seen for seen in service.requests if "/finance/chart/" in seen.path]


def test_a_real_reply_gives_the_adjusted_close_and_keeps_the_last_day(service, symbol):
    reply = saved()
    indicators = reply["chart"]["result"][0]["indicators"]
    adjusted = [price / 2 for price in indicators["quote"][0]["close"]]
    indicators["adjclose"] = [{"adjclose": adjusted}]
    service.answer(yahoo(json_reply(reply)))
    series = pull("yahoo", symbol.lower(), "2024-10-01", "2024-10-11")
    assert list(series) == adjusted[1:]
    assert list(series.index) == list(pd.bdate_range("2024-10-01", "2024-10-11"))
    history = charts(service)[-1]
    assert history.path.endswith(f"finance.yahoo.com/v8/finance/chart/{symbol}")
    assert history.query["interval"] == "1d"
    assert int(history.query["period1"]) < 0
    assert yfinance.config.debug.hide_exceptions


def test_the_snapshot_is_a_file_that_the_reader_understands(service, symbol):
    service.answer(yahoo(json_reply(saved())))
    table = read_table(open_store().get(snapshot("yahoo", symbol, patience=30).key).content)
    assert table.default == "Adj Close"
    assert table.select("Close").iloc[0] == 233.0
    assert list(table.select()) == list(pull("yahoo", symbol))


def test_the_date_is_the_exchanges_own(service, symbol):
    reply = saved()
    result = reply["chart"]["result"][0]
    days = pd.bdate_range("2024-01-08", periods=10)
    openings = (days + pd.Timedelta(hours=10)).tz_localize("Pacific/Auckland")
    result["timestamp"] = [int(opening.timestamp()) for opening in openings]
    result["meta"]["exchangeTimezoneName"] = "Pacific/Auckland"
    service.answer(yahoo(json_reply(reply)))
    assert list(pull("yahoo", symbol).index) == list(days)


def test_a_real_reply_without_prices(service, symbol):
    service.answer(yahoo(json_reply(saved("no_data"))))
    with pytest.raises(PullError, match="no observations"):
        pull("yahoo", symbol)


@pytest.mark.parametrize(
    ("reply", "words", "requests"),
    [
        (json_reply({"chart": {"error": {"code": "Not Found"}}}, 404), "no series called", 1),
        (Reply(b"Too Many Requests", 429), "rate limit", 2),
        (Reply(b"<html>Will be right back</html>"), "web page", 1),
        (json_reply({"finance": {"error": "Unauthorized"}}, 401), "error 401", 2),
        (Reply(), "empty reply", 1),
        (Reply(b"oops"), "usual format", 1),
        (Reply(b'{"chart": {'), "usual format", 1),
        (Reply(status=500), "is down", 3),
        (Reply(b"{", length=999), "connection broke", 3),
        (Reply(length=10**9), "limit of 20 MB", 1),
    ],
)
def test_each_failure_has_its_message_and_does_not_stick(
    service, symbol, monkeypatch, tmp_path, reply, words, requests
):
    service.answer(yahoo(reply))
    with pytest.raises(PullError, match=words):
        pull("yahoo", symbol)
    assert len(charts(service)) == requests
    monkeypatch.setenv("FRACBREAK_DATA_DIR", str(tmp_path / "without the failure"))
    service.answer(yahoo(json_reply(saved())))
    assert len(pull("yahoo", symbol)) == 10


def test_a_reply_of_undeclared_size_is_capped(service, symbol, monkeypatch):
    monkeypatch.setattr(failures, "MAX_REPLY_BYTES", 1000)
    service.answer(yahoo(Reply(json_reply(saved()).body, length="")))
    with pytest.raises(PullError, match="more than the limit"):
        pull("yahoo", symbol)


def test_a_silent_service_times_out(service, symbol, monkeypatch):
    monkeypatch.setattr(provider, "FETCH_SECONDS", 0.5)
    service.answer(Reply(delay=60))
    start = time.monotonic()
    with pytest.raises(PullError, match="did not answer in time"):
        pull("yahoo", symbol)
    assert time.monotonic() - start < 10


def test_cookie_and_crumb_requests_reach_the_mock_too(service, symbol):
    service.answer(Reply(b"Too Many Requests", 429))
    with pytest.raises(PullError, match="rate limit"):
        pull("yahoo", symbol)
    assert any(seen.path.startswith(("/fc.", "/guce.")) for seen in service.requests)


@pytest.mark.parametrize(
    "code", ["", "..", "A/../B", "A?range=1", "A#", "A%2F", "A B", "^", "US0378331005", "A" * 60]
)
def test_a_symbol_is_checked_before_any_request(service, code):
    with pytest.raises(PullError, match="is not a Yahoo Finance symbol"):
        pull("yahoo", code)
    assert not service.requests


@pytest.mark.parametrize("blank", [None, 0])
def test_a_day_without_prices_stays_and_is_noted_when_dropped(service, symbol, blank):
    reply = saved()
    indicators = reply["chart"]["result"][0]["indicators"]
    for column in (*indicators["quote"][0].values(), *indicators["adjclose"][0].values()):
        column[3] = blank
    service.answer(yahoo(json_reply(reply)))
    series = pull("yahoo", symbol)
    assert list(series.index[series.isna()]) == [pd.Timestamp("2024-10-03")]
    table = read_table(open_store().get(snapshot("yahoo", symbol).key).content)
    for column in ("Adj Close", "Volume"):
        assert "Dropped 1 missing value" in prepare(table.select(column)).attrs["notes"][0]


def test_the_start_is_one_instant_whatever_the_exchanges_clock_did_in_1920(service, symbol):
    starts = set()
    for zone in ("Asia/Dubai", "Asia/Qatar", "America/New_York"):
        reply = saved()
        reply["chart"]["result"][0]["meta"]["exchangeTimezoneName"] = zone
        service.answer(yahoo(json_reply(reply)))
        assert len(pull("yahoo", symbol + zone[-3:])) == 10
        starts.add(int(charts(service)[-1].query["period1"]))
    assert starts == {pd.Timestamp("1920-01-01", tz="UTC").timestamp()}


def test_the_callers_own_session_is_neither_replaced_nor_used(service, symbol):
    service.answer(yahoo(json_reply(saved())))
    session = curl_cffi.requests.Session(headers={"X-Caller": "me"})
    mine = yfinance.Ticker(f"{symbol}A", session=session)
    pull("yahoo", symbol)
    assert not any("X-Caller" in seen.headers for seen in service.requests)
    mine.history(period="5d")
    assert charts(service)[-1].headers["X-Caller"] == "me"
