"""Finding and measuring a fixed seasonal pattern.

The pattern is a sum of waves at the calendar's frequencies, so subtracting it changes no other
frequency, where a moving average or a seasonal difference would reshape the lowest ones. The waves
are fitted after a fractional difference that flattens the spectrum, with large residuals clipped.
Each is then judged against the frequencies beside it, which memory and breaks raise just as much.
"""

import hashlib
import math
from dataclasses import dataclass, field
from itertools import count

import numpy as np
import pandas as pd
from scipy import fft, special

from analytics.core.arrays import Floats
from analytics.core.cache import ByteCache
from analytics.core.checks import check_count
from analytics.core.cycles import Cycle, as_dates, calendar_cycles, fixed_cycle
from analytics.core.fractional import fractional_difference
from analytics.core.rough_memory import rough_memory
from analytics.core.words import listing

_FALSE_ALARM = 0.001
_LEAST_OBSERVATIONS = 16
_MOST_FITTED = 40_000
_NEIGHBOURS = 12
_CLIP, _CLIP_ROUNDS = 3.0, 6
# A series that seldom moves has no spread by quantiles, so it gets this share of its deviation.
_LEAST_SPREAD = 0.2
# What one more harmonic of a smooth curve must add to −log p to be kept.
_HARMONIC_COST = 3.0
_ROUNDING = 1e-9

# Every estimator and test on a page asks about the same series.
_FITS = ByteCache(4)

_Term = tuple[Cycle, int]


@dataclass(frozen=True, eq=False)
class SeasonalFit:
    """`component` has zero mean. `names` are such as "month of the year" or "time of day"."""

    names: tuple[str, ...]
    component: Floats = field(repr=False)
    terms: tuple[_Term, ...] = field(repr=False)
    coefficients: tuple[Floats, ...] = field(repr=False)
    mean: float = field(repr=False)

    @property
    def n_parameters(self) -> int:
        return sum(map(len, self.coefficients))

    @property
    def words(self) -> str:
        """Such as "the time of day and the day of the week"."""
        return listing([f"the {name}" for name in self.names])

    def at(self, future_index: pd.Index) -> Floats:
        """The pattern at other dates. For a whole-number period they must follow the sample."""
        pattern = _pattern(self.terms, self.coefficients, future_index, len(self.component))
        return pattern - self.mean


def fit_seasons(values: Floats, index: pd.Index, periods: int | str = "auto") -> SeasonalFit | None:
    """The seasons that the dates show clearly, or None. A whole-number period is always fitted."""
    values = np.ascontiguousarray(values, dtype=float)
    if not (isinstance(periods, str) and periods == "auto"):
        period = check_count(periods, "season", 2, max(len(values) // 2, 2))
        return _fit(values, index, [fixed_cycle(period)], detect=False)
    dates = as_dates(index)
    if len(dates) < _LEAST_OBSERVATIONS:
        return None
    content = hashlib.blake2b(values.tobytes() + dates.to_numpy().tobytes()).digest()
    return _FITS.get(
        (content, dates.unit), lambda: _fit(values, dates, calendar_cycles(dates), detect=True)
    )


def _fit(values: Floats, index: pd.Index, cycles: list[Cycle], detect: bool) -> SeasonalFit | None:
    if not cycles or len(values) < 4 or not np.ptp(values) > 0:
        return None
    stride = _stride(len(values), cycles)
    size = np.ptp(values)
    y = (values[::stride] - values.mean()) / size
    waves: dict[_Term, Floats] = {}
    for cycle in cycles:
        phase = cycle.phase(index)[::stride]
        waves |= {(cycle, k): cycle.waves(phase, k) for k in range(1, cycle.harmonics + 1)}
    regression = _Regression(y, waves)
    evidence = regression.evidence()
    terms = tuple(
        (cycle, k + 1) for cycle in cycles for k in range(_harmonics_kept(cycle, evidence, detect))
    )
    if not terms:
        return None
    coefficients = tuple(size * part for part in regression.coefficients(terms))
    pattern = _pattern(terms, coefficients, index, 0)
    names = tuple(dict.fromkeys(cycle.name for cycle, _ in terms))
    component = pattern - pattern.mean()
    component.flags.writeable = False
    return SeasonalFit(names, component, terms, coefficients, float(pattern.mean()))


class _Regression:
    """A series on a line and on waves, all filtered so that the errors are nearly white."""

    def __init__(self, y: Floats, waves: dict[_Term, Floats]) -> None:
        n = len(y)
        rows = np.vstack([np.ones(n), np.linspace(-1, 1, n), *waves.values()])
        ends = 2 + np.cumsum([len(pair) for pair in waves.values()])
        self.rows_of = {
            term: np.arange(end - len(pair), end)
            for (term, pair), end in zip(waves.items(), ends, strict=True)
        }
        half = fractional_difference(np.vstack([rows, y]), 0.5)
        _, residuals, _ = _clipped_fit(half[:-1], half[-1])
        d = max(0.5 + rough_memory(residuals), 0.0)
        self.x, self.y = fractional_difference(rows, d), fractional_difference(y, d)

    def coefficients(self, terms: tuple[_Term, ...]) -> list[Floats]:
        kept = [self.rows_of[term] for term in terms]
        beta, _, _ = _clipped_fit(self.x[np.concatenate([[0, 1], *kept])], self.y)
        return np.split(beta[2:], np.cumsum([len(rows) for rows in kept])[:-1])

    def evidence(self) -> dict[_Term, float]:
        """−log p of each harmonic's F test against the residuals at the nearest frequencies."""
        n = len(self.y)
        beta, residuals, inverse = _clipped_fit(self.x, self.y)
        power = np.abs(fft.rfft(residuals)) ** 2 / n
        # What the fit takes out of each frequency is not there to measure the noise with.
        spectra = fft.rfft(self.x)
        gains = inverse @ spectra
        left = 1 - np.einsum("ij,ij->j", spectra.conj(), gains).real / n
        usable = np.flatnonzero(left[1:] > 0.5) + 1
        evidence = dict.fromkeys(self.rows_of, 0.0)
        if len(usable) < 2:
            return evidence
        window = np.ones(min(_NEIGHBOURS, len(usable)))
        counts = np.convolve(left[usable], window, "valid")
        centres = np.convolve(usable, window / len(window), "valid")
        level = np.convolve(power[usable], window, "valid") / counts
        spectrum = np.interp(np.arange(len(power)), centres, level) + _ROUNDING**2
        for term, rows in self.rows_of.items():
            # Weekends and holidays spread a wave over several frequencies.
            weights = (np.abs(gains[rows]) ** 2).sum(axis=0)
            if weights.sum() <= _ROUNDING**2:
                continue
            noise = weights @ spectrum / weights.sum()
            wald = beta[rows] @ np.linalg.pinv(inverse[rows][:, rows], hermitian=True) @ beta[rows]
            pvalue = special.fdtrc(len(rows), 2 * counts.mean(), wald / len(rows) / noise)
            evidence[term] = -math.log(max(pvalue, 1e-300))
        return evidence


def _clipped_fit(x: Floats, y: Floats) -> tuple[Floats, Floats, Floats]:
    """Huber's regression on the rows of x: coefficients, clipped residuals, and (xx')⁻¹."""
    inverse = np.asarray(np.linalg.pinv(x @ x.T, rcond=1e-12, hermitian=True))
    beta = inverse @ (x @ y)
    for round_ in range(_CLIP_ROUNDS + 1):
        residuals = y - beta @ x
        sizes = np.abs(residuals)
        spread = max(np.sort(sizes)[len(y) * 4 // 5] / 1.28, _LEAST_SPREAD * residuals.std())
        limit = _CLIP * spread + _ROUNDING
        far = np.flatnonzero(sizes > limit)
        if not len(far) or round_ == _CLIP_ROUNDS:
            break
        # Least squares with the far points' weights cut, by an update for those points alone.
        cut = x[:, far] * (1 - limit / sizes[far])
        shrunk = np.eye(len(x)) - inverse @ cut @ x[:, far].T
        beta = np.linalg.solve(shrunk, inverse @ (x @ y - cut @ y[far]))
    clipped = np.clip(residuals, -limit, limit)
    step = inverse @ (x @ clipped)
    return beta + step, (clipped - step @ x) / (1 - len(far) / len(y)), inverse


def _harmonics_kept(cycle: Cycle, evidence: dict[_Term, float], detect: bool) -> int:
    """Fisher's combination of the harmonics' p-values decides whether the cycle is there."""
    totals = np.cumsum([evidence[cycle, k + 1] for k in range(cycle.harmonics)])
    counts = np.arange(1, cycle.harmonics + 1)
    pvalues = special.gammaincc(counts, totals)
    # The first harmonic alone is tried too, since most yearly patterns are close to one wave.
    if detect and min(pvalues[0], pvalues[-1]) > _FALSE_ALARM / 2:
        return 0
    return 1 + int(np.argmax(totals - _HARMONIC_COST * counts)) if cycle.smooth else len(counts)


def _stride(n: int, cycles: list[Cycle]) -> int:
    """Thin a very long series by a step that still visits every part of every cycle."""
    slots = math.prod(len(cycle.slots) for cycle in cycles if cycle.slots is not None)
    return next(step for step in count(-(-n // _MOST_FITTED)) if math.gcd(step, slots) == 1)


def _pattern(
    terms: tuple[_Term, ...], coefficients: tuple[Floats, ...], index: pd.Index, first: int
) -> Floats:
    pattern = np.zeros(len(index))
    for cycle in dict.fromkeys(cycle for cycle, _ in terms):
        phases, where = np.unique(cycle.phase(index, first), return_inverse=True)
        turn = np.zeros(len(phases))
        for (owner, harmonic), part in zip(terms, coefficients, strict=True):
            if owner is cycle:
                turn += part @ cycle.waves(phases, harmonic)
        pattern += turn[where]
    return pattern
