"""What to search for: the model, how many breaks, and where they may fall."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import pairwise
from numbers import Real

from analytics.core.bandwidth import safe_floor
from analytics.core.checks import check_choice, check_count, check_number, is_list
from analytics.core.errors import InputError
from analytics.core.words import counted

MODELS = ("level", "slope", "shift", "both")
CRITERIA = ("bic", "hqic")
MAX_BREAKS = 10

# The trend models' exact searches try every pair of dates. Up to this many dates, that takes
# under a second.
EXHAUSTIVE_DATES = {"slope": 20_000, "shift": 20_000, "both": 10_000}


@dataclass(frozen=True, kw_only=True)
class BreakPlan:
    """A checked search. Positions lie in `first`..`last`, at least `gap` apart."""

    n: int
    model: str
    criterion: str | None
    most: int  # the fixed number of breaks, or the most that the criterion may choose
    max_breaks: int
    first: int
    last: int
    gap: int
    known: tuple[int, ...] | None = None

    @property
    def room(self) -> int:
        """How many breaks fit."""
        return min(1 + (self.last - self.first) // self.gap, MAX_BREAKS)

    def exact(self, count: int) -> bool:
        """Whether the search for `count` breaks is provably global."""
        if self.known is not None or count <= 1 or self.model == "level":
            return True
        exhaustive = self.last - self.first < EXHAUSTIVE_DATES[self.model]
        return exhaustive and (count == 2 or self.model == "both")

    def with_count(self, count: int) -> "BreakPlan":
        """The same search, for exactly `count` breaks at estimated dates."""
        if count > self.room:
            widest = (self.last - self.first) // (count - 1)
            cure = "Use fewer breaks, or a smaller trim and spacing."
            if widest >= _shortest_regime(self.model):
                spacing = safe_floor(1000 * widest / self.n) / 1000
                cure = f"Lower spacing to {spacing:g} or less, or use fewer breaks."
            raise InputError(
                f"{count} breaks do not fit: with breaks at least "
                f"{counted(self.gap, 'observation')} apart, between observations {self.first:,} "
                f"and {self.last:,}, there is room for {self.room}. {cure}",
                "n_breaks",
            )
        return replace(self, criterion=None, most=count, known=None)


def plan_breaks(
    n: int,
    model: str,
    n_breaks: int | str,
    *,
    max_breaks: int = 5,
    trim: float = 0.15,
    spacing: float = 0.10,
    break_positions: Iterable[int] | None = None,
) -> BreakPlan:
    """Check the options of a break search on n values. Known positions override `n_breaks`."""
    model = check_choice(model, "model", MODELS)
    count = _check_n_breaks(n_breaks)
    max_breaks = check_count(max_breaks, "max_breaks", 0, MAX_BREAKS)
    trim = check_number(trim, "trim", 0.0, 0.5, strict=True)
    spacing = check_number(spacing, "spacing", 0.0, 1.0)
    earliest, latest = _identified_positions(n, model)
    plan = BreakPlan(
        n=n,
        model=model,
        criterion=None,
        most=0,
        max_breaks=max_breaks,
        first=max(safe_floor(trim * n), earliest),
        last=min(safe_floor((1 - trim) * n), latest),
        gap=max(safe_floor(spacing * n), _shortest_regime(model)),
    )
    plan = replace(plan, max_breaks=min(max_breaks, plan.room))
    if break_positions is not None:
        known = _check_positions(break_positions, n, model)
        return replace(plan, most=len(known), known=known)
    if isinstance(count, str):
        return replace(plan, criterion=count, most=plan.max_breaks)
    return plan.with_count(count)


def _shortest_regime(model: str) -> int:
    return 2 if model == "both" else 1


def _identified_positions(n: int, model: str) -> tuple[int, int]:
    """A kink after the first observation is the trend itself, and a line needs two points."""
    return 2 if model in ("slope", "both") else 1, n - _shortest_regime(model)


def _check_n_breaks(n_breaks: object) -> int | str:
    if isinstance(n_breaks, Real):
        return check_count(n_breaks, "n_breaks", 0, MAX_BREAKS)
    if isinstance(n_breaks, str) and n_breaks in CRITERIA:
        return n_breaks
    raise InputError(
        f"n_breaks is {n_breaks!r}; use 'bic', 'hqic' or a whole number from 0 to {MAX_BREAKS}.",
        "n_breaks",
    )


def _check_positions(positions: object, n: int, model: str) -> tuple[int, ...]:
    name = "break_positions"
    if not is_list(positions):
        raise InputError(
            f"{name} is {positions!r}; use a list that holds, for each break, the number of "
            "observations before it.",
            name,
        )
    try:
        known = sorted(check_count(b, name, *_identified_positions(n, model)) for b in positions)
    except InputError as error:
        raise InputError(
            f"{error} A position counts the observations before the break; for one after a date, "
            "it is len(y.loc[:date]).",
            name,
        ) from None
    if len(known) > MAX_BREAKS:
        raise InputError(f"{name} holds {len(known)} breaks; use {MAX_BREAKS} at most.", name)
    for before, after in pairwise(known):
        if after - before < _shortest_regime(model):
            raise InputError(
                f"The breaks at {before:,} and {after:,} leave too few observations between them "
                "to fit a regime. Drop one, or move them apart.",
                name,
            )
    return tuple(known)
