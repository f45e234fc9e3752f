"""The exact likelihood and forecasts against dense linear algebra, and how fits treat input."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, linalg

from analytics.core.errors import InputError
from analytics.forecasting.arfima import innovations
from analytics.forecasting.arfima.fit import fit_arfima
from analytics.forecasting.arfima.likelihood import exact_regression
from analytics.forecasting.arfima.model import Arfima
from analytics.forecasting.arfima.process import Orders, autocovariances
from analytics.simulation.process import Process, simulate

seeded = settings(max_examples=25, deadline=None, derandomize=True, database=None)
partials = st.lists(st.floats(-0.9, 0.9), max_size=2)
MONTHS = pd.date_range("2000-01-01", periods=206, freq="MS")


def parameters(d, ar, ma):
    return Orders(len(ar), len(ma)).split(np.array([d, *ar, *ma]))


def dense_loglik(y, regressors, gamma):
    factor = linalg.cholesky(linalg.toeplitz(gamma), lower=True)
    white = linalg.solve_triangular(factor, np.column_stack([y, *regressors]), lower=True)
    beta, (rss,), *_ = np.linalg.lstsq(white[:, 1:], white[:, 0])
    n = len(y)
    return -n / 2 * (np.log(2 * np.pi * rss / n) + 1) - np.log(np.diag(factor)).sum(), beta


def with_regressor():
    rng = np.random.default_rng(1)
    x = pd.DataFrame({"oil": rng.standard_normal(206), "rate": rng.standard_normal(206)}, MONTHS)
    noise = np.asarray(simulate(200, 0.3, seed=2))
    return (5 + 2 * x["oil"] - x["rate"]).iloc[:200] + noise, x


@seeded
@given(st.floats(-0.49, 0.49), partials, partials, st.integers(30, 200), st.sampled_from([7, 512]))
def test_the_likelihood_is_the_dense_one(d, ar, ma, n, direct_steps):
    core = parameters(d, ar, ma)
    y = np.random.default_rng(n).standard_normal(n).cumsum()
    regressors = np.array([np.ones(n), np.arange(n), np.arange(n) > n // 3])
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(innovations, "_DIRECT_STEPS", direct_steps)
        ours = exact_regression(y, regressors, *core)
    loglik, beta = dense_loglik(y, regressors, autocovariances(*core, n))
    assert ours.loglik == pytest.approx(loglik, abs=1e-6)
    assert ours.beta == pytest.approx(beta, rel=1e-5, abs=1e-7)


def test_a_long_and_nearly_singular_likelihood_is_the_dense_one():
    core = 0.49, np.array([0.99]), np.array([-0.3])
    y = np.asarray(simulate(1200, 0.49, Process(ar=[0.99]), seed=0))
    loglik, _ = dense_loglik(y, np.ones((1, 1200)), autocovariances(*core, 1200))
    assert exact_regression(y, np.ones((1, 1200)), *core).loglik == pytest.approx(loglik, abs=1e-4)


def test_autocovariances_at_a_repeated_root_are_the_spectrums_integrals():
    def spectrum(x, lag):
        gain = np.abs(1 - 0.7 * np.exp(1j * x)) ** -4
        return (2 * np.sin(x / 2)) ** -0.4 * gain * np.cos(lag * x) / np.pi

    expected = [integrate.quad(spectrum, 0, np.pi, (lag,))[0] for lag in range(4)]
    assert autocovariances(0.2, np.array([1.4, -0.49]), np.zeros(0), 4) == pytest.approx(expected)


@seeded
@given(st.floats(-0.45, 0.45), partials, partials, st.integers(0, 2))
def test_forecasts_are_those_of_universal_kriging(d, ar, ma, differences):
    n, horizon = 60, 5
    _, ar, ma = parameters(d, ar, ma)
    y = np.random.default_rng(0).standard_normal(n + differences).cumsum()
    ours = Arfima(d + differences, ar, ma, sigma2=2, break_positions=[20]).forecast(y, horizon)

    step = np.diff(1.0 * (np.arange(n + differences + horizon) >= 20), differences)
    x = np.column_stack([step, np.ones(n + horizon)][: 1 + (differences < 2)])
    gamma = 2 * linalg.toeplitz(autocovariances(d, ar, ma, n + horizon))
    system = np.block([[gamma[:n, :n], x[:n]], [x[:n].T, np.zeros((x.shape[1],) * 2)]])
    weights = np.linalg.solve(system, np.vstack([gamma[:n, n:], x[n:].T]))[:n].T
    mean, errors = weights @ np.diff(y, differences), np.hstack([-weights, np.eye(horizon)])
    for order in reversed(range(differences)):
        mean, errors = np.diff(y, order)[-1] + mean.cumsum(), errors.cumsum(axis=0)
    assert ours.table["mean"].to_numpy() == pytest.approx(mean, abs=1e-6)
    assert ours.sd.to_numpy() == pytest.approx(np.sqrt(np.diag(errors @ gamma @ errors.T)))


@pytest.mark.parametrize(
    ("d", "process", "orders"),
    [
        (0.3, Process(), (0, 0)),
        (0.2, Process(ar=[0.7]), (1, 0)),
        (0.8, Process(), (0, 0)),
        (1.0, Process(ma=[-0.7]), (0, 1)),
        (1.8, Process(), (0, 0)),
    ],
)
def test_bic_recovers_the_model(d, process, orders):
    fit = fit_arfima(simulate(2000, d, process, seed=3))
    assert (len(fit.ar), len(fit.ma)) == orders
    assert fit.differences == round(d)
    assert abs(fit.d - d) < 3 * fit.se


def test_standard_errors_are_those_of_the_dense_hessian():
    y = np.asarray(simulate(150, 0.2, Process(ar=[0.3, -0.4]), seed=4))
    fit = fit_arfima(y, 2, 0)

    def loglik(shift):
        d, *ar = np.array([fit.d, *fit.ar]) + shift
        gamma = autocovariances(d, np.array(ar), np.zeros(0), 150)
        return dense_loglik(y, np.ones((1, 150)), gamma)[0]

    steps = 1e-3 * np.eye(3)
    hessian = [
        [(loglik(a + b) - loglik(a - b) - loglik(b - a) + loglik(-a - b)) / 4e-6 for b in steps]
        for a in steps
    ]
    expected = np.sqrt(np.diag(np.linalg.inv(-np.array(hessian))))
    assert fit.table["se"].to_numpy()[:3] == pytest.approx(expected, rel=0.01)
    assert fit.bic == pytest.approx(-2 * loglik(0) + 5 * np.log(150))
    assert fit.aic == pytest.approx(-2 * loglik(0) + 10)


def test_units_and_a_trend_change_nothing():
    y = np.asarray(simulate(200, 0.3, seed=5))
    plain = fit_arfima(y, 1, 0, trend=True)
    moved = fit_arfima(1e-9 * (y + 1e6 + 3 * np.arange(200)), 1, 0, trend=True)
    assert (moved.d, *moved.ar) == pytest.approx((plain.d, *plain.ar), abs=1e-5)
    assert 1e9 * moved.beta["trend"] == pytest.approx(plain.beta["trend"] + 3)


def test_residual_checks_are_statsmodels():
    from statsmodels.stats.diagnostic import acorr_ljungbox
    from statsmodels.stats.stattools import jarque_bera

    fit = fit_arfima(simulate(300, 0.1, Process(ar=[0.2, -0.7]), seed=6), 0, 0)
    box = acorr_ljungbox(fit.residuals, [24], model_df=1)
    assert fit.checks["pvalue"].iloc[0] == pytest.approx(box["lb_pvalue"].item(), abs=0, rel=1e-6)
    assert fit.checks["pvalue"].iloc[2] == pytest.approx(jarque_bera(fit.residuals)[1])
    assert "still autocorrelated" in " ".join(fit.warnings)


def test_an_overdifferenced_series_says_so():
    fit = fit_arfima(np.diff(np.random.default_rng(0).standard_normal(300)), 0, 0)
    assert -0.5 < fit.d < -0.49
    assert "differenced once too often" in fit.warnings[0]


def test_regressors_are_matched_by_date_and_name():
    y, x = with_regressor()
    fit = fit_arfima(y, 0, 0, exog=x.iloc[::-1])
    gamma = autocovariances(fit.d, np.zeros(0), np.zeros(0), 200)
    _, beta = dense_loglik(y, [np.ones(200), *x.to_numpy()[:200].T], gamma)
    assert fit.beta[["constant", "oil", "rate"]].tolist() == pytest.approx(beta)
    by_name = fit.forecast(6, exog=x[["rate", "oil"]]).table
    assert by_name.index.equals(MONTHS[200:])
    assert by_name.equals(fit.forecast(6, exog=x.to_numpy()[200:]).table)
    without = fit.forecast(6, exog=0 * x).table["mean"]
    effect = x.iloc[200:] @ fit.beta[["oil", "rate"]]
    assert (by_name["mean"] - without).tolist() == pytest.approx(effect.tolist())


def test_new_data_is_forecast_from_the_old_parameters():
    y = pd.Series(np.asarray(simulate(206, 0.3, seed=7)), MONTHS)
    fit = fit_arfima(y.iloc[:150], 0, 0, break_positions=[40])
    fixed = Arfima(fit.d, beta=fit.beta, sigma2=fit.sigma2, break_positions=[40])
    assert fit.forecast(3, y=y).table.equals(fixed.forecast(y, 3).table)
    with pytest.raises(InputError, match="y starts at another"):
        fit.forecast(3, y=y.iloc[10:])


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda y, x: fit_arfima(y, exog=x.assign(z=x["oil"] + 1)), "'z' is collinear with 'cons"),
        (lambda y, x: fit_arfima(y, exog=x.iloc[3:]), "lacks 3 dates of 200, the first being Jan"),
        (lambda y, x: fit_arfima(y, exog=x.to_numpy()), "206 rows, and the series has 200"),
        (lambda y, x: fit_arfima(y, exog=x.shift()), "missing or infinite values.*'oil'"),
        (lambda y, x: fit_arfima(y, exog=x.assign(z="a")), "table of numbers"),
        (lambda y, x: fit_arfima(y, exog=y), "matches the series exactly"),
        (lambda y, x: fit_arfima(y, break_positions=[9, 9]), "collinear"),
        (lambda y, x: fit_arfima(y, break_positions=[200]), "from 1 to 199"),
        (lambda y, x: fit_arfima(y, ma="aic"), "use 'bic'"),
        (lambda y, x: fit_arfima(y, 0, 0, exog=x).forecast(3), "lacks their future values"),
        (lambda y, x: fit_arfima(y, 0, 0, exog=x).forecast(9, exog=x), "lacks 3 dates of 9"),
        (lambda y, x: fit_arfima(y, 0, 0, exog=x).forecast(3, exog=x[["oil"]]), "same columns"),
        (lambda y, x: fit_arfima(y, 0, 0).forecast(1001), "from 1 to 1,000"),
        (lambda y, x: Arfima(0.2, ar=[1.0]), "add 1 to d"),
        (lambda y, x: Arfima(0.2, beta=[1, 2]).forecast(y, 1), "beta has 2 values, for 'constant'"),
    ],
)
def test_bad_input_names_its_cause(attempt, message):
    with pytest.raises(InputError, match=message):
        attempt(*with_regressor())
