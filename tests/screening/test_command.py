import os
import signal
import subprocess
import sys
import threading
import time

import pandas as pd
import pytest

import fracbreak
from analytics.screening import screen as screening
from app import main
from tests.support.shared import ROOT

QUICK = ["--precision", "0.1"]
NAMES = ["=first", "b", "c", "d", "e", "flat"]


@pytest.fixture(scope="module")
def data(tmp_path_factory):
    columns = {name: fracbreak.simulate(50, 0.3, seed=at) for at, name in enumerate(NAMES)}
    years = pd.Index(range(1950, 2000), name="year")
    path = tmp_path_factory.mktemp("screen") / "table.csv"
    pd.DataFrame(columns | {"flat": 1.0}, years).round(4).to_csv(path)
    return path


@pytest.fixture(scope="module")
def expected(data):
    output = data.with_name("expected.csv")
    assert screen(data, output, "--workers", "1") == 0
    return output.read_bytes()


def screen(data, output, *flags):
    return main(["screen", str(data), "-o", str(output), *QUICK, *flags])


def wait_for_rows(output, count):
    deadline = time.monotonic() + 300
    while not (output.exists() and output.read_bytes().count(b"\n") > count):
        assert time.monotonic() < deadline
        time.sleep(0.005)


def test_the_file_holds_the_librarys_rows(data, expected):
    written = pd.read_csv(data.with_name("expected.csv"), dtype={"d": str})
    assert list(written["series"]) == ["'=first", *NAMES[1:]]
    assert (
        float(written["d"][1])
        == fracbreak.explain(fracbreak.read_series(data, "b"), precision=0.1).d
    )
    assert "constant" in written["reason"].iloc[-1]


def test_a_torn_line_is_redone_and_nothing_else_is(data, expected, tmp_path, monkeypatch):
    header, *lines = expected.splitlines(keepends=True)
    output = tmp_path / "results.csv"
    output.write_bytes(b"".join([header, *lines[:1:-1], lines[0][:-9]]))
    done, real = [], screening.screen_column
    monkeypatch.setattr(screening, "screen_column", lambda c, p: done.append(c.name) or real(c, p))
    for _ in range(2):
        assert screen(data, output, "--workers", "1") == 0
        assert (done, output.read_bytes()) == (NAMES[:2], expected)


def test_a_killed_command_leaves_no_worker_and_goes_on(data, expected, tmp_path):
    output = tmp_path / "results.csv"
    command = [sys.executable, "app.py", "screen", str(data), "-o", str(output), "--workers", "2"]
    with subprocess.Popen(command + QUICK, cwd=ROOT, stderr=subprocess.PIPE) as process:
        wait_for_rows(output, 1)
        process.kill()
        # The workers share this pipe, so it closes only once they have gone too.
        process.communicate(timeout=60)
    assert output.read_bytes() != expected
    assert screen(data, output, "--workers", "1") == 0
    assert output.read_bytes() == expected


def test_a_cluster_gives_the_same_file_though_a_worker_is_killed(data, expected, tmp_path):
    from distributed import LocalCluster

    output, rows_at_death = tmp_path / "results.csv", []
    options = {"threads_per_worker": 1, "dashboard_address": None, "host": "127.0.0.1"}
    with LocalCluster(n_workers=2, **options) as cluster:

        def kill_a_busy_worker():
            wait_for_rows(output, 2)
            for nanny in cluster.workers.values():
                if cluster.scheduler.workers[nanny.worker_address].processing:
                    os.kill(nanny.pid, getattr(signal, "SIGKILL", signal.SIGTERM))
                    rows_at_death.append(output.read_bytes().count(b"\n") - 1)
                    break

        killer = threading.Thread(target=kill_a_busy_worker)
        killer.start()
        assert screen(data, output, "--scheduler", cluster.scheduler_address) == 0
        killer.join()
    assert rows_at_death[0] < len(NAMES)
    assert output.read_bytes() == expected


@pytest.mark.parametrize(
    ("held", "flags", "words"),
    [
        (None, ["--seed", "1"], "5 rows from other data or settings"),
        (b"my notes\n", [], "holds something else"),
        (None, ["--transform", "growth"], "--transform"),
        (b"", ["--workers", "0"], "--workers"),
        (b"", ["--scheduler", "smoke://signals"], "No Dask scheduler"),
    ],
)
def test_a_refusal_leaves_the_output_as_it_was(
    data, expected, tmp_path, capsys, held, flags, words
):
    output, held = tmp_path / "results.csv", expected if held is None else held
    output.write_bytes(held)
    assert screen(data, output, *flags) == 1
    assert words in capsys.readouterr().err
    assert output.read_bytes() == held


def test_the_data_is_never_overwritten_and_an_unreadable_file_is_a_row(data, expected, tmp_path):
    assert screen(data, data, "--overwrite") == 1
    paper, output = tmp_path / "paper.pdf", tmp_path / "results.csv"
    paper.write_bytes(b"%PDF-1.7\n")
    output.write_bytes(expected)
    assert main(["screen", str(data), str(paper), "-o", str(output), *QUICK]) == 0
    assert output.read_bytes().startswith(expected)
    assert "PDF" in pd.read_csv(output)["reason"].iloc[-1]
