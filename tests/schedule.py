"""Which tests are slow. They start first, so that no core idles at the end of a run."""

import pytest

# Whatever asks for one of these starts a browser or a server.
SLOW_FIXTURES = {"browser", "site", "postgres_server"}
# The longest first.
SLOW_PATHS = (
    "tests/hosting/",
    "tests/browser/",
    "tests/exports/",
)


@pytest.hookimpl(tryfirst=True)  # before -m selects by the marks
def pytest_collection_modifyitems(items):
    for item in items:
        if item.nodeid.startswith(SLOW_PATHS) or SLOW_FIXTURES & set(item.fixturenames):
            item.add_marker(pytest.mark.slow)
    items.sort(key=_place)


def _place(item):
    places = (place for place, path in enumerate(SLOW_PATHS) if item.nodeid.startswith(path))
    return next(places, len(SLOW_PATHS))
