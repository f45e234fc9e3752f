"""`explain` on series whose answer is known, and what it promises of any series."""

import pickle
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import fracbreak
from analytics.core.chains import monte_carlo_error
from analytics.explanation import checks
from analytics.explanation.state import WIDTH
from analytics.explanation.variance import relative_variance
from analytics.explanation.words import Reading
from fracbreak import InputError, explain
from tests.support.shared import real_series, shared_path

QUICK = {"precision": 0.1}


def noise(n, seed=0):
    return np.random.default_rng(seed).standard_normal(n)


def monthly(values):
    return pd.Series(values, pd.date_range("1980-01-01", periods=len(values), freq="MS"))


def fault(name):
    return fracbreak.read_series(shared_path(f"faults/{name}.csv"))


@pytest.fixture(scope="module")
def nile():
    return explain(fracbreak.example("nile_flow"))


def test_the_nile_broke_once_after_1898(nile):
    (found,) = nile.breaks.itertuples()
    assert (nile.answer, found.date.year, found.position, found.kind) == (
        "breaks",
        1898,
        28,
        "level",
    )
    y = nile.observed
    assert found.size_lower < y["1899":].mean() - y[:"1898"].mean() < found.size_upper < 0
    assert found.earliest <= found.date <= found.latest
    assert nile.break_probability.idxmax().year == 1898
    assert nile.trend["1950"].item() == pytest.approx(y["1899":].mean(), abs=30)
    assert (nile.trend_band["lower"] <= nile.trend).all()
    assert (nile.trend <= nile.trend_band["upper"]).all()
    assert "1898" in nile.headline
    assert nile.warnings == ()


def test_the_probabilities_agree_with_each_other(nile):
    chance = nile.probabilities
    assert sum(chance.values()) == pytest.approx(1)
    assert nile.memory_probability == pytest.approx(chance["memory"] + chance["both"])
    law = nile.d_distribution
    assert law["probability"][law["upper"] > 0].sum() == pytest.approx(nile.memory_probability)
    assert nile.to_frame()["error"].drop("trend").max() <= 0.03


@pytest.mark.parametrize(("name", "d"), [("nile.csv", 0.4), ("campito.csv", 0.45)])
def test_the_classic_long_memory_series(name, d):
    result = explain(pd.read_csv(shared_path(f"series/{name}")).iloc[:, -1], **QUICK)
    assert result.memory_probability > 0.9
    assert result.d == pytest.approx(d, abs=0.06)


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_no_chain_is_left_mimicking_memory_with_lags_and_breaks(seed):
    rings = pd.read_csv(shared_path("series/campito.csv")).iloc[:, -1]
    assert explain(rings, seed=seed, **QUICK).memory_probability > 0.9


def test_inflation_breaks_in_the_years_that_the_worked_analysis_names():
    prices = fracbreak.read_series(shared_path("series/CPIAUCSL.csv"))
    found = explain(fracbreak.prepare(prices, "log_diff", start="1970", end="2019"))
    years = {date.year for date in found.breaks["date"]}
    assert years >= {1978, 1981}
    assert years & {1972, 1973}
    assert years & {1990, 1991}


def test_share_prices_their_returns_and_their_volatility():
    returns = fracbreak.example("sp500_returns")
    assert explain(returns, **QUICK).answer == "neither"
    assert explain(returns.cumsum(), **QUICK).unit_root_probability > 0.5
    assert explain(fracbreak.example("sp500_volatility"), **QUICK).memory_probability > 0.75


@pytest.mark.parametrize("start", ["1927", "1990"])
def test_decades_of_daily_log_prices_have_a_unit_root(start):
    result = explain(np.log(real_series("GSPC.csv", "Close")[start:]), **QUICK)
    assert result.unit_root_probability > 0.75


@pytest.mark.parametrize("leverage", [0.0, 0.15])
def test_the_variance_does_not_take_sides_with_the_shocks(leverage):
    """Weighted by 1/h, shocks with a mean of zero must keep it."""
    shocks, log_variance = noise(8000), 0.0
    for t, surprise in enumerate(shocks.copy()):
        shocks[t] *= np.exp(log_variance / 2)
        log_variance = 0.97 * log_variance + 0.15 * (abs(surprise) - 0.8) - leverage * surprise
    variance = relative_variance(shocks)
    assert np.ptp(variance) > 0
    weighted = shocks / variance
    assert abs(weighted.sum()) < 3 * np.linalg.norm(weighted)


def test_a_late_break_is_not_memory():
    result = explain(fault("late_break"))
    assert result.answer == "breaks"
    assert result.memory_probability < 0.1
    assert result.breaks["date"].iloc[0] == pd.Timestamp("2018-04-01")


def test_one_outlier_is_named_and_leaves_d_alone():
    result = explain(fault("one_outlier"), **QUICK)
    assert list(result.outliers) == [pd.Timestamp("1995-01-01")]
    assert result.d == pytest.approx(0.3, abs=0.12)


def test_a_step_of_a_thousand_sigma_is_a_break():
    result = explain(noise(300) + 1000 * (np.arange(300) >= 120), **QUICK)
    assert (result.answer, list(result.breaks["position"])) == ("breaks", [120])
    assert result.breaks["size"].item() == pytest.approx(1000, abs=0.5)


def test_twenty_breaks_close_together_are_all_found():
    # Unevenly spaced, since a regular wave is also a cycle.
    positions = np.random.default_rng(0).integers(7, 20, 20).cumsum()
    steps = 6 * (np.searchsorted(positions, np.arange(300), "right") % 2)
    result = explain(noise(300) + steps)
    assert result.answer == "breaks"
    sure = result.breaks[result.breaks["probability"] > 0.75]
    assert list(sure["position"]) == list(positions)


def test_a_trend_is_no_break_but_a_kink_is():
    t = np.arange(300)
    assert explain(noise(300) + 0.05 * t, **QUICK).answer == "neither"
    result = explain(noise(300) + 0.05 * t - 0.1 * np.maximum(t - 180, 0), **QUICK)
    (kink,) = result.breaks.itertuples()
    assert (result.answer, kink.kind) == ("breaks", "slope")
    assert kink.earliest <= 181 <= kink.latest
    assert kink.size == pytest.approx(-0.1, abs=0.015)
    np.testing.assert_allclose(result.trend[[1, 181, 300]], [0, 9, 3.05], atol=0.6)


def test_a_jump_in_a_random_walk_is_a_shock():
    result = explain(noise(400).cumsum() + 25 * (np.arange(400) >= 200), **QUICK)
    assert result.unit_root_probability > 0.5
    assert result.breaks.empty


def test_seasons_come_from_the_dates_or_a_period():
    wave = np.resize([5.0, 2, 0, -1, -4, 3, 1, -2, 0, -3, 1, -2], 240)
    dated = explain(monthly(noise(240) + wave), **QUICK)
    assert dated.answer == "neither"
    assert "month" in dated.text
    np.testing.assert_allclose(dated.seasonal, wave, atol=0.8)
    assert explain(noise(240) + wave, season=12, **QUICK).answer == "neither"


def test_a_cycle_that_the_model_lacks_is_reported():
    y = noise(600) + 0.8 * np.sign(np.sin(np.arange(600) * 2 * np.pi / 30))
    model = explain.study(y, prior_breaks=0).model
    white = explain(noise(600), prior_breaks=0, prior_memory=0, **QUICK)
    assert checks.misfit_warnings(white.model, white.draws) == []
    assert "cycle of about 30 observations" in checks.misfit_warnings(model, white.draws)[0]


def test_differencing_too_often_is_no_memory_and_is_named():
    result = explain(np.diff(noise(400)), **QUICK)
    assert result.memory_probability < 0.05
    assert any("differenced" in warning for warning in result.warnings)


def test_an_answer_that_turns_on_the_variance_says_so():
    y = fracbreak.example("us_core_inflation")
    result = explain(y)
    constant = explain(y, variance="constant")
    assert (result.memory_probability > 0.5) != (constant.memory_probability > 0.5)
    assert any("constant variance" in warning for warning in result.warnings)


def test_reweighting_agrees_with_running_again():
    y = noise(80, 5) + 1.5 * np.resize(np.repeat([0, 1], 14), 80)
    fewer, usual, more = (explain(y, expected_breaks=k, precision=0.02) for k in (5 / 3, 5, 15))
    for word, other in (("fewer", fewer), ("more", more)):
        reweighted = usual.sensitivity[f"{word} breaks expected"]
        assert reweighted == pytest.approx(other.memory_probability, abs=0.09)
    assert fewer.memory_probability > more.memory_probability + 0.2
    assert "more breaks expected" not in fewer.sensitivity


def test_chains_that_disagree_are_reported():
    split = np.repeat([[0.0], [0.0], [1.0], [1.0]], 100, axis=1)
    assert monte_carlo_error(split) == pytest.approx(np.std([0, 0, 1, 1], ddof=1) / 2)
    assert "disagree" in checks.chain_warnings({"any_memory": split})[0]


@pytest.mark.parametrize("known", [["1898"], [1898], "1898-01-01", [pd.Timestamp("1898-06-30")]])
def test_a_known_break_is_certain(known):
    result = explain(fracbreak.example("nile_flow"), known_breaks=known, **QUICK)
    assert result.break_probability["1898"].item() == result.breaks_probability == 1


@pytest.mark.parametrize(("memory", "breaks", "answer"), [(1, 0, "memory"), (0, 1, "breaks")])
def test_one_story_alone(memory, breaks, answer):
    result = explain(noise(60), prior_memory=memory, prior_breaks=breaks, trend="linear", **QUICK)
    assert result.probabilities[answer] == result.trend_probability == 1


@pytest.mark.parametrize(("scale", "shift"), [(1e-9, 0.0), (1e7, 1e12)])
def test_units_change_nothing(nile, scale, shift):
    other = explain(nile.observed * scale + shift)
    assert other.probabilities == nile.probabilities
    assert other.d_interval == pytest.approx(nile.d_interval)
    np.testing.assert_allclose((other.trend - shift) / scale, nile.trend, rtol=1e-5)


def test_an_executor_and_a_pickled_plan_give_the_same_numbers(nile):
    with ThreadPoolExecutor(2) as pool:
        spread = explain(nile.observed, executor=pool)
    copied = pickle.loads(pickle.dumps(explain.study(nile.observed))).run()
    assert spread.draws.tobytes() == copied.draws.tobytes() == nile.draws.tobytes()
    assert explain(nile.observed, seed=1).draws.tobytes() != nile.draws.tobytes()


def test_no_damaged_tally_can_reach_outside_the_series():
    study = explain.study(noise(50))
    tally = study.extend(study.start(), study.walk_all(study.start()))
    assert study.accepts(tally)
    refused = 0
    for name in ("states", "kept"):
        for place in range(WIDTH):
            rows = tally.rows[name].copy()
            rows[..., place] = (1e6, -1e6, np.nan)[place % 3]
            damaged = replace(tally, rows={**tally.rows, name: rows})
            refused += not study.accepts(damaged)
            if study.accepts(damaged) and name == "states":
                assert study.accepts(study.extend(damaged, study.walk_all(damaged)))
    assert refused > WIDTH
    assert not study.accepts(replace(tally, draws=5))
    assert not study.accepts(replace(tally, rows={}))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"season": "monthly"}, "period such as 12"),
        ({"trend": "cubic"}, "'linear'"),
        ({"known_breaks": ["soon"]}, "not a date of this series"),
        ({"known_breaks": ["1871"]}, "from 1875 to 1965"),
        ({"known_breaks": ["1900", "1902"]}, "Keep one"),
        ({"prior_memory": 2}, "from 0 to 1"),
        ({"precision": 0}, "from 0.01 to 0.1"),
        ({"executor": 4}, "ThreadPoolExecutor"),
    ],
)
def test_bad_options_name_the_cure(options, message):
    with pytest.raises(InputError, match=message) as refusal:
        explain(fracbreak.example("nile_flow"), **options)
    assert refusal.value.field == next(iter(options))


@pytest.mark.parametrize("y", [np.arange(50.0), np.repeat([1.0, 4.0], 30)])
def test_a_series_with_no_noise_is_refused(y):
    with pytest.raises(InputError, match="no noise"):
        explain(y)


@pytest.mark.parametrize(
    ("chances", "start"),
    [((1, 0.9), "2 breaks,"), ((1, 0.9, 0.6), "At least 2 breaks,"), ((0.6, 0.6), "2 breaks,")],
)
def test_the_headline_does_not_rule_out_a_break_that_the_table_lists(chances, start):
    reading = Reading(
        probabilities={"neither": 0.0, "breaks": 1.0, "memory": 0.0, "both": 0.0},
        **dict.fromkeys(("memory", "unit_root", "trend", "d"), 0.0),
        breaks=1.0,
        d_interval=(0.0, 0.0),
        confidence=0.95,
        likely=pd.DataFrame({"probability": chances, "date": [20, 40, 60][: len(chances)]}),
        index=pd.RangeIndex(100),
        seasons=None,
        outliers=0,
    )
    assert reading.headline.startswith(start)
    assert ("perhaps also after observation 60" in reading.text) == (len(chances) == 3)
