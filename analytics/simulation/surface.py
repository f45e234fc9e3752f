"""The power of the joint test, over the true d and the true slope."""

from concurrent.futures import Executor
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from analytics.core.arrays import Floats
from analytics.core.bandwidth import Bandwidth
from analytics.core.checks import check_choice, check_count, check_level, check_number
from analytics.core.errors import InputError
from analytics.core.results import Result, result
from analytics.core.sample import MIN_OBSERVATIONS
from analytics.core.studies import Study, Tally, block_size_for, check_seed, runs_study
from analytics.core.words import short
from analytics.inference.joint.statistic import D_RANGE, DEFAULT_EXPONENT
from analytics.simulation.design import LONGEST, WHITE_NOISE, Process, check_process
from analytics.simulation.rates import check_grid, check_replications, percent, rate_bands
from analytics.simulation.shocks import HIGHEST_D, LOWEST_D, draw_shocks
from analytics.simulation.trials import JointTrial, plan_joint_trial

_USUAL_ANALYSES = 32
_STEPS = np.arange(-5, 6)
_ERRORS_A_STEP = 0.9


@result
class PowerSurface(Result):
    """The joint test's rejection rates over d and the slope, from `power_surface`.

    Attributes
    ----------
    table : DataFrame
        Indexed by (d, slope): the `limit` and the simulated `power`. `grid()` spreads one out.
    size : float or None
        The rate at d0 and slope0, whether or not they are in the table.
    null_statistics : ndarray
        The statistic there, in each replication.
    replications : int
        The series behind each rate.
    trial : JointTrial
        The test and the design.

    Examples
    --------
    >>> fracbreak.power_surface(d=[0.8, 1], slope=[0, 0.1, 0.2], replications=20).grid().shape
    (3, 2)
    """

    title: ClassVar[str] = "Power of the joint test"
    table: pd.DataFrame
    size: float | None
    null_statistics: Floats
    replications: int
    trial: JointTrial

    def grid(self, column: str = "power") -> pd.DataFrame:
        """One column of the table, spread out.

        Parameters
        ----------
        column : {"power", "limit"}
            Which one.

        Returns
        -------
        DataFrame
            A row for each slope, and a column for each d.
        """
        return self.table[check_choice(column, "column", list(self.table))].unstack("d")

    def bands(self, confidence: float = 0.95) -> pd.DataFrame:
        """Monte Carlo intervals for the simulated rates.

        Parameters
        ----------
        confidence : float, default 0.95
            The coverage of each interval: 0.95, not 0.05.

        Returns
        -------
        DataFrame
            `power_low` and `power_high`, on the index of `table`.
        """
        return rate_bands(self.table, self.table.columns[1:], self.replications, confidence)

    def facts(self) -> dict[str, str]:
        trial = self.trial
        facts = {
            "Null": f"d = {short(trial.d0)} and slope = {short(trial.procedure.slope0)}",
            "Level": f"{100 * trial.alpha:g}%, {trial.alternative}",
            "Series": f"{trial.n:,} observations of {trial.process}",
            "Replications": f"{self.replications:,}",
        }
        return facts if self.size is None else facts | {"Size": percent(self.size, 1)}

    def to_frame(self) -> pd.DataFrame:
        return self.table.copy()


@dataclass(frozen=True, eq=False, kw_only=True)
class SurfaceStudy(Study[PowerSurface]):
    trial: JointTrial
    d: Floats
    slope: Floats

    def draw(self, rng: np.random.Generator, count: int) -> Tally:
        trial = self.trial
        shocks = draw_shocks(rng, trial.n, trial.process, count)
        null = self._statistics(shocks.series(trial.d0), np.array([trial.procedure.slope0]))[0]
        drawn = np.array([self._statistics(shocks.series(d), self.slope) for d in self.d])
        rejections = trial.rejects(drawn).sum(axis=-1).astype(float)
        return Tally(count, {"rejections": rejections}, {"null": null})

    def _statistics(self, series: Floats, slopes: Floats) -> Floats:
        """A true slope only adds to the estimated one, so one fit serves every slope."""
        procedure = self.trial.procedure
        estimates = procedure.estimates(series)
        return procedure.statistic_of(replace(estimates, slope=estimates.slope + slopes[:, None]))

    def result(self, tally: Tally) -> PowerSurface:
        columns = {"limit": self.trial.limit_at(self.d[:, None], self.slope).ravel()}
        null = tally.rows.get("null", np.empty(0))
        if tally.draws:
            columns["power"] = tally.sums["rejections"].ravel() / tally.draws
        index = pd.MultiIndex.from_product([self.d, self.slope], names=["d", "slope"])
        return PowerSurface(
            table=pd.DataFrame(columns, index=index),
            size=float(self.trial.rejects(null).mean()) if tally.draws else None,
            null_statistics=null,
            replications=tally.draws,
            trial=self.trial,
            warnings=self.trial.warnings,
        )


@runs_study
def power_surface(
    *,
    n: int = 512,
    d0: float = 1.0,
    slope0: float = 0.0,
    d: ArrayLike | None = None,
    slope: ArrayLike | None = None,
    process: Process = WHITE_NOISE,
    bandwidth: Bandwidth = DEFAULT_EXPONENT,
    alternative: str = "two-sided",
    alpha: float = 0.05,
    replications: int = 1000,
    seed: int = 0,
    executor: Executor | None = None,
    progress: bool = False,
) -> SurfaceStudy:
    """Simulate how often `joint_test` rejects, at every pair of a true d and a true slope.

    Parameters
    ----------
    n : int, default 512
        The length of each series.
    d0, slope0 : float, default 1 and 0
        The null.
    d, slope : list of float, optional
        The true values, with slopes in the innovations' standard deviations per period. By default
        each grid reaches about 4.5 standard errors on either side of the null.
    process : Process, optional
        The rest of the design. Every pair sees the same innovations.
    bandwidth, alternative
        As in `joint_test`.
    alpha : float, default 0.05
        The level of the test.
    replications, seed : int
        How many series to simulate, and what fixes them.
    executor, progress : Executor and bool, optional
        Spread the draws over a pool, with the same result; show a bar.

    Returns
    -------
    PowerSurface

    References
    ----------
    Abadir, Distaso and Giraitis (2022), Table 1.

    Examples
    --------
    >>> surface = fracbreak.power_surface(d=[1], slope=[0, 0.5], replications=100)
    >>> surface.table["power"].round(1).tolist()
    [0.0, 1.0]
    """
    n = check_count(n, "n", MIN_OBSERVATIONS, LONGEST)
    if check_process(process, n).slope:
        raise InputError(
            f"The process has a slope of {process.slope:g}, but the surface sets the slope "
            "itself. Pass the true slopes as slope=[...].",
            "process",
        )
    options = {"slope0": slope0, "bandwidth": bandwidth, "alternative": alternative}
    trial = plan_joint_trial(n, d0, process, check_level(alpha), options)
    usual_d, usual_slope = _usual_grids(trial)
    memory = check_grid(usual_d if d is None else d, "d")
    for end in (memory[0], memory[-1]):
        check_number(end, "d", LOWEST_D, HIGHEST_D)
    slopes = check_grid(usual_slope if slope is None else slope, "slope")
    check_number(np.abs(slopes).max(), "slope", high=1e60)
    return SurfaceStudy(
        draws=check_replications(replications),
        seed=check_seed(seed),
        block_size=block_size_for(_USUAL_ANALYSES * n),
        trial=trial,
        d=memory,
        slope=slopes,
    )


def _usual_grids(trial: JointTrial) -> tuple[Floats, Floats]:
    procedure = trial.procedure
    errors = procedure.d_se, float(procedure.slope_se(trial.d0, trial.long_run_variance))
    d_step, slope_step = (float(f"{_ERRORS_A_STEP * error:.1g}") for error in errors)
    d = (trial.d0 + _STEPS * d_step).round(12)
    return d[(d > D_RANGE[0]) & (d < D_RANGE[1])], procedure.slope0 + _STEPS * slope_step
