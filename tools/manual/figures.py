"""Below a sample that is followed by `<!-- figure -->`, the site shows what its last line draws."""

import ast
import io
import re
from contextlib import redirect_stdout
from typing import Any

_MARK = "<!-- figure -->"
_SAMPLE = re.compile(rf"^```python\n(.*?)^```\n(?:\n```text\n.*?^```\n)?(\s*{_MARK})?", re.M | re.S)


def with_figures(markdown: str, plotly: str) -> str:
    """`plotly` is the way from this page to Plotly's script."""
    names: dict[str, Any] = {}

    def run(sample: re.Match[str]) -> str:
        code, mark = sample.groups()
        if not mark:
            exec(code, names)
            return sample[0]
        return sample[0].replace(mark, f"\n{_html(last_value(code, names))}\n")

    if not any(mark for _, mark in _SAMPLE.findall(markdown)):
        return markdown
    script = f'<script src="{plotly}"></script>'
    with redirect_stdout(io.StringIO()):
        title, _break, body = _SAMPLE.sub(run, markdown).partition("\n")
    return f"{title}\n\n{script}\n{body}"


def last_value(code: str, names: dict[str, Any]) -> Any:
    """Run code as a notebook runs a cell."""
    *first, last = ast.parse(code).body
    exec("\n".join(map(ast.unparse, first)), names)
    return eval(ast.unparse(last), names)


def _html(figure: Any) -> str:
    options = {"displayModeBar": False, "responsive": True}
    height = figure.layout.height or 380
    return str(
        figure.to_html(options, include_plotlyjs=False, full_html=False, default_height=height)
    )
