"""`/estimate` and `/unit-root` say so, and why, when they point away from the answer at `/`."""

from urllib.parse import parse_qsl

import pytest

from components.live.jobs import finish, resume, with_runs
from components.live.resolve import resolve
from components.pages import estimate, unit_root
from components.state.main_answer import MAIN_ANSWER
from components.state.settings import Settings

MEMORY, STEP = "sim_d=0.4&sim_n=400", "sim_d=0&sim_n=100&sim_step=40"


@pytest.mark.parametrize(
    ("page", "query", "why"),
    [
        (estimate.PAGE, MEMORY, ""),
        (estimate.PAGE, f"{MEMORY}&remove_breaks=on&n_breaks=8", "breaks soak up real memory"),
        (unit_root.PAGE, f"{STEP}&model=level", ""),
        (unit_root.PAGE, f"{STEP}&model=level&n_breaks=0&ar=1", "can all pass for a unit root"),
    ],
)
def test_a_sentence_says_which_to_trust_only_where_the_pages_differ(page, query, why):
    values = dict(parse_qsl(f"data=simulated&precision=0.1&bootstrap=0&{query}"))
    view = resolve(page, Settings().changed(**values)).view
    assert MAIN_ANSWER in page.jobs
    runs = [finish(run) for run in resume(view, page.jobs, {})]
    words = page.panels[0].build(with_runs(view, runs)).words
    assert ("the main answer" in words) == bool(why)
    assert why in words
