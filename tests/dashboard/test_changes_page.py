"""`/breaks`: what its summary leads with, and that its numbers are the library's."""

import re

import pytest

from analytics.core.words import fixed, pvalue_text
from analytics.data.examples import example
from analytics.inference.changes.slope import slope_change_test, suits_a_trend
from analytics.inference.changes.variance import variance_change_test
from components.pages.breaks import PAGE

FOLDS = [panel.id for panel in PAGE.panels if panel.folded]


def summary_rows(page):
    return re.findall(r"<strong>(\w+): ([^<]*)", page.text("breaks-verdict"))


@pytest.mark.parametrize(
    ("name", "trend"),
    [
        *(("us_gdp", True), ("us_cpi", True), ("us_inflation", False)),
        *(("us_core_inflation", False), ("nile_flow", False), ("sp500_volatility", False)),
    ],
)
def test_only_a_trending_series_suits_a_kink(name, trend):
    assert suits_a_trend(example(name)) == trend


def test_us_output_leads_with_its_slope_and_shows_the_great_moderation(tab):
    page = tab("breaks").finish("precision=0.1&data=example:us_gdp&alpha=0.1&bootstrap=39")
    y = example("us_gdp")
    slope, variance = slope_change_test(y, bootstrap=39), variance_change_test(y, ar="bic")

    verdict = page.text("breaks-verdict")
    assert (
        f"No clear change in slope. The variance changed after {variance.date_texts[0]}." in verdict
    )
    assert 1981 <= variance.dates[0].year <= 1985
    assert [row[0] for row in summary_rows(page)] == ["Slope", "Variance", "Persistence", "Level"]
    assert pvalue_text(slope.bootstrap_pvalue) in verdict
    assert fixed(slope.critical_values[0.1]) in page.text("slope-tests")
    assert variance.date_texts[0] in page.text("variance-regimes")

    band = page.panels["variance-trend-figure"]["figure"]["data"][0]["y"]
    half = len(band) // 2
    widths = [(band[0] - band[-1]) / 4, (band[half - 1] - band[half]) / 4]
    assert widths == pytest.approx(list(variance.regimes["sd_about_trend"]))


def test_a_step_that_passes_for_a_kink_is_reported_as_a_step(tab):
    query = "precision=0.1&data=simulated&sim_n=100&sim_d=0&sim_step=8&sim_date=0.25&bootstrap=39"
    page = tab("breaks", closed=FOLDS).finish(query)
    assert re.search(r'"headline">The level rose after 25\.<', page.text("breaks-verdict"))
    assert dict(summary_rows(page))["Slope"] != "not established"
    assert "left out of the headline" in page.text("breaks-verdict")
    assert not {"further_step", "variance_break"} & set(page.tallies)


def test_a_change_in_persistence_comes_with_its_caveat(tab):
    page = tab("breaks", closed=FOLDS)
    page.draw("data=example:us_core_inflation&bootstrap=0")
    assert "Persistence rose after Feb 1973." in page.text("breaks-verdict")
    assert "cannot tell a change in d" in page.text("breaks-verdict")


def test_nothing_is_claimed_before_it_is_simulated(tab):
    page = tab("breaks", closed=FOLDS)
    page.draw("precision=0.1&data=example:nile_flow")
    assert "Looking for changes" in page.text("breaks-verdict")
    assert {row[1] for row in summary_rows(page)} == {"not yet simulated"}


def test_a_method_that_cannot_run_says_why_and_the_others_still_show(tab):
    page = tab("breaks").finish(
        "precision=0.1&data=example:nile_flow&end=1915&n_variance_breaks=10&bootstrap=39"
    )
    rows = dict(summary_rows(page))
    assert (rows["Level"], rows["Persistence"]) == ("changed", "cannot run")
    assert "Raise trim to 0.23" in page.text("breaks-verdict")
    assert "Lower spacing" in page.text("breaks-verdict")
    assert page.text("slope-tests").count("Cannot run") == 1
    assert "Not yet simulated" not in page.text("slope-tests")
    assert page.panels["changes-figure"]["figure"]["data"]


def test_a_break_that_the_tests_cannot_reach_is_left_to_the_main_answer(tab):
    query = "precision=0.1&data=simulated&sim_n=100&sim_d=0&sim_step=12&bootstrap=39&model=level"
    late, central = (
        tab("breaks", closed=FOLDS).finish(f"{query}&sim_date={date}").text("breaks-verdict")
        for date in (0.92, 0.5)
    )
    assert "No clear change in level" in late
    assert "can miss a break near an end" in late
    assert "main answer" not in central
