"""What the null d = d0 makes of a series: whether to difference it, and which trend to remove."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import TypedDict, Unpack

import numpy as np

from analytics.breaks.batch import remove_breaks, residuals_at, search_breaks
from analytics.breaks.plan import BreakPlan, plan_breaks
from analytics.core.arrays import Floats
from analytics.core.checks import check_choice, check_number
from analytics.core.errors import InputError
from analytics.core.fractional import fractional_difference
from analytics.core.words import listing
from analytics.inference.memory.missed_breaks import whitened_counts

LOWEST_D0, STATIONARY_LIMIT, BREAKS_LIMIT = -0.5, 0.5, 1.5
# Beyond this, a long series loses its noise to rounding when it is cumulated.
HIGHEST_D0 = 3.0


class BreakOptions(TypedDict, total=False):
    """The options of `fit_breaks`. Known positions count on the series itself."""

    max_breaks: int
    trim: float
    spacing: float
    break_positions: Collection[int] | None


@dataclass(frozen=True, kw_only=True)
class NullModel:
    """Turns series of n values into residuals whose order is `delta0` under the null."""

    n: int
    d0: float
    model: str
    plan: BreakPlan  # on the differences, if the null differences the series
    recounts: bool = False  # whether the criterion looks again, at the whitened series

    @property
    def differenced(self) -> bool:
        return STATIONARY_LIMIT < self.d0 < BREAKS_LIMIT

    @property
    def filtered(self) -> bool:
        """From d0 = 1.5 the whole of Δ^d0 is applied first, to the series and to its trend."""
        return self.d0 >= BREAKS_LIMIT

    @property
    def fits_breaks(self) -> bool:
        return not self.filtered and not (self.differenced and self.model == "level")

    @property
    def delta0(self) -> float:
        return 0.0 if self.filtered else self.d0 - self.differenced

    @property
    def effort(self) -> float:
        """The work of one series' residuals, in the units of `block_size_for`."""
        plan = self.plan
        searched = 0 if plan.known is not None else plan.most
        if plan.model == "slope" and searched > 1:  # tries every pair of dates
            return self.n * (10 * searched + self.n / 100)
        return self.n * (1 + searched / 2)

    def analysed(self, y: Floats) -> Floats:
        """The series from which the trend is removed."""
        if self.filtered:
            whole = round(self.d0)
            for _ in range(whole):  # exact, where one FFT would round at the size of the levels
                y = fractional_difference(y, 1)
            return fractional_difference(y, self.d0 - whole)
        return np.diff(y, axis=-1) if self.differenced else y

    def residuals(self, y: Floats) -> Floats:
        """u for each series, choosing its breaks afresh."""
        if self.recounts and self.plan.criterion:
            path = search_breaks(self.analysed(y), self.plan)
            counts = whitened_counts(path, self.plan.criterion, self.delta0)
            return path.residuals(counts).reshape(*y.shape[:-1], -1)
        if not self.filtered:
            return remove_breaks(self.analysed(y), self.plan).residuals
        basis, _ = np.linalg.qr(self.analysed(np.vander(np.arange(float(self.n)), 2).T).T)
        filtered = self.analysed(residuals_at(y, "slope"))  # a large level would cost digits
        residuals: Floats = filtered - filtered @ basis @ basis.T
        return residuals

    def with_count(self, n_breaks: int) -> "NullModel":
        return replace(self, plan=self.plan.with_count(n_breaks))

    def without_breaks(self) -> "NullModel":
        return self.with_count(0)

    def at(self, d0: float) -> "NullModel":
        """The same model at another d0 on the same side of 0.5, where the residuals are equal."""
        return replace(self, d0=d0)


def plan_null(
    n: int,
    d0: float,
    model: str | None,
    n_breaks: int | str,
    *,
    beyond: bool = False,
    **options: Unpack[BreakOptions],
) -> NullModel:
    """Check a null and its break options. `beyond` admits d0 of 1.5 and more."""
    check_break_options(options)
    d0 = _check_d0(d0, beyond)
    model = _check_model(model, d0)
    given = options.get("break_positions")
    if isinstance(given, Iterator):  # a second null would find it used up
        raise InputError("break_positions is an iterator; pass a list.", "break_positions")
    if d0 <= STATIONARY_LIMIT:
        return NullModel(n=n, d0=d0, model=model, plan=plan_breaks(n, model, n_breaks, **options))
    if given is not None:
        known = plan_breaks(n, model, 0, break_positions=given).known or ()
        options["break_positions"] = [max(position - 1, 1) for position in known]
    if model == "slope" and d0 < BREAKS_LIMIT:
        plan = plan_breaks(n - 1, "level", n_breaks, **options)
    else:
        options["break_positions"] = ()
        plan = plan_breaks(n - (d0 < BREAKS_LIMIT), "level", n_breaks, **options)
        plan = replace(plan.with_count(0), max_breaks=0)
    return NullModel(n=n, d0=d0, model=model, plan=plan)


def check_break_options(names: Iterable[str]) -> None:
    """Every keyword that a test does not know ends up among its break options."""
    for name in sorted(set(names) - set(BreakOptions.__annotations__)):
        raise InputError(
            f"There is no option {name!r} here. Check its spelling; the options for breaks are "
            f"{listing(list(BreakOptions.__annotations__))}.",
            name,
        )


def _check_d0(d0: object, beyond: bool) -> float:
    value = check_number(d0, "d0")
    if LOWEST_D0 < value < BREAKS_LIMIT or (beyond and LOWEST_D0 < value <= HIGHEST_D0):
        return value
    span = f"up to {HIGHEST_D0:g}" if beyond else f"below {BREAKS_LIMIT:g}"
    cure = "Cumulate the series and test d0 + 1."
    if value > 0:
        cure = "Difference the series and test d0 − 1"
        cure += ", or use the parametric test." if value <= HIGHEST_D0 else "."
    raise InputError(f"d0 is {value:g}; use a number above −0.5 and {span}. {cure}", "d0")


def _check_model(model: str | None, d0: float) -> str:
    if model is None:
        return "level" if d0 <= STATIONARY_LIMIT else "slope"
    if isinstance(model, str) and model in ("shift", "both"):
        raise InputError(
            f"The tests of d do not hold under model {model!r}, a step on top of a trend. Use "
            "'level' or 'slope'; the unit root test takes all four models.",
            "model",
        )
    return check_choice(model, "model", ("level", "slope"))
