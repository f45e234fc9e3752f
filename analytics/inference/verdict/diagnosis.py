"""The verdict: long memory, or breaks?"""

from dataclasses import dataclass
from functools import partial
from typing import ClassVar, Unpack

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from analytics.core.arrays import Floats
from analytics.core.checks import check_level
from analytics.core.results import Result, result
from analytics.core.sample import SeriesLike, as_sample
from analytics.core.studies import Study, Tally, block_size_for, check_seed, runs_study
from analytics.core.tails import (
    check_alternative,
    counted_pvalue,
    normal_pvalue,
    sought_side,
    tail_counts,
)
from analytics.core.words import pvalue_text
from analytics.inference.bootstrap import check_enough_draws, draws_needed
from analytics.inference.memory.cautions import (
    missed_break_warnings,
    nearly_integrated,
    semiparametric_warnings,
)
from analytics.inference.memory.inversion import Intervals
from analytics.inference.memory.null_fit import NullFit, calibration_fit, fit_null
from analytics.inference.memory.null_model import BreakOptions, plan_null
from analytics.inference.memory.semiparametric_statistic import (
    mean_statistic_sd,
    mean_statistics,
)
from analytics.inference.verdict import words
from analytics.inference.verdict.plausible_range import OpenRange, open_range, reconciled
from analytics.inference.verdict.words import Answer


@result
class Diagnosis(Result):
    """`verdict` is "rejected", "explained_by_breaks" or "not_rejected".

    It and the two p-values are calibrated if `bootstrap` counts any draws, and else asymptotic.
    """

    title: ClassVar[str] = "Long memory, or breaks?"
    verdict: str
    direction: str | None  # "above" or "below" d0, if rejected
    headline: str
    text: str
    pvalue: float
    pvalue_without_breaks: float
    asymptotic_verdict: str
    asymptotic_pvalue: float
    asymptotic_pvalue_without_breaks: float
    statistic: float
    statistic_without_breaks: float
    plausible: Intervals  # the d that the sample cannot rule out: asymptotic, except at d0
    d0: float
    alternative: str
    alpha: float
    bootstrap: int
    provisional: bool  # asymptotic, or with draws still to come
    fit: NullFit

    def facts(self) -> dict[str, str]:
        facts = {"Verdict": self.headline, "Why": self.text, "Breaks": self.fit.breaks_text()}
        if self.bootstrap:
            pair = _pair(self.pvalue, self.pvalue_without_breaks)
            facts["Calibrated p-value"] = f"{pair} ({self.bootstrap:,} draws)"
        asymptotic = _pair(self.asymptotic_pvalue, self.asymptotic_pvalue_without_breaks)
        return facts | {"Asymptotic p-value": asymptotic}

    def to_frame(self) -> pd.DataFrame:
        columns = {
            "n_breaks": [self.fit.n_breaks, 0],
            "statistic": [self.statistic, self.statistic_without_breaks],
            "pvalue": [self.asymptotic_pvalue, self.asymptotic_pvalue_without_breaks],
        }
        if self.bootstrap:
            columns["bootstrap_pvalue"] = [self.pvalue, self.pvalue_without_breaks]
        return pd.DataFrame(columns, index=["with_breaks", "without_breaks"])


@dataclass(frozen=True, eq=False, kw_only=True)
class VerdictStudy(Study[Diagnosis]):
    """Calibrates the mean statistic twice: under the fit with breaks, and under the fit without."""

    fit: NullFit
    statistics: Floats  # with breaks and without
    calibrated: tuple[NullFit, NullFit]
    alternative: str
    alpha: float
    open_range: OpenRange
    blind: bool  # the short-run dynamics could imitate any larger d
    warnings: tuple[str, ...]

    def draw(self, rng: np.random.Generator, count: int) -> Tally:
        u = np.stack(
            [np.vstack([fit.u, fit.redraw(rng, count)]) for fit in self.calibrated], axis=1
        )
        statistics = mean_statistics(u, self.fit.delta0)
        return Tally(count, {"tails": tail_counts(statistics[0], statistics[1:])})

    def result(self, tally: Tally) -> Diagnosis:
        fit, alternative = self.fit, self.alternative
        scores = self.statistics / mean_statistic_sd(len(fit.u))
        answer = asymptotic = self._answer(normal_pvalue(scores, alternative), scores > 0)
        draws = tally.draws if tally.draws >= draws_needed(self.alpha, alternative) else 0
        remark: str | None = words.PROVISIONAL
        if draws:
            fit, tails = self.calibrated[0], np.asarray(tally.sums["tails"])
            answer = self._answer(counted_pvalue(tails, draws, alternative), tails[0] < tails[1])
            remark = words.disagreement(answer, asymptotic, fit, fit.u is not self.fit.u)
        span = reconciled(self.open_range.span, fit.d0, alternative, answer.direction)
        headline = words.headline(answer, fit, alternative)
        if draws and self.blind and not answer.direction and alternative != "less":
            headline, remark = words.too_persistent(fit, asymptotic)
        sentences = (
            words.finding(answer, fit, alternative),
            words.open_values(span, self.open_range, fit.d0, answer.direction),
            remark,
        )
        return Diagnosis(
            verdict=answer.verdict,
            direction=answer.direction,
            headline=headline if draws else f"{headline} (provisional)",
            text=" ".join(filter(None, sentences)),
            pvalue=answer.pvalue,
            pvalue_without_breaks=answer.pvalue_without_breaks,
            asymptotic_verdict=asymptotic.verdict,
            asymptotic_pvalue=asymptotic.pvalue,
            asymptotic_pvalue_without_breaks=asymptotic.pvalue_without_breaks,
            statistic=float(self.statistics[0]),
            statistic_without_breaks=float(self.statistics[1]),
            plausible=(span,) if span else (),
            d0=fit.d0,
            alternative=alternative,
            alpha=self.alpha,
            bootstrap=draws,
            provisional=not draws or draws < self.draws,
            fit=self.fit,
            warnings=self.warnings,
        )

    def _answer(self, pvalues: Floats, high: NDArray[np.bool_]) -> Answer:
        sought = sought_side(self.alternative)
        side, side_without = (sought or ("above" if each else "below") for each in high)
        return Answer(float(pvalues[0]), float(pvalues[1]), side, side_without, self.alpha)


@runs_study
def diagnose(
    y: SeriesLike,
    d0: float = 0.0,
    *,
    alternative: str = "greater",
    alpha: float = 0.05,
    bootstrap: int = 499,
    seed: int = 0,
    model: str | None = None,
    n_breaks: int | str = "hqic",
    **break_options: Unpack[BreakOptions],
) -> VerdictStudy:
    """Is the persistence beyond d0 memory, or are breaks enough to explain it?

    The semiparametric statistic is averaged over four bandwidths, and calibrated by `bootstrap`
    draws both with breaks and without. `bootstrap=0` gives a provisional, asymptotic verdict.
    `max_breaks`, `trim`, `spacing` and `break_positions` are those of `fit_breaks`.
    """
    sample = as_sample(y)
    alternative, alpha = check_alternative(alternative), check_level(alpha)
    draws = check_enough_draws(bootstrap, alpha, alternative)
    fit = fit_null(sample, plan_null(sample.n, d0, model, n_breaks, **break_options))
    other_side = partial(
        plan_null, sample.n, float(not fit.differenced), model, n_breaks, **break_options
    )
    calibrated, plain = calibration_fit(fit), fit.without_breaks()
    return VerdictStudy(
        draws=draws,
        seed=check_seed(seed),
        block_size=block_size_for(fit.null.effort + sample.n),
        fit=fit,
        statistics=mean_statistics(np.stack([fit.u, plain.u]), fit.delta0),
        calibrated=(calibrated, plain),
        alternative=alternative,
        alpha=alpha,
        open_range=open_range(fit, other_side, alpha),
        blind=nearly_integrated(fit),
        warnings=semiparametric_warnings(fit, False) + missed_break_warnings(fit, calibrated),
    )


def _pair(with_breaks: float, without: float) -> str:
    return f"{pvalue_text(with_breaks)} with breaks, {pvalue_text(without)} without"
