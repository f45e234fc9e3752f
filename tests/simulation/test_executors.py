"""One seed gives the same numbers however the work is divided."""

import multiprocessing
from concurrent.futures import ProcessPoolExecutor
from functools import reduce

import numpy as np
import pandas as pd
import pytest

from analytics.core.studies import merge
from analytics.simulation.accuracy import estimator_accuracy
from analytics.simulation.power import power_curve
from analytics.simulation.process import Process, simulate
from analytics.simulation.sample_power import sample_power
from analytics.simulation.surface import power_surface

PROCESS = Process({0.5: 1}, innovations="arch", random_shifts=2, kind="stationary")
OPTIONS = {"n": 100, "process": PROCESS, "replications": 130, "seed": 5}
STUDIES = {
    "curves": lambda **changes: power_curve.study(c=[0, 1], **OPTIONS | changes),
    "surface": lambda **changes: power_surface.study(d=[0.9, 1], **OPTIONS | changes),
    "accuracy": lambda **changes: estimator_accuracy.study(["lw", "gph"], **OPTIONS | changes),
    "sample": lambda seed=5: sample_power.study(
        simulate(100, seed=0), alternative="greater", replications=60, seed=seed
    ),
}


def assert_identical(found, expected):
    pd.testing.assert_frame_equal(found.table, expected.table, check_exact=True)
    if hasattr(expected, "null_statistics"):
        np.testing.assert_array_equal(found.null_statistics, expected.null_statistics)


@pytest.fixture(scope="module")
def expected():
    return {name: plan().run() for name, plan in STUDIES.items()}


@pytest.mark.parametrize("name", STUDIES)
def test_in_chunks_that_each_plan_the_study_afresh(name, expected):
    plan = STUDIES[name]
    blocks = [plan().run_block(block) for block in range(plan().n_blocks)]
    assert len(blocks) > 2
    tally = reduce(lambda carried, block: merge([carried, block]), blocks)
    assert_identical(plan().result(tally), expected[name])
    assert not plan(seed=6).run().table.equals(expected[name].table)


def test_on_a_process_pool(expected):
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        for name, plan in STUDIES.items():
            assert_identical(plan().run(pool), expected[name])


def test_on_a_dask_cluster(expected):
    from distributed import Client, LocalCluster

    loopback = {"host": "127.0.0.1", "dashboard_address": None}
    # With no dashboard the scheduler still serves health checks, by default on a fixed port.
    health = {"scheduler_kwargs": {"dashboard": False, "dashboard_address": "127.0.0.1:0"}}
    cluster = LocalCluster(n_workers=1, threads_per_worker=2, **loopback, **health)
    with cluster, Client(cluster) as client:
        found = power_curve(c=[0, 1], executor=client.get_executor(), **OPTIONS)
        assert_identical(found, expected["curves"])
        for name, plan in STUDIES.items():
            assert_identical(plan().run(client.get_executor()), expected[name])


def test_a_progress_bar_shows_only_on_request(capsys):
    power_curve(c=0, **OPTIONS)
    assert not capsys.readouterr().err
    power_curve(c=0, progress=True, **OPTIONS)
    assert "100%" in capsys.readouterr().err
