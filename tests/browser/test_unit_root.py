import numpy as np
import pytest

from analytics.core.words import fixed, pvalue_text
from analytics.data.examples import example
from analytics.inference.joint.memory_and_trend import joint_test
from analytics.inference.unit_root.fractional import unit_root_test
from tests.support.browser import DRAWN
from tests.support.shared import real_series, reference, shared_path


def row(visitor, name):
    return visitor.page.locator("#unit-root-table tr", has_text=name).first.inner_text()


def test_reads_the_reference_figures_for_us_prices(visitor):
    case = reference("unit_root", "cases", "USA")
    visitor.open("/unit-root?bootstrap=99", DRAWN)
    visitor.upload(shared_path("series/USACPIALLMINMEI.csv"), DRAWN)
    data = visitor.settings["data"]
    query = "start=1969&end=2007&transform=log&bootstrap=99&precision=0.1"
    visitor.open(f"/unit-root?data={data}&{query}")
    y = np.log(real_series("USACPIALLMINMEI.csv")["1969":"2007"])
    fractional = row(visitor, "Fractional unit root")
    assert fixed(case["S_ar0"]) in fractional
    assert pvalue_text(unit_root_test(y, bootstrap=99).bootstrap_pvalue) in fractional
    assert "more persistent" in visitor.text("unit-root-answer")
    assert "after Jun 1984. The test cuts out Apr 1984 to Sep 1984" in visitor.text("trend-figure")
    assert "is no conflict" in visitor.text("unit-root-table")

    visitor.choose("ar", "1")
    assert fixed(case["S_ar1"]) in row(visitor, "Fractional unit root")
    visitor.type("break_date", "1981-09")
    known = unit_root_test(y, ar=1, break_positions=[153])
    assert fixed(known.statistic) in row(visitor, "Fractional unit root")
    visitor.type("break_date", "2020")
    assert "runs from Jan 1969 to Dec 2007" in visitor.error("break_date")
    assert "after Sep 1981" in visitor.text("trend-figure")


def test_the_joint_test_and_its_region_follow_the_controls(visitor):
    y = example("us_gdp")
    # The number of breaks and the model are values of another page, and must carry over.
    visitor.open(
        "/unit-root?data=example:us_gdp&bootstrap=99&bandwidth=24&n_breaks=hqic&model=auto"
        "&precision=0.1"
    )
    assert not visitor.page.locator("#notices").inner_text()
    test = joint_test(y, bandwidth=24)
    answer = visitor.text("joint-answer")
    assert fixed(test.statistic) in answer
    assert "the slope is above 0" in answer
    traces = visitor.traces("region-figure")
    assert traces["95% region"]["y"] == pytest.approx(list(test.region()["slope"]))
    assert (traces["Null"]["x"], traces["Null"]["y"]) == ([1], [0])

    visitor.type("slope0", 0.008)
    assert "cannot be ruled out" in visitor.text("joint-answer")
    visitor.type("bandwidths", "20, 0.65")
    bandwidths = visitor.page.locator("#joint-table tbody th").all_inner_texts()
    assert bandwidths == ["20", "31"]
    visitor.type("bandwidth", 150)
    assert "below half" in visitor.error("bandwidth")


def test_a_test_that_cannot_run_says_why_and_the_others_still_show(visitor):
    visitor.open("/unit-root?data=example:nile_flow&end=1905&ar=4&bootstrap=0&precision=0.1")
    assert "too many for 35 observations" in row(visitor, "Fractional unit root")
    for name in ("Dickey-Fuller", "KPSS with a break", "Whittle"):
        assert {"Yes", "No"} & set(row(visitor, name).split())
    assert "Memory d" in visitor.text("joint-answer")
