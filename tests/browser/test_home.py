import fracbreak
from analytics.explanation.words import percent
from tests.support.browser import DRAWN
from tests.support.shared import shared_path

NILE = "/?data=example:nile_flow&bootstrap=0&precision=0.1"


def test_the_first_view_is_a_real_example_already_analysed(visitor):
    page, y = visitor.open("/?precision=0.1").page, fracbreak.example("us_inflation")
    assert fracbreak.explain(y, precision=0.1).headline in visitor.text("answer")
    for first in ("#answer", "#series-figure", "#d-figure"):
        box = page.locator(first).bounding_box()
        assert box["y"] + box["height"] <= 900
    assert fracbreak.diagnose(y).headline in visitor.text("verdict")
    assert len(visitor.traces("trend-figure")["Series"]["y"]) == 202
    assert "Slope if d = 0" in visitor.traces("periodogram-figure")
    assert "% of cases" in visitor.text("power-figure")
    assert visitor.page.locator("#trend-figure .shapelayer path").count() >= 8


def test_the_page_gives_the_librarys_probabilities_for_an_upload(visitor):
    file = shared_path("faults/late_break.csv")
    found = fracbreak.explain(fracbreak.read_series(file))
    visitor.open("/?data=example:nile_flow&bootstrap=0&known_breaks=1898", DRAWN).upload(file)
    for name, chance in found.probabilities.items():
        assert visitor.page.inner_text(f"#answer .chance-{name} dd") == percent(chance)
    assert found.text in visitor.text("answer")
    assert f"{found.memory_probability:.1%}" in visitor.text("probabilities")
    drawn = visitor.traces("series-figure")["Probability of a break"]["y"]
    assert drawn == found.break_probability.tolist()
    assert "Trust the answer above" in visitor.text("verdict")


def test_the_published_inflation_table_is_read_from_an_upload(visitor):
    visitor.open(NILE, DRAWN)
    visitor.upload(shared_path("series/CPIAUCSL.csv"), DRAWN)
    assert "plainly trends" in visitor.text("verdict")
    visitor.type("start", "1970", DRAWN)
    visitor.type("end", "2019", DRAWN)
    visitor.choose("transform", "Log differences", DRAWN)

    table = visitor.page.locator("#bandwidth-table")
    assert table.get_by_title("Use m = 24 and no breaks").inner_text().startswith("6.59")
    cell = table.get_by_title("Use m = 63 and 4 breaks")
    assert cell.inner_text().startswith("1.98")
    assert "Aug 1977, Jul 1982, Jan 1991 and Jul 2008" in visitor.text("trend-figure")

    with visitor.changing(DRAWN):
        cell.click()
    assert (visitor.settings["bandwidth"], visitor.settings["n_breaks"]) == ("0.65", "4")
    assert "statistic 1.98" in visitor.text("test")
    assert cell.get_attribute("aria-pressed") == "true"


def test_reload_back_and_forward_follow_the_address(visitor):
    def d0_shown():
        return visitor.page.get_by_label("Memory under the null").input_value()

    visitor.open(NILE, DRAWN)
    visitor.type("d0", 1, DRAWN)
    assert "Differences" in visitor.traces("differences-figure")
    with visitor.changing(DRAWN):
        visitor.page.go_back()
    assert (d0_shown(), "d = 1" in visitor.text("test")) == ("0", False)
    with visitor.changing(DRAWN):
        visitor.page.go_forward()
    visitor.page.reload()
    visitor.wait(DRAWN)
    assert (d0_shown(), "d = 1" in visitor.text("test")) == ("1", True)


def test_bad_input_is_named_beside_its_control_and_the_last_view_stays(visitor):
    visitor.open(NILE)
    before = visitor.text("verdict")
    visitor.type("bandwidth", 50)
    assert "below half of the 100 observations" in visitor.error("bandwidth")
    assert visitor.text("verdict") == before
    visitor.click("Use the default", until=DRAWN)
    assert visitor.error("bandwidth") == ""


def test_a_click_on_the_curve_sets_d0_and_the_table_can_be_calibrated(visitor):
    visitor.open("/?data=example:nile_flow&bootstrap=99&power_replications=10&precision=0.1")
    visitor.choose("table_pvalues", "Calibrated")
    assert "over its calibrated p-value" in visitor.text("bandwidth-table")
    visitor.unfold("confidence-figure")
    area = visitor.page.locator("#confidence-figure .nsewdrag")
    area.scroll_into_view_if_needed()
    box = area.bounding_box()
    place = (box["x"] + 0.4 * box["width"], box["y"] + box["height"] / 2)
    with visitor.changing(DRAWN):
        visitor.page.mouse.move(*place)
        visitor.page.wait_for_selector("#confidence-figure .hoverlayer .legend")
        visitor.page.mouse.click(*place)
    assert abs(float(visitor.settings["d0"]) - 0.3) < 0.04


def test_the_series_carries_across_pages_and_a_simulation_shows_its_truth(visitor):
    visitor.open("/?data=simulated&sim_n=200&sim_d=0.2&sim_step=2&sim_seed=4&bootstrap=0", DRAWN)
    made = fracbreak.simulate(200, 0.2, fracbreak.Process(level_breaks={0.5: 2}), seed=4)
    traces = visitor.traces("trend-figure")
    assert traces["Series"]["y"] == made.tolist()
    assert set(traces["True trend"]["y"]) == {0, 2}
    visitor.click("Estimate d", "link", DRAWN)
    assert "200 observations" in visitor.page.inner_text("#series-heading")
    with visitor.changing(DRAWN):
        visitor.page.go_back()
    assert "True d" in visitor.text("verdict")


def test_a_lost_request_is_sent_again(visitor):
    visitor.open(NILE, DRAWN)
    visitor.page.route("**/api/view", lambda route: route.abort(), times=1)
    visitor.choose("n_breaks", "2", DRAWN)
    assert "2 breaks in the level" in visitor.text("trend-figure")
    assert visitor.problems == ["Failed to load resource: net::ERR_FAILED"]
    visitor.problems.clear()
