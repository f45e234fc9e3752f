"""The manual's code runs, its links lead somewhere, and it names the whole public library."""

import re
import shutil

import nbformat
import pytest
import yaml

import fracbreak
from analytics.core.results import Result
from tests.support.docstrings import CLASSES, FUNCTIONS
from tests.support.shared import ROOT, shared_path
from tools.manual.figures import last_value, with_figures
from tools.manual.reference import reference_pages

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


def test_the_notebook_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    notebook = nbformat.read(ROOT / "docs" / "tour.ipynb", nbformat.NO_CONVERT)
    nbformat.validate(notebook)
    names = {}
    shown = [last_value(cell.source, names) for cell in notebook.cells if cell.cell_type == "code"]
    assert all(hasattr(each, "_repr_html_") for each in shown)
    assert "1898" in "".join(each._repr_html_() for each in shown if isinstance(each, Result))


def test_the_citation_is_of_this_version():
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_text())
    assert citation["version"] == fracbreak.__version__


def test_the_site_shows_what_a_marked_sample_draws_below_its_output():
    page = """# Title
```python
import fracbreak
```

```python
fit = fracbreak.fit_breaks(fracbreak.example("nile_flow"))
fit.plot()
```

```text
printed
```

<!-- figure -->
"""
    before, after = with_figures(page, "../plotly.js").split("printed")
    assert '<script src="../plotly.js">' in before
    assert "Fitted trend" in after


def test_the_reference_has_every_public_function_and_class():
    text = "\n".join(reference_pages().values())
    assert (FUNCTIONS | CLASSES).keys() - set(re.findall(r"^## `(\w+)`", text, re.M)) == set()
    assert re.search(r"^diagnose\(y, d0=0.0,[^`]*model=None[^`]*Diagnosis$", text, re.M)
    assert "Study" not in "".join(re.findall(r"->\s+\w+", text))
