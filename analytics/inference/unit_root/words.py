"""What a set of unit root tests says, in plain sentences."""

from collections.abc import Mapping
from dataclasses import dataclass

from analytics.core.results import HypothesisResult
from analytics.core.tails import sought_side
from analytics.core.words import fixed, p_equals
from analytics.estimators.estimate import Estimate
from analytics.inference.bootstrap import draws_needed
from analytics.inference.unit_root.fractional import UnitRootTest

# By whether ADF rejects, and whether KPSS does.
_CLASSICAL_PAIR = {
    (False, True): "ADF and KPSS agree that the series is highly persistent: KPSS rejects short "
    "memory, and ADF does not reject a unit root. They are built to choose between d = 0 and "
    "d = 1, and say little about other values.",
    (True, False): "ADF and KPSS agree on a series that returns to its trend or mean: ADF rejects "
    "a unit root, and KPSS does not reject short memory.",
    (True, True): "ADF rejects a unit root and KPSS rejects short memory, so neither textbook "
    "case fits. Long memory, with d between 0 and 1, gives this pattern, and so does a break.",
    (False, False): "ADF does not reject a unit root and KPSS does not reject short memory. They "
    "cannot both be true: the sample is too short for these tests to tell the two apart.",
}
# By whether KPSS rejects without a break, and whether it does with one.
_KPSS_PAIR = {
    (True, False): "KPSS stops rejecting once a break is allowed, so one break may be all that "
    "looked like persistence. But a fitted break also soaks up real persistence, which weakens "
    "the test.",
    (True, True): "KPSS still rejects once a break is allowed, so one break does not explain the "
    "persistence.",
    (False, True): "KPSS rejects once a break is allowed, though not without one, so the case for "
    "short memory is not firm.",
}
# By the side on which the fractional test rejects, and whether ADF rejects.
_AGAINST_ADF = {
    ("above", False): "That the fractional test rejects and ADF does not is no conflict: ADF looks "
    "only for less persistence than a unit root, never for more.",
    ("below", False): "The fractional test finds d below 1 where ADF finds nothing. ADF has little "
    "power when shocks fade slowly, and it takes a broken trend for a unit root.",
    ("above", True): "The fractional test puts d above 1 while ADF finds that the series reverts. "
    "Strong short-run dynamics or a cycle can do this: try more AR terms before trusting either.",
    (None, True): "ADF rejects a unit root where the fractional test does not. ADF has more power "
    "against a root just below 1, and a short-run model can absorb the reversion that it sees.",
}


@dataclass(frozen=True, eq=False)
class Evidence:
    fractional: UnitRootTest | None
    estimate: Estimate | None
    tests: Mapping[str, HypothesisResult]
    alpha: float
    side: str

    @property
    def calibrated(self) -> bool:
        """Whether there are enough draws for the calibrated test to be able to reject."""
        test = self.fractional
        return test is not None and test.bootstrap >= draws_needed(self.alpha, test.alternative)

    @property
    def direction(self) -> str | None:
        """The side of 1 on which the fractional test puts d, if it rejects."""
        if not (self.fractional and self.rejects("fractional")):
            return None
        side = (
            self.side if self.calibrated else "above" if self.fractional.statistic > 0 else "below"
        )
        return sought_side(self.fractional.alternative) or side

    @property
    def estimate_direction(self) -> str | None:
        if not (self.estimate and self.rejects("elw")):
            return None
        return "above" if self.estimate.d > 1 else "below"

    def pvalue(self, key: str) -> float:
        """The calibrated p-value where there is one."""
        test = self.tests[key]
        return test.bootstrap_pvalue if test.bootstrap_pvalue and self.calibrated else test.pvalue

    def rejects(self, key: str) -> bool:
        return self.pvalue(key) <= self.alpha


def headline(evidence: Evidence) -> str:
    if not evidence.fractional:
        return "The fractional unit root test cannot run on this series"
    if (found := evidence.estimate_direction) not in (None, evidence.direction):
        return f"The tests disagree, but d appears to be {found} 1"
    if evidence.direction:
        more = "more" if evidence.direction == "above" else "less"
        return f"Not a unit root: the series is {more} persistent than that"
    if side := sought_side(evidence.fractional.alternative):
        return f"No clear evidence that d is {side} 1"
    return "A unit root cannot be ruled out"


def answer(evidence: Evidence) -> str:
    sentences = _fractional_sentences(evidence, evidence.fractional) if evidence.fractional else []
    if estimate := evidence.estimate:
        low, high = estimate.conf_int(1 - evidence.alpha)
        sentences.append(
            f"The long-run movements alone put d at {fixed(estimate.d)}, with a "
            f"{100 * (1 - evidence.alpha):g}% interval from {fixed(low)} to {fixed(high)}."
        )
    return " ".join(sentences)


def reading(evidence: Evidence) -> tuple[str, ...]:
    rejects = {key: evidence.rejects(key) for key in evidence.tests}
    sentences = []
    if "adf" in rejects and "kpss" in rejects:
        sentences.append(_CLASSICAL_PAIR[rejects["adf"], rejects["kpss"]])
    if "kpss" in rejects and "kpss_break" in rejects:
        sentences.append(_KPSS_PAIR.get((rejects["kpss"], rejects["kpss_break"]), ""))
    test = evidence.fractional
    # Looking only above 1, the fractional test cannot be at odds with ADF by not rejecting.
    if test and "adf" in rejects and (evidence.direction or test.alternative != "greater"):
        sentences.append(_AGAINST_ADF.get((evidence.direction, rejects["adf"]), ""))
    if test and evidence.estimate:
        sentences.append(_against_estimate(evidence))
    return tuple(filter(None, sentences))


def _fractional_sentences(evidence: Evidence, test: UnitRootTest) -> list[str]:
    fit = test.fit
    allowing = (
        f"Allowing for a break after {fit.date_texts[0]}" if fit.n_breaks else "With no break"
    )
    kind = "calibrated" if evidence.calibrated else "asymptotic"
    pvalue = f"{kind} {p_equals(evidence.pvalue('fractional'))}"
    if evidence.direction:
        meaning = "fade in the end" if evidence.direction == "below" else "grow instead of fading"
        sentences = [
            f"{allowing}, the test rejects d = 1 in favour of d {evidence.direction} 1 ({pvalue}): "
            f"the effects of a shock {meaning}."
        ]
    else:
        sentences = [
            f"{allowing}, the test does not reject d = 1, under which a shock lasts for ever "
            f"({pvalue}). That is not proof of a unit root."
        ]
    if evidence.calibrated and (test.pvalue <= evidence.alpha) != bool(evidence.direction):
        does = "does not reject" if evidence.direction else "rejects"
        sentences.append(
            f"The asymptotic test {does} ({p_equals(test.pvalue)}), but it does not allow for this "
            "sample's size and short-run dynamics as the calibrated one does."
        )
    return sentences


def _against_estimate(evidence: Evidence) -> str:
    found = evidence.estimate_direction
    if found == evidence.direction:
        where = f"puts d {found} 1" if found else "does not reject d = 1"
        return f"The Whittle estimate agrees with the fractional test: it too {where}."
    if found is None:
        return (
            "The fractional test rejects and the Whittle estimate does not. The test reads every "
            "frequency, so it has more power, but short-run dynamics that it has not modelled can "
            "also mislead it."
        )
    return (
        f"The Whittle estimate puts d {found} 1, unlike the fractional test. It reads only the "
        "long-run movements, while the test depends on a short-run model, which can absorb or "
        "imitate a departure from d = 1. A sharp or second break can also move the estimate."
    )
