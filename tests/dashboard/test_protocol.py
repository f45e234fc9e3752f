"""The server's types, the browser's types and the table in the docs say the same."""

import re
from typing import NotRequired, get_origin

from components.live import protocol
from tests.support.shared import ROOT


def python_types():
    return {
        name: {
            field + "?" * (get_origin(kind) is NotRequired)
            for field, kind in declared.__annotations__.items()
        }
        for name, declared in vars(protocol).items()
        if isinstance(declared, type) and declared.__module__ == protocol.__name__
    }


def test_the_browser_declares_the_same_fields():
    source = (ROOT / "assets/types/protocol.d.ts").read_text(encoding="utf-8")
    declared = {
        name: set(re.findall(r"^  (\w+\??):", body, re.MULTILINE))
        for name, body in re.findall(r"interface (\w+) \{(.*?)\n\}", source, re.DOTALL)
    }
    assert declared == python_types()


def test_the_docs_explain_every_field():
    text = (ROOT / "docs/protocol.md").read_text(encoding="utf-8")
    listed = {}
    for name, field in re.findall(r"^\| (?:`([A-Z]\w+)` )?\| `(\w+\??)` \|", text, re.MULTILINE):
        if name:
            fields = listed[name] = set()
        fields.add(field)
    assert listed == python_types()
