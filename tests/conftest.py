from contextlib import closing

import pytest
from hypothesis import settings

from tests.schedule import pytest_collection_modifyitems  # noqa: F401
from tests.support.browser import Visitor, new_context
from tests.support.servers import free_port, gunicorn

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def _private_data_folder(tmp_path_factory):
    """Keep every test away from the developer's own store and keys."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("FRACBREAK_DATA_DIR", str(tmp_path_factory.mktemp("data")))
        patch.delenv("DATABASE_URL", raising=False)
        patch.delenv("FRED_API_KEY", raising=False)
        # A test that pulls without a mock of its own meets a closed port, not the real service.
        patch.setenv("FRACBREAK_FRED_URL", f"http://127.0.0.1:{free_port()}/fredgraph.csv")
        yield


@pytest.fixture(scope="session")
def browser():
    # Imported here, so that the library's tests run where there is no Playwright.
    from playwright.sync_api import sync_playwright

    from tests.support.chromium import launch

    with sync_playwright() as playwright, closing(launch(playwright)) as chromium:
        yield chromium


@pytest.fixture(scope="session")
def site(_private_data_folder):
    """The dashboard under gunicorn with two workers, so that no test can lean on server state."""
    with gunicorn(workers=2) as server:
        yield server


@pytest.fixture(scope="session")
def _profile(browser):
    """One profile for all tests: its compiled scripts halve the time that a page takes to load."""
    with closing(new_context(browser)) as context:
        yield context


@pytest.fixture
def visitor(browser, site, _profile):
    """Fails the test on a console error, a request to another host, or a fault in the log."""
    logged = len(site.log.read_text())
    visitor = Visitor(browser, site.url, _profile)
    yield visitor
    if visitor.page.url.startswith(site.url):
        visitor.page.evaluate("localStorage.clear()")
    visitor.page.close()
    assert visitor.problems == []
    assert " ERROR " not in site.log.read_text()[logged:]
