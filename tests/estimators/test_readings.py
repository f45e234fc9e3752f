import numpy as np
import pytest

from analytics.core.errors import InputError
from analytics.estimators.estimate import estimate_d
from analytics.estimators.mixed import mixed_procedure
from analytics.estimators.pattern import read_estimates
from analytics.inference.memory.spurious_memory import spurious_memory_test
from analytics.simulation.process import Process, simulate

STEPS = Process(level_breaks={0.2: 1.5, 0.45: -2.0, 0.7: 1.0})


@pytest.mark.parametrize(
    ("epsilon", "published"),
    [(0.02, [1.118, 1.252, 1.374, 1.517]), (0.05, [1.022, 1.155, 1.277, 1.426])],
)
def test_simulated_limit_matches_qus_critical_values(epsilon, published):
    test = spurious_memory_test(simulate(100, seed=0), epsilon=epsilon)
    assert list(test.critical_values.values()) == pytest.approx(published, rel=0.02)


def test_spurious_memory_test_tells_shifts_from_memory():
    def rejections(d, process):
        series = simulate(2000, d, process, size=150, seed=1)
        return np.mean([spurious_memory_test(y).pvalue < 0.05 for y in series])

    assert rejections(0.35, Process(kind="stationary")) < 0.08
    assert rejections(0.0, STEPS) > 0.9


def test_spurious_memory_test_chooses_and_checks_its_trimming():
    y = simulate(501, 0.2, seed=0)
    assert (spurious_memory_test(y).epsilon, spurious_memory_test(y[1:]).epsilon) == (0.02, 0.05)
    assert "outside the stationary range" in spurious_memory_test(y.cumsum()).warnings[0]
    with pytest.raises(InputError, match="epsilon"):
        spurious_memory_test(y, epsilon=0.9)


def test_mixed_procedure_gives_an_estimate_only_when_memory_is_established():
    y = simulate(4000, 0.4, Process(noise_sd=1), seed=0)
    found = mixed_procedure(y)
    assert found.established and found.d == estimate_d(y, "lwplfc").d
    absent = mixed_procedure(simulate(4000, 0.0, STEPS, seed=0))
    assert not absent.established and absent.d is None
    assert "not established" in absent.summary()


@pytest.mark.parametrize(
    ("kind", "d", "process"),
    [
        ("short", 0.0, Process()),
        ("long_memory", 0.35, Process()),
        ("level_shifts", 0.0, STEPS),
        ("short_run", 0.0, Process(ar=(0.7,))),
        ("wandering", 1.0, Process()),
        ("overdifferenced", -0.6, Process()),
    ],
)
def test_reading_usually_names_the_true_process(kind, d, process):
    kinds = [read_estimates(y).kind for y in simulate(2000, d, process, size=10, seed=0)]
    assert kinds.count(kind) >= 8


def test_reading_says_which_way_each_contamination_pushes():
    noisy = read_estimates(simulate(20_000, 0.45, Process(noise_sd=2), seed=0))
    assert "noise, which pushes it down" in noisy.text
    assert "level shifts, which push it up" in read_estimates(simulate(2000, 0, STEPS, seed=0)).text
