"""The manual's code runs, its links lead somewhere, and it names the whole public library."""

import re
import shutil

import pytest

import fracbreak
from tests.support.shared import ROOT, shared_path

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
SAMPLE = re.compile(r"^```python\n(.*?)^```(?:\n+```text\n(.*?)^```)?", re.M | re.S)


def name(page):
    return str(page.relative_to(ROOT))


@pytest.mark.parametrize("page", [p for p in PAGES if SAMPLE.search(p.read_text())], ids=name)
def test_samples_run_and_print_what_the_page_says(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    if "CPIAUCSL.csv" in "".join(code for code, _ in SAMPLE.findall(page.read_text())):
        shutil.copy(shared_path("series/CPIAUCSL.csv"), tmp_path)
    names = {"__name__": "__main__"}
    for code, printed in SAMPLE.findall(page.read_text()):
        exec(compile(code, name(page), "exec"), names)
        output = capsys.readouterr().out
        if printed:
            assert output.split() == printed.split()


@pytest.mark.parametrize("page", PAGES, ids=name)
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_library_page_names_every_public_function():
    text = (ROOT / "docs" / "library.md").read_text()
    public = [each for each in fracbreak.__all__ if each.islower() and each[0] != "_"]
    assert [each for each in public if not re.search(rf"`{each}\b", text)] == []
