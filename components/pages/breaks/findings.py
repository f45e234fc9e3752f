"""What each test found, in the one form that the summary and the time line share."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from analytics.core.errors import InputError
from analytics.core.results import HypothesisResult
from analytics.core.words import fixed, listing, p_equals, short
from analytics.inference.changes.level import LevelChange
from analytics.inference.changes.persistence import CAVEAT
from components.pages.breaks import analyses
from components.state.view import View
from components.ui import shared_controls as shared

YES, NO, UNCLEAR, WAITING = "Yes", "Not established", "Unclear", "Not yet simulated"

_ONE_SHOCK_D = 0.75


@dataclass(frozen=True)
class Finding:
    """`claim` is a sentence for the headline, and `reading` says why, or what it leaves open."""

    subject: str
    answer: str = WAITING
    pvalue: float | None = None
    positions: tuple[int, ...] = ()
    interval: tuple[int, int] | None = None
    change: str = ""
    claim: str = ""
    reading: str = ""
    cautions: tuple[str, ...] = ()
    problem: str = ""


def findings(view: View) -> list[Finding]:
    """The change that suits the series comes first, and its rival last."""
    first, last = (_slope, _level) if analyses.has_trend(view) else (_level, _slope)
    return [_attempted(find, view) for find in (first, _variance, _persistence, last)]


def best_pvalue(test: HypothesisResult) -> float:
    return test.pvalue if test.bootstrap_pvalue is None else test.bootstrap_pvalue


def _attempted(find: Callable[[View], Finding], view: View) -> Finding:
    found = analyses.attempt(lambda: find(view))
    if isinstance(found, InputError):
        return Finding(_SUBJECTS[find], NO, problem=f"Cannot run. {found}")
    return found


def _level(view: View) -> Finding:
    test = view.best(analyses.LEVEL)
    moves = f"{'up' if test.shift > 0 else 'down'} by {short(abs(test.shift), 3)}"
    found = Finding("Level", positions=(test.position,), change=moves, cautions=test.warnings)
    if not analyses.is_settled(view, analyses.LEVEL):
        return found
    pvalue = best_pvalue(test)
    step = f"The best-fitting step is {moves} after {test.date_text}."
    if pvalue > view[shared.ALPHA]:
        reading = (
            f"{step} Noise as persistent as this series’ own can make such a step by chance "
            f"({p_equals(pvalue)}). That does not prove the level constant."
        )
        return replace(
            found, answer=NO, pvalue=pvalue, claim="No clear change in level", reading=reading
        )
    return replace(
        found,
        answer=YES,
        pvalue=pvalue,
        interval=test.position_interval,
        claim=f"The level {'rose' if test.shift > 0 else 'fell'} after {test.date_text}",
        reading=f"{step} That is too sharp for chance, even if the noise has long memory "
        f"({p_equals(pvalue)}).{_one_shock(test)}",
    )


def _one_shock(test: LevelChange) -> str:
    if test.d < _ONE_SHOCK_D:
        return ""
    return " In a series that wanders as this one does, a step is the same as one huge shock."


def _slope(view: View) -> Finding:
    jobs = (analyses.SLOPE["short"], analyses.SLOPE["fractional"])
    plain, fractional = (view.best(job) for job in jobs)
    before, after = (short(slope, 3) for slope in plain.fit.regimes["slope"])
    found = Finding(
        "Slope",
        positions=plain.fit.positions,
        change=f"from {before} to {after} a period",
        cautions=fractional.warnings,
    )
    if any(view.finished(job) is None for job in jobs):
        return found
    assert fractional.d is not None
    pvalues, date = (best_pvalue(plain), fractional.pvalue), plain.fit.date_texts[0]
    first, second = p_equals(pvalues[0]), p_equals(pvalues[1])
    match [pvalue <= view[shared.ALPHA] for pvalue in pvalues]:
        case [True, True]:
            answer, claim = YES, f"The slope changed after {date}"
            reading = (
                f"That is too sharp for chance, whether the noise has short memory ({first}) or "
                f"any memory at all ({second})."
            )
        case [True, False]:
            answer = UNCLEAR
            claim = f"The slope changed after {date}, unless the noise has long memory"
            reading = (
                f"Short-memory noise rarely bends a trend so much ({first}). But once the noise "
                f"may have long memory, chance can explain it ({second})."
            )
        case [False, True]:
            answer, claim = UNCLEAR, "The evidence for a change in slope is mixed"
            reading = (
                f"The test that takes the noise to have short memory finds no change ({first}), "
                f"but the one that estimates its memory does ({second})."
            )
        case _:
            answer, claim = NO, "No clear change in slope"
            reading = (
                f"Chance can bend a straight trend as much, whether the noise has short memory "
                f"({first}) or any memory ({second}). That does not prove the trend straight."
            )
    return replace(
        found,
        answer=answer,
        pvalue=max(pvalues),
        interval=analyses.kink_interval(view) if answer == YES else None,
        claim=claim,
        reading=f"The best-fitting kink is at {date}. {reading}",
    )


def _variance(view: View) -> Finding:
    test = view.best(analyses.VARIANCE)
    sizes = " to ".join(short(sd, 3) for sd in test.regimes["sd"])
    subject = "SD of the shocks" if test.ar else "SD of the noise"
    found = Finding("Variance", positions=test.positions, change=f"{subject} from {sizes}")
    if view.finished(analyses.VARIANCE) is None:
        return found
    if test.pvalue > view[shared.ALPHA]:
        return replace(found, answer=NO, pvalue=test.pvalue)
    return replace(
        found,
        answer=YES,
        pvalue=test.pvalue,
        claim=f"The variance changed after {listing(test.date_texts)}",
        cautions=tuple(text for text in test.warnings if text not in test.fit.warnings),
    )


def _persistence(view: View) -> Finding:
    job = analyses.PERSISTENCE["regression"]
    test = view.best(job)
    sides = f"d from {fixed(test.d_before)} to {fixed(test.d_after)}"
    found = Finding("Persistence", positions=(test.position,), change=sides)
    if not analyses.is_settled(view, job):
        return found
    pvalue = best_pvalue(test)
    if pvalue > view[shared.ALPHA]:
        return replace(found, answer=NO, pvalue=pvalue)
    fading = "more slowly" if test.direction == "rose" else "faster"
    return replace(
        found,
        answer=YES,
        pvalue=pvalue,
        interval=test.position_interval,
        claim=f"Persistence {test.direction} after {test.date_text}",
        reading=f"After {test.date_text}, shocks fade {fading} than before. {CAVEAT}",
        cautions=test.warnings,
    )


_SUBJECTS: dict[Callable[[View], Finding], str] = {
    _level: "Level",
    _slope: "Slope",
    _variance: "Variance",
    _persistence: "Persistence",
}
