import numpy as np
import pyelw
import pytest

from analytics.core.spectrum import frequencies, periodogram
from analytics.estimators.estimate import estimate_d
from analytics.estimators.local_whittle import fully_extended
from analytics.estimators.low_transform import low_transform
from analytics.estimators.methods import METHODS
from analytics.estimators.mixture import Mixture
from analytics.estimators.mixture_loss import GRADIENT, HESSIAN, SIZE, VECTORS, evaluate
from analytics.estimators.quadrature import condense
from analytics.simulation.process import Process, simulate
from benchmarks.validation.dense_search import TERMS, PlainLoss, excess_loss, shifted_series

PEERS = {"lw": pyelw.LW(), "elw": pyelw.ELW(mean_est="mean"), "two_step_elw": pyelw.TwoStepELW()}


@pytest.mark.parametrize("method", PEERS)
@pytest.mark.parametrize("d", [-1.3, -0.6, 0.0, 0.45, 0.6, 0.72, 1.0, 1.6, 2.1])
def test_agrees_with_pyelw_or_does_better(method, d):
    for seed, n in enumerate([60, 257, 1000]):
        y = simulate(n, d, seed=seed) + 5
        ours, theirs = estimate_d(y, method), PEERS[method].fit(y)
        assert abs(ours.d - theirs.d_hat_) < 1e-4 or ours.loss < theirs.objective_
        if method != "lw":
            direct = theirs.objective(ours.d, y - y.mean(), ours.bandwidth)
            assert ours.loss == pytest.approx(direct, abs=1e-8)


@pytest.mark.parametrize("seed", range(8))
def test_exact_whittle_is_below_a_fine_grid(seed):
    y = simulate(120, 0.3 * seed - 0.3, Process(slope=0.2 * (seed % 3), random_shifts=3), seed=seed)
    estimate = estimate_d(y, "elw")
    grid = [pyelw.ELW().objective(d, y - y.mean(), 22) for d in np.linspace(-1, 2.2, 401)]
    assert estimate.loss <= min(grid) + 1e-9


def test_interpolated_loss_keeps_its_digits_on_a_long_trending_series():
    y = simulate(50_000, 1.8, Process(slope=100.0), seed=1)
    estimate = estimate_d(y, "two_step_elw")
    direct = pyelw.TwoStepELW().objective(estimate.d, y - y.mean(), estimate.bandwidth)
    assert estimate.loss == pytest.approx(direct, abs=1e-6)


@pytest.mark.parametrize("method", TERMS)
@pytest.mark.parametrize("seed", range(3))
def test_contaminated_loss_is_never_above_a_dense_search(method, seed):
    y, m = shifted_series(seed)
    estimate = estimate_d(y, method, bandwidth=m)
    assert PlainLoss(y, method, m)(**estimate.params) == pytest.approx(estimate.loss, abs=1e-9)
    assert excess_loss(y, estimate, starts=5) < 1e-6


def test_lwlfc_escapes_minima_that_trap_a_single_start():
    gains = []
    for seed in range(40):
        y, m = shifted_series(seed)
        single = pyelw.LWLFC(bounds=(-0.99, 0.99)).fit(y, m=m).objective_
        gains.append(single - estimate_d(y, "lwlfc", bandwidth=m).loss)
    assert min(gains) > -1e-9
    assert max(gains) > 1e-3


def test_arfima_recovers_its_coefficients_from_all_frequencies():
    y = simulate(8000, 0.25, Process(ar=(0.5, -0.4), ma=(0.4,), random_shifts=5), seed=3)
    estimate = estimate_d(y, "arfima_lfc", bandwidth="all", ar=2, ma=1)
    found = [estimate.params[name] for name in ("d", "ar1", "ar2", "ma1")]
    assert estimate.bandwidth == 3999
    assert found == pytest.approx([0.25, 0.5, -0.4, 0.4], abs=0.06)
    assert PlainLoss(y, "arfima_lfc", 3999)(**estimate.params) == pytest.approx(estimate.loss)


def test_derivatives_match_finite_differences():
    model = Mixture(METHODS["parfima_lfc"], 200, 60, 2, 2)
    band = model.band(
        frequencies(200, 60), periodogram(simulate(200, 0.3, seed=0), 60), np.ones(60)
    )

    def at(point):
        work = np.empty((3, SIZE, SIZE))
        return evaluate(point, model.free, band, work), work[VECTORS, GRADIENT], work[HESSIAN]

    point = np.array([0.2, 1, 0.3, 0.1, 0.4, -0.3, 0.2, 0.5])
    _, gradient, hessian = at(point)
    for i, step in enumerate(1e-6 * np.eye(SIZE)):
        above, below = at(point + step), at(point - step)
        assert gradient[i] == pytest.approx((above[0] - below[0]) / 2e-6, abs=1e-7)
        assert hessian[i, : i + 1] == pytest.approx(
            ((above[1] - below[1]) / 2e-6)[: i + 1], abs=1e-6
        )


def test_standard_error_inverts_the_information_of_every_parameter():
    y = simulate(2000, 0.4, Process(noise_sd=1, random_shifts=20), seed=4)
    estimate = estimate_d(y, "lwplfc")
    spectrum = PlainLoss(y, "lwplfc", estimate.bandwidth).spectrum
    scores = [
        np.log(spectrum(**estimate.params | {name: value + 1e-7}) / spectrum(**estimate.params))
        / 1e-7
        for name, value in estimate.params.items()
    ]
    design = np.array([*scores, np.ones(estimate.bandwidth)])
    assert estimate.se == pytest.approx(np.linalg.inv(design @ design.T)[0, 0] ** 0.5, rel=1e-3)


def test_condensed_frequencies_reproduce_a_smooth_sum():
    power = periodogram(simulate(20_000, 0.4, seed=0), 3000)
    grid, weights = condense(power[None], 20_000, np.pi)
    assert len(grid) < 70
    exact = power @ (1 / (frequencies(20_000, 3000) ** -0.8 + 3))
    assert weights[0] @ (1 / (grid**-0.8 + 3)) == pytest.approx(exact, rel=1e-7)


@pytest.mark.parametrize("d", [-0.8, 0.2, 0.5, 0.9, 1.8])
def test_fully_extended_matches_a_grid_over_both_branches(d):
    u, grid = simulate(301, d, seed=5), frequencies(300, 40)
    levels = periodogram(u[1:], 40)
    changes = periodogram(np.diff(u), 40) / np.abs(1 - np.exp(1j * grid)) ** 2
    candidates = []
    for e in np.linspace(-0.5, 1.5, 2001):
        power = changes if e > 0.5 else levels
        level = np.mean(grid ** (2 * e) * power)
        candidates.append((np.log(level) - 2 * e * np.log(grid).mean(), e, level))
    _, best, level = min(candidates)
    fit = fully_extended(u, 40)
    assert fit.d == pytest.approx(best, abs=1.1e-3)
    assert fit.level == pytest.approx(level, rel=5e-3)
    assert fit.differenced == (best > 0.5)


@pytest.mark.parametrize("n", [64, 61, 134, 10_007])
def test_low_transform_is_the_start_of_the_fft(n):
    x = simulate(n, 0.4, size=2, seed=0)
    assert low_transform(n, 30)(x) == pytest.approx(np.fft.fft(x)[:, 1:31], abs=1e-9)
