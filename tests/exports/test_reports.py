"""The HTML report, and its references."""

import re
import shutil
import subprocess
from html import unescape

import pytest

from analytics import __version__
from analytics.data.store import open_store
from components.exports import routes
from components.exports.fragments import without_invitations
from components.exports.references import REFERENCES
from components.pages import PAGES
from tests.exports.screen import AWKWARD_NAMES, VIEWS, Screen, monthly_csv, screen_of, typeset
from tests.support.shared import unavailable


def body_of(report):
    return report[report.index("<main>") : report.index("</main>")]


def text_of(html):
    return unescape(re.sub("<[^>]+>", "", html))


@pytest.mark.parametrize("name", VIEWS)
def test_a_report_has_every_figure_and_table_and_nothing_to_click(name):
    screen = screen_of(name)
    body = body_of(screen.export("report"))
    assert body.count("data-figure=") == sum("figure" in p for p in screen.panels.values()) > 0
    for panel in screen.tables:
        cells = re.search("<tbody>.*</tbody>", screen.panels[panel]["notes"])[0]
        assert text_of(cells) in text_of(body)
    assert re.findall(r"<(?:a|button|input)\b| href=| src=", body) == []
    assert re.findall(r".{30}\b(?:[Cc]lick|Drag|button|sidebar|a fault)\b", text_of(body)) == []


def test_a_report_says_what_was_analysed_and_how():
    text = text_of(body_of(screen_of("verdict").export("report")))
    for fact in (
        f"fracbreak {__version__}",
        "with seed 3",
        "SourceUS Bureau of Labor Statistics",
        "Sample1959 Q2 to 2009 Q3",
        "Trimming0.2",
        "Number of breaksLet the data choose (HQIC)",
        "Caution. ",
        "Lobato, I. N. and Robinson, P. M. (1998)",
        "@article{iacone2019,",
    ):
        assert fact in text
    assert "AR order" not in text
    assert "Other break sizes" not in screen_of("power").export("report")


def test_a_report_in_parts_equals_the_whole(monkeypatch):
    screen = screen_of("verdict")
    monkeypatch.setattr(routes, "_PART_SECONDS", 1e6)
    whole = screen.request("report").text
    monkeypatch.setattr(routes, "_PART_SECONDS", -1)
    assert screen.request("report").headers["Next-Part"] == "1"
    assert screen.export("report") == whole


@pytest.mark.parametrize("name", AWKWARD_NAMES[:4])
def test_a_users_text_stays_text_and_the_key_to_the_file_stays_out(name):
    key = open_store().put(monthly_csv(name), f"{name}.csv")
    report = Screen("", f"data=stored:{key}", simulate=False).export("report")
    assert f"Series{name}" in text_of(body_of(report))
    assert "<b>" not in body_of(report)
    assert (report.count("</script>"), report.count("<!--")) == (2, 0)
    assert key not in report


def test_what_the_reader_warned_of_is_in_the_report():
    content = monthly_csv("x").replace(b"1991-02-01,", b"1991-02-01,about ")
    key = open_store().put(content, "prices.csv")
    report = Screen("", f"data=stored:{key}", simulate=False).export("report")
    assert re.search(r"Caution[^<]*</strong>[^<]*about \d", body_of(report))


@pytest.mark.parametrize(
    ("on_the_page", "on_paper"),
    [
        ("The last date. Drag to zoom.", "The last date."),
        ("Bands are 95% intervals; click to choose a bandwidth.", "Bands are 95% intervals."),
        ("Click a cell to test d = 0.5. Stars count.", "Stars count."),
    ],
)
def test_help_about_the_mouse_is_left_out(on_the_page, on_paper):
    assert without_invitations(on_the_page) == on_paper


def test_the_references_are_those_that_the_pages_cite():
    assert {key for page in PAGES for key in page.cites} == set(REFERENCES)


def test_bibtex_reads_every_entry(tmp_path):
    body = "\\nocite{*}\\bibliographystyle{plain}\\bibliography{works}"
    typeset(body, tmp_path)
    if not shutil.which("bibtex"):
        unavailable("needs bibtex, which comes with TeX Live")
    entries = (work.bibtex(key) for key, work in REFERENCES.items())
    (tmp_path / "works.bib").write_text("\n\n".join(entries), encoding="ascii")
    assert "Warning" not in subprocess.check_output(["bibtex", "paper"], cwd=tmp_path, text=True)
    assert (tmp_path / "paper.bbl").read_text().count("\\bibitem") == len(REFERENCES)
    typeset(body, tmp_path)
