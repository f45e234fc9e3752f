"""From a raw download to a meaningful answer, in one click after the upload."""

import fracbreak
from tests.support.browser import DRAWN
from tests.support.shared import shared_path

START = "/?data=example:nile_flow&bootstrap=0&precision=0.1&power_replications=0"


def assert_the_answer_is_that_for(visitor, y):
    expected = fracbreak.explain(y, precision=0.1)
    visitor.page.locator("#answer", has_text=expected.headline).wait_for()
    # Neither volatility nor inflation is the random walk that its price level is.
    assert expected.unit_root_probability < 0.25
    assert expected.probabilities["neither"] < 0.25


def test_raw_prices_lead_to_volatility(visitor):
    visitor.open(START, DRAWN)
    assert visitor.page.locator("#suggestions").count() == 0
    visitor.upload(shared_path("series/GSPC.csv"), DRAWN)
    assert "wanders like a price" in visitor.page.inner_text("#suggestions")
    visitor.click("Monthly realised volatility", until=DRAWN)
    assert visitor.settings["transform"] == "log_realised_variance"
    heading = visitor.page.inner_text("#series-heading")
    assert "1,152 observations · Log realised variance (volatility) · monthly" in heading
    pressed = visitor.page.locator("#suggestions [aria-pressed=true]")
    assert pressed.inner_text() == "Monthly realised volatility"
    prices = fracbreak.read_series(shared_path("series/GSPC.csv"))
    assert_the_answer_is_that_for(visitor, fracbreak.prepare(prices, "log_realised_variance"))


def test_an_unadjusted_index_leads_to_adjusted_inflation(visitor):
    visitor.open(START, DRAWN)
    file = shared_path("series/DEUCPIALLMINMEI.csv")
    visitor.upload(file, DRAWN)
    visitor.click("Growth rates, seasonally adjusted", until=DRAWN)
    assert (visitor.settings["transform"], visitor.settings["season"]) == ("log_diff", "remove")
    assert "by the month of the year" in visitor.page.inner_text("#series-heading")
    inflation = fracbreak.prepare(fracbreak.read_series(file), "log_diff", season="remove")
    assert_the_answer_is_that_for(visitor, inflation)
