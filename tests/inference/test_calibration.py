"""The bootstrap of the tests of d, and the intervals for break dates."""

import json
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy.signal import lfilter

from analytics.breaks.batch import search_breaks
from analytics.breaks.fit import fit_breaks
from analytics.breaks.plan import plan_breaks
from analytics.core.fractional import fractional_difference
from analytics.core.studies import Tally, merge
from analytics.inference.bootstrap import fit_resampler
from analytics.inference.memory.bandwidth_table import bandwidth_table
from analytics.inference.memory.break_intervals import break_intervals
from analytics.inference.memory.confidence_set import confidence_set
from analytics.inference.memory.missed_breaks import whitened_counts
from analytics.inference.memory.parametric import parametric_test
from analytics.inference.memory.semiparametric import semiparametric_test
from analytics.inference.verdict.diagnosis import diagnose
from analytics.simulation.process import Process, simulate
from benchmarks.validation import size
from tests.support.monte_carlo import assert_rates_agree, assert_share

STEP = simulate(150, 0.0, Process(level_breaks={0.5: 1.5}), seed=1)


def through_json(tally):
    def carried(arrays):
        text = json.dumps({name: a.tolist() for name, a in arrays.items()}, allow_nan=False)
        return {name: np.array(values) for name, values in json.loads(text).items()}

    return Tally(tally.draws, carried(tally.sums), carried(tally.rows))


def frame(outcome):
    return outcome.to_frame() if hasattr(type(outcome), "facts") else outcome


def test_a_draw_is_the_trend_plus_the_filtered_shocks_with_new_signs():
    eta, trend = simulate(900, 0.0, Process(ar=(0.7,)), seed=1), np.linspace(0, 9, 901)
    resampler = fit_resampler(eta, 0.8, trend)
    drawn = resampler.draw(np.random.default_rng(0), 20)
    shocks = lfilter([1, *-resampler.ar], [1], fractional_difference(drawn - trend, 0.8))
    assert resampler.ar == pytest.approx([0.7], abs=0.1)
    assert np.abs(shocks[:, 1:]) == pytest.approx(np.tile(np.abs(resampler.shocks), (20, 1)))
    assert_share((shocks[:, 1:] * resampler.shocks > 0).ravel(), 0.5)
    assert shocks[:, 0].std() > 0.5  # the shock that differencing lost is drawn too


@pytest.mark.parametrize(
    "plan",
    [
        semiparametric_test.study,
        parametric_test.study,
        bandwidth_table.study,
        diagnose.study,
        confidence_set.study,
        break_intervals.study,
    ],
)
def test_one_call_chunks_and_an_executor_agree(plan):
    study = plan(STEP, bootstrap=59, seed=3, max_breaks=2)
    whole = frame(study.run())
    copy = pickle.loads(pickle.dumps(study))
    tally = merge([through_json(copy.run_block(block)) for block in range(copy.n_blocks)])
    assert tally.draws == study.draws
    assert frame(copy.result(tally)).equals(whole)
    with ThreadPoolExecutor(2) as pool:
        assert frame(study.run(pool)).equals(whole)
    assert frame(study.result(Tally(0))).equals(frame(plan(STEP, bootstrap=0, max_breaks=2).run()))


def test_the_pvalue_counts_draws_that_each_went_through_the_whole_test():
    study = semiparametric_test.study(STEP, bootstrap=39, seed=5, alternative="greater")
    series = study.resampler.draw(np.random.default_rng([5, 0]), 39)
    repeats = [semiparametric_test(y) for y in series]
    assert len({test.bandwidth for test in repeats}) > 1
    extreme = sum(test.statistic >= study.observed.statistic for test in repeats)
    assert study.run().bootstrap_pvalue == (1 + extreme) / 40


def test_a_calibrated_cell_is_the_test_with_those_settings():
    table = bandwidth_table(STEP, 0.2, bandwidths=[0.6, "auto"], max_breaks=2, bootstrap=59)
    for row, rule in zip(table.itertuples(), [0.6] * 3 + ["auto"] * 3, strict=True):
        test = semiparametric_test(STEP, 0.2, n_breaks=row.n_breaks, bandwidth=rule, bootstrap=59)
        assert (row.bandwidth, row.bootstrap_pvalue) == (test.bandwidth, test.bootstrap_pvalue)


@pytest.mark.parametrize("cell", [size.design()[5], size.HARDER[0], size.HARDER[2]])
def test_the_size_study_measures_the_public_functions(cell):
    y = cell.series(1)[0]
    options = {"model": cell.model, "n_breaks": cell.n_breaks, "seed": 4}
    options["bootstrap"] = size.DRAWS[cell.n]
    tests = [test(y, cell.d0, **options) for test in (semiparametric_test, parametric_test)]
    verdict = diagnose(y, cell.d0, **options)
    expected = [[test.pvalue, test.bootstrap_pvalue] for test in tests]
    expected.append([verdict.asymptotic_pvalue, verdict.pvalue])
    assert size.pvalues(cell, y, 4) == pytest.approx(np.array(expected))


@pytest.mark.parametrize(
    "cell",
    [
        size.Cell(256, 0.0, "small", "AR 0.8", 1, "level"),
        size.Cell(256, 0.55, "small", "white", "hqic", "slope"),
    ],
)
def test_calibration_repairs_a_badly_oversized_verdict(cell):
    *_, asymptotic, calibrated = size.sizes(cell, 80)
    assert asymptotic > 0.4
    assert_rates_agree(calibrated, 80, 0.05)


def test_too_low_an_ar_order_does_not_blind_the_calibrated_test():
    for y in simulate(400, 0.0, size=5, seed=1):
        test = parametric_test(y, 1, ar=0, bootstrap=39, alternative="less")
        assert test.bootstrap_pvalue <= 0.05
        assert "the calibrated one uses the higher order" in test.warnings[-1]


def test_a_break_that_hqic_misses_is_named_and_allowed_for():
    y = simulate(1000, 0.6, Process(slope_breaks={0.5: 0.1}), seed=1)
    test = semiparametric_test(y, 0.6, bootstrap=99)
    assert test.fit.n_breaks == 0
    assert test.pvalue < 1e-6 < 0.05 < test.bootstrap_pvalue
    assert "HQIC chose no breaks, but" in test.warnings[-1]


@pytest.mark.parametrize("model", ["level", "slope"])
def test_the_second_look_equals_plain_regressions_on_the_filtered_series(model):
    n, time = 120, np.arange(1.0, 121)
    breaks = {"level": {"level_breaks": {0.5: 0.35}}, "slope": {"slope_breaks": {0.5: 0.015}}}
    batch = simulate(n, -0.4, Process(**breaks[model]), size=25, seed=1)
    path = search_breaks(batch, plan_breaks(n, model, "hqic", max_breaks=2))
    expected = []
    for y, positions, least in zip(batch, path.positions, path.choice("hqic"), strict=True):
        values = {}
        for k in range(least, 3):
            terms = [np.maximum(time - b, 0) for b in (0, *positions[k, :k])]
            terms = np.sign(terms) if model == "level" else np.array([time**0, *terms])
            x, z = fractional_difference(terms, -0.4).T, fractional_difference(y, -0.4)
            u = z - x @ np.linalg.lstsq(x, z)[0]
            rho = u[1:] @ u[:-1] / (u @ u)
            values[k] = n * np.log(u @ u * (1 - rho**2)) + 4 * k * np.log(np.log(n))
        expected.append(min(values, key=values.get))
    assert whitened_counts(path, "hqic", -0.4).tolist() == expected != path.choice("hqic").tolist()


@pytest.mark.parametrize("model", ["level", "slope"])
def test_a_date_profile_equals_refitting_at_each_date(model):
    study = break_intervals.study(STEP, model=model, n_breaks=2)
    for profile in study.profiles:
        dates = profile.first + np.arange(len(profile.norms))
        fits = [
            fit_breaks(STEP, model, max_breaks=0, break_positions=[*profile.others, b])
            for b in dates
        ]
        rss = np.array([fit.rss for fit in fits])
        assert profile.losses(STEP) == pytest.approx(rss / rss.min() - 1, abs=1e-9)


@pytest.mark.parametrize(("d0", "kind"), [(0, "level_breaks"), (1, "slope_breaks")])
def test_date_intervals_cover_two_breaks_without_being_idle(d0, kind):
    batch = simulate(200, d0, Process(**{kind: {0.3: 1.2, 0.65: -1.2}}), size=120, seed=2)
    options = {"n_breaks": 2, "max_breaks": 0, "bootstrap": 39}
    found = [
        break_intervals(y, d0, seed=i, **options).position_intervals for i, y in enumerate(batch)
    ]
    first, last = np.array(found).T
    truth = np.array([[60], [130]])
    assert_share(((first <= truth) & (truth <= last)).ravel(), 0.95)
    assert np.median(last - first) < 25


def test_dates_that_were_not_estimated_get_no_interval():
    for options in ({"n_breaks": 0}, {"break_positions": [75]}, {"d0": 2}):
        found = break_intervals(STEP, **options)
        assert found.date_intervals == ()
        assert found.to_frame().empty
        assert "Breaks" in found.summary()
