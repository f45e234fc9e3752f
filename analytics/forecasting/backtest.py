"""`backtest`: forecasts from rolling origins, each made from the past alone."""

from collections.abc import Iterable
from concurrent.futures import Executor
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd

from analytics.core.arrays import Floats
from analytics.core.checks import check_choice, check_count, check_level, is_list
from analytics.core.errors import InputError
from analytics.core.sample import MIN_OBSERVATIONS, SeriesLike, as_sample
from analytics.core.studies import Study, Tally, check_seed, runs_study
from analytics.core.words import counted, date_label
from analytics.data.preparation import preparation_of
from analytics.forecasting.backtest_result import Backtest
from analytics.forecasting.forecast import forecast
from analytics.forecasting.result import check_horizon
from analytics.forecasting.scale import find_scale
from analytics.forecasting.scores import interval_score, score_table
from analytics.forecasting.words import METHODS

BASELINES = ("ar", "har", "no_change")
USUAL_METHODS = ("average", "arfima", *BASELINES)


@dataclass(frozen=True, eq=False, kw_only=True)
class BacktestStudy(Study[Backtest]):
    """A draw, and a block, is one origin. `actual` is the series on the scale that is scored."""

    y: pd.Series
    actual: pd.Series
    horizon: int
    methods: tuple[str, ...]
    origins: tuple[int, ...]
    window: int | None
    baseline: str
    confidence: float
    scale: str
    season: int | str | None

    def draw(self, rng: np.random.Generator, count: int) -> Tally:
        raise NotImplementedError("origins are not random, so run_block makes each one")

    def run_block(self, block: int) -> Tally:
        origin = self.origins[block]
        past = self.y.iloc[max(origin - (self.window or origin), 0) : origin]
        try:
            tables = [self._forecast(past, method) for method in self.methods]
        except InputError as error:
            when = date_label(past.index[-1], self.y.index)
            raise InputError(f"With the data up to {when}: {error}", error.field) from error
        return Tally(1, rows={"forecasts": np.array([tables])})

    def result(self, tally: Tally) -> Backtest:
        tally = tally if tally.draws else self.run_block(0)
        origins, steps = np.array(self.origins[: tally.draws]), np.arange(1, self.horizon + 1)
        # By method, horizon and origin.
        mean, lower, upper = tally.rows["forecasts"].transpose(3, 1, 2, 0)
        actual = np.broadcast_to(self.actual.to_numpy()[steps[:, None] + origins - 1], mean.shape)
        squares = (actual - mean) ** 2
        baseline = self._baseline(squares)
        losses = (
            squares,
            interval_score(actual, lower, upper, self.confidence),
            (lower <= actual) & (actual <= upper),
            np.broadcast_to(squares[self.methods.index(baseline)], mean.shape),
        )
        levels = {"origin": self.y.index[origins - 1], "method": self.methods, "horizon": steps}
        index = pd.MultiIndex.from_product(list(levels.values()), names=list(levels))
        columns = {"actual": actual, "mean": mean, "lower": lower, "upper": upper}
        by_horizon = score_table(*(loss.reshape(-1, len(origins)) for loss in losses))
        overall = score_table(*(loss.mean(axis=1) for loss in losses))
        return Backtest(
            table=by_horizon.set_axis(index[: len(by_horizon)].droplevel("origin")),
            overall=overall.set_axis(pd.Index(self.methods, name="method")),
            forecasts=pd.DataFrame(
                {name: values.transpose(2, 0, 1).ravel() for name, values in columns.items()}, index
            ),
            baseline=baseline,
            origins=tuple(origins.tolist()),
            confidence=self.confidence,
            warnings=self._warnings(),
        )

    def _forecast(self, past: pd.Series, method: str) -> Floats:
        made = forecast(
            past,
            self.horizon,
            method=method,
            confidence=self.confidence,
            scale=self.scale,
            season=self.season,
            seed=self.seed,
        )
        return np.asarray(made.table)

    def _baseline(self, squares: Floats) -> str:
        if self.baseline != "best":
            return self.baseline
        errors = dict(zip(self.methods, squares.mean(axis=(1, 2)), strict=True))
        simple = [method for method in self.methods if method in BASELINES] or self.methods[-1:]
        return min(simple, key=errors.__getitem__)

    def _warnings(self) -> tuple[str, ...]:
        preparation = preparation_of(self.y)
        if preparation is None or preparation.seasons is None:
            return ()
        return (
            "The seasons were removed using the whole series, which flatters every method. Keep "
            "them in: each forecast then finds them from its own past.",
        )


@runs_study
def backtest(
    y: SeriesLike,
    horizon: int,
    *,
    methods: Iterable[str] = USUAL_METHODS,
    origins: int | Iterable[int] = 20,
    window: int | None = None,
    baseline: str = "best",
    confidence: float = 0.95,
    scale: str = "analysed",
    season: int | str | None = "auto",
    seed: int = 0,
    executor: Executor | None = None,
    progress: bool = False,
) -> BacktestStudy:
    """Score forecasts made from past dates, with everything chosen again from the past alone.

    Seasons, breaks, orders and parameters are all found anew at each origin. What `prepare` did
    to the whole series, such as filling gaps or replacing outliers, is not done again.

    Parameters
    ----------
    y : pandas.Series, array or list
        Finite numbers: at least 30 before the first origin, and `horizon` after the last.
    horizon : int
        Every horizon from 1 to this is scored.
    methods : sequence of str
        Methods of `forecast`.
    origins : int or sequence of int
        A count, spread evenly over the second half of the series, or over more if they do not fit.
        Or, for each origin, the number of observations known.
    window : int, optional
        Use only this many of the latest observations. By default, all.
    baseline : str
        One of `methods`. "best" is whichever of "ar", "har" and "no_change" did best; without
        any of those, the last method.
    confidence, scale, season, seed
        As for `forecast`.
    executor : concurrent.futures.Executor, optional
        Runs origins side by side, with the same result.
    progress : bool
        Show a progress bar.

    Returns
    -------
    Backtest

    References
    ----------
    Kruse, Leschinski and Will (2019), for comparing forecasts under long memory.

    Examples
    --------
    >>> nile = fracbreak.example("nile_flow")
    >>> fracbreak.backtest(nile, 3, methods=["ar", "no_change"]).baseline
    'ar'
    """
    sample, horizon = as_sample(y), check_horizon(horizon)
    listed = methods if is_list(methods) else [methods]
    chosen = tuple(dict.fromkeys(check_choice(method, "methods", METHODS) for method in listed))
    if not chosen:
        raise InputError("methods is empty. Name at least one, such as 'average'.", "methods")
    positions = _origins(origins, sample.n, horizon)
    series = sample.series(sample.values, sample.name)
    if preparation := preparation_of(y):
        series.attrs["preparation"] = preparation
    return BacktestStudy(
        draws=len(positions),
        seed=check_seed(seed),
        block_size=1,
        y=series,
        actual=find_scale(y, sample, scale).observed,
        horizon=horizon,
        methods=chosen,
        origins=positions,
        window=None if window is None else check_count(window, "window", MIN_OBSERVATIONS),
        baseline=check_choice(baseline, "baseline", ("best", *chosen)),
        confidence=check_level(confidence, "confidence"),
        scale=scale,
        season=season,
    )


def _origins(origins: object, n: int, horizon: int) -> tuple[int, ...]:
    last = n - horizon
    given = list(origins) if is_list(origins) else None
    count = check_count(origins, "origins", 1) if given is None else len(given)
    room = max(last - MIN_OBSERVATIONS + 1, 0)
    if count > room:
        fewer = f"at most {counted(room, 'origin')}, " if room else ""
        raise InputError(
            f"A backtest from {counted(count, 'origin')}, {counted(horizon, 'period')} ahead, "
            f"needs {MIN_OBSERVATIONS + count + horizon - 1:,} observations, and the series has "
            f"{n:,}. Use {fewer}a shorter horizon or a longer series.",
            "origins",
        )
    if given is None:
        step = max((last - max(n // 2, MIN_OBSERVATIONS)) // max(count - 1, 1), 1)
        return tuple(range(last - step * (count - 1), last + 1, step))
    positions = tuple(check_count(origin, "origins", MIN_OBSERVATIONS, last) for origin in given)
    if not positions or any(later <= earlier for earlier, later in pairwise(positions)):
        raise InputError("origins must be one or more positions, in increasing order.", "origins")
    return positions
