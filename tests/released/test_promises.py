"""A program or link written against a release keeps working. Each .txt file records one."""

import re
from pathlib import Path

import pytest

from components.live.resolve import keys_of
from components.pages import PAGES
from tests.released.surface import PARTS

RECORDS = sorted(Path(__file__).parent.glob("*.txt"))


def promised(part):
    section = re.compile(rf"^\[{part}\]\n(.*?)\n$", re.M | re.S)
    found = (section.search(record.read_text("utf-8"))[1] for record in RECORDS)
    lines = {line for text in found for line in text.splitlines()}
    assert lines
    return lines


def required(lines):
    found = filter(None, (re.fullmatch(r"(.*) requires \((.*)\)", line) for line in lines))
    return {each[1]: set(re.findall(r"\w+", each[2])) for each in found}


@pytest.mark.parametrize("part", [part for part in PARTS if part != "query_values"])
def test_all_that_was_released_is_still_there(part):
    today = set(PARTS[part]())
    lost = {line for line in promised(part) - today if " requires (" not in line}
    assert sorted(lost) == []


def test_no_released_function_requires_more_than_it_did():
    today = required({*PARTS["library"](), *PARTS["results"]()})
    released = required(promised("library") | promised("results"))
    assert [name for name in released if not today[name] <= released[name]] == []


def test_every_released_value_of_a_query_key_is_still_read():
    keys = {f"{page.path}?{key.name}": key for page in PAGES for key in keys_of(page)}

    def is_read(link):
        name, _, value = link.partition("=")
        try:
            keys[name].parse(value)
        except (KeyError, ValueError):
            return False
        return True

    assert sorted(link for link in promised("query_values") if not is_read(link)) == []
