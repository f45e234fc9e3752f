"""Intervals for break dates: every date that fits about as well as the best one.

The spread of re-estimated dates is too narrow an interval, because a fitted break is larger than
the real one. The loss of fit at the true date depends little on the break's size, so the bootstrap
calibrates that instead: the interval is a likelihood-ratio set.
"""

import math
from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import Any, ClassVar, Unpack

import numpy as np
import pandas as pd

from analytics.breaks.batch import residuals_at
from analytics.core.arrays import Floats
from analytics.core.checks import check_count, check_level
from analytics.core.errors import InputError
from analytics.core.results import Result, result
from analytics.core.sample import SeriesLike, as_sample
from analytics.core.studies import Study, Tally, block_size_for, check_seed, runs_study
from analytics.inference.bootstrap import MAX_DRAWS, draws_needed
from analytics.inference.memory.cautions import fit_warnings
from analytics.inference.memory.null_fit import NullFit, fit_null
from analytics.inference.memory.null_model import BreakOptions, plan_null

# Dates are tried this near to a neighbour or an end, so that no interval looks precise merely
# because trimming or spacing hemmed the break in.
_MARGIN = 0.02


@result
class BreakIntervals(Result):
    """Intervals for the break dates, from `break_intervals`.

    Attributes
    ----------
    confidence : float
        That of each interval.
    position_intervals : tuple of (int, int)
        The first and last position for each break; `date_intervals` has their labels. Empty if no
        date was estimated, or until enough draws have been made.
    bootstrap : int
        The draws made.
    fit : NullFit
        The trend under the null. `positions` and `dates` are its breaks.

    Examples
    --------
    >>> found = fracbreak.break_intervals(fracbreak.example("nile_flow"))
    >>> [date.year for date in found.date_intervals[0]]
    [1896, 1899]
    """

    title: ClassVar[str] = "Intervals for the break dates"
    confidence: float
    position_intervals: tuple[tuple[int, int], ...]
    bootstrap: int
    fit: NullFit

    @property
    def positions(self) -> tuple[int, ...]:
        return self.fit.positions

    @property
    def dates(self) -> tuple[Any, ...]:
        return self.fit.dates

    @property
    def date_intervals(self) -> tuple[tuple[Any, Any], ...]:
        date = self.fit.sample.date
        return tuple((date(first), date(last)) for first, last in self.position_intervals)

    def facts(self) -> dict[str, str]:
        text = self.fit.sample.date_text
        facts = {"Confidence": f"{100 * self.confidence:.4g}% ({self.bootstrap:,} draws)"}
        for number, (first, last) in enumerate(self.position_intervals):
            best = text(self.positions[number])
            facts[f"Break {number + 1}"] = f"{best}, between {text(first)} and {text(last)}"
        return facts if self.position_intervals else facts | {"Breaks": self.fit.breaks_text()}

    def to_frame(self) -> pd.DataFrame:
        each = zip(
            self.dates, self.date_intervals, self.positions, self.position_intervals, strict=False
        )
        columns = ["date", "first_date", "last_date", "position", "first_position", "last_position"]
        rows = [(date, *dates, position, *positions) for date, dates, position, positions in each]
        return pd.DataFrame(rows, columns=columns)


@dataclass(frozen=True, eq=False)
class DateProfile:
    """How the fit changes as one break moves while the others stay."""

    model: str
    others: tuple[int, ...]
    position: int
    first: int
    norms: Floats  # of the break's regressor, net of the others, at each date from `first`

    def losses(self, x: Floats) -> Floats:
        """The RSS at each date as a share above the best date's."""
        residuals = residuals_at(x, self.model, np.array(self.others, dtype=np.int64))
        products = _with_each_break(residuals, self.model)[..., self.first :]
        gains = products[..., : len(self.norms)] ** 2 / self.norms
        best = gains.max(axis=-1, keepdims=True)
        total = np.vecdot(residuals, residuals)[..., None]
        losses: Floats = (best - gains) / np.maximum(total - best, 1e-15 * total)
        return losses


@dataclass(frozen=True, eq=False, kw_only=True)
class BreakIntervalsStudy(Study[BreakIntervals]):
    fit: NullFit
    profiles: Sequence[DateProfile]
    confidence: float
    warnings: tuple[str, ...]

    def draw(self, rng: np.random.Generator, count: int) -> Tally:
        # The search made the residuals beside each break too small, so borrow from further away.
        reach = self.fit.sample.n // 6
        x = self.fit.null.analysed(self.fit.resampler.draw(rng, count, reach))
        at_truth = [each.losses(x)[:, each.position - each.first] for each in self.profiles]
        return Tally(count, rows={"losses": np.stack(at_truth, axis=-1)})

    def result(self, tally: Tally) -> BreakIntervals:
        fit, intervals = self.fit, []
        rank = math.ceil(self.confidence * (tally.draws + 1) - 1e-9)
        if rank <= tally.draws:
            x = fit.null.analysed(fit.sample.values)
            limits = np.sort(tally.rows["losses"], axis=0)[rank - 1]
            for profile, limit in zip(self.profiles, limits, strict=True):
                near = profile.first + np.flatnonzero(profile.losses(x) <= limit)
                ends = min(near[0], profile.position), max(near[-1], profile.position)
                intervals.append((int(ends[0]) + fit.differenced, int(ends[1]) + fit.differenced))
        return BreakIntervals(
            confidence=self.confidence,
            position_intervals=tuple(intervals),
            bootstrap=tally.draws,
            fit=fit,
            warnings=self.warnings,
        )


@runs_study
def break_intervals(
    y: SeriesLike,
    d0: float = 0.0,
    *,
    confidence: float = 0.95,
    model: str | None = None,
    n_breaks: int | str = "hqic",
    bootstrap: int = 499,
    seed: int = 0,
    executor: Executor | None = None,
    progress: bool = False,
    **break_options: Unpack[BreakOptions],
) -> BreakIntervalsStudy:
    """An interval for each estimated break date, taking d0 and the number of breaks as true.

    Parameters
    ----------
    y : Series, array or list
        At least 30 finite numbers, in time order.
    d0 : float, default 0
        The memory of the errors.
    confidence : float, default 0.95
        That of each interval.
    model, n_breaks
        As in `semiparametric_test`.
    bootstrap : int, default 499
        Draws to calibrate the intervals. None are made if no date was estimated.
    seed : int, default 0
        Fixes the draws.
    executor, progress : Executor and bool, optional
        Spread the draws over a pool, with the same result; show a bar.
    **break_options
        `max_breaks`, `trim`, `spacing` and `break_positions`, as in `fit_breaks`.

    Returns
    -------
    BreakIntervals

    References
    ----------
    The method is fracbreak's own: a likelihood-ratio set with a bootstrap cut-off.

    Examples
    --------
    >>> found = fracbreak.break_intervals(fracbreak.example("nile_flow"))
    >>> found.positions, found.position_intervals
    ((28,), ((26, 29),))
    """
    sample = as_sample(y)
    confidence = check_level(confidence, "confidence")
    draws = check_count(bootstrap, "bootstrap", 0, MAX_DRAWS)
    if 0 < draws < (needed := draws_needed(1 - confidence, "greater")):
        raise InputError(
            f"bootstrap is {draws:,}; a {100 * confidence:.4g}% interval needs at least "
            f"{needed:,} draws.",
            "bootstrap",
        )
    null = plan_null(sample.n, d0, model, n_breaks, beyond=True, **break_options)
    fit = fit_null(sample, null)
    positions = fit.breaks.positions if fit.breaks and null.plan.known is None else ()
    return BreakIntervalsStudy(
        draws=draws if positions else 0,
        seed=check_seed(seed),
        block_size=block_size_for(sample.n * (1 + len(positions) / 2)),
        fit=fit,
        profiles=[_profile(null.plan.n, null.plan.model, positions, b) for b in positions],
        confidence=confidence,
        warnings=fit_warnings(fit) + fit.warnings,
    )


def _profile(n: int, model: str, positions: tuple[int, ...], position: int) -> DateProfile:
    others = tuple(b for b in positions if b != position)
    margin = max(2, int(_MARGIN * n))
    first = min(max([0, *(b for b in others if b < position)]) + margin, position)
    last = max(min([n, *(b for b in others if b > position)]) - margin, position)
    time = np.arange(1.0, n + 1)
    after = n - np.arange(first, last + 1.0)
    if model == "level":
        regressors, squares = [time > b for b in (0, *others)], after
    else:
        regressors = [time > 0, *(np.maximum(time - b, 0) for b in (0, *others))]
        squares = after * (after + 1) * (2 * after + 1) / 6
    basis, _ = np.linalg.qr(np.array(regressors, dtype=float).T)
    explained = (_with_each_break(basis.T, model)[:, first : last + 1] ** 2).sum(axis=0)
    return DateProfile(model, others, position, first, squares - explained)


def _with_each_break(x: Floats, model: str) -> Floats:
    """The product of x with the step, or the kink, at each position from 0."""
    sums = np.cumsum(x[..., ::-1], axis=-1)
    return (sums if model == "level" else np.cumsum(sums, axis=-1))[..., ::-1]
