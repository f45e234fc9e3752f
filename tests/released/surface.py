"""What programs and links can lean on, one promise a line.

At a release, keep its record: python -m tests.released.surface > tests/released/VERSION.txt
"""

import argparse
import dataclasses
import inspect
import io
import json
import re
import typing
from contextlib import redirect_stdout, suppress
from unittest import mock

import app
import fracbreak
from components.live.resolve import keys_of
from components.pages import PAGES
from tests.support.results import MAKERS, made

REPORTED_PAGES = ("verdict", "estimate", "unit-root", "breaks")


def library():
    for name in fracbreak.__all__:
        member = getattr(fracbreak, name)
        yield name
        if inspect.isfunction(member) or member is fracbreak.Process:
            yield from _arguments(name, member)
        if inspect.isclass(member):
            yield from _members(member)
        elif name.isupper():
            yield from (f"{name} holds {key}" for key in member)


def results():
    for name in MAKERS:
        yield from _members(type(made(name)))
        yield from (f"{name}.to_frame has {column}" for column in made(name).to_frame())


def flags():
    for command in ([], ["report"], ["store"]):
        with mock.patch.object(argparse.ArgumentParser, "parse_args", autospec=True) as parse:
            parse.side_effect = SystemExit
            with suppress(SystemExit):
                app.main(command)
        yield from _flags("fracbreak", parse.call_args.args[0])


def routes():
    for rule in app.server.url_map.iter_rules():
        before, kinds, after = _split_choice(rule.rule)
        if not rule.rule.startswith(("/_", "/static")):
            methods = rule.methods & {"GET", "POST"}
            yield from (f"{method} {before}{kind}{after}" for method in methods for kind in kinds)
    yield from (page.path for page in PAGES)


def query_keys():
    for page in PAGES:
        for key in keys_of(page):
            yield f"{page.path}?{key.name} defaults to {key.default!r}"


def query_values():
    """Each choice, and the ends of each range."""
    for page in PAGES:
        for key in keys_of(page):
            ends = [str(end) for end in (key.low, key.high) if end is not None]
            yield from (f"{page.path}?{key.name}={value}" for value in (*key.labels, *ends))


def json_keys():
    for page in REPORTED_PAGES:
        few = [] if page == "estimate" else ["--bootstrap", "19"]
        with redirect_stdout(io.StringIO()) as output:
            assert app.main(["report", "example:nile_flow", "--json", "--page", page, *few]) == 0
        yield from _paths(page, json.loads(output.getvalue()), depth=3)


PARTS = {
    part.__name__: part
    for part in (library, results, flags, routes, query_keys, query_values, json_keys)
}


def _arguments(name, function):
    parameters = [p for p in inspect.signature(function).parameters.values() if p.name != "self"]
    named = [p for p in parameters if p.kind not in (p.VAR_KEYWORD, p.VAR_POSITIONAL)]
    yield f"{name} requires ({', '.join(p.name for p in named if p.default is p.empty)})"
    for place, p in enumerate(named):
        if p.kind is not p.KEYWORD_ONLY:
            yield f"{name} takes {p.name} in place {place}"
        if p.kind is not p.POSITIONAL_ONLY:
            yield f"{name} takes {p.name}="
        if p.default is not p.empty:
            yield f"{name} takes {p.name}={p.default!r}"
    for p in parameters:
        if p.kind is p.VAR_KEYWORD:
            typed = typing.get_args(p.annotation)
            passed_on = typed[0].__annotations__ if typed else ["**"]
            yield from (f"{name} takes {option}=" for option in passed_on)


def _members(cls):
    name = cls.__name__
    for base in cls.__mro__[1:]:
        if issubclass(base, ValueError):
            yield f"{name} is caught as {base.__name__}"
    if dataclasses.is_dataclass(cls):
        yield from (f"{name}.{field.name}" for field in dataclasses.fields(cls))
    for attribute in dir(cls):
        if not attribute.startswith("_") and not hasattr(ValueError, attribute):
            method = getattr(cls, attribute)
            if inspect.isfunction(method):
                yield from _arguments(f"{name}.{attribute}", method)
            else:
                yield f"{name}.{attribute}"


def _flags(command, parser):
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for name, inner in action.choices.items():
                yield from _flags(f"{command} {name}", inner)
            continue
        for flag in action.option_strings or [action.dest]:
            yield f"{command} {flag} defaults to {action.default!r}"
            yield from (f"{command} {flag} {choice}" for choice in action.choices or ())


def _split_choice(rule):
    found = re.fullmatch(r"(.*)<any\((.*)\):\w+>(.*)", rule)
    return (found[1], found[2].split(", "), found[3]) if found else (rule, [""], "")


def _paths(path, value, depth):
    yield path
    if depth and isinstance(value, dict):
        for key, inner in value.items():
            yield from _paths(f"{path}.{key}", inner, depth - 1)


if __name__ == "__main__":
    for title, part in PARTS.items():
        print(f"[{title}]", *sorted(set(part())), "", sep="\n")
