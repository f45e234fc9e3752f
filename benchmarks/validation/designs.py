"""Series whose explanation is known, for judging `explain` and `diagnose`."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import signal

from analytics.core.arrays import Floats

_BURN_IN = 1000

Extra = Callable[[np.random.Generator, int], Floats]


@dataclass(frozen=True)
class Design:
    """ARFIMA noise plus `extras`, on monthly dates. Made here, apart from the model's own code."""

    name: str
    truth: str
    d: float = 0.0
    ar: tuple[float, ...] = ()
    ma: tuple[float, ...] = ()
    shocks: str = "normal"
    extras: tuple[Extra, ...] = ()

    @property
    def has_memory(self) -> bool:
        return self.d > 0

    def draw(self, rng: np.random.Generator, n: int) -> pd.Series:
        dates = pd.date_range("1950-01-01", periods=n, freq="MS")
        return pd.Series(self.values(rng, n), index=dates)

    def values(self, rng: np.random.Generator, n: int) -> Floats:
        length = n + _BURN_IN
        noise = signal.lfilter([1, *self.ma], [1, *(-a for a in self.ar)], self._shocks(rng, n))
        lags = np.arange(1, length)
        weights = np.append(1.0, np.cumprod((lags - 1 + self.d) / lags))
        y = signal.fftconvolve(noise, weights)[_BURN_IN:length]
        return y + sum(extra(rng, n) for extra in self.extras)

    def _shocks(self, rng: np.random.Generator, n: int) -> Floats:
        length = n + _BURN_IN
        shocks = rng.standard_t(4, length) if self.shocks == "t" else rng.standard_normal(length)
        if self.shocks == "shrinking":
            shocks[_BURN_IN + n // 2 :] /= 2.5
        if self.shocks == "garch":
            variance = 1.0
            for t in range(length):
                shocks[t] *= variance**0.5
                variance = 0.05 + 0.10 * shocks[t] ** 2 + 0.85 * variance
        return shocks


def _dates(rng: np.random.Generator, n: int, count: int) -> Floats:
    """Uniform, given that they lie 5% from the ends and 4% apart."""
    room = 0.9 - 0.04 * (count - 1)
    return np.round(n * (0.05 + np.sort(rng.uniform(0, room, count)) + 0.04 * np.arange(count)))


def _sizes(rng: np.random.Generator, count: int, size: float) -> Floats:
    return size * rng.choice([-1, 1]) * (-1.0) ** np.arange(count) * rng.uniform(0.8, 1.2, count)


def steps(count: int, size: float) -> Extra:
    return lambda rng, n: (
        (np.arange(n)[:, None] >= _dates(rng, n, count)) @ _sizes(rng, count, size)
    )


def kinks(count: int, rise: float) -> Extra:
    """`rise` is the change of slope times the length of the sample."""
    return lambda rng, n: (
        (np.arange(n)[:, None] - _dates(rng, n, count)).clip(0) @ _sizes(rng, count, rise / n)
    )


def spell(start: float, end: float, size: float) -> Extra:
    return lambda _, n: size * ((np.arange(n) >= start * n) & (np.arange(n) < end * n))


def trend(rise: float) -> Extra:
    return lambda _, n: rise * np.arange(n) / n


def shifts(count: float, size: float) -> Extra:
    """Random level shifts: `count` normal jumps on average."""
    return lambda rng, n: np.cumsum((rng.random(n) < count / n) * rng.normal(0, size, n))


def seasons(rng: np.random.Generator, n: int) -> Floats:
    return np.resize(rng.normal(0, 1.5, 12), n)


def spikes(rng: np.random.Generator, n: int) -> Floats:
    return np.roll(np.append([-14.0, 9.0, 4.0], np.zeros(n - 3)), rng.integers(5, n - 8))


def noise(rng: np.random.Generator, n: int) -> Floats:
    return rng.standard_normal(n)


CORE = (
    Design("white noise", "neither"),
    Design("AR 0.5", "neither", ar=(0.5,)),
    Design("AR 0.85", "neither", ar=(0.85,)),
    Design("AR 0.3, GARCH", "neither", ar=(0.3,), shocks="garch"),
    Design("AR 0.3, seasons", "neither", ar=(0.3,), extras=(seasons,)),
    Design("AR 0.5, shocks shrink", "neither", ar=(0.5,), shocks="shrinking"),
    Design("1 break of 1", "breaks", extras=(steps(1, 1),)),
    Design("3 breaks of 2, AR 0.4", "breaks", ar=(0.4,), extras=(steps(3, 2),)),
    Design("8 breaks of 2", "breaks", extras=(steps(8, 2),)),
    Design("late break of 3, AR 0.3", "breaks", ar=(0.3,), extras=(spell(0.93, 1, 3),)),
    Design("short spell of 3, AR 0.3", "breaks", ar=(0.3,), extras=(spell(0.6, 0.65, 3),)),
    Design("2 breaks of 1.5, AR 0.3, spikes", "breaks", ar=(0.3,), extras=(steps(2, 1.5), spikes)),
    Design(
        "2 breaks of 1.5, AR 0.3, seasons", "breaks", ar=(0.3,), extras=(steps(2, 1.5), seasons)
    ),
    Design("d = 0.25", "memory", 0.25),
    Design("d = 0.4", "memory", 0.4),
    Design("d = 0.7", "memory", 0.7),
    Design("d = 0.45, noise", "memory", 0.45, extras=(noise,)),
    Design("d = 0.4, AR 0.3", "memory", 0.4, ar=(0.3,)),
    Design("d = 0.4, t(4)", "memory", 0.4, shocks="t"),
    Design("d = 0.4, GARCH", "memory", 0.4, shocks="garch"),
    Design("d = 0.4, seasons", "memory", 0.4, extras=(seasons,)),
    Design("d = 0.4, spikes", "memory", 0.4, extras=(spikes,)),
    Design("d = 0.35, 1 break of 4", "both", 0.35, extras=(steps(1, 4),)),
)

FURTHER = (
    Design("trend, AR 0.5", "neither", ar=(0.5,), extras=(trend(5),)),
    Design("cycle of 11", "neither", ar=(1.4, -0.7)),
    Design("ARMA 0.7, −0.4", "neither", ar=(0.7,), ma=(-0.4,)),
    Design("trend with a kink, AR 0.5", "breaks", ar=(0.5,), extras=(trend(10), kinks(1, 25))),
    Design("5 random level shifts of 2", "breaks", extras=(shifts(5, 2),)),
    Design("20 breaks of 4", "breaks", extras=(steps(20, 4),)),
    Design("d = 0.4, trend", "memory", 0.4, extras=(trend(5),)),
    Design("d = 0.3, cycle of 11", "memory", 0.3, ar=(1.4, -0.7)),
    Design("random walk", "memory", 1.0),
    Design("random walk with drift, AR 0.3", "memory", 1.0, ar=(0.3,), extras=(trend(150),)),
)
