"""Which tests are slow. They start first, so that no core idles at the end of a run."""

import pytest

# Whatever asks for one of these starts a browser or a server.
SLOW_FIXTURES = {"browser", "site", "postgres_server"}
# How the paths of slow files begin, roughly the longest first.
SLOW_PATHS = (
    "tests/hosting/",
    "tests/explanation/",
    "tests/browser/",
    "tests/exports/",
    "tests/test_docs.py::test_samples",
    "tests/screening/",
    "tests/forecasting/test_page",
    "tests/dashboard/test_bad_input",
    "tests/dashboard/test_changes_page",
    "tests/dashboard/test_main_answer",
    "tests/dashboard/test_other_answers",
    "tests/dashboard/test_preparing",
    "tests/dashboard/test_steps",
    "tests/dashboard/test_warm_up",
    "tests/dashboard/test_work_limits",
    "tests/simulation/test_published_rates",
    "tests/simulation/test_executors",
    "tests/simulation/test_sample_power",
    "tests/reading/test_fuzz",
    "tests/reading/test_data_files",
    "tests/reading/test_round_trips",
    "tests/estimators/test_optima",
    "tests/inference/test_awkward_series",
    "tests/inference/test_calibration",
    "tests/inference/test_persistence_change",
    "tests/inference/test_slope_change",
    "tests/inference/test_unit_root.py",
    "tests/inference/test_verdict",
    "tests/data/test_company_networks",
    "tests/data/test_pace",
    "tests/data/test_snapshots",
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
