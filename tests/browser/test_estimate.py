import pytest

from analytics.breaks.fit import fit_breaks
from analytics.core.words import fixed
from analytics.data.examples import example
from analytics.estimators.estimate import estimate_d
from tests.support.browser import DRAWN
from tests.support.shared import reference, shared_path


def test_prices_become_volatility_with_the_reference_estimates(visitor):
    # Nothing here needs the main answer, which is slow on so long a series.
    visitor.open("/estimate", DRAWN).upload(shared_path("series/GSPC.csv"), DRAWN)
    assert "The series wanders" in visitor.text("reading")
    visitor.click("Volatility", until=DRAWN)
    assert visitor.settings["transform"] == "log_squared_return"

    span = "start=1962-07-02&end=2004-03-25&transform=log_squared_return&offset=1e-5"
    data = visitor.settings["data"]
    visitor.open(f"/estimate?data={data}&column=Close&{span}&bandwidth=1648", DRAWN)
    assert "The estimates point to long memory: d is about 0.66" in visitor.text("reading")
    dots, expected = visitor.traces("estimators-figure"), reference("sp500_volatility", "1648")
    assert len(dots) == 11
    assert round(dots["Local Whittle"]["x"][0], 3) == expected["lw"]
    assert round(dots["Whittle with shifts"]["x"][0], 3) == expected["lwlfc"]
    assert {"Periodogram", "Memory", "Noise"} <= set(visitor.traces("spectrum-figure"))

    with visitor.changing(DRAWN):
        visitor.page.get_by_title("Focus on Whittle with shifts at m = 653").click()
    assert "m = 653: d = 0.25" in visitor.text("spectrum-figure")
    assert "Level shifts" in visitor.traces("spectrum-figure")


def test_removing_the_niles_break_removes_its_memory(visitor):
    y = example("nile_flow")
    visitor.open("/estimate?data=example:nile_flow&method=lw&precision=0.1")
    assert f"d = {fixed(estimate_d(y).d)}" in visitor.text("spectrum-figure")
    visitor.toggle("remove_breaks")
    assert "Removed 1 break (1898)" in visitor.text("reading")
    after = estimate_d(fit_breaks(y).residuals)
    assert visitor.traces("estimators-figure")["Local Whittle"]["x"] == [pytest.approx(after.d)]
    assert after.conf_int()[0] < 0


def test_refusals_stay_in_their_own_row_or_beside_their_control(visitor):
    visitor.open("/estimate?data=example:nile_flow&bandwidth=12&precision=0.1")
    row = visitor.page.locator("[data-panel=estimators-figure] tr", has_text="Trimmed")
    assert "needs a bandwidth of at least 20, not 12" in row.inner_text()
    assert len(visitor.traces("estimators-figure")) == 10

    visitor.type("bandwidth", 80)
    assert "below half of the 100 observations" in visitor.error("bandwidth")
    assert len(visitor.traces("estimators-figure")) == 10
