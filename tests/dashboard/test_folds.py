"""Work is done for what the user can see, in that order."""

from components.live import jobs
from components.pages.home import PAGE
from tests.exports.screen import Screen

NILE = "data=example:nile_flow&bootstrap=19&power_replications=10&precision=0.1"
FOLDED = [panel.id for panel in PAGE.panels if panel.folded]


def test_a_closed_fold_is_not_built_and_its_jobs_wait_until_it_opens(tab):
    page = tab(closed=FOLDED).finish(NILE)
    assert not set(FOLDED) & set(page.panels)
    assert not {"test", "plain-test"} & set(page.tallies)

    page.closed.remove("test")
    page.finish(NILE)
    # The panel names one of these jobs, and only reads the other.
    assert {"test", "plain-test"} <= set(page.tallies)
    assert page.text("test") == tab().finish(NILE).text("test")


def test_a_change_is_answered_with_the_panels_in_view_and_their_jobs_go_first(tab, monkeypatch):
    monkeypatch.setattr(jobs, "_STEP_SECONDS", 0)
    page = tab(in_view=["power-figure"])
    reply = page.step(NILE, first=True)
    assert list(reply["panels"]) == ["power-figure"]
    assert "verdict" in reply["waiting"]
    page.draw(NILE)
    assert list(page.step(NILE)["tallies"]) == ["power"]


def test_a_job_that_no_open_panel_wants_does_not_make_a_script_provisional():
    assert "Provisional" not in Screen("", NILE, closed=FOLDED).export("script")
