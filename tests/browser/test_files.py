import numpy as np
import pandas as pd

from tests.support.browser import DRAWN, Visitor
from tests.support.shared import shared_path

START = "/?data=example:nile_flow&bootstrap=0"
NOISE = np.random.default_rng(1).normal(size=60).round(3)
YEARLY = "".join(f"{1950 + year},{value}\n" for year, value in enumerate(NOISE))


def file(content, name="series.csv"):
    return {"name": name, "mimeType": "text/csv", "buffer": content.encode()}


def refusal(visitor, upload, words):
    visitor.page.locator("#upload input").set_input_files(upload)
    visitor.page.locator("#upload-status", has_text=words).wait_for()


def test_a_workbook_is_previewed_and_its_link_opens_in_another_browser(visitor, browser):
    visitor.open(START, DRAWN)
    visitor.upload(shared_path("formats/fred_new.xlsx"), DRAWN)
    preview = visitor.page.inner_text("#preview")
    assert "monthly, Jan 1998 to Dec 2023, 312 observations" in preview
    visitor.page.click("#share")
    visitor.page.locator(
        "#share-note", has_text="Anyone with the link can see your data"
    ).wait_for()
    link = visitor.page.evaluate("navigator.clipboard.readText()")

    other = Visitor(browser, visitor.url).open(link.removeprefix(visitor.url), DRAWN)
    assert other.text("bandwidth-table") == visitor.text("bandwidth-table")
    other.context.close()


def test_hopeless_files_are_refused_and_the_view_is_kept(visitor, tmp_path):
    visitor.open(START, DRAWN)
    huge = tmp_path / "huge.csv"
    huge.write_bytes(b"1\n" * 14_000_000)
    refusal(visitor, huge, "over the limit")
    refusal(visitor, file("%PDF-1.7\n", "paper.pdf"), "PDF")
    refusal(visitor, file(""), "empty")
    assert "Nile" in visitor.page.inner_text("#series-heading")
    assert all("status of 4" in problem for problem in visitor.problems)
    visitor.problems.clear()


def test_the_same_file_loads_twice_and_pasted_text_loads_too(visitor):
    visitor.open(START, DRAWN)
    for _ in range(2):
        visitor.upload(file(f"year,rain\n{YEARLY}"), DRAWN)
        assert "rain" in visitor.page.inner_text("#series-heading")
        with visitor.changing(DRAWN):
            visitor.page.go_back()
    visitor.choose("data", "US real GDP", DRAWN)
    assert "d = 1" in visitor.text("test")
    visitor.page.get_by_text("Paste, pull").click()
    visitor.page.get_by_label("Pasted data").fill("\n".join(map(str, NOISE)))
    visitor.click("Use pasted data", until=DRAWN)
    assert visitor.traces("trend-figure")["Series"]["y"] == NOISE.tolist()


def test_ambiguous_dates_are_asked_about(visitor):
    days = [(day, month) for month in range(1, 13) for day in range(1, 13) if day * month % 5 < 2]
    shuffled = pd.Series(days).sample(40, random_state=0)
    rows = "".join(f"{d:02}/{m:02}/2020,{v}\n" for (d, m), v in zip(shuffled, NOISE, strict=False))
    visitor.open(START, DRAWN)
    visitor.upload(file(f"date,y\n{rows}"), DRAWN)
    assert visitor.page.locator("#error-dayfirst").is_visible()
    visitor.choose("dayfirst", "Day first", DRAWN)
    assert "40 observations" in visitor.page.inner_text("#series-heading")


def test_markup_in_a_header_or_file_name_stays_text(visitor):
    header, name = "<img src=x onerror=alert(1)> **b** $x^2$", "<b>x _y_ $z$.csv"
    visitor.open(START, DRAWN)
    visitor.upload(file(f"year,{header}\n{YEARLY}", name), DRAWN)
    for place in ("#series-heading", "#preview"):
        shown = visitor.page.locator(place)
        assert header in shown.inner_text()
        assert name in shown.inner_text()
    assert visitor.page.get_by_label("Column").first.input_value() == header
    assert visitor.page.locator("#page img, #page b").count() == 0
