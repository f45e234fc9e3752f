from analytics.core.words import fixed, pvalue_text
from analytics.data.examples import example
from analytics.inference.changes.slope import slope_change_test
from analytics.inference.changes.variance import variance_change_test


def test_us_output_shows_the_great_moderation_and_the_librarys_numbers(visitor):
    visitor.open("/breaks?data=example:us_gdp&alpha=0.1")
    y = example("us_gdp")
    slope, variance = slope_change_test(y, bootstrap=499), variance_change_test(y, ar="bic")

    verdict = visitor.text("breaks-verdict")
    assert "No clear change in slope" in verdict
    assert f"The variance changed after {variance.date_texts[0]}" in verdict
    assert 1981 <= variance.dates[0].year <= 1985
    assert pvalue_text(slope.bootstrap_pvalue) in verdict
    assert fixed(slope.critical_values[0.1]) in visitor.text("slope-tests")
    assert variance.date_texts[0] in visitor.text("variance-regimes")

    band = visitor.traces("variance-trend-figure")["± 2 standard deviations"]["y"]
    half = len(band) // 2
    widths = [band[0] - band[-1], band[half - 1] - band[half]]
    assert [round(width / 4, 9) for width in widths] == list(
        variance.regimes["sd_about_trend"].round(9)
    )
    assert max(visitor.traces("slope-path-figure")["Statistic"]["y"]) == abs(slope.statistic)

    visitor.choose("errors", "Any memory")
    assert visitor.settings["errors"] == "fractional"
    peak = visitor.traces("slope-path-figure")["Best fit"]["y"][0]
    assert fixed(peak) in visitor.text("slope-tests").split("Any memory")[1]


def test_a_method_that_cannot_run_says_why_and_the_others_still_show(visitor):
    visitor.open("/breaks?data=example:nile_flow&end=1915&n_variance_breaks=10")
    table = visitor.text("slope-tests")
    assert "Raise trim to 0.23" in table
    assert table.count("Cannot run") == 1
    assert "Not yet simulated" not in table
    assert "Lower spacing" in visitor.text("variance-regimes")
    assert "Fitted trend" in visitor.traces("variance-trend-figure")

    visitor.choose("n_variance_breaks", "2")
    assert len(visitor.traces("variance-path-figure")["Best fit"]["x"]) == 2
