import json

import numpy as np
import pytest

from analytics.breaks.plan import plan_breaks
from analytics.inference.changes import persistence_published as published
from analytics.inference.changes.null_laws import NullLaw, simulated_law
from analytics.inference.changes.persistence import METHODS, persistence_change_test
from analytics.inference.changes.persistence_regression import RegressionTest, limit_pvalue
from analytics.inference.changes.side_memory import memory_on_each_side
from analytics.simulation.process import Process, simulate
from benchmarks.validation.changes import Design, rejections
from tests.support.monte_carlo import assert_rates_agree, assert_share
from tests.support.shared import real_series, shared_path

SERIES = {
    "nile": lambda: real_series("nile.csv", "nile"),
    "us_inflation": lambda: 1200 * np.log(real_series("CPIAUCSL.csv")).diff()["1970":"2019"],
    "log_vix_1000": lambda: np.log(real_series("VIX.csv", "Close"))[:"2019"].iloc[-1000:],
}


def peer_figure(name):
    figures = json.loads(shared_path("peer-figures.json").read_text())["figures"]
    figure = next(figure for figure in figures if figure["id"] == name)
    return SERIES[figure["data"]](), figure["settings"], figure["values"]


@pytest.mark.parametrize(
    "name",
    [
        *("A1.nile.trim0.2", "A1.nile.trim0.1", "A1.log_vix_1000.trim0.2"),
        *("A1.us_inflation.trim0.2", "A1.us_inflation.trim0.1"),
    ],
)
def test_martins_and_rodrigues_reproduces_memochange(name):
    y, settings, values = peer_figure(name)
    d0, taken = settings["d0"] + settings["differences"], settings["differences"]
    options = {"method": "martins_rodrigues", "trim": settings["trim"], "d0": d0, "bootstrap": 0}
    test = persistence_change_test(y, **options)
    gph = published.log_periodogram_d(y.to_numpy()[None])[0]
    expected = values | {"differences": taken}
    assert test.details | {"gph_0.8": gph} == pytest.approx(expected, rel=1e-7)
    assert test.statistic == pytest.approx(max(values["max_t2_forward"], values["max_t2_reverse"]))
    rose = values["min_t_forward"] < values["min_t_reverse"]
    position = values["k_min_forward"] + taken if rose else len(y) - values["k_min_reverse"]
    assert (test.direction, test.position) == ("rose" if rose else "fell", position)
    estimate = published.gaussian_noise_d(np.diff(y.to_numpy(), taken)[None])[0]
    assert estimate == pytest.approx(settings["d0"], abs=3e-4)


@pytest.mark.parametrize(
    "name", ["A2.nile.p0", "A2.nile.p6", "A2.us_inflation.p0", "A2.us_inflation.p6"]
)
def test_the_regression_reproduces_r(name):
    y, settings, values = peer_figure(name)
    given = {key: settings[key] for key in ("d0", "lags", "trim")}
    test = persistence_change_test(y, **given, n_breaks=0, bootstrap=0)
    found = test.details | {"sup_W": test.statistic, "position": test.position}
    assert found == pytest.approx(values | {"lags": settings["lags"]}, rel=1e-7)


@pytest.mark.parametrize("name", ["A3.nile", "A3.us_inflation"])
def test_the_cusum_of_squares_reproduces_memochange(name):
    y, settings, values = peer_figure(name)
    test = persistence_change_test(y, method="cusum_squares", bootstrap=0)
    expected = values | {"cumulated": settings["cumulated"]}
    assert test.details | {"R": test.statistic} == pytest.approx(expected, rel=1e-7)
    assert test.d0 + 1 == pytest.approx(settings["d_for_critical_values"])
    assert test.path.max() == pytest.approx(abs(np.log(test.statistic)))


def test_the_nile_minima_became_persistent_after_their_first_century():
    y, _, values = peer_figure("A4.nile")
    test = persistence_change_test(y, bootstrap=99)
    assert (test.direction, test.position) == ("rose", 100)
    assert test.bootstrap_pvalue <= 0.05
    sides = values["d_first_100"], values["d_after_100"]
    assert (test.d_before, test.d_after) == pytest.approx(sides, abs=0.005)
    assert test.position_interval[0] <= 100 <= test.position_interval[1] < 200
    assert "cannot tell a change in d from a change in the short-run (AR)" in test.summary()


def test_us_inflation_shows_no_change():
    assert persistence_change_test(SERIES["us_inflation"](), bootstrap=39).bootstrap_pvalue > 0.2


@pytest.mark.parametrize(
    ("law", "value", "tail"),
    [
        (NullLaw(published.largest_squared_ratio, 500, (0.2, None)), 6.11, 0.05),
        (NullLaw(published.log_ratio_size, 500, (0.2, False), 1.0), np.log(4.26), 0.10),
    ],
)
def test_the_simulated_laws_have_the_papers_critical_values(law, value, tail):
    assert_rates_agree(simulated_law(law, 2000).pvalue(value), 2000, tail)


@pytest.mark.parametrize(
    ("trim", "values"), [(0.05, (8.04, 9.59, 13.05)), (0.15, (7.07, 8.61, 12.07))]
)
def test_the_limit_is_a_little_more_cautious_than_hansens_table(trim, values):
    """That table is for a grid of dates, on which the largest value is smaller."""
    ratios = np.array([limit_pvalue(value, trim) for value in values]) / [0.10, 0.05, 0.01]
    assert ((ratios > 1) & (ratios < 1.3)).all()


def test_the_shortlist_nearly_always_holds_the_peak_over_all_dates():
    x = simulate(250, 0.3, Process(innovations="t", variance_breaks={0.5: 3.0}), size=60, seed=1)
    test = RegressionTest(37, plan_breaks(250, "level", 0), False, 5, None)
    every = np.tile(test.positions, (60, 1))
    assert np.isclose(test(x), test.fit(x)[-1].white_statistics(every).max(axis=-1)).mean() > 0.9


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("before", "after", "direction"), [(0.1, 1.0, "rose"), (1.0, 0.1, "fell")])
def test_a_large_change_is_found_and_described(method, before, after, direction):
    first, second = simulate(200, before, seed=2), simulate(200, after, seed=3)
    y = np.r_[first, first[-1] + second]
    study = persistence_change_test.study(y, method=method, bootstrap=0)
    assert study.statistics(y[None]) == pytest.approx([study.size])
    test = study.run()
    assert test.direction == direction
    assert test.pvalue < 0.05
    assert test.position == pytest.approx(200, abs=45)
    assert (test.d_before, test.d_after) == pytest.approx((before, after), abs=0.3)


def test_an_ar_term_common_to_both_sides_is_not_taken_for_memory():
    y = np.r_[tuple(simulate(2000, d, Process(ar=(0.6,)), seed=4) for d in (0.1, 0.4))]
    assert memory_on_each_side(y, 2000) == pytest.approx((0.1, 0.4), abs=0.1)


def test_a_step_in_the_mean_is_fitted_and_its_size_does_not_matter():
    noise, step = simulate(300, 0.2, seed=5), np.arange(300) >= 75
    small, large = (persistence_change_test(noise + size * step, bootstrap=0) for size in (6, 600))
    assert small.step_positions == large.step_positions
    assert 75 in small.step_positions
    assert small.statistic == pytest.approx(large.statistic)


def test_a_step_near_the_end_is_not_taken_for_a_change_in_persistence():
    y = simulate(200, 0.0, Process(level_breaks={0.95: 8.0}), seed=6)
    test, blind = (persistence_change_test(y, n_breaks=k, bootstrap=0) for k in ("bic", 0))
    assert test.step_positions == (190,)
    assert test.details["sup_F"] < 8.61 < blind.details["sup_F"]


def test_the_size_holds_under_a_variance_break_and_a_mean_shift():
    process = Process(variance_breaks={0.5: 3.0}, level_breaks={0.25: 2.0})
    x = Design(0.3, process, n=200).samples(range(150))
    assert_share(rejections("persistence", x, 19, range(150)), 0.05)
