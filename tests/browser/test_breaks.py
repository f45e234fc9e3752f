from analytics.core.words import fixed, pvalue_text
from analytics.data.examples import example
from analytics.inference.changes.level import level_change_test
from analytics.inference.changes.slope import slope_change_test


def test_the_nile_leads_with_its_level_and_the_details_unfold(visitor):
    visitor.open("/breaks?precision=0.1&data=example:nile_flow&bootstrap=99")
    level = level_change_test(example("nile_flow"), trend=False, bootstrap=99)
    verdict = visitor.text("breaks-verdict")
    assert "The level fell after 1898" in verdict
    assert pvalue_text(level.bootstrap_pvalue) in verdict
    drawn = visitor.traces("changes-figure")
    assert drawn["Best step"]["y"] == list(level.fitted)
    assert (drawn["Change"]["x"][0][:4], drawn["Change"]["y"][0]) == ("1898", 0)

    visitor.unfold("level-tests")
    assert "2 steps against 1\tNot established" in visitor.text("level-tests")
    assert max(visitor.traces("level-tests")["Statistic"]["y"]) == level.path.max()

    visitor.choose("model", "A trend with kinks")
    assert "Best kink" in visitor.traces("changes-figure")
    assert "Slope. The best-fitting kink" in visitor.text("breaks-verdict")


def test_a_link_that_names_a_slope_test_opens_its_figure(visitor):
    visitor.open("/breaks?precision=0.1&data=example:nile_flow&bootstrap=39&errors=fractional")
    slope = slope_change_test(example("nile_flow"), errors="fractional")
    assert visitor.traces("slope-path-figure")["Best fit"]["y"] == [slope.statistic]
    visitor.unfold("slope-tests")
    assert fixed(slope.statistic) in visitor.text("slope-tests").split("Any memory")[1]
