"""A test set up for a power study: one statistic for each curve, and when it rejects."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from analytics.core.arma_fit import candidate_orders
from analytics.core.arrays import Floats
from analytics.core.checks import check_choice, check_number, is_list
from analytics.core.errors import InputError
from analytics.core.tails import check_alternative, normal_critical_value
from analytics.core.words import listing
from analytics.inference.joint.limit_law import joint_density
from analytics.inference.joint.memory_and_trend import EFFORT
from analytics.inference.joint.statistic import JointProcedure, joint_procedure
from analytics.inference.memory.local_power import Limit
from analytics.inference.memory.null_model import BreakOptions
from analytics.inference.memory.parametric import ParametricProcedure, parametric_procedure
from analytics.inference.memory.procedure import Procedure
from analytics.inference.memory.semiparametric import semiparametric_procedure
from analytics.inference.unit_root.statistic import UnitRootProcedure, unit_root_procedure
from analytics.simulation.design import Process

Statistic: TypeAlias = Callable[[Floats], Floats]

CURVES = ("true_errors", "no_break", "known_dates", "estimated_dates")
PLANNERS: dict[str, Callable[..., Any]] = {
    "semiparametric": semiparametric_procedure,
    "parametric": parametric_procedure,
    "unit_root": unit_root_procedure,
    "joint": joint_procedure,
}


@dataclass(frozen=True, eq=False, kw_only=True)
class Trial:
    """A test whose statistic is N(0, 1) in the limit. `efforts` suit `block_size_for`."""

    test: str
    n: int
    d0: float
    alternative: str
    alpha: float
    process: Process
    rate: float
    drift: float
    statistics: Mapping[str, Statistic]
    efforts: Mapping[str, float]
    warnings: tuple[str, ...] = ()

    @property
    def critical_values(self) -> tuple[float, ...]:
        value = normal_critical_value(self.alpha, self.alternative)
        return {"less": (-value,), "greater": (value,)}.get(self.alternative, (-value, value))

    def rejects(self, statistics: Floats) -> NDArray[np.bool_]:
        if self.alternative == "less":
            return statistics <= self.critical_values[0]
        size = np.abs(statistics) if self.alternative == "two-sided" else statistics
        return size >= self.critical_values[-1]

    def limit(self, c: ArrayLike) -> Floats:
        return Limit(self.rate, self.drift).power(c, self.alpha, self.alternative)

    def null_density(self, x: Floats) -> Floats:
        return np.asarray(np.exp(-(x**2) / 2) / np.sqrt(2 * np.pi))


@dataclass(frozen=True, eq=False, kw_only=True)
class JointTrial(Trial):
    """The joint test, whose statistic is a quadratic form and which fits no breaks."""

    procedure: JointProcedure

    @property
    def critical_values(self) -> tuple[float, ...]:
        return (self.procedure.critical_value(self.alpha),)

    def rejects(self, statistics: Floats) -> NDArray[np.bool_]:
        return statistics >= self.critical_values[0]

    def limit(self, c: ArrayLike) -> Floats:
        return self.limit_at(self.d0 + np.asarray(c) / self.rate, self.process.slope)

    def limit_at(self, d: ArrayLike, slope: ArrayLike) -> Floats:
        return self.procedure.limiting_power(d, slope, self.alpha, self.long_run_variance)

    @property
    def long_run_variance(self) -> float:
        return ((1 + sum(self.process.ma)) / (1 - sum(self.process.ar))) ** 2

    def null_density(self, x: Floats) -> Floats:
        return joint_density(x, self.alternative)


def plan_trial(
    test: str, n: int, d0: float, process: Process, alpha: float, options: Mapping[str, Any]
) -> Trial:
    if check_choice(test, "test", PLANNERS) == "joint":
        return plan_joint_trial(n, d0, process, alpha, options)
    options = check_options(test, options)
    alternative = check_alternative(options.pop("alternative", "two-sided"))
    if test == "unit_root":
        d0 = _unit_root_null(d0)
    else:
        options["d0"] = d0 = check_number(d0, "d0")
    known = options.pop("break_positions", None)
    estimated: Procedure | UnitRootProcedure = PLANNERS[test](n, **options)
    # Whoever knows the dates, or that there are none, has no use for a pre-test.
    informed = {name: value for name, value in options.items() if name != "pretest"}
    plain = PLANNERS[test](n, **informed | {"n_breaks": 0})
    dates = process.break_positions(n) if known is None else known
    if test == "unit_root" and known is None and len(dates) > 1:
        raise InputError(
            f"The process has {len(dates)} breaks, and the unit root test allows for one at most. "
            "Keep one, or name the date that the test is told with break_positions.",
            "process",
        )
    dated = PLANNERS[test](n, **informed, break_positions=dates)
    procedures = dict(zip(CURVES, (plain, plain, dated, estimated), strict=True))
    limit = estimated.limit(process.ar, process.ma)
    return Trial(
        test=test,
        n=n,
        d0=d0,
        alternative=alternative,
        alpha=alpha,
        process=process,
        rate=limit.rate,
        drift=limit.drift,
        statistics={name: p.statistics for name, p in procedures.items()}
        | {"true_errors": plain.on_errors},
        efforts={name: p.effort for name, p in procedures.items()},
        warnings=(*_misfits(estimated, process), *_unmodelled(process)),
    )


def plan_joint_trial(
    n: int, d0: float, process: Process, alpha: float, options: Mapping[str, Any]
) -> JointTrial:
    procedure = joint_procedure(n, d0, **check_options("joint", options))
    if sum(process.ma) == -1:
        raise InputError(
            "The MA terms sum to −1, which lowers d by one. Lower d itself instead.", "ma"
        )
    warnings = list(_unmodelled(process))
    if any((*process.level_breaks.values(), *process.slope_breaks.values())):
        warnings.append("The joint test allows for no break, so it takes these breaks for memory.")
    limit = procedure.limit()
    return JointTrial(
        test="joint",
        n=n,
        d0=procedure.d0,
        alternative=procedure.alternative,
        alpha=alpha,
        process=process,
        rate=limit.rate,
        drift=limit.drift,
        statistics={"no_break": procedure.statistics},
        efforts={"no_break": EFFORT * n},
        warnings=tuple(warnings),
        procedure=procedure,
    )


def check_options(test: str, options: Mapping[str, Any]) -> dict[str, Any]:
    """Refuse an option that this test does not have."""
    names = {"alternative", *inspect.signature(PLANNERS[test]).parameters} - {"n", "d0"}
    if "break_options" in names:
        names = (names - {"break_options"}) | set(BreakOptions.__annotations__)
    for name in sorted(options.keys() - names):
        raise InputError(
            f"A power study of the {test.replace('_', ' ')} test has no option {name!r}. It takes "
            f"{listing(sorted(names))}.",
            name,
        )
    return dict(options)


def check_curves(curves: Sequence[str] | str | None, trial: Trial) -> tuple[str, ...]:
    """The simulated curves asked for, in their usual order. The limit always comes."""
    if curves is None:
        return tuple(trial.statistics)
    listed = curves if is_list(curves) else [curves]
    asked = {check_choice(name, "curves", ["limit", *trial.statistics]) for name in listed}
    return tuple(name for name in trial.statistics if name in asked)


def _unit_root_null(d0: float) -> float:
    """0 is the default of `power_curve`, and so means that none was given."""
    if check_number(d0, "d0") not in (0, 1):
        raise InputError(
            f"d0 is {d0:g}, but the unit root test always tests d = 1. Leave d0 out, or use the "
            "parametric test.",
            "d0",
        )
    return 1.0


def _misfits(procedure: Procedure | UnitRootProcedure, process: Process) -> list[str]:
    """Where the process lies outside the test's model, so that the limit does not apply."""
    if isinstance(procedure, UnitRootProcedure):
        model, differenced = procedure.plan.model, True
        score: Procedure = procedure.score
    else:
        model, differenced, score = procedure.null.model, procedure.null.d0 > 0.5, procedure
    notes = []
    if any(process.slope_breaks.values()) and model in ("level", "shift"):
        notes.append(
            "The slope breaks, but the test’s model lets only the level break. It takes the "
            "kink for memory, even at known dates."
        )
    if any(process.level_breaks.values()) and model == "slope" and not differenced:
        notes.append(
            "The level breaks, but the test’s model lets only the slope break. It takes the "
            "step for memory, even at known dates."
        )
    if process.slope and model == "level" and not differenced:
        notes.append("The series trends, but the test’s model has no trend.")
    if isinstance(score, ParametricProcedure) and (
        len(process.ar) > candidate_orders(score.ar)[-1] or len(process.ma) > score.ma
    ):
        notes.append(
            "The test fits fewer AR or MA terms than the process has, so it takes short-run "
            "dynamics for memory. The limit shown is that of the right model."
        )
    return notes


def _unmodelled(process: Process) -> tuple[str, ...]:
    if not (process.random_shifts or process.noise_sd):
        return ()
    return ("The limit leaves out random shifts and added noise, which no test of d allows for.",)
