"""Every public name says what it takes, what it gives and where it comes from."""

import dataclasses
import inspect
import typing

import pytest

from tests.support.docstrings import CLASSES, FUNCTIONS, METHODS
from tools.manual.docstrings import entries, sections

# These rest on no paper.
NO_REFERENCE = {
    "example",
    "example_table",
    "prepare",
    "pull",
    "read_series",
    "read_table",
    "sheet_names",
}
DATACLASSES = {name: cls for name, cls in CLASSES.items() if dataclasses.is_dataclass(cls)}


def arguments(function):
    return inspect.signature(function).parameters.keys() - {"self"}


def documented(thing, *titles):
    found = (entry for title in titles for entry in entries(sections(thing).get(title, "")))
    return {name.strip(" *") for names, _, words in found if words for name in names.split(",")}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_describes_its_arguments_and_its_result(name):
    function = FUNCTIONS[name]
    wanted = {"Returns", "Examples"} | (set() if name in NO_REFERENCE else {"References"})
    assert wanted - sections(function).keys() == set()
    assert arguments(function) - documented(function, "Parameters", "Other Parameters") == set()
    returned = inspect.signature(function).return_annotation
    if dataclasses.is_dataclass(returned):
        assert sections(function)["Returns"].split()[0] == returned.__name__


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_describes_no_argument_that_it_lacks(name):
    function = FUNCTIONS[name]
    known = set(arguments(function))
    for parameter in inspect.signature(function).parameters.values():
        if parameter.kind is parameter.VAR_KEYWORD:
            typed = typing.get_args(parameter.annotation)
            known |= set(typed[0].__annotations__ if typed else documented(function, "Parameters"))
    assert documented(function, "Parameters") - known == set()


@pytest.mark.parametrize("name", DATACLASSES)
def test_a_class_describes_its_fields(name):
    cls = DATACLASSES[name]
    fields = {field.name for field in dataclasses.fields(cls) if not field.name.startswith("_")}
    said = {each for base in cls.__mro__ for each in documented(base, "Attributes", "Parameters")}
    assert fields - said == set()
    assert "Examples" in sections(cls)


@pytest.mark.parametrize("name", [name for name, method in METHODS.items() if arguments(method)])
def test_a_method_describes_its_arguments(name):
    assert arguments(METHODS[name]) - documented(METHODS[name], "Parameters") == set()
