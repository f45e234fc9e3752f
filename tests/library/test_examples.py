"""The examples in the public docstrings run, and print what they say."""

import doctest

import numpy as np
import pandas as pd
import pytest

import fracbreak
from tests.support.docstrings import CLASSES, FUNCTIONS, METHODS
from tools.manual.docstrings import own_text

TEXTS = {name: own_text(each) for name, each in (FUNCTIONS | CLASSES | METHODS).items()}


@pytest.mark.parametrize("name", [name for name, text in TEXTS.items() if ">>>" in text])
def test_the_example_prints_what_it_says(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {"fracbreak": fracbreak, "np": np, "pd": pd}
    example = doctest.DocTestParser().get_doctest(TEXTS[name], names, name, name, 0)
    runner = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE | doctest.ELLIPSIS)
    report = []
    assert not runner.run(example, out=report.append).failed, "".join(report)
