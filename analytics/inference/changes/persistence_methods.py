"""What each test for a change in persistence finds in one series."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from analytics.core.arrays import Floats, Integers
from analytics.inference.changes import persistence_published as published
from analytics.inference.changes.null_laws import LONGEST_SIMULATION, NullLaw, simulated_law
from analytics.inference.changes.persistence_regression import RegressionTest, limit_pvalue
from analytics.inference.changes.result import likely_positions

_LAW_DRAWS = 2000
# Each date of the path takes a pass over the series, so a long one gets fewer.
_PATH_DATES, _PATH_VALUES = (50, 1000), 10_000_000
_VALUES_AT_ONCE = 500_000


@dataclass(frozen=True, eq=False, kw_only=True)
class Finding:
    """`sizes` gives, for many series, what the bootstrap compares with this one's `size`."""

    statistic: float
    pvalue: float
    position: int
    rose: bool
    d0: float
    dates: Integers
    path: Floats
    size: float
    sizes: Callable[[Floats], Floats]
    details: dict[str, float]
    interval: tuple[int, int] | None = None
    steps: tuple[int, ...] = ()


def by_regression(y: Floats, test: RegressionTest) -> Finding:
    steps, d0, regression = test.fit(y[None])
    every, n = test.positions, len(y)
    f = regression.f_statistics(every)[0]
    position = int(every[f.argmax()])
    spread = every[:: math.ceil(len(every) / np.clip(_PATH_VALUES // n, *_PATH_DATES))]
    dates = np.unique([*spread, *regression.shortlist(every)[0], position])
    parts = np.array_split(dates[None], min(len(dates), 1 + n * len(dates) // _VALUES_AT_ONCE), 1)
    white = np.hstack([regression.white_statistics(part) for part in parts])[0]
    psi = float(regression.psi(np.array(position))[0])
    # F is a likelihood ratio only under a constant variance. W/F says by how much it overstates.
    scale = min(float(white[dates == position][0] / f.max()), 1.0)
    return Finding(
        statistic=float(white.max()),
        pvalue=limit_pvalue(float(white.max()), every[0] / n),
        position=position,
        rose=psi > 0,
        d0=float(d0[0]),
        dates=dates,
        path=white,
        size=float(test.peaks(regression)[0]),
        sizes=test,
        details={
            "sup_F": float(f.max()),
            "psi": psi,
            "position_W": int(dates[white.argmax()]),
            "lags": test.lags,
        },
        interval=likely_positions(every, scale * f, n),
        steps=tuple(sorted(steps[0].tolist())),
    )


def by_t_ratios(y: Floats, trim: float, d0: float | None) -> Finding:
    """The squares say whether d changed. The lowest ratio says which way, and when."""
    taken = int(published.differences_taken(y[None])[0])
    x = np.diff(y, taken)[None]
    d, (forward,), (reverse,) = published.t_ratios(x, trim, None if d0 is None else d0 - taken)
    k = published.scanned_lengths(x.shape[-1], trim)
    dates, path = _by_position(k, forward**2, reverse**2, x.shape[-1])
    rose, statistic = bool(forward.min() <= reverse.min()), float(path.max())
    known = None if d0 is None else 0.0  # the law barely depends on d, and is simulated at 0
    law = NullLaw(published.largest_squared_ratio, _law_length(y), (trim, known))
    return Finding(
        statistic=statistic,
        pvalue=float(simulated_law(law, _LAW_DRAWS).pvalue(statistic)),
        position=int(taken + k[forward.argmin()] if rose else len(y) - k[reverse.argmin()]),
        rose=rose,
        d0=float(d[0]) + taken,
        dates=dates + taken,
        path=path,
        size=statistic,
        sizes=partial(published.largest_squared_ratio, trim=trim, d0=d0),
        details={
            "differences": taken,
            "max_t2_forward": float((forward**2).max()),
            "max_t2_reverse": float((reverse**2).max()),
            **_minima("t", k, forward, reverse),
        },
    )


def by_square_sums(y: Floats, trim: float) -> Finding:
    d = float(published.log_periodogram_d(y[None])[0])
    (forward,), (reverse,) = published.square_sums(published.made_to_wander(y[None]), trim)
    k, ratio = published.scanned_lengths(len(y), trim), float(forward.min() / reverse.min())
    evidence = np.log(reverse.min() / forward), np.log(forward.min() / reverse)
    dates, path = _by_position(k, *evidence, len(y))
    tested_d = round(float(np.clip(d + (d < 0.5), 0.5, 2.0)), 2)
    law = NullLaw(published.log_ratio_size, _law_length(y), (trim, False), tested_d)
    return Finding(
        statistic=ratio,
        pvalue=float(simulated_law(law, _LAW_DRAWS).pvalue(np.log(ratio))),
        position=int(k[forward.argmin()] if ratio < 1 else len(y) - k[reverse.argmin()]),
        rose=ratio < 1,
        d0=d,
        dates=dates,
        path=path,
        size=abs(float(np.log(ratio))),
        sizes=partial(published.log_ratio_size, trim=trim, cumulate=True),
        details={"cumulated": d < 0.5, **_minima("K", k, forward, reverse)},
    )


def _law_length(y: Floats) -> int:
    return min(len(y), LONGEST_SIMULATION)


def _minima(name: str, k: Integers, forward: Floats, reverse: Floats) -> dict[str, float]:
    minima: dict[str, float] = {}
    for direction, values in (("forward", forward), ("reverse", reverse)):
        minima[f"min_{name}_{direction}"] = float(values.min())
        minima[f"k_min_{direction}"] = int(k[values.argmin()])
    return minima


def _by_position(k: Integers, forward: Floats, reverse: Floats, n: int) -> tuple[Integers, Floats]:
    """At each position, the larger of the evidence from the stretch before it and after it."""
    path = np.zeros(n + 1)
    path[k] = np.maximum(forward, 0)
    path[n - k] = np.maximum(path[n - k], reverse)
    dates = np.union1d(k, n - k)
    return dates, path[dates]
