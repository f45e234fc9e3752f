"""The answer of `/`, and what the rest of the dashboard says when it disagrees."""

from functools import cache
from html import unescape

import numpy as np
import pytest

import fracbreak
from analytics.core.cache import ByteCache
from analytics.explanation.words import percent
from components.exports.snapshot import Snapshot
from components.live import jobs
from components.live.resolve import resolve
from components.pages.home import PAGE
from components.state.settings import Settings
from components.ui.contradiction import contradiction, contradiction_of_test

NILE = "data=example:nile_flow&bootstrap=0"
MEMORY = "data=simulated&sim_n=400&sim_d=0.4&bootstrap=0&precision=0.1"


@cache
def finished(query):
    return Snapshot.finished(PAGE, resolve(PAGE, Settings.parse(query))).view


def test_a_first_estimate_sharpens_into_the_librarys_answer(tab, monkeypatch):
    monkeypatch.setattr(jobs, "_STEP_SECONDS", 0)
    query = f"{NILE}&known_breaks=1940&prior_memory=0.3&answer_trend=none&seed=2"
    page, seen = tab(), []
    page.draw(query)
    while page.reply["more"]:
        seen.append(page.text("answer"))
        page.step(query)
    y = fracbreak.example("nile_flow")
    found = fracbreak.explain(y, known_breaks=[1940], prior_memory=0.3, trend="none", seed=2)
    assert "Weighing" in seen[0]
    assert any("First estimate" in text for text in seen)
    assert "First estimate" not in page.text("answer")
    assert found.text in unescape(page.text("answer"))
    assert "1940" in page.text("likely-breaks")


@pytest.mark.parametrize("forge", [lambda states: states * np.nan, lambda states: states[::-1]])
def test_forged_chains_never_reach_another_visitor(tab, monkeypatch, forge):
    monkeypatch.setattr(jobs, "_STEP_SECONDS", 0)
    monkeypatch.setattr(jobs, "BLOCKS", ByteCache(8))
    forger = tab()
    forger.draw(NILE)
    rows = forger.step(NILE)["tallies"]["answer"]["rows"]
    rows["states"][1] = jobs._pack(forge(jobs._unpack(*rows["states"])))
    assert "Cannot run" not in forger.finish(NILE).text("answer")
    found = fracbreak.explain(fracbreak.example("nile_flow"))
    drawn = tab().finish(NILE).panels["series-figure"]["figure"]["data"]
    assert drawn[-1]["y"] == found.break_probability.tolist()


def test_the_tests_settings_leave_the_answer_alone(tab):
    page = tab().finish(NILE)
    sent = page.draw(f"{NILE}&d0=0.2&n_breaks=2&bandwidth=20")
    assert not {"answer", "series-figure", "d-figure"} & set(sent)


def test_a_known_break_that_is_no_date_is_refused_beside_its_control(tab):
    reply = tab().step(f"{NILE}&known_breaks=<b>", first=True)
    assert reply["refused"]
    assert "not a date" in reply["chrome"]["controls"]["known_breaks"]["error"]
    assert "<b>" not in reply["chrome"]["texts"]["notices"]


@pytest.mark.parametrize(
    ("claim", "said"),
    [
        ({"memory": True}, ""),
        ({"memory": False}, "gives long memory"),
        ({"unit_root": False, "breaks": False}, ""),
        ({"unit_root": True}, "gives a unit root"),
        ({"memory": True, "breaks": True}, "long memory makes slow swings"),
    ],
)
def test_only_a_claim_that_points_the_other_way_gets_a_sentence(claim, said):
    sentence = contradiction(finished(MEMORY), **claim)
    assert said in sentence
    assert bool(sentence) == bool(said)


@pytest.mark.parametrize(
    ("d0", "alternative", "holds"),
    [(0, "greater", True), (1, "less", True), (0.8, "greater", False), (0, "two-sided", True)],
)
def test_a_test_is_contradicted_by_the_probability_of_its_alternative(d0, alternative, holds):
    view = finished(MEMORY)
    assert not contradiction_of_test(view, d0, alternative, rejected=holds)
    assert "Trust" in contradiction_of_test(view, d0, alternative, rejected=not holds)


def test_the_sentence_waits_for_the_answer_and_quotes_it():
    settings = Settings.parse(NILE)
    assert not contradiction(resolve(PAGE, settings).view, breaks=False)
    chance = fracbreak.explain(fracbreak.example("nile_flow")).breaks_probability
    assert percent(chance) in contradiction(finished(NILE), breaks=False)
