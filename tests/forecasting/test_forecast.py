"""`forecast`: its dates, seasons and scales, and that each method says what its model implies."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from analytics.core.errors import InputError
from analytics.data.transforms import prepare
from analytics.explanation.future import simulate_future
from analytics.explanation.state import AR, KINK, MA, STEP, D
from analytics.forecasting.arfima.model import Arfima
from analytics.forecasting.forecast import forecast, story_study
from analytics.forecasting.stories import does_it_matter, shock_life
from analytics.simulation.process import Process, simulate

MONTHS = pd.date_range("2000-01-01", periods=252, freq="MS")
NOISE = np.random.default_rng(0).standard_normal(240)
PATTERN = 3 * np.sin(np.arange(252) * np.pi / 6)
PRICES = pd.Series(100 * np.exp(0.01 * (0.3 + NOISE).cumsum()), MONTHS[:240], name="price")


@pytest.fixture(scope="module")
def stepped():
    y = NOISE[::-1] + 5 * (np.arange(240) >= 150)
    return y, story_study(y, "average").run()


def test_the_average_stays_in_the_last_regime_with_the_noises_width(stepped):
    y, explanation = stepped
    result = forecast(y, 6, confidence=0.9, explanation=explanation)
    assert result.table.index.tolist() == list(range(241, 247))
    assert result.table["mean"].to_numpy() == pytest.approx(y[150:].mean(), abs=0.25)
    widths = result.table["upper"] - result.table["lower"]
    assert widths.to_numpy() == pytest.approx(2 * 1.645 * NOISE.std(), rel=0.2)
    assert result.table.equals(forecast(y, 6, confidence=0.9).table)


def test_breaks_yet_to_come_widen_a_long_forecast(stepped):
    y, explanation = stepped
    sd = forecast(y, 240, explanation=explanation).sd
    # One step of 5 in 240 periods adds a variance of 25 over as many again.
    assert sd.iloc[-1] == pytest.approx(26**0.5, rel=0.25)


def test_a_storm_widens_the_next_periods_and_then_blows_over():
    y = NOISE * np.where(np.arange(240) >= 225, 5, 1)
    sd = forecast(y, 200, method="memory").sd
    assert sd.iloc[0] > 2.5
    assert 1 < sd.iloc[-10:].mean() < 0.7 * sd.iloc[0]


def test_the_stories_differ_after_a_run_of_high_values():
    y = np.asarray(simulate(200, 0.2, seed=1)) + 3.0 * (np.arange(200) >= 190)
    memory, breaks = (forecast(y, 60, method=method) for method in ("memory", "breaks"))
    assert memory.table["mean"].iloc[-1] < breaks.table["mean"].iloc[-1] - 1
    assert memory.response.iloc[-1] > 0.01 > abs(breaks.response.iloc[-1])
    assert does_it_matter(memory, breaks).startswith("Yes. For period")
    assert does_it_matter(memory, memory).startswith("Hardly")


def test_the_autoregression_is_statsmodels():
    from statsmodels.tsa.ar_model import ar_select_order

    y = 10 + np.asarray(simulate(300, 0, Process(ar=[1.2, -0.4]), seed=0))
    theirs = ar_select_order(y, 12).model.fit()
    ours = forecast(y, 8, method="ar")
    assert ours.table["mean"].to_numpy() == pytest.approx(theirs.forecast(8))
    sd = theirs.get_prediction(300, 307).se_mean * np.sqrt(theirs.nobs / theirs.df_resid)
    assert ours.sd.to_numpy() == pytest.approx(sd)
    assert shock_life(ours, "month").startswith("half of a shock is gone within 5 months")


@pytest.mark.parametrize("method", ["average", "arfima", "ar", "har"])
def test_seasons_go_back_in_on_the_series_calendar(method):
    y = pd.Series(PATTERN[:240] + 0.3 * NOISE, MONTHS[:240])
    table = forecast(y, 12, method=method).table
    assert table.index.equals(MONTHS[240:])
    assert table["mean"].to_numpy() == pytest.approx(PATTERN[240:], abs=0.3)


def test_log_differences_go_back_to_prices():
    growth = prepare(PRICES, "log_diff")
    rates = forecast(growth, 12, method="ar")
    prices = forecast(growth, 12, method="ar", scale="original")
    assert prices.observed.equals(PRICES.iloc[1:])
    expected = PRICES.iloc[-1] * np.exp(rates.table["mean"].cumsum())
    assert prices.table["mean"].to_numpy() == pytest.approx(expected.to_numpy())
    # BIC finds white noise, whose errors add up in variance.
    upper = expected * np.exp(1.959964 * growth.std() * np.sqrt(np.arange(1, 13)))
    assert prices.table["upper"].to_numpy() == pytest.approx(upper.to_numpy())


@pytest.mark.parametrize("transform", ["none", "log", "diff", "log_diff"])
@pytest.mark.parametrize("known", [225, 240])
def test_removed_seasons_return_on_the_original_scale(transform, known):
    y = pd.Series(100 + PATTERN[:240] + 0.03 * NOISE, MONTHS[:240])
    prepared = prepare(y, transform, season="remove")[: MONTHS[known - 1]]
    table = forecast(prepared, 12, method="ar", scale="original").table
    assert table["mean"].to_numpy() == pytest.approx(100 + PATTERN[known : known + 12], abs=0.15)


@pytest.mark.parametrize(
    ("y", "options", "field", "message"),
    [
        (NOISE, {"horizon": 1001}, "horizon", "from 1 to 1,000"),
        (NOISE, {"method": "best"}, "method", "'no_change'"),
        (NOISE, {"confidence": 95}, "confidence", "below 1"),
        (NOISE, {"scale": "original"}, "scale", "no transform"),
        (prepare(PRICES, "abs_return"), {"scale": "original"}, "scale", "cannot be undone"),
        (100 * prepare(PRICES, "log_diff"), {"scale": "original"}, "scale", "has changed"),
        (prepare(PRICES, "diff").iloc[::2], {"scale": "original"}, "scale", "has changed"),
        (3.0 ** np.arange(40) * (1 + NOISE[:40] / 1e6), {"horizon": 999}, "horizon", "too large"),
    ],
)
def test_bad_input_names_its_cause(y, options, field, message):
    with pytest.raises(InputError, match=message) as caught:
        forecast(y, **{"horizon": 3, "method": "ar"} | options)
    assert caught.value.field == field


def test_an_explanation_must_be_of_this_series_and_story(stepped):
    y, explanation = stepped
    with pytest.raises(InputError, match="not that of this series"):
        forecast(y + 1, 3, explanation=explanation)
    with pytest.raises(InputError, match="prior_memory=1, prior_breaks=0"):
        forecast(y, 3, method="memory", explanation=explanation)


def test_each_draws_expected_path_is_that_of_its_own_arfima_model(stepped):
    y, explanation = stepped
    model, draw = explanation.model, explanation.draws[:1].copy()
    draw["dynamics"], draw["count"] = 0, 4
    draw["dynamics"][0, [D, MA, AR]] = 0.3, 0.2, -0.4
    draw["kind"][0], draw["coefficient"][0, 1:4] = 0, [0.5, 2.0, 0.01]
    draw["kind"][0, 1:4], draw["position"][0, 1:4] = [STEP, STEP, KINK], [0, 150, 200]
    mean, _ = simulate_future(replace(explanation, draws=draw), 5, seed=0)
    beta = model.unit * np.array([0.5, 2.0, 0.01]) + [model.centre, 0, 0]
    same = Arfima(0.3, [-0.4], [0.2], beta, break_positions=[150], kink_positions=[200])
    assert mean == pytest.approx(same.forecast(y, 5, exact=False).table["mean"].to_numpy())
