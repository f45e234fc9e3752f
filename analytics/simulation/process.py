"""Series drawn from a `Process`."""

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.checks import check_count, check_number
from analytics.core.studies import check_seed
from analytics.simulation.design import LONGEST, WHITE_NOISE, Process, check_process
from analytics.simulation.shocks import HIGHEST_D, LOWEST_D, draw_shocks

__all__ = ["WHITE_NOISE", "Process", "simulate"]

_MOST_VALUES = 200_000_000


def simulate(
    n: int,
    d: float = 0.0,
    process: Process = WHITE_NOISE,
    *,
    size: int | None = None,
    seed: int | np.random.Generator | None = None,
) -> Floats:
    """Draw series with known memory and breaks.

    Parameters
    ----------
    n : int
        The length of a series.
    d : float, default 0
        Its memory, from −2 to 4.
    process : Process, optional
        Everything else about it. By default, Gaussian innovations and nothing more.
    size : int, optional
        How many series to draw.
    seed : int or Generator, optional
        One seed gives every d the same shocks. Without one, each call differs.

    Returns
    -------
    ndarray
        n values, or `size` rows of them.

    References
    ----------
    Davies and Harte (1987), for the stationary kind.

    Examples
    --------
    >>> fracbreak.simulate(200, 0.3, fracbreak.Process(ar=0.5), size=3, seed=1).shape
    (3, 200)
    """
    n = check_count(n, "n", 2, LONGEST)
    d = check_number(d, "d", LOWEST_D, HIGHEST_D)
    count = 1 if size is None else check_count(size, "size", 1, _MOST_VALUES // n)
    if seed is not None and not isinstance(seed, np.random.Generator):
        seed = check_seed(seed)
    series = draw_shocks(np.random.default_rng(seed), n, check_process(process, n), count).series(d)
    return series[0] if size is None else series
