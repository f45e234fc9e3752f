import os
import threading

import curl_cffi
import pytest

from analytics.data.pulls import fred as fred_module
from analytics.data.pulls import provider
from tests.data.postgres import postgres_address, postgres_server  # noqa: F401
from tests.data.services import MockService


@pytest.fixture(autouse=True)
def service(monkeypatch, tmp_path):
    """An empty store, and a mock that takes the place of every address that a pull can use."""
    monkeypatch.setenv("FRACBREAK_DATA_DIR", str(tmp_path / "data"))
    for name in list(os.environ):
        if name.lower().endswith("_proxy") or name == "FRACBREAK_FRED_URL":
            monkeypatch.delenv(name)
    monkeypatch.setattr(provider, "_RETRY_DELAYS", (0.01, 0.01))
    set_option = curl_cffi.Curl.setopt

    with MockService() as mock:

        def on_loopback(curl, option, value):
            # The one gate that all of yfinance's requests pass, cookie and crumb included.
            if option == curl_cffi.CurlOpt.URL:
                address = value.decode() if isinstance(value, bytes) else value
                value = f"{mock.url}/{address.partition('://')[2]}".encode()
            return set_option(curl, option, value)

        monkeypatch.setattr(curl_cffi.Curl, "setopt", on_loopback)
        monkeypatch.setattr(fred_module, "GRAPH_URL", f"{mock.url}/graph")
        monkeypatch.setattr(fred_module, "API_URL", f"{mock.url}/api")
        yield mock
    # A pull that outlived its test would find the real addresses put back.
    for thread in threading.enumerate():
        if thread.name == "pull":
            thread.join()
