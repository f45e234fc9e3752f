"""The fractional unit root test beside its companions, each of which may fail alone."""

from collections.abc import Callable, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, ClassVar

import numpy as np
import pandas as pd

from analytics.breaks.fit import BreakFit, fit_sample
from analytics.core.checks import check_level
from analytics.core.errors import InputError
from analytics.core.results import HypothesisResult, Result, result
from analytics.core.sample import Sample, SeriesLike
from analytics.core.series_warnings import series_warnings
from analytics.core.studies import Study, Tally, runs_study
from analytics.core.tails import check_alternative, normal_pvalue, relation
from analytics.core.words import fixed, p_equals
from analytics.estimators.estimate import Estimate, estimate_values
from analytics.inference.bootstrap import BootstrapStudy
from analytics.inference.noisy_sample import noisy_sample
from analytics.inference.unit_root.adf_kpss import adf_of_sample, kpss_of_fit
from analytics.inference.unit_root.fractional import UnitRootTest, unit_root_test
from analytics.inference.unit_root.statistic import plan_one_break
from analytics.inference.unit_root.words import Evidence, answer, headline, reading

TEST_NAMES = {
    "fractional": "Fractional unit root",
    "adf": "Augmented Dickey-Fuller (ADF)",
    "kpss": "KPSS",
    "kpss_break": "KPSS with a break",
    "elw": "Two-step exact local Whittle",
}
# Errors in these say that the fractional test cannot run on this series; the others still can.
_SERIES_FIELDS = ("data", "ar", "ma", "window")


@result
class EstimateTest(HypothesisResult):
    """How many standard errors an estimate of d lies from 1."""

    title: ClassVar[str] = "Two-step exact local Whittle test of d = 1"
    estimate: Estimate


@result
class UnitRootComparison(Result):
    """Unit root tests side by side, from `compare_unit_root_tests`.

    `headline`, `text` and `reading` put them in words.

    Attributes
    ----------
    tests : dict of results
        Those of "fractional", "adf", "kpss", "kpss_break" and "elw" that could run.
    refusals : dict of InputError
        Why each of the others could not.
    fit : BreakFit
        The fractional test's trend.
    alpha : float
        The level at which the words judge each test.
    side : str
        Where the fractional statistic puts d: "above" or "below" 1.

    Examples
    --------
    >>> y = fracbreak.simulate(300, d=1, seed=1)
    >>> list(fracbreak.compare_unit_root_tests(y, n_breaks=0).tests)
    ['fractional', 'adf', 'kpss', 'kpss_break', 'elw']
    """

    title: ClassVar[str] = "Unit root tests side by side"
    tests: Mapping[str, HypothesisResult]
    refusals: Mapping[str, InputError]
    fit: BreakFit
    alpha: float
    side: str

    @property
    def evidence(self) -> Evidence:
        fractional, elw = self.tests.get("fractional"), self.tests.get("elw")
        return Evidence(
            fractional if isinstance(fractional, UnitRootTest) else None,
            elw.estimate if isinstance(elw, EstimateTest) else None,
            self.tests,
            self.alpha,
            self.side,
        )

    @property
    def headline(self) -> str:
        return headline(self.evidence)

    @property
    def text(self) -> str:
        return answer(self.evidence)

    @property
    def reading(self) -> tuple[str, ...]:
        """What it means that the tests agree or disagree."""
        return reading(self.evidence)

    def facts(self) -> dict[str, str]:
        facts, evidence = {"Answer": self.headline}, self.evidence
        for key, name in TEST_NAMES.items():
            if key in self.refusals:
                facts[name] = f"cannot run. {self.refusals[key]}"
                continue
            test = self.tests[key]
            outcome = "rejects" if evidence.rejects(key) else "does not reject"
            numbers = f"{fixed(test.statistic)}, {p_equals(evidence.pvalue(key))}"
            facts[name] = f"{outcome} {test.null_hypothesis}: {numbers}"
        return facts | {"Reading": " ".join(self.reading)}

    def to_frame(self) -> pd.DataFrame:
        """A row for each test that ran."""
        rows = {
            key: {"null": test.null_hypothesis, "statistic": test.statistic, "pvalue": test.pvalue}
            | ({"bootstrap_pvalue": test.bootstrap_pvalue} if test.bootstrap else {})
            | {"rejected": self.evidence.rejects(key)}
            for key, test in self.tests.items()
        }
        return pd.DataFrame.from_dict(rows, orient="index").rename_axis("test")


@dataclass(frozen=True, eq=False, kw_only=True)
class ComparisonStudy(Study[UnitRootComparison]):
    """Calibrates the fractional test. It has no draws if that test cannot run."""

    observed: UnitRootComparison
    fractional: BootstrapStudy[UnitRootTest] | None

    def draw(self, rng: np.random.Generator, count: int) -> Tally:
        return self.fractional.draw(rng, count) if self.fractional else Tally(0)

    def result(self, tally: Tally) -> UnitRootComparison:
        if not (self.fractional and tally.draws):
            return self.observed
        # The draws are not centred on zero, so the statistic's sign no longer tells the side.
        at_or_above, at_or_below = tally.sums["tails"]
        return replace(
            self.observed,
            tests={**self.observed.tests, "fractional": self.fractional.result(tally)},
            side="above" if at_or_above < at_or_below else "below",
        )


@runs_study
def compare_unit_root_tests(
    y: SeriesLike,
    *,
    alpha: float = 0.05,
    executor: Executor | None = None,
    progress: bool = False,
    **options: Any,
) -> ComparisonStudy:
    """Run `unit_root_test` beside ADF, KPSS and an estimate of d, and read them together.

    KPSS runs with a break and without. The two-step exact local Whittle estimate is from the
    residuals of the fractional test's trend.

    Parameters
    ----------
    y : Series, array or list
        At least 30 finite numbers, in time order.
    alpha : float, default 0.05
        The level at which the words judge each test.
    executor, progress : Executor and bool, optional
        Spread the draws over a pool, with the same result; show a bar.
    **options
        Those of `unit_root_test`: `model`, `n_breaks`, `dating`, `ar`, `ma`, `window`, `pretest`,
        `alternative`, `bootstrap`, `seed`, `trim` and `break_positions`.

    Returns
    -------
    UnitRootComparison
        A test that cannot run is listed in its `refusals`.

    References
    ----------
    Chang and Perron (2017); Shimotsu (2010).

    Examples
    --------
    >>> y = fracbreak.simulate(300, d=1, seed=2)
    >>> fracbreak.compare_unit_root_tests(y, n_breaks=0).headline
    'A unit root cannot be ruled out'
    """
    sample, alpha = noisy_sample(y), check_level(alpha)
    alternative = check_alternative(options.get("alternative", "two-sided"))
    tests: dict[str, HypothesisResult] = {}
    refusals: dict[str, InputError] = {}
    try:
        study = unit_root_test.study(y, **options)
        tests["fractional"], fit = study.observed, study.observed.fit
    except InputError as error:
        if error.field not in _SERIES_FIELDS:
            raise
        study, refusals["fractional"] = None, error
        fit = _static_fit(sample, options.get("n_breaks", 1), options)
    for key, run in _companions(sample, fit, alternative, options).items():
        try:
            tests[key] = run()
        except InputError as error:
            refusals[key] = error
    notes = [note for test in tests.values() for note in test.warnings]
    if study is None:  # the fractional test would have looked
        notes += series_warnings(sample, fit.residuals.to_numpy())
    observed = UnitRootComparison(
        tests=tests,
        refusals=refusals,
        fit=fit,
        alpha=alpha,
        side="above" if study and study.observed.statistic > 0 else "below",
        warnings=tuple(dict.fromkeys(notes)),
    )
    return ComparisonStudy(
        draws=study.draws if study else 0,
        seed=study.seed if study else 0,
        block_size=study.block_size if study else 1,
        observed=observed,
        fractional=study,
    )


def _companions(
    sample: Sample, fit: BreakFit, alternative: str, options: Mapping[str, Any]
) -> dict[str, Callable[[], HypothesisResult]]:
    undated = {**options, "break_positions": None}
    return {
        "adf": partial(adf_of_sample, sample, fit.model),
        "kpss": lambda: kpss_of_fit(sample, _static_fit(sample, 0, undated)),
        # Only the least-squares date suits KPSS' null: the dynamic one assumes a unit root.
        "kpss_break": lambda: kpss_of_fit(
            sample, _static_fit(sample, 1, options if fit.plan.known else undated)
        ),
        "elw": partial(_estimate_test, fit, alternative),
    }


def _static_fit(sample: Sample, n_breaks: int, options: Mapping[str, Any]) -> BreakFit:
    dating = {name: options[name] for name in ("trim", "break_positions") if name in options}
    plan = plan_one_break(sample.n, options.get("model", "slope"), n_breaks, **dating)
    return fit_sample(sample, plan)


def _estimate_test(fit: BreakFit, alternative: str) -> EstimateTest:
    estimate = estimate_values(fit.residuals.to_numpy(), "two_step_elw")
    statistic = (estimate.d - 1) / estimate.se
    return EstimateTest(
        statistic=statistic,
        pvalue=float(normal_pvalue(statistic, alternative)),
        null_hypothesis="a unit root (d = 1), with any short-run dynamics",
        alternative_hypothesis=f"d {relation(alternative)} 1",
        estimate=estimate,
        warnings=estimate.warnings,
    )
