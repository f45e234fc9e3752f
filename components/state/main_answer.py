"""The answer of `/`, as a job that any page can run, so that none contradicts it unawares."""

from typing import Any

from analytics.core.errors import InputError
from analytics.explanation.explain import explain
from analytics.explanation.priors import Beliefs
from analytics.explanation.result import Explanation
from analytics.explanation.state import MAX_BREAKS
from analytics.explanation.study import USUAL_PRECISION, ExplanationStudy
from components.state import keys
from components.state.calls import Call, on_series
from components.state.keys import Key
from components.state.view import Job, View
from components.ui.shared_controls import SEED

_FEWEST_SWEEPS = 32
_PERIODS = (4, 5, 7, 12, 24, 52)


def _dates(raw: str) -> tuple[str, ...]:
    return tuple(filter(None, map(str.strip, raw.replace(";", ",").split(","))))


KNOWN_BREAKS = Key("known_breaks", "", _dates)
TREND = keys.choice(
    "answer_trend", "auto", {"auto": "If the data say so", "none": "None", "linear": "Always"}
)
SEASON = keys.choice_or_count(
    "answer_season",
    "auto",
    {"auto": "From the dates", "none": "None", **{str(p): f"A cycle of {p}" for p in _PERIODS}},
)
VARIANCE = keys.choice("answer_variance", "auto", {"auto": "May change", "constant": "Constant"})
PRIOR_MEMORY = keys.number("prior_memory", Beliefs.memory, 0, 1)
PRIOR_BREAKS = keys.number("prior_breaks", Beliefs.breaks, 0, 1)
EXPECTED_BREAKS = keys.number("expected_breaks", Beliefs.expected_breaks, 1, MAX_BREAKS)
PRECISION = keys.number("precision", USUAL_PRECISION, 0.02, 0.1)

# By the argument of `explain` that each sets.
_KEYS: dict[str, Key[Any]] = {
    "known_breaks": KNOWN_BREAKS,
    "trend": TREND,
    "season": SEASON,
    "variance": VARIANCE,
    "prior_memory": PRIOR_MEMORY,
    "prior_breaks": PRIOR_BREAKS,
    "expected_breaks": EXPECTED_BREAKS,
    "precision": PRECISION,
    "seed": SEED,
}


def _options(view: View) -> dict[str, Any]:
    return {argument: view[key] for argument, key in _KEYS.items()}


MAIN_ANSWER: Job[Explanation] = Job(
    "answer",
    "Weighing the explanations",
    lambda view: on_series(explain.study, **_options(view)),
    unit="",
)


def estimate(view: View, job: Job[Explanation] = MAIN_ANSWER) -> Explanation | None:
    """The answer so far, once the chains have left the explanations that they start in."""
    study = view.study(job)
    assert isinstance(study, ExplanationStudy)
    return view.so_far(job) if view.draws(job) * study.sweeps >= _FEWEST_SWEEPS else None


def finished_answer(view: View) -> Explanation | None:
    """None while it runs, and for a series or options that it refuses."""
    try:
        return view.finished(MAIN_ANSWER)
    except InputError:
        return None


def script_call(view: View) -> Call[Explanation]:
    return on_series(explain, **_options(view))


def check_options(view: View) -> None:
    """Names the query key at fault. Trouble with the series itself is left to the answer's card."""
    try:
        view.study(MAIN_ANSWER)
    except InputError as error:
        if error.field in _KEYS:
            raise InputError(str(error), _KEYS[error.field].name) from None
