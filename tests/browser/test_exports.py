"""Every kind of export, clicked in the browser."""

import base64
import struct
from xml.etree import ElementTree

import pandas as pd

import fracbreak
from tests.exports.screen import monthly_csv
from tests.support.browser import DRAWN

NAME = '<b>x</b>"); import os </script> 100% & $_x'

_CORNER_PIXEL = """async (png) => {
    const image = Object.assign(new Image(), { src: `data:image/png;base64,${png}` });
    await image.decode();
    const canvas = new OffscreenCanvas(1, 1).getContext("2d");
    canvas.drawImage(image, 0, 0);
    return [...canvas.getImageData(0, 0, 1, 1).data];
}"""


def download(visitor, folder, kind, panel=None):
    page = visitor.page
    if panel is None:
        page.click("#export summary")
    with page.expect_download() as started:
        page.click(f"{f'[data-panel={panel}]' if panel else '#export'} [data-export={kind}]")
    path = folder / started.value.suggested_filename
    started.value.save_as(path)
    return path


def drawn_text(svg):
    return list(ElementTree.parse(svg).iter("{http://www.w3.org/2000/svg}text"))


def test_each_button_saves_what_the_page_shows(visitor, browser, tmp_path):
    (tmp_path / "data.csv").write_bytes(monthly_csv(NAME))
    visitor.page.emulate_media(color_scheme="dark")
    visitor.open("/?bootstrap=39&power_replications=10&precision=0.1", until=DRAWN).upload(
        tmp_path / "data.csv"
    )
    y = fracbreak.read_series(tmp_path / "data.csv")
    test = fracbreak.semiparametric_test(y, alternative="greater", bootstrap=39)

    table = download(visitor.unfold("test"), tmp_path, "csv", "test")
    assert table.name == "b-x-b-import-os-script-100-x-test.csv"
    assert pd.read_csv(table)["Calibrated p"][0] == test.bootstrap_pvalue
    assert f"{test.bootstrap_pvalue:.3f}" in download(visitor, tmp_path, "tex", "test").read_text()
    assert list(pd.read_csv(download(visitor, tmp_path, "series"))[f"observed ({NAME})"]) == list(y)
    assert "diagnose(y, bootstrap=39)" in download(visitor, tmp_path, "script").read_text()

    labels = drawn_text(download(visitor, tmp_path, "svg", "trend-figure"))
    assert {"Fitted trend", *test.fit.date_texts} <= {label.text for label in labels}
    assert all("fill: rgb(27, 36, 51)" in label.get("style") for label in labels)
    png = download(visitor, tmp_path, "png", "trend-figure").read_bytes()
    assert struct.unpack(">I", png[16:20]) == (2880,)
    assert visitor.page.evaluate(_CORNER_PIXEL, base64.b64encode(png).decode()) == [255] * 4

    report = download(visitor, tmp_path, "report")
    with browser.new_context(offline=True) as context:
        page, problems = context.new_page(), []
        page.set_default_timeout(120_000)
        page.on("request", lambda request: problems.append(request.url))
        page.on("pageerror", lambda error: problems.append(str(error)))
        page.on("console", lambda message: problems.append(message.text))
        page.goto(report.as_uri())
        page.wait_for_selector("body[data-state=done]")
        assert problems == [report.as_uri()]
        assert page.inner_text(".subject") == NAME
        assert page.inner_text("#answer .headline") in visitor.text("answer")
        assert "Provisional" not in page.inner_text("main")
        on_screen = visitor.page.locator(".has-figure:not([hidden])").count()
        assert page.locator(".figure:has(.trace)").count() == on_screen


def test_a_stopped_run_is_exported_with_a_caution_and_a_failure_is_reported(visitor, tmp_path):
    visitor.open("/power?n=2000&replications=10000", until=DRAWN)
    visitor.page.get_by_role("button", name="Stop").click()
    visitor.wait()
    labels = drawn_text(download(visitor, tmp_path, "svg", "power-curves"))
    assert any("of 10,000 replications" in "".join(label.itertext()) for label in labels)

    refusal = {"status": 400, "json": {"error": "The file has been deleted."}}
    visitor.page.route("**/api/export/**", lambda route: route.fulfill(**refusal))
    visitor.page.click("[data-panel=power-curves] [data-export=csv]")
    visitor.page.get_by_text("The export failed. The file has been deleted.").wait_for()
    visitor.problems[:] = [problem for problem in visitor.problems if "400" not in problem]
