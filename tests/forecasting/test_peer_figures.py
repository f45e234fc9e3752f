"""ARFIMA, HAR and the comparison tests against R's packages and Stata."""

import numpy as np
import pytest

from analytics.core.spectrum import frequencies, periodogram
from analytics.forecasting.arfima.fit import fit_arfima
from analytics.forecasting.arfima.model import Arfima
from analytics.forecasting.arfima.process import autocovariances
from analytics.forecasting.baselines import har
from analytics.forecasting.comparison import compare_forecasts
from tests.support.forecast_figures import assert_matches, peer_figure, peer_series

MODELS = [
    "nile.0d0",
    "nile.1d0",
    "nile.0d1",
    "nile.0d0.shift",
    "us_inflation.0d0",
    "us_inflation.1d1",
    "us_inflation.1d0.shift",
    "log_vix_1000.1d0.differenced",
]


def case(name):
    figure = peer_figure(name)
    return figure, figure["settings"], figure["data"] and peer_series(figure["data"])


def steps(settings):
    return [settings["break_position"]] if settings.get("break_position") else []


def assert_forecast_matches(figure, forecast):
    rows = np.array(figure["settings"]["horizons"]) - 1
    mean, sd = forecast.table["mean"].to_numpy(), forecast.sd.to_numpy()
    assert_matches(figure, forecast=mean[rows], forecast_sd=sd[rows])


@pytest.mark.parametrize("name", "abcde")
def test_autocovariances(name):
    figure, given, _ = case(f"B1.{name}")
    gamma = autocovariances(given["d"], np.array(given["phi"]), np.array(given["theta"]), 663)
    assert_matches(figure, gamma=gamma[given["lags"]])


@pytest.mark.parametrize("name", [f"B2.{model}" for model in [*MODELS, "campito.0d0"]])
def test_exact_fits_with_the_differences_left_to_whittle(name):
    figure, given, y = case(name)
    fit = fit_arfima(y, given["p"], given["q"], break_positions=steps(given))
    assert fit.differences == given.get("differences", 0)
    assert_matches(
        figure,
        d=fit.d - fit.differences,
        se_d=fit.se,
        phi=list(fit.ar),
        theta=list(fit.ma),
        beta=fit.beta.tolist(),
        sigma2=fit.sigma2,
        loglik=fit.loglik,
    )


@pytest.mark.parametrize("name", ["nile", "us_inflation"])
def test_exact_fits_come_close_to_fracdiff(name):
    figure, _, y = case(f"B2x.{name}.fracdiff")
    fit = fit_arfima(y, 0, 0)
    assert_matches(figure, d=fit.d, loglik=fit.loglik)


@pytest.mark.parametrize("name", MODELS)
def test_exact_forecasts(name):
    figure, given, y = case(f"B3.{name}")
    model = Arfima(
        given["d"] + given["differences"],
        *(given[key] for key in ("phi", "theta", "beta", "sigma2")),
        break_positions=steps(given),
    )
    assert_forecast_matches(figure, model.forecast(y, 24))


@pytest.mark.parametrize("name", ["nile", "us_inflation"])
def test_truncated_forecasts(name):
    figure, given, y = case(f"B3x.{name}.forecast")
    model = Arfima(given["d"], given["phi"], given["theta"], [y.mean()], given["sigma"] ** 2)
    assert_forecast_matches(figure, model.forecast(y, 24, exact=False))


def test_har():
    figure, given, y = case("B4.log_vix")
    model = har(y.to_numpy(), given["windows"])
    windows = np.array(given["windows"])
    slopes = -np.diff(model.ar[windows - 1], append=0) * windows
    outlook, rows = model.outlook(y.to_numpy(), 22), np.array(given["horizons"]) - 1
    assert_matches(
        figure,
        coefficients=[model.constant, *slopes],
        sigma=model.sigma,
        forecast=outlook.mean[rows],
        forecast_sd=outlook.sd[rows],
    )


@pytest.mark.parametrize("horizon", [1, 12])
def test_comparisons(horizon):
    figure, given, y = case(f"B6.us_inflation.h{horizon}")
    rows = slice(given["origins"][0] - 1, given["origins"][1])
    actual = y.shift(-horizon)
    first, second = ((actual - guess).iloc[rows] ** 2 for guess in (y, y.rolling(12).mean()))
    result = compare_forecasts(first, second, horizon=horizon, d=given["mac_d"])
    z, m = (first - second).to_numpy(), given["mac_m"]
    assert_matches(
        figure,
        mean_z=result.mean_difference,
        dm_hln=result.table.loc["diebold_mariano", "statistic"],
        dm_hln_p=result.table.loc["diebold_mariano", "pvalue"],
        t_bartlett=result.table.loc["fixed_b", "statistic"],
        b0=np.mean(frequencies(len(z), m) ** (2 * given["mac_d"]) * periodogram(z, m)),
        t_mac=result.table.loc["mac", "statistic"],
    )
