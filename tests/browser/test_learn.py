import re

import numpy as np

import fracbreak
from tests.support.browser import DRAWN, SETTLED


def slide_to(visitor, key, end, until=SETTLED):
    with visitor.changing(until):
        visitor.page.locator(f"#control-{key}").get_by_role("slider").press(end)


def number_after(label, text):
    return float(re.search(rf"{label}\s+([−\d.]+)", text)[1].replace("−", "-"))


def test_memory_outlasts_an_ar1_and_grows_with_d(visitor):
    visitor.open("/learn")
    memory, twin = (t["y"] for t in visitor.traces("meaning-autocorrelations").values())
    assert abs(memory[0] - twin[0]) < 0.01
    assert np.mean(memory[5:30]) > np.mean(twin[5:30]) + 0.1
    slide_to(visitor, "lesson_d", "Home")
    assert visitor.settings["lesson_d"] == "-0.4"
    assert visitor.traces("meaning-autocorrelations")["d = −0.4"]["y"][0] < 0

    path = visitor.traces("meaning-path")["d = −0.4"]["y"]
    visitor.click("New sample")
    assert visitor.traces("meaning-path")["d = −0.4"]["y"] != path


def test_a_step_fools_the_plain_test_and_not_ours(visitor):
    visitor.open("/learn?lesson=2&lesson_step=0")
    assert visitor.text("step-series").count("Finds none") == 2
    slide_to(visitor, "lesson_step", "End")
    text = visitor.text("step-series")
    assert re.search(r"Plain test\s+Finds memory", text)
    assert re.search(r"allowing for a break\s+Finds none", text)

    series = visitor.traces("step-series")["Series"]["y"]
    visitor.click("Analyse this series", "link", DRAWN)
    assert visitor.traces("trend-figure")["Series"]["y"] == series


def test_memory_makes_the_criteria_find_breaks(visitor):
    visitor.open("/learn?lesson=3&lesson_memory=0")
    assert number_after("one break in", visitor.text("regimes-counts")) < 30
    slide_to(visitor, "lesson_memory", "End")
    assert number_after("one break in", visitor.text("regimes-counts")) > 95
    assert number_after("HQIC finds", visitor.text("regimes-series")) >= 2


def test_a_wide_band_is_precise_and_wrong(visitor):
    def interval():
        ends = re.search(r"interval\s+(\S+) to (\S+)", visitor.text("bandwidth-estimates")).groups()
        return [float(end.replace("−", "-")) for end in ends]

    visitor.open("/learn?lesson=4&lesson_m=15")
    narrow_band = interval()
    slide_to(visitor, "lesson_m", "End")
    assert np.ptp(interval()) < np.ptp(narrow_band) / 3
    assert interval()[0] > 0.2


def test_power_creeps_up_to_a_limit_that_stays_put(visitor):
    def read():
        text = visitor.text("local-power-c")
        return [number_after(label, text) for label in ("means d is", "promises", "delivers")]

    visitor.open("/learn?lesson=5&lesson_n=64")
    d_small, limit_small, power_small = read()
    slide_to(visitor, "lesson_n", "End")
    d_large, limit_large, power_large = read()
    assert d_large < d_small
    assert limit_small == limit_large == 73
    assert power_small < power_large < limit_large


def test_the_game_reveals_the_truth_and_keeps_the_score(visitor):
    visitor.open("/learn?lesson=6", DRAWN)
    slide_to(visitor, "lesson_length", "Home", DRAWN)
    score = 0
    for played in (1, 2):
        assert "it was" not in visitor.text("game")
        visitor.click("Long memory")
        text, traces = visitor.text("game"), visitor.traces("game")
        had_memory = len(set(traces["True trend"]["y"])) == 1
        score += had_memory
        assert ("Right" in text) == had_memory
        assert re.search(rf"You\s+{score} of {played}", text)
        assert fracbreak.explain(traces["Series"]["y"]).headline in text
        visitor.click("New sample", until=DRAWN)


def test_memory_takes_over_as_breaks_grow_many_and_small(visitor):
    page = visitor.open("/learn?lesson=7").page
    assert page.inner_text(".likeliest dt") == "Breaks only"
    slide_to(visitor, "lesson_breaks", "End", DRAWN)
    page.wait_for_selector(".likeliest:is(.chance-memory, .chance-both)")


def test_presenting_enlarges_type_and_hides_the_chrome(visitor):
    def type_size():
        return visitor.page.evaluate("parseFloat(getComputedStyle(document.body).fontSize)")

    visitor.open("/learn")
    before = type_size()
    visitor.click("Present")
    assert type_size() > 1.3 * before
    assert not visitor.page.locator("nav").is_visible()
    assert visitor.page.evaluate("fracbreak.panels.plotOf('meaning-path').layout.font.size") > 15
