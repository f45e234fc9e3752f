import numpy as np
import pytest
from scipy.optimize import minimize_scalar

from analytics.breaks.plan import plan_breaks
from analytics.data.examples import example
from analytics.inference.changes.level import StepTest, level_change_test
from analytics.inference.changes.shock_model import fit_shocks
from analytics.simulation.process import Process, simulate
from benchmarks.validation import self_normalised
from benchmarks.validation.changes import rejections
from tests.support.monte_carlo import assert_share

N = 200


def stepped(d, steps, seed, n=N, **process):
    return simulate(n, d, Process(level_breaks=steps, **process), seed=seed)


def least_squares(y, d, positions):
    """Of the differenced series on its differenced regressors, with no FFT and no running sums."""
    n, t = len(y), np.arange(len(y))
    weights = np.cumprod(np.r_[1, (t[1:] - 1 - d) / t[1:]])
    z, *columns = (np.convolve(x, weights)[:n] for x in (y, t >= 0, *(t >= k for k in positions)))
    coefficients, (rss,), *_ = np.linalg.lstsq(np.column_stack(columns), z)
    return n * np.log(rss), coefficients


@pytest.mark.parametrize(("d", "size", "seed"), [(0.2, 2.0, 3), (0.8, 5.0, 1)])
def test_the_fit_is_that_of_a_full_search(d, size, seed):
    y = stepped(d, {0.4: size}, seed)
    test = level_change_test(y, trend=False, bootstrap=0)
    null, step = StepTest(plan_breaks(N, "level", 1), False).fits(y[None])
    assert null.filters.terms == step.filters.terms == 0

    def best(*positions):
        def loss(d):
            return least_squares(y, d, positions)[0]

        return minimize_scalar(loss, bounds=(-0.3, 1.5), options={"xatol": 0.01})

    assert test.position == min(range(30, 171), key=lambda k: best(k).fun)
    # Whittle's estimate on a grid differs from the least-squares one, by less than 2 se.
    exact = best(test.position).x, best().x
    assert (*step.filters.d, *null.filters.d) == pytest.approx(
        exact, abs=2 * np.sqrt(6 / np.pi**2 / N)
    )
    without, _ = least_squares(y, null.filters.d[0], [])
    with_step, coefficients = least_squares(y, step.filters.d[0], [test.position])
    assert test.statistic == pytest.approx(without - with_step)
    assert test.shift == pytest.approx(coefficients[1])
    assert test.path[test.date] == test.path.max() == pytest.approx(test.statistic)


def test_the_nile_dropped_after_1898_and_only_then():
    nile = example("nile_flow")
    first, second = (level_change_test(nile, n_breaks=k, bootstrap=99) for k in (0, 1))
    assert (first.date_text, first.bootstrap_pvalue) == ("1898", 0.01)
    assert first.shift == pytest.approx(nile["1899":].mean() - nile[:"1898"].mean(), rel=0.05)
    assert first.date_interval[0] <= first.date <= first.date_interval[1]
    assert second.bootstrap_pvalue > 0.2
    assert "1898" in second.step_texts
    assert second.date_text != "1898"


def test_steps_are_found_one_at_a_time():
    y = stepped(0.2, {0.3: 5.0, 0.7: -3.0}, seed=4)
    tests = [level_change_test(y, n_breaks=k, bootstrap=39) for k in range(3)]
    assert [test.bootstrap_pvalue <= 0.05 for test in tests] == [True, True, False]
    assert (tests[0].position, tests[1].position) == (60, 140)
    assert tests[1].shift == pytest.approx(-3, abs=1)


def test_as_many_steps_as_there_is_room_for_keep_their_spacing():
    steps = level_change_test(stepped(0.3, {}, seed=1), n_breaks=6, bootstrap=0).step_positions
    assert (len(steps), np.diff(steps).min() >= 20) == (7, True)


def test_a_huge_step_does_not_pass_for_a_unit_root():
    test = level_change_test(stepped(0.0, {0.5: 1e6}, seed=5), bootstrap=19)
    assert (test.position_interval, test.bootstrap_pvalue) == ((100, 100), 0.05)
    assert abs(test.d) <= 0.1


def test_a_trend_is_allowed_for_unless_refused():
    y = stepped(0.2, {0.5: 4.0}, seed=6, slope=0.3)
    test = level_change_test(y, bootstrap=0)
    assert (test.trend, test.position) == (True, 100)
    assert test.statistic == pytest.approx(
        level_change_test(y - np.arange(N), bootstrap=0).statistic
    )
    assert (y - test.fitted).std() < 1.2
    assert not level_change_test(y, trend=False, bootstrap=0).trend


@pytest.mark.parametrize(
    ("d", "process"), [(0.3, Process(ma=(-0.5,))), (0.8, Process(variance_breaks={0.5: 3.0}))]
)
def test_the_size_holds(d, process):
    x = simulate(N, d, process, size=150, seed=7)
    assert_share(rejections("level", x, 19, range(150)), 0.05)


def test_under_strong_memory_it_finds_steps_that_the_self_normalised_test_misses():
    x = simulate(N, 0.8, Process(level_breaks={0.5: 6.0}), size=20, seed=8)
    assert rejections("level", x, 19, range(20)).mean() > 0.75
    assert self_normalised.rejections(x).mean(axis=0).max() < 0.5


def test_the_baseline_follows_its_definition():
    x = simulate(40, 0.3, seed=9)

    def ratio(k):
        within = sum((np.cumsum(part - part.mean()) ** 2).sum() for part in (x[:k], x[k:]))
        return 40 * (x[:k] - x.mean()).sum() ** 2 / within

    assert self_normalised.statistics(x[None]) == pytest.approx([max(map(ratio, range(6, 35)))])


def test_the_draws_have_the_spells_and_the_tails_of_the_shocks():
    rng = np.random.default_rng(10)
    scale = np.repeat([1.0, 4.0], 2000)
    heavy = fit_shocks(scale * rng.standard_t(4, 4000))
    assert heavy.freedom == 4
    assert heavy.scale[[500, 3500]] == pytest.approx([1, 4], rel=0.1)
    assert fit_shocks(scale * rng.standard_normal(4000)).freedom > 100
