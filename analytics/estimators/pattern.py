"""What the gaps between the estimators say, in words.

Level shifts push plain estimates of d up, and noise pushes them down (Hou 2014, chapter 2).
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import ClassVar

import pandas as pd

from analytics.core.results import Result, result
from analytics.core.sample import SeriesLike, as_sample
from analytics.core.series_warnings import series_warnings
from analytics.core.words import fixed
from analytics.estimators.contaminated import NEAR_ZERO_WARNING
from analytics.estimators.estimate import Estimate, estimate_values
from analytics.estimators.mixed import MixedResult, mixed_of_values

# The 5% value of a likelihood ratio for one weight that cannot be negative.
_TERM_MATTERS = 2.706
_WANDERS = 0.75
_MIN_GAP = 0.02
_PRECISE = 0.15


@result
class Pattern(Result):
    """The pattern of several estimates of d in words, from `read_estimates`.

    Attributes
    ----------
    kind : str
        "wandering", "long_memory", "short_run", "level_shifts", "unclear", "overdifferenced" or
        "short".
    headline : str
        The reading in a line.
    sentences : tuple of str
        Its reasons. `text` joins them.
    lead : Estimate
        The estimate that the headline rests on. `d` is its value.
    mixed : MixedResult
        The lower bound that was consulted.

    Examples
    --------
    >>> fracbreak.read_estimates(fracbreak.simulate(500, d=1, seed=1)).kind
    'wandering'
    """

    title: ClassVar[str] = "Reading of the estimates of d"
    kind: str
    headline: str
    sentences: tuple[str, ...]
    lead: Estimate
    mixed: MixedResult

    @property
    def d(self) -> float:
        return self.lead.d

    @property
    def text(self) -> str:
        return " ".join(self.sentences)

    def facts(self) -> dict[str, str]:
        return {"Reading": self.headline, "Why": self.text}

    def to_frame(self) -> pd.DataFrame:
        return self.lead.to_frame().assign(kind=self.kind)


def read_estimates(y: SeriesLike, *, detrend: int = 0) -> Pattern:
    """Say how large d is, and what biases the plain estimate.

    Every method keeps its own bandwidth, so that none can be picked after the fact. This is a
    reading by rules of thumb: to weigh memory against breaks, use `explain`.

    Parameters
    ----------
    y : Series, array or list
        At least 30 finite numbers, in time order.
    detrend : int, default 0
        As in `estimate_d`.

    Returns
    -------
    Pattern

    References
    ----------
    Hou (2014), chapter 2: level shifts push plain estimates up, and noise pushes them down.

    Examples
    --------
    >>> shifts = fracbreak.Process(random_shifts=10)
    >>> fracbreak.read_estimates(fracbreak.simulate(1000, 0, shifts, seed=1)).headline
    'Level shifts could account for the persistence'
    """
    sample = as_sample(y)
    estimate = partial(estimate_values, sample.values, detrend=detrend)
    mixed = mixed_of_values(sample.values, 0.95, detrend)
    plain, exact, shifts, noise = map(estimate, ("lw", "two_step_elw", "lwlfc", "lwp"))
    wide = estimate("lw", shifts.bandwidth)
    if exact.d >= _WANDERS and shifts.conf_int()[1] >= 0.5:
        kind, lead = "wandering", exact
        headline = f"The series wanders, with no fixed mean: d is about {fixed(exact.d)}"
        sentences = [
            f"The two-step exact Whittle estimator, which is built for this, gives {_span(exact)}.",
            "The estimators that allow for level shifts cannot tell shifts from a random walk, so "
            "set them aside, or take differences: that lowers d by one.",
        ]
    elif mixed.established and (rival := _short_run_rival(estimate)) is not None:
        kind, lead = "short_run", rival
        headline = "Short-run dynamics could account for the persistence"
        sentences = [
            f"Allowing for level shifts alone, d seems to be above {fixed(mixed.lower_bound)}.",
            f"But letting each value depend on the one before (an AR term of "
            f"{fixed(rival.params['ar1'])}) fits clearly better, and leaves d at {_span(rival)}.",
        ]
    elif mixed.estimate is not None:
        kind, lead = "long_memory", mixed.estimate
        headline, opening = _established(mixed.estimate, mixed)
        sentences = [opening, *_pushes(wide, shifts, noise)]
    else:
        kind, lead, headline, opening = _not_established(plain, wide, shifts, mixed.screen)
        sentences = [opening]
        if kind != "overdifferenced":
            sentences += _pushes(wide, shifts, None)
            sentences.append("Weak memory, or memory under heavy noise, is not ruled out.")
    warnings = [text for text in lead.warnings if text != NEAR_ZERO_WARNING]
    disturbed = series_warnings(sample, plain.residuals, [plain.bandwidth, wide.bandwidth])
    return Pattern(
        kind=kind,
        headline=headline,
        sentences=tuple(sentences),
        lead=lead,
        mixed=mixed,
        warnings=(*disturbed, *warnings),
    )


def _short_run_rival(estimate: Callable[..., Estimate]) -> Estimate | None:
    """The fit with an AR term, if that term is needed and leaves no clear memory."""
    with_term, without = (estimate("arfima_lfc", ar=ar) for ar in (1, 0))
    needed = with_term.params["ar1"] > 0 and _improves(with_term, without)
    return with_term if needed and with_term.conf_int(0.90)[0] <= 0 else None


def _established(estimate: Estimate, mixed: MixedResult) -> tuple[str, str]:
    bound = (
        f"Even allowing for level shifts, the lowest {mixed.screen.bandwidth:,} frequencies put d "
        f"above {fixed(mixed.lower_bound)} with 95% confidence."
    )
    d, size = fixed(estimate.d), "Allowing for noise as well gives"
    if estimate.se < _PRECISE and not estimate.on_bound:
        return (
            f"The estimates point to long memory: d is about {d}",
            f"{bound} {size} {_span(estimate)}.",
        )
    rough = f"{bound} {size} {d}, but only roughly (standard error {fixed(estimate.se)})."
    if estimate.se < 2 * _PRECISE and not estimate.on_bound:
        return f"The estimates point to long memory: d is roughly {d}", rough
    return "The estimates point to long memory, of uncertain size", rough


def _not_established(
    plain: Estimate, wide: Estimate, shifts: Estimate, screen: Estimate
) -> tuple[str, Estimate, str, str]:
    low, high = plain.conf_int()
    found = f"The plain local Whittle estimate is {_span(plain)}"
    if low > 0:
        opening = (
            f"{found}, but once level shifts are allowed for, the lowest {screen.bandwidth:,} "
            f"frequencies give {_span(screen)}, which is not clearly above zero."
        )
        if _improves(shifts, wide):
            return "level_shifts", screen, "Level shifts could account for the persistence", opening
        return (
            "unclear",
            screen,
            "The series is persistent, but not clearly from long memory",
            opening,
        )
    if high < 0:
        opening = f"{found}. That often means that it was differenced once too often."
        headline = f"The series undoes its own moves: d is about {fixed(plain.d)}"
        return "overdifferenced", plain, headline, opening
    return "short", plain, "No clear sign of long memory", f"{found}, so d may well be zero."


def _pushes(plain: Estimate, shifts: Estimate, noise: Estimate | None) -> Iterator[str]:
    """Which way each contamination moves the plain estimate, all at one bandwidth."""
    shifted = _improves(shifts, plain) and plain.d - shifts.d > _MIN_GAP
    start = f"On the lowest {plain.bandwidth:,} frequencies the plain estimate is {fixed(plain.d)}"
    # Either term can mimic the other, so noise is named only if it fits the better of the two.
    noisy = noise is not None and _improves(noise, plain) and _gain(noise, shifts) > 0
    if noise is not None and noisy and noise.d - plain.d > _MIN_GAP:
        yield f"{start}; allowing for noise, which pushes it down, gives {fixed(noise.d)}."
        if shifted:
            yield (
                f"Allowing only for level shifts, which push it up, gives {fixed(shifts.d)}; but "
                "noise pushes that figure down too."
            )
    elif shifted:
        yield f"{start}; allowing for level shifts, which push it up, gives {fixed(shifts.d)}."
    elif noise is not None:
        yield (
            "Level shifts would push the plain estimate up, and noise would push it down; allowing "
            "for either does not clearly improve the fit."
        )


def _improves(richer: Estimate, plain: Estimate) -> bool:
    return _gain(richer, plain) > _TERM_MATTERS


def _gain(one: Estimate, other: Estimate) -> float:
    """The likelihood ratio of two Whittle fits at one bandwidth."""
    assert one.loss is not None and other.loss is not None
    return 2 * one.bandwidth * (other.loss - one.loss)


def _span(estimate: Estimate) -> str:
    low, high = estimate.conf_int()
    return f"{fixed(estimate.d)} (95% interval {fixed(low)} to {fixed(high)})"
