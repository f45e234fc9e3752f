import re

import numpy as np
import pytest

from analytics.data.store import open_store
from components.live.faults import FAULT
from components.live.resolve import keys_of
from components.pages import PAGES

ANALYSES = [page.slug for page in PAGES if page.uses_data]
NOISE = np.random.default_rng(0).normal(size=120)


def stored(values):
    rows = "".join(f"{1900 + year},{float(value)!r}\n" for year, value in enumerate(values))
    return "data=stored:" + open_store().put(f"year,y\n{rows}".encode(), "y.csv")


def assert_clean(page):
    for name in page.panels:
        assert FAULT not in page.text(name), name
        assert not re.search(r"\b(nan|NaN|inf|Traceback)\b", page.text(name)), name
        assert page.text(name) or page.receipts[name]["drawing"], name


@pytest.mark.parametrize("slug", ANALYSES)
@pytest.mark.parametrize(
    ("values", "message"),
    [
        (NOISE[:12], "12 observations, and at least 30"),
        (np.full(60, 2.5), "constant"),
        (np.arange(60.0), "no noise"),
    ],
)
def test_every_page_refuses_a_bad_series_beside_its_control(tab, slug, values, message):
    page = tab(slug)
    page.draw(stored(values))
    assert page.reply["refused"]
    assert message in page.chrome["controls"]["data"]["error"]


@pytest.mark.parametrize(
    ("query", "key", "message"),
    [
        ("transform=log", "transform", "the first at 19\\d\\d Q"),
        ("n_breaks=10", "n_breaks", "spacing"),
        ("bandwidth=101", "bandwidth", "below half"),
        ("d0=1.5", "d0", "1.5"),
        ("data=simulated&sim_n=20001&spacing=0", "spacing", "at least 0.02"),
        ("start=soon", "start", "soon"),
    ],
)
def test_a_refused_setting_falls_back_only_when_a_link_is_opened(tab, query, key, message):
    typed, opened = tab(), tab()
    assert typed.draw(query) == {}
    assert re.search(message, typed.chrome["controls"][key]["error"])
    assert "verdict" in opened.draw(query, fall_back=True)
    assert re.search(message, opened.chrome["texts"]["notices"])


def test_an_unknown_key_never_falls_back_to_another_series(tab):
    page = tab()
    assert page.draw(f"data=stored:{'0' * 32}", fall_back=True) == {}
    assert "Start again" in page.chrome["texts"]["notices"]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.path)
def test_junk_in_every_key_gives_notices_and_a_whole_page(tab, page):
    opened = tab(page.slug)
    opened.draw("&".join(f"{key.name}=<i>junk" for key in keys_of(page)), fall_back=True)
    assert "&lt;i&gt;junk" in opened.chrome["texts"]["notices"]
    assert "<i>" not in opened.chrome["texts"]["notices"]
    assert opened.panels
    assert_clean(opened)


@pytest.mark.parametrize("slug", ANALYSES)
@pytest.mark.parametrize(
    "values",
    [NOISE[:30], np.sign(NOISE), np.r_[np.zeros(119), 1.0], np.cumsum(np.cumsum(NOISE)) * 1e12],
    ids=["shortest", "binary", "one spike", "huge and smooth"],
)
def test_awkward_series_give_numbers_or_reasons(tab, slug, values):
    page = tab(slug)
    page.draw(stored(values), fall_back=True)
    assert page.panels or "callout problem" in page.chrome["texts"]["notices"]
    assert_clean(page)
