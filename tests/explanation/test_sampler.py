"""The sampler against dense algebra, exact enumeration, and its own joint distribution."""

import math
import sys
from itertools import combinations, product

import numpy as np
import pytest
from scipy import linalg, signal, special
from statsmodels.tsa.arima_process import arma_acovf

from analytics.explanation import priors
from analytics.explanation.candidates import date_proposals
from analytics.explanation.filters import tabulate
from analytics.explanation.priors import BINS, GAP, Beliefs, make_prior
from analytics.explanation.sampler import Target
from analytics.explanation.state import (
    AR,
    KINK,
    MA,
    MAX_LAG,
    N_SCALES,
    SPIKE,
    STATE,
    STEP,
    TAILS,
    TREND,
    D,
)

DEGREES, SQUARES = 12.0, 10.0


def proper_prior(n, beliefs):
    """With no heavy tail in the sizes, whose draws would be too rare to count."""
    prior = make_prior(n, beliefs)
    prior["level_variance"], prior["sigma_df"], prior["sigma_squares"] = 2.0, DEGREES, SQUARES
    prior["log_scale"] = [np.log(0.7), np.log(0.3), *[-np.inf] * (N_SCALES - 2)]
    prior["variance"][0, SPIKE] /= 16
    return prior


def plain_state():
    state = np.zeros(1, STATE)
    state["count"], state["sigma"] = 2, 1.0
    state["kind"][0, 1], state["coefficient"][0, 0] = STEP, -1.0
    return state


def column(kind, position, n):
    t = np.arange(n) - position
    return {SPIKE: t == 0, STEP: t >= 0, KINK: np.maximum(t + 1, 0)}[kind].astype(float)


def lag_matrix(weights):
    return np.tril(linalg.toeplitz(weights))


def difference(d, n):
    return lag_matrix(special.binom(d, np.arange(n)) * (-1.0) ** np.arange(n))


def ar_from_partials(partials):
    ar = np.zeros(0)
    for partial in np.trim_zeros(partials, "b"):
        ar = np.append(ar - partial * ar[::-1], partial)
    return ar


def batch_error(flags):
    return flags.reshape(40, -1).mean(axis=1).std(ddof=1) / np.sqrt(40)


@pytest.mark.parametrize(("d", "tolerance"), [(0.0, 1e-9), (1.0, 1e-9), (0.4, 1e-9), (0.37, 2e-3)])
def test_the_filter_gives_back_the_shocks_of_a_stationary_start(d, tolerance):
    n, ma, partials = 60, -0.4, np.array([0.8, -0.5, 0, 0, 0, 0, 0.3])
    shocks = np.random.default_rng(0).standard_normal(n)
    covariance = linalg.toeplitz(arma_acovf(np.append(1, -ar_from_partials(partials)), [1], n))
    short_run = signal.lfilter([1, ma], 1, np.linalg.cholesky(covariance) @ shocks)
    noise = np.linalg.solve(difference(d, n), short_run)
    terms = [(STEP, 0, 2.0), (KINK, 0, 0.1), (SPIKE, 2, 9.0), (STEP, 5, -3.0), (KINK, 40, 0.5)]
    state = plain_state()
    state["count"], state["sigma"] = 6, 2.0
    state["dynamics"][0, : AR + 7] = [d, ma, *partials]
    for name, values in zip(("kind", "position", "coefficient"), np.transpose(terms), strict=True):
        state[name][0, 1:6] = values
    y = 2 * noise + sum(size * column(kind, position, n) for kind, position, size in terms)
    found = Target(tabulate(y), np.ones(n), np.zeros(0), np.zeros(0)).shocks(state)
    np.testing.assert_allclose(found, shocks, atol=tolerance)


def test_the_prior_on_breaks_sums_to_one_over_every_set():
    n, beliefs = 22, Beliefs(known=(11,), breaks=0.3, trend=0.0)
    prior, total = make_prior(n, beliefs)[0], np.zeros(4)
    for count in range(4):
        for dates in combinations(range(GAP - 1, n - GAP + 2), count):
            for kinds in product((STEP, KINK), repeat=count + 1):
                state = plain_state()[0]
                state["count"] = 3 + count
                state["kind"][2 : 3 + count], state["position"][2 : 3 + count] = kinds, (11, *dates)
                total[count] += np.exp(priors.log_terms_prior(prior, state))
    rest = np.exp(prior["log_spikes"][0] + prior["log_scale"][:, 0].sum())
    assert total.sum() / rest == pytest.approx(1)
    assert total[0] / rest == pytest.approx(0.7)


def test_chains_match_exact_enumeration():
    n, rng = 18, np.random.default_rng(3)
    y = rng.standard_normal(n) + 1.6 * column(STEP, 6, n) - 1.2 * column(STEP, 12, n)
    variance = np.linspace(0.6, 1.5, n)
    prior = proper_prior(n, Beliefs(trend=0.0, heavy_tails=False))
    prior["log_density"][0, :, MA:], prior["log_zero"][0, :, MA:] = -np.inf, 0.0
    prior["log_spikes"][0, 1:] = prior["log_breaks"][0, :, :, 1:] = -np.inf
    prior["log_unit_root"], prior["log_pair"] = -np.inf, 0.0
    record = prior[0]

    middles = -0.5 + (np.arange(BINS) + 0.5) * 2 / BINS
    masses = np.exp(record["log_density"][0, D]) * 2 / BINS
    sets = [c for k in range(3) for c in combinations(range(GAP, n - GAP + 1), k)]
    sets = [dates for dates in sets if min(np.diff(dates), default=GAP) >= GAP]
    rows = []
    for d, mass in [(0.0, np.exp(record["log_zero"][0, D])), *zip(middles, masses, strict=True)]:
        noise = difference(-d, n) * variance @ difference(-d, n).T
        for dates, scale, reverting in product(sets, (0, 1), (0, 1)):
            k = len(dates)
            steps = np.array([column(STEP, date, n) for date in dates]).reshape(k, n)
            sizes = np.eye(k) - reverting * (np.eye(k, k=1) + np.eye(k, k=-1)) / 2
            sizes *= record["variance"][STEP, scale] * (1 + 8 * max(d, 0))
            covariance = noise + 2.0 + steps.T @ sizes @ steps
            squares = SQUARES + y @ np.linalg.solve(covariance, y)
            fit = np.linalg.det(covariance) ** -0.5 * squares ** (-(n + DEGREES) / 2)
            belief = np.exp(record["log_breaks"][0, k, 0] + record["log_scale"][STEP, scale])
            rows.append((mass * belief * fit, d, k, 6 in dates, reverting))
    weight, *exact = np.array(rows, dtype=float).T

    target = Target(tabulate(y), 1 / variance, date_proposals(y, y, variance), prior)
    draws = target.walk(rng, plain_state(), 40_000, 4)
    at_six = (draws["position"] == 6).any(axis=1)
    drawn = (draws["dynamics"][:, D], draws["count"] - 2, at_six, draws["reverting"])
    for measure in (
        lambda d, k, six, reverting: d,
        lambda d, k, six, reverting: (d > 0) & (k == 0),
        lambda d, k, six, reverting: (d == 0) & (k == 1),
        lambda d, k, six, reverting: d < 0,
        lambda d, k, six, reverting: six,
        lambda d, k, six, reverting: (k == 2) * reverting,
    ):
        values = np.asarray(measure(*drawn), dtype=float)
        assert 0 < batch_error(values) < 0.006
        truth = np.average(measure(*exact), weights=weight)
        assert values.mean() == pytest.approx(truth, abs=4 * batch_error(values))


def test_a_walk_lets_go_of_its_generator():
    """Every segment has its own, so a server that kept them would grow without end."""
    rng = np.random.default_rng(0)
    y, variance = rng.standard_normal(20), np.ones(20)
    prior = proper_prior(20, Beliefs())
    target = Target(tabulate(y), variance, date_proposals(y, y, variance), prior)
    target.walk(rng, plain_state(), 1, 1)
    held = sys.getrefcount(rng)
    target.walk(rng, plain_state(), 1, 1)
    assert sys.getrefcount(rng) == held


def simulate_data(rng, target, state):
    """A series from the model at this state: the filter, which is linear, is inverted."""
    n, state = len(target.precision), state.copy()
    record = state[0]
    slots = range(1, record["count"])
    mean = sum(
        record["coefficient"][s] * column(record["kind"][s], record["position"][s], n)
        for s in slots
    )
    tail = TAILS[record["tail"]]
    shocks = rng.standard_t(1 / tail, n) if tail else rng.standard_normal(n)
    shocks *= record["sigma"] / np.sqrt(target.precision)
    d, ma, partials = record["dynamics"][D], record["dynamics"][MA], record["dynamics"][AR:]
    ar, x = np.zeros(0), np.zeros(n)
    for t in range(n):
        x[t] = ar @ x[:t][::-1][: len(ar)] + shocks[t] / np.sqrt(np.prod(1 - partials[t:] ** 2))
        if t < len(partials):
            ar = np.append(ar - partials[t] * ar[::-1], partials[t])
    x[1:] += ma * x[:-1].copy()
    lags = np.arange(1, n)
    return mean + np.convolve(x, np.append(1, np.cumprod((lags - 1 + d) / lags)))[:n]


def test_geweke_alternating_data_and_draws_leaves_the_prior_unchanged():
    """Every move is on. Any wrong ratio or conditional would pull the draws off the prior."""
    n, rng, beliefs = 20, np.random.default_rng(0), Beliefs(trend=0.3, memory=0.6)
    prior = proper_prior(n, beliefs)
    # Small terms and tails, so that the data forget a state quickly.
    prior["variance"][0] *= np.array([1, 0.5, 0.2, 0.2])[:, None]
    by_count = np.exp(prior["log_rare"][0]) * [math.comb(10, k) for k in range(11)]
    assert (by_count[0], by_count.sum()) == pytest.approx((0.92, 1))
    # Late lags are made common and small: as they are, they would come and go some 15 times.
    late = np.arange(MAX_LAG - 1)
    prior["log_rare"][0] = late * np.log(0.1) + late[::-1] * np.log(0.9)
    small = np.abs(np.arange(BINS) + 0.5 - BINS / 2) < BINS / 8
    prior["log_density"][0, :, AR + 2 :] = np.where(small, np.log(2), -np.inf)
    impulses = np.array([tabulate(unit) for unit in np.eye(n)])
    dates = date_proposals(*[rng.standard_normal(n)] * 2, np.ones(n))
    precision, table = np.linspace(0.5, 2, n), impulses[0].copy()
    target, state, draws = Target(table, precision, dates, prior), plain_state(), []
    for _ in range(16_000):
        table[0] = np.tensordot(simulate_data(rng, target, state), impulses[:, 0], 1)
        state = target.walk(rng, state, 1, 25)
        draws.append(state)
    draws = np.concatenate(draws)

    d, ma, ar = draws["dynamics"][:, : AR + 1].T
    breaks = (draws["kind"] > SPIKE) & (draws["position"] > 0)
    counts = np.exp(priors.log_count_prior(n, beliefs))
    kinks = (breaks & (draws["kind"] == KINK)).sum(axis=1)
    memory = np.exp(prior[0]["log_density"][0, D]) * 2 / BINS
    expected = {
        "d = 0": (d == 0, 0.4 * 0.94),
        "d = 1": (d == 1, 0.6 * 0.2),
        "d < 0": (d < 0, 0.4 * 0.06),
        "d > 1": (d > 1, memory[3 * BINS // 4 :].sum()),
        "AR at d = 0": ((d == 0) & (ar != 0), 0.4 * 0.94 * 0.7),
        "ARMA at d = 1": ((d == 1) & (ar != 0) & (ma != 0), 0.12 * (0.25 + 0.75 * 0.04)),
        "late lags": (np.count_nonzero(draws["dynamics"][:, AR + 2 :], axis=1), 1.0),
        "no breaks": (~breaks.any(axis=1), 0.5),
        "breaks": (breaks.sum(axis=1), counts @ np.arange(len(counts))),
        "kinks": (kinks, (0.3 * 0.5 + 0.7 * 0.075) * (counts @ np.arange(len(counts)))),
        "trend": (((draws["kind"] == KINK) & (draws["position"] == 0)).any(axis=1), 0.3),
        "spikes": ((draws["kind"] == SPIKE).sum(axis=1), 0.3 / 0.7),
        "reverting": (draws["reverting"], 0.5),
        "step scale": (draws["scale"][:, STEP], 0.3),
        "trend scale": (draws["scale"][:, TREND], 0.3),
        "normal tails": (draws["tail"] == 0, 0.5),
        "precision": (draws["sigma"] ** -2, DEGREES / SQUARES),
        "level": ((draws["coefficient"][:, 1] / draws["sigma"]) ** 2, 2.0),
    }
    scores = {
        name: (np.mean(values) - truth) / batch_error(np.asarray(values, dtype=float))
        for name, (values, truth) in expected.items()
    }
    assert {name: round(z, 1) for name, z in scores.items() if not abs(z) < 4} == {}
