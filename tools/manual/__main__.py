"""Fills build/manual with the pages and their figures, a home page and the reference."""

import re
import shutil
from pathlib import Path

from plotly.offline import get_plotlyjs

from tools.manual.figures import with_figures
from tools.manual.reference import reference_pages

ROOT = Path(__file__).resolve().parents[2]
MANUAL = ROOT / "build" / "manual"


def main() -> None:
    shutil.rmtree(MANUAL, ignore_errors=True)
    shutil.copytree(ROOT / "docs", MANUAL)
    shutil.copy(ROOT / "assets" / "logo.svg", MANUAL)
    made = {
        "plotly.min.js": get_plotlyjs(),
        "index.md": _as_home((ROOT / "README.md").read_text("utf-8")),
        **reference_pages(),
    }
    for page in MANUAL.rglob("*.md"):
        path = page.relative_to(MANUAL)
        plotly = "../" * (len(path.parts) - 1) + "plotly.min.js"
        made[str(path)] = with_figures(page.read_text("utf-8"), plotly)
    for name, text in made.items():
        (MANUAL / name).parent.mkdir(exist_ok=True)
        (MANUAL / name).write_text(text, "utf-8")


def _as_home(readme: str) -> str:
    """Links into docs/ now start there. The site holds no other file, so those become text."""
    within = re.sub(r"\[([^]]+)\]\((?!docs/|https?:|#)[^)]+\)", r"\1", readme)
    return within.replace("](docs/", "](")


if __name__ == "__main__":
    main()
