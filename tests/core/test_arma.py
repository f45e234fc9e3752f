import numpy as np
import pytest
from scipy.linalg import solve_toeplitz
from scipy.optimize import least_squares
from scipy.signal import lfilter

from analytics.core.arma import arma_filter, arma_residuals, is_stationary, score_variance
from analytics.core.arma_fit import ArmaFit, check_orders, fit_arma, yule_walker
from analytics.core.errors import InputError

MODELS = [((), ()), ((0.5,), ()), ((), (-0.6,)), ((1.2, -0.5), ()), ((0.6, -0.3), (0.4, 0.2))]


def noise(*shape):
    return np.random.default_rng(0).standard_normal(shape)


def polynomials(ar, ma):
    return np.append(1, -np.array(ar)), np.append(1, ma)


@pytest.mark.parametrize(("ar", "ma"), MODELS)
def test_filters_agree_with_scipy(ar, ma):
    x, (a, b) = noise(2, 3, 80), polynomials(ar, ma)
    x.flags.writeable = False
    assert arma_filter(x, ar, ma) == pytest.approx(lfilter(b, a, x))
    assert arma_residuals(x, ar, ma) == pytest.approx(lfilter(a, b, x))


def test_each_series_can_have_its_own_coefficients():
    x, ar = noise(3, 50), np.array([[0.1], [-0.5], [0.9]])
    expected = [lfilter([1], [1, -a], row) for (a,), row in zip(ar, x, strict=True)]
    assert arma_filter(x, ar) == pytest.approx(np.array(expected))


def test_stationarity_agrees_with_the_roots():
    coefficients = 0.6 * noise(300, 3)
    expected = [np.abs(np.roots([1, *-ar])).max() < 1 for ar in coefficients]
    assert 50 < sum(expected) < 250
    assert is_stationary(coefficients).tolist() == expected
    assert not is_stationary([1.0])


@pytest.mark.parametrize("a", [-0.999, -0.5, 0.3, 0.9, 0.999, 1 - 1e-8])
def test_score_variance_of_an_ar1_has_its_closed_form(a):
    expected = np.pi**2 / 6 - (1 - a**2) * np.log(1 - a) ** 2 / a**2
    assert score_variance([a]) == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize(("ar", "ma"), [*MODELS[1:], ((1.9, -0.9025), ()), ((0.0, 0.0), (0.5,))])
def test_score_variance_equals_the_defining_sums(ar, ma):
    lags, (a, b) = 5000, polynomials(ar, ma)
    impulses = np.eye(max(len(ar), len(ma)), lags)
    g = np.vstack([lfilter([1], a, impulses)[: len(ar)], -lfilter([1], b, impulses)[: len(ma)]])
    kappa = g @ (1 / np.arange(1, lags + 1))
    expected = np.pi**2 / 6 - kappa @ np.linalg.solve(g @ g.T, kappa)
    assert score_variance(ar, ma) == pytest.approx(expected, rel=1e-8)


def test_bic_picks_each_series_own_least_squares_order():
    x = np.stack([lfilter([1], a, noise(400)) for a in ([1], [1, -0.6], [1, -0.4, -0.4])])
    fit = fit_arma(x)
    assert fit.order.tolist() == [0, 1, 2]
    for row, p, ar, residuals in zip(x, fit.order, fit.ar, fit.residuals, strict=True):
        lagged = np.array([np.append(np.zeros(lag), row[:-lag]) for lag in (1, 2)]).T[:, :p]
        expected = np.linalg.lstsq(lagged, row)[0]
        assert ar == pytest.approx(np.pad(expected, (0, 2 - p)))
        assert residuals == pytest.approx(row - lagged @ expected)


@pytest.mark.parametrize(("ar", "ma"), [((), (-0.6,)), ((0.7,), (0.4,)), ((0.5,), (-0.2, 0.5))])
def test_arma_fit_reaches_the_minimum_that_scipy_finds_from_the_truth(ar, ma):
    x, p = arma_filter(noise(4, 300), ar, ma), len(ar)
    fit = fit_arma(x, p, len(ma))
    for row, found in zip(x, np.hstack([fit.ar, fit.ma]), strict=True):
        peer = least_squares(
            lambda c, row=row: lfilter(*polynomials(c[:p], c[p:]), row), [*ar, *ma], ftol=1e-14
        )
        assert found == pytest.approx(peer.x, abs=1e-3)


def test_an_overdifferenced_series_keeps_an_invertible_fit():
    fit = fit_arma(np.diff(noise(20, 61), prepend=0), 0, 1)
    assert fit.stable.all()
    assert np.median(fit.ma) < -0.95


def test_an_explosive_fit_still_has_a_positive_score_variance():
    fit = ArmaFit(np.array([[1.3, 0.2]]), np.zeros((1, 0)), np.array([2]), noise(1, 40))
    assert not fit.stable[0]
    assert 0 < fit.score_variance()[0] < np.pi**2 / 6


def test_yule_walker_solves_its_equations_at_the_true_order():
    x = 5 + arma_filter(noise(2000), (0.5, -0.3, 0.3))
    covariances = np.correlate(x - x.mean(), x - x.mean(), "full")[len(x) - 1 :]
    expected = solve_toeplitz(covariances[:3], covariances[1:4])
    assert yule_walker(x).ar == pytest.approx(expected)
    assert len(yule_walker(noise(2000)).ar) == 0


@pytest.mark.parametrize(
    ("ar", "ma", "field"), [("aic", 0, "ar"), (-1, 0, "ar"), (1, 0.5, "ma"), (12, 0, "ar")]
)
def test_bad_orders_are_refused(ar, ma, field):
    with pytest.raises(InputError) as error:
        check_orders(ar, ma, 100)
    assert error.value.field == field
