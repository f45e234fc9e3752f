"""Inside a bank or a university: its own certificates, and a proxy that wants a login."""

import base64
import json
import ssl
import subprocess
import uuid

import pytest
import yfinance

from analytics.data.pulls import PullError, pull
from tests.data.services import MockService, Reply, fred_csv, json_reply
from tests.support.shared import shared_path

BOTH = pytest.mark.parametrize("provider", ["fred", "yahoo"])


@pytest.fixture(scope="module")
def certificate(tmp_path_factory):
    folder = tmp_path_factory.mktemp("authority")
    yfinance.set_tz_cache_location(str(folder))
    command = "openssl req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=Bank -keyout key.pem"
    more = "-addext subjectAltName=IP:127.0.0.1 -out bank.pem"
    subprocess.run(f"{command} {more}".split(), cwd=folder, check=True, capture_output=True)
    return folder / "bank.pem"


@pytest.fixture(autouse=True)
def inspected(service, certificate, monkeypatch):
    """Both services, behind a certificate that no public authority has signed."""
    for name in ("REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE", "SSL_CERT_FILE"):
        monkeypatch.delenv(name, raising=False)
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(certificate, certificate.with_name("key.pem"))

    def answer(seen):
        if "/finance/chart/" not in seen.path:
            return fred_csv(range(10)) if "id" in seen.query else Reply(b"crumb")
        return json_reply(json.loads(shared_path("replies/yahoo_v8_chart_AAPL.json").read_text()))

    with MockService(answer, tls=tls) as mock:
        monkeypatch.setenv("FRACBREAK_FRED_URL", mock.url)
        monkeypatch.setattr(service, "url", mock.url)
        yield mock


def new_code():
    return f"T{uuid.uuid4().hex[:8]}"


@BOTH
@pytest.mark.parametrize("variable", ["REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE", "SSL_CERT_FILE"])
def test_an_untrusted_certificate_names_a_cure_that_works(
    provider, variable, certificate, monkeypatch
):
    with pytest.raises(PullError, match=r"certificate .* not trusted.*REQUESTS_CA_BUNDLE"):
        pull(provider, new_code())
    monkeypatch.setenv(variable, str(certificate))
    assert len(pull(provider, new_code())) == 10


@BOTH
def test_a_bundle_that_is_not_there_is_named(provider, tmp_path, monkeypatch):
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(tmp_path / "mistyped.pem"))
    with pytest.raises(PullError, match="REQUESTS_CA_BUNDLE does not name a readable file"):
        pull(provider, new_code())


@BOTH
@pytest.mark.parametrize(
    ("status", "words"), [(407, "login.*HTTPS_PROXY"), (403, "allow the site")]
)
def test_a_proxy_that_refuses_is_named(provider, status, words, inspected, monkeypatch):
    with MockService(Reply(b"<html>Denied</html>", status)) as proxy:
        monkeypatch.setenv("HTTPS_PROXY", proxy.url.replace("//", "//ann:secret@"))
        with pytest.raises(PullError, match=f"proxy .*{words}") as caught:
            pull(provider, new_code())
    login = f"Basic {base64.b64encode(b'ann:secret').decode()}"
    assert proxy.requests[-1].headers["Proxy-Authorization"] == login
    assert "secret" not in str(caught.value)
    assert not inspected.requests


def test_a_proxys_login_page_for_plain_http_is_not_taken_for_a_block(monkeypatch):
    with MockService(Reply(b"<html>Sign in</html>", 407)) as proxy:
        monkeypatch.setenv("FRACBREAK_FRED_URL", proxy.url)
        with pytest.raises(PullError, match="proxy wants a login"):
            pull("fred", "GDPC1")
