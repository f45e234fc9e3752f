"""A verdict in plain words."""

from dataclasses import dataclass

from analytics.core.tails import sought_side
from analytics.core.words import counted, fixed, p_equals, short
from analytics.inference.memory.inversion import end_texts
from analytics.inference.memory.null_fit import NullFit
from analytics.inference.verdict.plausible_range import OpenRange, Span

# Ends nearer than this are not worth telling apart in a sentence.
_NOTABLE = 0.05


@dataclass(frozen=True)
class Answer:
    """The p-values of one kind, asymptotic or calibrated, and what follows from them."""

    pvalue: float
    pvalue_without_breaks: float
    side: str  # "above" or "below": where the statistic with breaks points
    side_without_breaks: str
    alpha: float

    @property
    def verdict(self) -> str:
        if self._rejects(self.pvalue):
            return "rejected"
        rejects_without = self._rejects(self.pvalue_without_breaks)
        return "explained_by_breaks" if rejects_without else "not_rejected"

    @property
    def direction(self) -> str | None:
        return self.side if self.verdict == "rejected" else None

    def _rejects(self, pvalue: float) -> bool:
        return pvalue <= self.alpha * (1 + 1e-9)


def headline(answer: Answer, fit: NullFit, alternative: str, *, fragile: bool = False) -> str:
    """`fragile`: the result would change with breaks that the search cannot reach."""
    d0 = fit.d0
    if answer.verdict == "rejected":
        rejects = f"The test rejects {_null(d0)}"
        if (d0, answer.side) != (0, "above"):
            rejects += f" in favour of d {answer.side} {short(d0)}"
        if fragile:
            return f"{rejects}, but breaks that it cannot reach may be why"
        return f"{rejects}, even allowing for breaks" if fit.null.plan.most else rejects
    if answer.verdict == "not_rejected":
        return f"No clear evidence {_claim(d0, sought_side(alternative))}"
    if not fit.n_breaks or answer.side_without_breaks == "below":
        return f"No clear evidence {_claim(d0, answer.side_without_breaks)} once breaks are allowed"
    return "The test cannot tell breaks from " + ("memory" if d0 == 0 else f"d above {short(d0)}")


def finding(answer: Answer, fit: NullFit, alternative: str) -> str:
    null, p = _null(fit.d0), p_equals(answer.pvalue)
    if answer.verdict == "rejected" and answer.side == "above":
        return (
            f"{_allowance(fit)}, the series is more persistent than {null} allows ({p}); that is "
            f"not proof of {'memory' if fit.d0 == 0 else 'a larger d'}, since breaks that the "
            "search missed have the same effect."
        )
    if answer.verdict == "rejected":
        return f"{_allowance(fit)}, the series is less persistent than {null} allows ({p})."
    no_proof = f"which does not prove that d = {short(fit.d0)}"
    if answer.verdict == "not_rejected":
        state = {
            "greater": f"is not clearly more persistent than {null} allows",
            "less": f"is not clearly less persistent than {null} allows",
            "two-sided": f"is compatible with {null}",
        }[alternative]
        return f"{_allowance(fit)}, the series {state} ({p}), {no_proof}."
    how = "more" if answer.side_without_breaks == "above" else "less"
    allowing = counted(fit.n_breaks, "break") if fit.n_breaks else "a search that found no break"
    why = ": fitted breaks also soak up real memory" if fit.n_breaks and how == "more" else ""
    return (
        f"With breaks ignored, the series looks {how} persistent than {null} allows "
        f"({p_equals(answer.pvalue_without_breaks)}); after allowing for {allowing} the evidence "
        f"fades ({p}), {no_proof}{why}."
    )


def open_values(span: Span | None, found: OpenRange, d0: float, direction: str | None) -> str:
    if span is None:
        return (
            "The asymptotic test leaves no range for d between −0.5 and 1.5, so d may lie outside "
            "it, or the model may not suit the series."
        )
    (low, high), (start, end) = span, end_texts(*span)
    if direction == "above" and low == d0:
        start = f"just above {short(d0)}"
    if direction == "below" and high == d0:
        end = f"just below {short(d0)}"
    note, limit = "", found.highest_with_breaks
    if direction is None and not low <= d0 <= high:
        note = f"; it leaves out {short(d0)}, on the side where this one-sided test does not look"
    elif limit is not None and max(low, d0) < limit < high - _NOTABLE:
        note = f"; above {fixed(limit)} the breaks would be partly memory in disguise"
    return f"The sample cannot rule out d from {start} to {end} (a rough, asymptotic range{note})."


def disagreement(calibrated: Answer, asymptotic: Answer, fit: NullFit, missed: bool) -> str | None:
    """Both answers where they differ, and why. `missed`: calibration needed more breaks."""
    if (calibrated.verdict, calibrated.direction) == (asymptotic.verdict, asymptotic.direction):
        return None
    p, null = p_equals(asymptotic.pvalue), f"d = {short(fit.d0)}"
    says = {
        "rejected": f"would reject {null}",
        "not_rejected": f"would not reject {null}",
        "explained_by_breaks": f"would reject {null} only while breaks are ignored",
    }[asymptotic.verdict]
    if "rejected" not in (calibrated.verdict, asymptotic.verdict):
        p = f"{p_equals(asymptotic.pvalue_without_breaks)} without breaks"
    why = "it assumes a far longer sample"
    if missed and asymptotic.direction == "above":
        why = "it overlooks breaks too small for the criterion to pick"
    elif calibrated.direction == "above" and fit.n_breaks:
        why = "it overlooks that fitted breaks soak up real memory"
    elif asymptotic.direction == "below" and fit.n_breaks:
        why = "it overlooks that fitting breaks lowers the measured memory"
    elif fit.short_run_ar and calibrated.verdict != "rejected":
        why = "it overlooks the series' short-run dynamics"
    return (
        f"The asymptotic test, which is not calibrated on simulated series like yours, {says} "
        f"({p}), but {why}."
    )


def overturned(wider: Answer, fit: NullFit, breaks: str) -> str:
    """The warning for breaks out of reach. `wider` is the answer that allows for them."""
    outcome = "rejects" if wider.direction else "does not reject"
    return (
        f"{breaks} Told those dates, the test {outcome} {_null(fit.d0)} "
        f"({p_equals(wider.pvalue)}). Loosen the search, or rely on explain(), the answer that "
        "allows for breaks anywhere."
    )


SEE_EXPLAIN = "explain(y) weighs memory against breaks; a test can only reject d0 or fail to"
PROVISIONAL = (
    "This answer is provisional: it uses asymptotic (long-sample) p-values, which can mislead in "
    "samples of ordinary size until they are calibrated by simulation."
)


def too_persistent(fit: NullFit, asymptotic: Answer) -> tuple[str, str]:
    """A headline and a closing sentence for when `nearly_integrated` leaves the test blind."""
    subject = "the series wanders" if fit.d0 <= 0.5 else "even the series' changes wander"
    return (
        f"Too persistent to tell: {subject} almost like a random walk",
        "Short-run dynamics this strong can imitate almost any memory, which the asymptotic test "
        f"({p_equals(asymptotic.pvalue)} with breaks, {p_equals(asymptotic.pvalue_without_breaks)} "
        "without) overlooks: difference the series, or test a larger d0.",
    )


def _claim(d0: float, side: str | None) -> str:
    if d0 == 0 and side == "above":
        return "of long memory"
    return f"that d is {side} {short(d0)}" if side else f"that d differs from {short(d0)}"


def _null(d0: float) -> str:
    names = {0.0: "short memory", 1.0: "a unit root"}
    return names.get(d0, f"d = {short(d0)}")


def _allowance(fit: NullFit) -> str:
    if fit.n_breaks:
        return f"After allowing for {counted(fit.n_breaks, 'break')}"
    return "With no break found" if fit.null.plan.most else "With no breaks fitted"
