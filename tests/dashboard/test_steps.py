import pytest

import fracbreak
from analytics.core.cache import ByteCache
from app import server
from components.live import jobs

NILE = "data=example:nile_flow&precision=0.1"


def test_steps_give_the_librarys_numbers(tab, monkeypatch):
    monkeypatch.setattr(jobs, "_STEP_SECONDS", 0)
    result = fracbreak.diagnose(fracbreak.example("nile_flow"), bootstrap=199, seed=7)
    page = tab().finish(f"{NILE}&seed=7&bootstrap=199&power_replications=10")
    assert result.text in page.text("verdict").replace("&lt;", "<")
    assert page.tallies["verdict"]["blocks"] > 1


def test_the_calibrated_curve_has_uneven_blocks_and_still_matches(tab):
    y = fracbreak.example("nile_flow")
    result = fracbreak.confidence_set(y, bootstrap=59, model=None)
    page = tab().finish(f"{NILE}&bootstrap=59&set_pvalues=calibrated&power_replications=10")
    assert result.calibrated
    assert result.text in page.text("confidence-figure")


def test_only_what_a_change_touches_is_sent(tab):
    page = tab()
    page.draw(NILE)
    assert page.draw(NILE) == {}
    sent = page.draw(f"{NILE}&bandwidth=20")
    assert "verdict" not in sent
    assert "figure" in sent["periodogram-figure"]
    assert "figure" not in sent.get("trend-figure", {})


@pytest.mark.parametrize(
    "change",
    [
        "d0=1",
        "alternative=less",
        "n_breaks=2",
        "test=parametric",
        "trim=0.3",
        "start=1900",
        "alpha=0.2",
    ],
)
def test_an_updated_page_equals_a_fresh_one(tab, change):
    updated, fresh = tab(), tab()
    updated.draw(NILE)
    updated.draw(f"{NILE}&{change}")
    fresh.draw(f"{NILE}&{change}")
    assert {name: updated.panels[name] for name in fresh.panels} == fresh.panels


def test_another_runs_draws_are_not_reused(tab):
    page = tab().finish(f"{NILE}&bootstrap=99&power_replications=10")
    page.draw(f"{NILE}&bootstrap=99&power_replications=10&seed=1")
    assert page.reply["jobs"]["verdict"]["done"] == 0


def test_a_stopped_job_is_left_alone(tab):
    page = tab()
    page.draw(NILE)
    stopped = [job["key"] for job in page.reply["jobs"].values()]
    assert not page.step(NILE, stopped=stopped)["more"]
    assert page.tallies == {}


def test_one_step_is_bounded_whatever_is_asked(tab, monkeypatch):
    monkeypatch.setattr(jobs, "BLOCKS", ByteCache(0))
    page, query = tab(in_view=["verdict"]), "data=example:sp500_volatility&bootstrap=9999"
    page.draw(query)
    assert 0 < page.step(query)["jobs"]["verdict"]["done"] < 9999


def test_a_step_gives_way_to_a_changed_control(tab, monkeypatch):
    monkeypatch.setattr(jobs, "_STEP_SECONDS", 60)
    page = tab(in_view=["verdict"])
    page.draw(NILE)
    with jobs.ahead_of_jobs():
        assert page.step(NILE)["tallies"]["verdict"]["blocks"] == 1


@pytest.mark.parametrize("body", [None, [], {"page": "nowhere"}, {"page": "", "receipts": 3}])
def test_malformed_requests_are_refused_with_a_message(body):
    reply = server.test_client().post("/api/view", json=body)
    assert reply.status_code == 400
    assert "Reload" in reply.json["error"]


def test_malformed_state_starts_again(tab):
    page = tab()
    page.receipts, page.tallies = {"verdict": {"reads": 3}}, {"verdict": {"draws": "many"}}
    assert "verdict" in page.draw(NILE)
    assert page.reply["jobs"]["verdict"]["done"] == 0
