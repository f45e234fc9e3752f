"""Settings that would hold a worker for seconds are refused before any work, with a cure."""

import pytest


@pytest.mark.parametrize(
    ("slug", "query", "key", "limit"),
    [
        ("estimate", "sim_n=50001&arfima_ma=1", "arfima_ma", "50,000"),
        ("estimate", "sim_n=50000&bandwidth=20001", "bandwidth", "20,000"),
        ("unit-root", "sim_n=10001&ma=1", "ma", "10,000"),
        ("unit-root", "sim_n=100001", "data", "100,000"),
    ],
)
def test_too_much_work_is_refused_beside_its_control(tab, slug, query, key, limit):
    page = tab(slug)
    page.draw(f"data=simulated&{query}")
    assert page.reply["refused"]
    message = page.chrome["controls"][key]["error"]
    assert f"at most {limit}" in message
    assert "Python library" in message
