"""The class benchmark is too long for the suite, so this keeps it in step with the pages."""

import math
from html import unescape
from urllib.parse import urlencode

import numpy as np
import pytest

from app import server
from benchmarks.classroom import Visit, await_answer, open_tab, show
from benchmarks.exercises import EXERCISES, class_file
from components.pages import PAGES


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.path)
def test_a_students_check_passes_on_the_right_page_and_fails_on_a_blank_one(page):
    client, file = server.test_client(), class_file(0)
    key = client.post("/api/upload", data=file.to_csv()).json["key"]
    chosen = EXERCISES[page.slug].choose(np.random.default_rng(0))
    tab = open_tab(lambda body: client.post("/api/view", json=body).json, page)
    query = f"data=stored:{key}&column=y&{urlencode(chosen)}"
    show(tab, query)
    assert await_answer(tab, query, EXERCISES[page.slug].job, math.inf)
    shown = {name: unescape(tab.text(name)) for name in tab.panels}
    assert set(Visit(page.slug, 0, chosen, shown).verdicts()) == {True}
    assert set(Visit(page.slug, 0, chosen, {}).verdicts()) == {False}
