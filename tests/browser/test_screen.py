import fracbreak
from analytics.core.words import fixed
from tests.support.browser import DRAWN


def test_an_uploaded_table_is_screened_and_sorted_and_a_row_opens_alone(visitor):
    table = fracbreak.example_table().loc[:"1974", ["Unemployment rate", "Real GDP"]]
    visitor.open("/screen?precision=0.1&bootstrap=0", DRAWN)
    assert "US economy" in visitor.text("screen-answer")
    visitor.upload({"name": "us.csv", "mimeType": "text/csv", "buffer": table.to_csv().encode()})

    rows = fracbreak.screen(table, "suggested", precision=0.1).sort_values("d", ascending=False)
    with visitor.changing():
        visitor.page.get_by_role("button", name="d", exact=True).click()
    shown = visitor.page.locator(".screen tbody tr").all_inner_texts()
    for text, (name, d) in zip(shown, rows["d"].items(), strict=True):
        assert text.startswith(name)
        assert fixed(d) in text
    assert visitor.traces("screen-memory-figure")["d"]["x"] == list(rows["d"])
    assert len(visitor.traces("screen-breaks-figure")["Probability of a break"]["z"]) == 2

    visitor.click("Real GDP", "link", DRAWN)
    heading = visitor.page.locator("#series-heading", has_text="Real GDP")
    assert "63 observations · Log differences" in heading.inner_text()
