"""A numpydoc docstring as Markdown.

mkdocstrings reads types as Python and takes a list's first choice for the default, so it shows
"two - sided", and defaults that are wrong. Here types stay as written, beside the true signature.
"""

import inspect
import re
import textwrap
from collections.abc import Callable
from typing import Any

_LISTS = ("Parameters", "Other Parameters", "Attributes", "Returns", "Raises", "See Also")
_LINE = 76


def own_text(thing: object) -> str:
    """Not what it inherits, which says nothing of what it adds."""
    return inspect.cleandoc(thing.__doc__ or "")


def sections(thing: object) -> dict[str, str]:
    """By title. The opening paragraphs have none."""
    summary, *rest = re.split(r"^(\w[\w ]*)\n-{3,}\n", own_text(thing), flags=re.M)
    return {"": summary, **dict(zip(rest[::2], rest[1::2], strict=True))}


def entries(section: str) -> list[tuple[str, str, str]]:
    """The names, type and description of each entry, such as `ar, ma : int` and what is below."""
    found = re.findall(r"^(\S[^:\n]*)(?::(.*))?\n?((?:(?: +.*)?\n)*)", f"{section}\n", re.M)
    return [
        (names.strip(), kind.strip(), textwrap.dedent(text).strip()) for names, kind, text in found
    ]


def as_markdown(thing: object, link: Callable[[str], str]) -> str:
    """`link` gives a name as code, linked if the reference has it."""
    blocks = []
    for title, text in sections(thing).items():
        blocks += [f"**{title}**"] if title else []
        if title in _LISTS:
            blocks.append("\n".join(_entry(*entry, link) for entry in entries(text)))
        else:
            blocks.append(re.sub(r"^>>> .*(?:\n.+)*", r"```pycon\n\g<0>\n```", text, flags=re.M))
    return "\n\n".join(blocks)


def signature(name: str, function: Callable[..., Any]) -> str:
    """With the values of the defaults, and the type of the result."""
    whole = inspect.signature(function)
    bare = [p.replace(annotation=p.empty) for p in whole.parameters.values() if p.name != "self"]
    result = whole.return_annotation
    named = inspect.isclass(result) and result not in (Any, whole.empty)
    gives = f" -> {result.__name__}" if named else ""
    call = f"{name}{inspect.Signature(bare)}{gives}"
    wrapped = textwrap.fill(call, _LINE, subsequent_indent="    ", break_on_hyphens=False)
    return f"```python\n{wrapped}\n```"


def _entry(names: str, kind: str, text: str, link: Callable[[str], str]) -> str:
    head = link(names) + (f" : {kind}" if kind else "")
    body = f"  \n{textwrap.indent(text, '    ')}" if text else ""
    return f"- {head}{body}"
