"""Every search against least squares over every allowed set of dates."""

from itertools import combinations, pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analytics.breaks import plan as plan_module
from analytics.breaks.batch import remove_breaks, residuals_at, search_breaks
from analytics.breaks.plan import MODELS, plan_breaks

KINDS = {
    "noise": lambda rng, n: rng.standard_normal(n),
    "walk": lambda rng, n: rng.standard_normal(n).cumsum(),
    "coin": lambda rng, n: rng.permutation(np.arange(n) % 2).astype(float),
    "counts": lambda rng, n: rng.poisson(1, n) + np.arange(n) // 9.0,
    "periodic": lambda rng, n: np.arange(n) % rng.integers(2, 6) * 1.0,
    "spike": lambda rng, n: 1.0 * (np.arange(n) == rng.integers(n)),
    "curve": lambda rng, n: np.arange(n) ** 2 / n + 0.01 * rng.standard_normal(n),
    "outliers": lambda rng, n: rng.standard_cauchy(n),
}


def design(n, model, positions):
    t = np.arange(1.0, n + 1)
    columns = [np.ones(n)] + ([] if model == "level" else [t])
    if model != "slope":
        columns += [1.0 * (t > b) for b in positions]
    if model in ("slope", "both"):
        columns += [np.maximum(t - b, 0) for b in positions]
    return np.column_stack(columns)


def least_squares(y, model, positions):
    x = design(len(y), model, positions)
    return y - x @ np.linalg.lstsq(x, y)[0]


def brute_force(y, plan, k):
    slack = (k - 1) * (plan.gap - 1)
    loose = np.array(list(combinations(range(plan.first, plan.last + 1 - slack), k)))
    every = loose + np.arange(k) * (plan.gap - 1)
    basis = np.linalg.qr(np.stack([design(plan.n, plan.model, b) for b in every])).Q
    return (y @ y - ((y @ basis) ** 2).sum(axis=-1)).min()


def assert_allowed(positions, plan):
    assert plan.first <= positions[0] and positions[-1] <= plan.last
    assert all(after - before >= plan.gap for before, after in pairwise(positions))


@pytest.mark.parametrize("model", MODELS)
@settings(max_examples=30)
@given(
    seed=st.integers(0, 10**6),
    n=st.integers(14, 24),
    kind=st.sampled_from(list(KINDS)),
    trim=st.sampled_from([0.01, 0.15, 0.3]),
    spacing=st.sampled_from([0.0, 0.1, 0.17, 0.3]),
)
def test_exact_searches_equal_brute_force(model, seed, n, kind, trim, spacing):
    y = KINDS[kind](np.random.default_rng(seed), n)
    most = 4 if spacing > 0.1 else 3
    plan = plan_breaks(n, model, "bic", max_breaks=most, trim=trim, spacing=spacing)
    path = search_breaks(y, plan)
    close = {"abs": 1e-9 * (y @ y)}
    for k in range(1, plan.most + 1):
        found = path.positions[0, k, :k]
        assert_allowed(found, plan)
        assert path.rss[0, k] == pytest.approx((least_squares(y, model, found) ** 2).sum(), **close)
        if plan.exact(k):
            assert path.rss[0, k] == pytest.approx(brute_force(y, plan, k), **close)


def plain_recursion(y, plan):
    """The RSS of level breaks for each k, without pruning."""
    sums, t = np.r_[0, (y - y.mean()).cumsum()], np.arange(plan.first, plan.last + 1)
    length = t[:, None] - t
    regime = np.where(
        length >= plan.gap, (sums[t, None] - sums[t]) ** 2 / np.maximum(length, 1), -np.inf
    )
    gain, best = sums[t] ** 2 / t, [0.0]
    for _ in range(plan.most):
        best.append((gain + sums[t] ** 2 / (plan.n - t)).max())
        gain = (gain + regime).max(axis=1)
    return len(y) * y.var() - np.array(best)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("spacing", [0.0, 0.02, 0.075])
def test_pruning_loses_nothing_up_to_ten_breaks(kind, spacing):
    y = KINDS[kind](np.random.default_rng(1), 700)
    plan = plan_breaks(700, "level", 10, spacing=spacing)
    assert search_breaks(y, plan).rss[0] == pytest.approx(plain_recursion(y, plan), rel=1e-9)


@pytest.mark.parametrize("model", ["slope", "shift"])
def test_the_local_search_nearly_always_finds_the_optimum(model):
    rng, plan = np.random.default_rng(2), plan_breaks(36, model, 4, spacing=0.14)
    rows = np.array([KINDS[kind](rng, 36) for kind in ["noise", "walk"] * 6])
    best = np.array([[brute_force(y, plan, k) for k in (3, 4)] for y in rows])
    excess = search_breaks(rows, plan).rss[:, 3:] / best - 1
    assert (excess < 1e-9).mean() >= 0.9
    assert excess.max() < 0.02


@pytest.mark.parametrize("model", MODELS)
def test_a_further_break_never_fits_worse_where_there_is_room_for_it(model):
    rows = np.random.default_rng(3).standard_normal((20, 300)).cumsum(axis=1)
    path = search_breaks(rows, plan_breaks(300, model, 10, spacing=0.03))
    assert (np.diff(path.rss, axis=1) <= 1e-9 * path.rss[:, :1]).all()


@pytest.mark.parametrize("model", ["slope", "shift", "both"])
def test_the_search_for_very_long_series_comes_close_to_the_exact_one(model, monkeypatch):
    y = np.random.default_rng(4).standard_normal(4000).cumsum()
    plan = plan_breaks(4000, model, 8 if model == "both" else 2)
    exact = search_breaks(y, plan)
    monkeypatch.setitem(plan_module.EXHAUSTIVE_DATES, model, 100)
    quick = search_breaks(y, plan)
    assert not plan.exact(2)
    assert quick.rss == pytest.approx(exact.rss, rel=2e-3)
    assert_allowed(quick.positions[0, -1], plan)


@pytest.mark.parametrize("model", MODELS)
def test_residuals_are_those_of_least_squares(model):
    rows = np.random.default_rng(5).standard_normal((3, 50)).cumsum(axis=1)
    positions = [[2, 4, 48], [25, 50, 50], [50, 50, 50]]
    for y, u, breaks in zip(rows, residuals_at(rows, model, positions), positions, strict=True):
        assert u == pytest.approx(least_squares(y, model, [b for b in breaks if b < 50]), abs=1e-9)


@pytest.mark.parametrize("model", MODELS)
def test_a_batch_equals_its_rows_fitted_alone(model):
    rows = np.random.default_rng(6).standard_normal((2, 3, 120))
    rows[1] += 6 * np.abs(np.linspace(-1, 1, 120))
    rows.flags.writeable = False
    plan = plan_breaks(120, model, "bic")
    batch = remove_breaks(rows, plan)
    assert batch.counts.min() == 0 < batch.counts.max()
    for at in np.ndindex(2, 3):
        alone = remove_breaks(rows[at], plan)
        assert np.array_equal(alone.positions, batch.positions[at])
        assert np.array_equal(alone.residuals, batch.residuals[at])
        assert (alone.positions < 120).sum() == alone.counts


@pytest.mark.parametrize("seed", range(6))
def test_bisection_loses_nothing_on_series_that_trend_and_wander(seed):
    rng = np.random.default_rng(seed)
    y = rng.standard_normal(1200).cumsum().cumsum() if seed % 2 else np.arange(1200.0)
    y = np.round(y + seed * rng.standard_normal(1200))
    plan = plan_breaks(1200, "level", 6, trim=0.02, spacing=seed / 60)
    path = search_breaks(y, plan)
    assert path.rss[0] == pytest.approx(plain_recursion(y, plan), rel=1e-9)
    assert (path.residuals(6) ** 2).sum() == pytest.approx(path.rss[0, 6], rel=1e-9)
