"""A slow, plain search for the contaminated losses' minimum. It shares no code with the library."""

import itertools

import numpy as np
from scipy.optimize import minimize

# For each method: whether it has a noise term, a term for shifts, and an ARFIMA spectrum.
TERMS = {
    "lwp": (True, False, False),
    "lwlfc": (False, True, False),
    "lwplfc": (True, True, False),
    "arfima_lfc": (False, True, True),
    "parfima_lfc": (True, True, True),
}
_ABSENT = -np.inf


class PlainLoss:
    """Hou's loss, written as it is printed."""

    def __init__(self, y, method, m):
        self.n = len(y)
        self.noise, self.shifts, self.arfima = TERMS[method]
        self.grid = 2 * np.pi * np.arange(1, m + 1) / self.n
        self.power = np.abs(np.fft.fft(y)[1 : m + 1]) ** 2 / (2 * np.pi * self.n)
        self.lag = np.exp(1j * self.grid)
        self.gain = np.abs(1 - self.lag) if self.arfima else self.grid

    def spectrum(self, d, theta_noise=0.0, theta_shifts=0.0, ar1=0.0, ar2=0.0, ma1=0.0, ma2=0.0):
        f = self.gain ** (-2 * d)
        if self.arfima:
            moving = (1 + ma1 * self.lag + ma2 * self.lag**2) / (1 + ma1 + ma2)
            regressive = (1 - ar1 * self.lag - ar2 * self.lag**2) / (1 - ar1 - ar2)
            f = f * np.abs(moving / regressive) ** 2
        return f + theta_noise + theta_shifts / (self.n * self.grid**2)

    def __call__(self, *args, **parameters):
        g = self.spectrum(*args, **parameters)
        return np.log(np.mean(self.power / g, axis=-1)) + np.mean(np.log(g), axis=-1)

    def at_logs(self, point):
        """At (d, log θ for noise, log θ for shifts, AR term, MA term)."""
        d, noise, shifts, ar1, ma1 = point
        return self(d, np.exp(noise), np.exp(shifts), ar1=ar1, ma1=ma1)


def dense_minimum(loss, ar=0, ma=0, starts=12):
    """The lowest loss from a dense grid and L-BFGS-B, with each θ free and held at zero in turn.

    `starts` is the number of ranges of d whose best grid point is refined, for each such case.
    """
    logs, terms = np.arange(-16.0, 18.0, 1.5), np.array([-0.95, -0.6, 0, 0.4, 0.7, 0.9, 0.98])
    lowest = np.inf
    for noise, shifts in itertools.product({False, loss.noise}, {False, loss.shifts}):
        free = np.array([True, noise, shifts, bool(ar), bool(ma)])
        bounds = np.array([(-0.99, 0.99), (-35, 35), (-35, 35), (-0.99, 0.99), (-0.99, 0.99)])
        others = [logs if noise else [_ABSENT], logs if shifts else [_ABSENT]]
        others += [terms if ar else [0.0], terms if ma else [0.0]]
        for values_of_d in np.array_split(np.linspace(-0.99, 0.99, 3 * starts), starts):
            grid = np.array(list(itertools.product(values_of_d, *others)))
            start = grid[np.argmin(loss.at_logs(grid.T[..., None]))]
            lowest = min(lowest, _refine(loss, start, free, bounds[free]))
    return lowest


def _refine(loss, start, free, bounds):
    steps = 1e-6 * np.eye(5)[free]

    def with_gradient(values):
        point = start.copy()
        point[free] = values
        losses = loss.at_logs(np.vstack([point, point + steps, point - steps]).T[..., None])
        above, below = np.split(losses[1:], 2)
        return losses[0], (above - below) / 2e-6

    options = {"ftol": 1e-13, "gtol": 1e-8, "maxiter": 200}
    return minimize(
        with_gradient, start[free], jac=True, method="L-BFGS-B", bounds=bounds, options=options
    ).fun


def excess_loss(y, estimate, starts=8):
    """How far an estimate's parameters, put into the plain loss, fall short of the dense search."""
    loss = PlainLoss(y, estimate.method, estimate.bandwidth)
    return loss(**estimate.params) - dense_minimum(loss, estimate.ar, estimate.ma, starts)


def shifted_series(seed):
    """A series with many random level shifts, and a bandwidth for it."""
    rng = np.random.default_rng(seed)
    n, d = rng.choice([256, 512, 1024]), rng.choice([0, 0, 0.2, 0.45])
    weights = np.cumprod(np.append(1, (np.arange(n - 1) + d) / np.arange(1, n)))
    memory = np.convolve(rng.standard_normal(n), weights)[:n]
    shifts = np.cumsum((rng.random(n) < rng.choice([10, 20, 50]) / n) * rng.standard_normal(n))
    noise = rng.choice([0, 0, 2]) * rng.standard_normal(n)
    return memory + shifts + noise, int(n ** rng.choice([0.6, 0.7, 0.8]))
