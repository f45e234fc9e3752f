"""The design of a simulated series: everything but its length and its memory."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from functools import partial
from typing import Any

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.bandwidth import safe_floor
from analytics.core.checks import check_choice, check_number, is_list
from analytics.core.errors import InputError

INNOVATIONS = ("normal", "t", "arch")
KINDS = ("truncated", "stationary")
LONGEST = 10_000_000

# Beyond this, unit shocks are lost in the rounding of the trend.
_LARGEST_SIZE = 1e9
_LARGEST_AR_ROOT = 0.9999


@dataclass(frozen=True)
class Process:
    """y = broken trend + Δ^−d (ARMA innovations) + random level shifts + white noise.

    Innovations have variance 1, so every size is in their standard deviations. Breaks are
    {fraction of the sample: size}, with floor(fraction · n) observations before each.

    Parameters
    ----------
    level_breaks, slope_breaks : dict, optional
        The change in the level, or in the slope per period.
    ar, ma : list of float, optional
        x_t = ar[0]·x_{t−1} + … + e_t + ma[0]·e_{t−1} + …
    innovations : {"normal", "t", "arch"}
        Their law.
    variance_breaks : dict, optional
        The innovations' standard deviation from that date on.
    degrees_of_freedom : float, default 5
        Those of "t" innovations.
    arch : float, default 0.5
        The ARCH(1) coefficient of "arch" innovations.
    random_shifts, shift_sd : float, default 0 and 1
        The expected number of Gaussian jumps in the level, and their standard deviation.
    noise_sd : float, default 0
        The standard deviation of added white noise.
    level, slope : float, default 0
        The trend before any break.
    kind : {"truncated", "stationary"}
        The first starts from rest (type II). The second has an infinite past (type I), and from
        d = 0.5 on is the running sum of such a process.

    Examples
    --------
    >>> fracbreak.Process(level_breaks={0.5: 2.0}).trend(4).tolist()
    [0.0, 0.0, 2.0, 2.0]
    """

    level_breaks: Mapping[float, float] = field(default_factory=dict)
    slope_breaks: Mapping[float, float] = field(default_factory=dict)
    ar: Sequence[float] = ()
    ma: Sequence[float] = ()
    innovations: str = "normal"
    variance_breaks: Mapping[float, float] = field(default_factory=dict)
    degrees_of_freedom: float = 5.0
    arch: float = 0.5
    random_shifts: float = 0.0
    shift_sd: float = 1.0
    noise_sd: float = 0.0
    level: float = 0.0
    slope: float = 0.0
    kind: str = "truncated"

    def __post_init__(self) -> None:
        for name, check in _CHECKS.items():
            object.__setattr__(self, name, check(getattr(self, name), name))
        if self.ar_root > _LARGEST_AR_ROOT:
            raise InputError(
                f"ar is {list(self.ar)}, which is not stationary: its largest root is "
                f"{self.ar_root:.5g}, and at most {_LARGEST_AR_ROOT} is allowed. Use smaller "
                "coefficients, and d = 1 for a unit root.",
                "ar",
            )

    def __hash__(self) -> int:
        return hash(repr(self))

    def __repr__(self) -> str:
        """Python that rebuilds the process, naming only what differs from the default."""
        given = [(f.name, getattr(self, f.name), f.default) for f in fields(self)]
        changed = [f"{name}={value!r}" for name, value, usual in given if value not in (usual, {})]
        return f"Process({', '.join(changed)})"

    @property
    def ar_root(self) -> float:
        """How slowly the AR part forgets: the modulus of its largest inverse root."""
        return float(np.abs(np.roots([1.0, *(-a for a in self.ar)])).max(initial=0.0))

    def break_positions(self, n: int) -> tuple[int, ...]:
        """Where the level or the slope breaks. A break of size 0 counts too.

        Parameters
        ----------
        n : int
            The length of the series.

        Returns
        -------
        tuple of int
            The observations before each break.
        """
        breaks = [*self._placed("level_breaks", n), *self._placed("slope_breaks", n)]
        return tuple(sorted({position for position, _ in breaks}))

    def variance_break_positions(self, n: int) -> tuple[int, ...]:
        """Where the variance breaks.

        Parameters
        ----------
        n : int
            The length of the series.

        Returns
        -------
        tuple of int
            The observations before each break.
        """
        return tuple(sorted({position for position, _ in self._placed("variance_breaks", n)}))

    def trend(self, n: int) -> Floats:
        """The true deterministic trend.

        Parameters
        ----------
        n : int
            The length of the series.

        Returns
        -------
        ndarray
            Its values at t = 1..n.
        """
        t = np.arange(1.0, n + 1)
        trend = self.level + self.slope * t
        for position, size in self._placed("level_breaks", n):
            trend[position:] += size
        for position, size in self._placed("slope_breaks", n):
            trend[position:] += size * t[: n - position]
        return trend

    def innovation_sd(self, n: int) -> Floats:
        """The innovations' standard deviation.

        Parameters
        ----------
        n : int
            The length of the series.

        Returns
        -------
        ndarray
            Its values at t = 1..n.
        """
        sd = np.ones(n)
        for position, size in self._placed("variance_breaks", n):
            sd[position:] = size
        return sd

    def _placed(self, name: str, n: int) -> list[tuple[int, float]]:
        placed = []
        for fraction, size in getattr(self, name).items():
            position = safe_floor(fraction * n)
            if not 0 < position < n:
                raise InputError(
                    f"A break at {fraction:g} of {n:,} observations has none on one side of it. "
                    "Move it inwards or use a longer series.",
                    name,
                )
            placed.append((position, size))
        return placed


def check_process(process: object, n: int) -> Process:
    """A process that fits in n observations."""
    if not isinstance(process, Process):
        raise InputError(
            f"process is of type {type(process).__name__}; pass a Process, such as "
            "Process(level_breaks={0.5: 1.0}).",
            "process",
        )
    if process.random_shifts > n:
        raise InputError(
            f"random_shifts is {process.random_shifts:g}, more than one for each of the {n:,} "
            "observations. Use fewer shifts or a longer series.",
            "random_shifts",
        )
    process.break_positions(n)
    process.variance_break_positions(n)
    return process


def _check_breaks(value: object, name: str, low: float = -_LARGEST_SIZE) -> dict[float, float]:
    if not isinstance(value, Mapping):
        raise InputError(
            f"{name} is {value!r}; use {{fraction of the sample: size}}, such as {{0.5: 2.0}}.",
            name,
        )
    try:
        breaks = {
            check_number(at, "the fraction", 0, 1, strict=True): check_number(
                size, "the size", low, _LARGEST_SIZE, strict=True
            )
            for at, size in value.items()
        }
    except InputError as error:
        raise InputError(f"In {name}, {error}", name) from None
    return dict(sorted(breaks.items()))


def _check_coefficients(value: Any, name: str) -> tuple[float, ...]:
    listed = isinstance(value, Sequence | np.ndarray) and is_list(value)
    return tuple(check_number(v, name, -1e3, 1e3) for v in (value if listed else [value]))


def _check_arch(value: object, name: str) -> float:
    return check_number(value, name, 0, 0.99)


_any_size = partial(check_number, low=-_LARGEST_SIZE, high=_LARGEST_SIZE)
_positive_size = partial(check_number, low=0, high=_LARGEST_SIZE)

_CHECKS: dict[str, Callable[[Any, str], object]] = {
    "level_breaks": _check_breaks,
    "slope_breaks": _check_breaks,
    "variance_breaks": partial(_check_breaks, low=0),
    "ar": _check_coefficients,
    "ma": _check_coefficients,
    "innovations": partial(check_choice, choices=INNOVATIONS),
    "degrees_of_freedom": partial(check_number, low=2, strict=True),
    "arch": _check_arch,
    "random_shifts": _positive_size,
    "shift_sd": _positive_size,
    "noise_sd": _positive_size,
    "level": _any_size,
    "slope": _any_size,
    "kind": partial(check_choice, choices=KINDS),
}

WHITE_NOISE = Process()
