import re
from html import unescape
from urllib.parse import urlsplit

import pytest

import fracbreak
from analytics.data.store import open_store
from components.state import collection
from components.state.settings import Settings
from tests.data.services import MockService, Reply
from tests.exports.screen import Screen

QUICK = "&precision=0.1"
NILE = fracbreak.example("nile_flow").iloc[:60]
MARKUP = "<b>x</b>"


def names(page):
    found = re.findall(r'<th scope="row"><a [^>]*>(.*?)</a>', page.text("screen-table"))
    return list(map(unescape, found))


@pytest.fixture(scope="module")
def stored():
    table = NILE.to_frame("nile").assign(flat=1.0)
    table[MARKUP] = fracbreak.simulate(60, 1.0, seed=1).round(3)
    return "data=stored:" + open_store().put(table.to_csv().encode(), "table.csv") + QUICK


def test_sorting_and_filtering_keep_the_rows_and_the_script_gives_them(stored, tmp_path):
    page = Screen("screen", stored)
    assert names(page) == ["nile", "flat", MARKUP]
    assert MARKUP not in page.text("screen-table") + page.export("report")[:200_000]
    for query, expected in {
        "sort=-d": [MARKUP, "nile", "flat"],
        "sort=d": ["nile", MARKUP, "flat"],
        "show=failed": ["flat"],
        "find=NI": ["nile"],
    }.items():
        page.draw(f"{stored}&{query}")
        assert (names(page), page.reply["more"]) == (expected, False)
    assert 'table = fracbreak.read_table("table.csv")' in page.export("script")
    assert page.chrome["private"]


def test_beyond_its_limit_the_page_points_to_the_command(stored, monkeypatch):
    monkeypatch.setattr(collection, "MOST_SERIES", 2)
    page = Screen("screen", f"{stored}&decimal=.", simulate=False)
    assert re.search("first 2 of 3 series.*fracbreak screen", page.text("screen-answer"))


def test_a_list_of_codes_is_pulled_shared_as_a_snapshot_and_scripted(monkeypatch, tmp_path):
    def reply(request):
        known = request.query["id"] == "NILE"
        body = NILE.rename("NILE").rename_axis("DATE").to_csv().encode()
        return Reply(body) if known else Reply(status=404)

    # A busy machine must not turn a slow reply into a row that timed out.
    monkeypatch.setattr(collection, "PULL_SECONDS", 60.0)
    with MockService(reply) as fred:
        monkeypatch.setenv("FRACBREAK_FRED_URL", fred.url)
        page = Screen("screen", f"data=fred:nile, NOPE{QUICK}")
        rows = page.frame("csv", "screen-table").set_index("series")
        assert page.run_script(tmp_path)["rows"].loc["NILE", "d"] == rows.loc["NILE", "d"]
        assert len(fred.requests) == 2
    assert "NOPE" in rows.loc["NOPE", "reason"]
    assert Settings.parse(urlsplit(page.chrome["links"][""]).query).given["data"] == "fred:nile"
    assert re.search(r"[?&]data=stored:\w+(&|$)", page.chrome["share"])
    assert page.draw("data=yahoo:" + ",".join(f"A{at}" for at in range(21))) == {}
    assert "21 codes" in page.chrome["controls"]["data"]["error"]
