"""The verdict: one calibrated test of d, with breaks and without."""

from concurrent.futures import Executor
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
from analytics.inference.verdict.unreachable_breaks import unreachable_fit, unreachable_text
from analytics.inference.verdict.words import Answer


@result
class Diagnosis(Result):
    """What `diagnose` found: a test of d = d0, with breaks and without.

    Attributes
    ----------
    verdict : str
        "rejected" if d0 is rejected even with breaks; "explained_by_breaks" if it is rejected only
        while they are ignored; else "not_rejected". None of them proves memory or its absence.
        Calibrated if any draws were made.
    direction : str or None
        "above" or "below" d0, if it is rejected.
    headline, text : str
        The result in a line, and in a few sentences.
    bootstrap_pvalue, bootstrap_pvalue_without_breaks : float or None
        The calibrated p-values, which are the ones to report. None without draws.
    asymptotic_pvalue, asymptotic_pvalue_without_breaks : float
        The p-values from N(0, 1).
    asymptotic_verdict : str
        The verdict that those would give.
    pvalue, pvalue_without_breaks : float
        The pair behind `verdict`: calibrated if any draws were made, and else asymptotic.
    statistic, statistic_without_breaks : float
        The semiparametric statistic, averaged over four bandwidths.
    plausible : tuple of (float, float)
        The d that the sample cannot rule out: a rough range, asymptotic except at d0.
    d0, alternative, alpha
        The settings of the test.
    bootstrap : int
        The draws behind the calibrated p-values.
    provisional : bool
        Whether the verdict is asymptotic, or draws are still to come.
    fit : NullFit
        The trend under the null, with `positions`, `dates`, `fitted` and `residuals`.

    Examples
    --------
    >>> found = fracbreak.diagnose(fracbreak.example("nile_flow"))
    >>> round(found.bootstrap_pvalue, 2), round(found.asymptotic_pvalue, 2)
    (0.66, 0.83)
    """

    title: ClassVar[str] = "Test of d, with breaks and without"
    verdict: str
    direction: str | None
    headline: str
    text: str
    pvalue: float
    pvalue_without_breaks: float
    asymptotic_verdict: str
    asymptotic_pvalue: float
    asymptotic_pvalue_without_breaks: float
    statistic: float
    statistic_without_breaks: float
    plausible: Intervals
    d0: float
    alternative: str
    alpha: float
    bootstrap: int
    provisional: bool
    fit: NullFit

    @property
    def bootstrap_pvalue(self) -> float | None:
        return self.pvalue if self.bootstrap else None

    @property
    def bootstrap_pvalue_without_breaks(self) -> float | None:
        return self.pvalue_without_breaks if self.bootstrap else None

    def facts(self) -> dict[str, str]:
        facts = {"Verdict": self.headline, "Why": self.text, "Breaks": self.fit.breaks_text()}
        if self.bootstrap:
            pair = _pair(self.pvalue, self.pvalue_without_breaks)
            facts["Calibrated p-value"] = f"{pair} ({self.bootstrap:,} draws)"
        asymptotic = _pair(self.asymptotic_pvalue, self.asymptotic_pvalue_without_breaks)
        return facts | {"Asymptotic p-value": asymptotic, "See also": words.SEE_EXPLAIN}

    def to_frame(self) -> pd.DataFrame:
        """A row with breaks and a row without.

        Read `asymptotic_pvalue` and `bootstrap_pvalue`. The column `pvalue` repeats the asymptotic
        one, as in every test's frame, and so differs from the attribute `pvalue`.
        """
        asymptotic = [self.asymptotic_pvalue, self.asymptotic_pvalue_without_breaks]
        columns = {
            "n_breaks": [self.fit.n_breaks, 0],
            "statistic": [self.statistic, self.statistic_without_breaks],
            "asymptotic_pvalue": asymptotic,
        }
        if self.bootstrap:
            columns["bootstrap_pvalue"] = [self.pvalue, self.pvalue_without_breaks]
        return pd.DataFrame(columns | {"pvalue": asymptotic}, ["with_breaks", "without_breaks"])


@dataclass(frozen=True, eq=False, kw_only=True)
class VerdictStudy(Study[Diagnosis]):
    """Calibrates the mean statistic under the fit with breaks, and under the fit without.

    Where the series has breaks that the search cannot reach, a third fit allows for those.
    """

    fit: NullFit
    statistics: Floats  # one for each of `calibrated`
    calibrated: tuple[NullFit, ...]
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
        pvalues, high = normal_pvalue(scores, alternative), scores > 0
        answer = asymptotic = self._answer(pvalues, high)
        draws = tally.draws if tally.draws >= draws_needed(self.alpha, alternative) else 0
        remark: str | None = words.PROVISIONAL
        if draws:
            fit, tails = self.calibrated[0], np.asarray(tally.sums["tails"])
            pvalues, high = counted_pvalue(tails, draws, alternative), tails[0] < tails[1]
            answer = self._answer(pvalues, high)
            remark = words.disagreement(answer, asymptotic, fit, fit.u is not self.fit.u)
        span = reconciled(self.open_range.span, fit.d0, alternative, answer.direction)
        overturned = self._overturned(answer, pvalues, high)
        headline = words.headline(answer, fit, alternative, fragile=bool(overturned))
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
            warnings=overturned + self.warnings,
        )

    def _overturned(
        self, answer: Answer, pvalues: Floats, high: NDArray[np.bool_]
    ) -> tuple[str, ...]:
        """A warning if the third fit, where there is one, gives another result."""
        if len(self.calibrated) == 2:
            return ()
        wider = self._answer(pvalues[[2, 1]], high[[2, 1]])
        if wider.direction == answer.direction:
            return ()
        return (words.overturned(wider, self.fit, unreachable_text(self.fit, self.calibrated[2])),)

    def _answer(self, pvalues: Floats, high: NDArray[np.bool_]) -> Answer:
        sought = sought_side(self.alternative)
        side, side_without = (sought or ("above" if each else "below") for each in high[:2])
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
    executor: Executor | None = None,
    progress: bool = False,
    **break_options: Unpack[BreakOptions],
) -> VerdictStudy:
    """Test d = d0 with breaks and without, calibrated by a bootstrap.

    A test can only reject d0 or fail to. Fitted breaks soak up real memory, so it often fails to,
    and missed breaks pass for memory. To weigh memory against breaks, use `explain`.

    Parameters
    ----------
    y : Series, array or list
        At least 30 finite numbers, in time order.
    d0 : float, default 0
        The memory under the null, above −0.5 and below 1.5.
    alternative : {"greater", "two-sided", "less"}
        Where d lies if it is not d0.
    alpha : float, default 0.05
        The level of the test.
    bootstrap : int, default 499
        Draws for each calibration. 0 gives a provisional, asymptotic verdict.
    seed : int, default 0
        Fixes the draws.
    model : {"level", "slope"}, optional
        What breaks. By default the level up to d0 = 0.5, and the slope above.
    n_breaks : int, "hqic" or "bic", default "hqic"
        The number of breaks, or the criterion that chooses it.
    executor, progress : Executor and bool, optional
        Spread the draws over a pool, with the same result; show a bar.
    **break_options
        `max_breaks`, `trim`, `spacing` and `break_positions`, as in `fit_breaks`.

    Returns
    -------
    Diagnosis
        It warns if breaks that these options rule out would change the result.

    References
    ----------
    The statistic is that of Iacone, Nielsen and Taylor (2021). Averaging it over four bandwidths,
    and the calibration, are fracbreak's own.

    Examples
    --------
    >>> found = fracbreak.diagnose(fracbreak.example("nile_flow"))
    >>> found.headline, found.fit.date_texts
    ('The test cannot tell breaks from memory', ('1898',))
    """
    sample = as_sample(y)
    alternative, alpha = check_alternative(alternative), check_level(alpha)
    draws = check_enough_draws(bootstrap, alpha, alternative)
    fit = fit_null(sample, plan_null(sample.n, d0, model, n_breaks, **break_options))
    other_side = partial(
        plan_null, sample.n, float(not fit.differenced), model, n_breaks, **break_options
    )
    calibrated, plain = calibration_fit(fit), fit.without_breaks()
    others = [plain, wider] if (wider := unreachable_fit(fit)) else [plain]
    return VerdictStudy(
        draws=draws,
        seed=check_seed(seed),
        block_size=block_size_for(fit.null.effort + sample.n),
        fit=fit,
        statistics=mean_statistics(np.stack([each.u for each in (fit, *others)]), fit.delta0),
        calibrated=(calibrated, *others),
        alternative=alternative,
        alpha=alpha,
        open_range=open_range(fit, other_side, alpha),
        blind=nearly_integrated(fit),
        warnings=semiparametric_warnings(fit, False) + missed_break_warnings(fit, calibrated),
    )


def _pair(with_breaks: float, without: float) -> str:
    return f"{pvalue_text(with_breaks)} with breaks, {pvalue_text(without)} without"
