import json
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest

import fracbreak
from analytics.core.errors import InputError
from analytics.core.studies import Tally
from analytics.screening import rows as screening
from analytics.screening.columns import Column
from analytics.screening.stepwise import ScreenStudy
from components.pages.screen.controls import plan
from components.state.settings import Settings

NILE = fracbreak.example("nile_flow")


def test_a_row_is_explain_on_that_column_and_bad_columns_stop_nothing():
    late = (NILE + fracbreak.simulate(100, 0.3, seed=1) * 100).iloc[40:]
    table = pd.DataFrame({"words": "a", "flat": 1.0, "late": late, "few": NILE[:9], "none": np.nan})
    with ThreadPoolExecutor(2) as pool:
        rows = fracbreak.screen(table, seed=3, confidence=0.8, precision=0.1, executor=pool)
    alone, row = fracbreak.explain(late, seed=3, confidence=0.8, precision=0.1), rows.loc["late"]
    assert list(rows.index) == list(table.columns)
    assert (row["answer"], row["d"], row["reason"]) == (alone.answer, alone.d, "")
    assert (row["d_low"], row["d_high"]) == tuple(alone.d_interval)
    assert row["memory_probability"] == alone.memory_probability
    assert list(row[["neither", "breaks_only", "memory_only", "both"]]) == [
        alone.probabilities[name] for name in ("neither", "breaks", "memory", "both")
    ]
    assert list(row[["start", "end", "observations"]]) == ["1911", "1970", 60]
    reasons = {"words": "real numbers", "flat": "constant", "few": "9 obs", "none": "no value"}
    for name, words in reasons.items():
        assert words in rows.loc[name, "reason"]
        assert np.isnan(rows.loc[name, "d"])


def test_each_series_gets_the_preparation_that_suits_it():
    table = fracbreak.example_table()[["Real GDP", "Unemployment rate"]]
    rows = fracbreak.screen(table, "suggested", end="1979", precision=0.1)
    assert list(rows["preparation"]) == ["log_diff", "none"]
    growth = fracbreak.prepare(table["Real GDP"], "log_diff", end="1979")
    assert rows.loc["Real GDP", "d"] == fracbreak.explain(growth, precision=0.1).d


def test_an_unforeseen_fault_is_one_rows_reason(monkeypatch):
    monkeypatch.setattr(screening, "_findings", lambda *_: 1 / 0)
    rows = fracbreak.screen(pd.concat([NILE, NILE], axis=1), precision=0.1)
    assert ["ZeroDivisionError" in reason for reason in rows["reason"]] == [True, True]


@pytest.mark.parametrize(
    "options", [{"transform": "growth"}, {"seed": -1}, {"season": "auto"}, {"frame": "a.csv"}]
)
def test_a_bad_argument_is_raised_and_not_repeated_in_every_row(options):
    with pytest.raises(InputError) as refusal:
        fracbreak.screen(**{"frame": NILE.to_frame(), **options})
    assert [refusal.value.field] == list(options)


def test_rows_survive_a_tally_and_damaged_ones_are_refused():
    columns = (Column("long", pd.Series(np.arange(200.0))), Column("nile", NILE))
    study = ScreenStudy(
        columns=columns,
        plan=plan(Settings({"precision": "0.1"})),
        longest=150,
        draws=2,
        block_size=1,
        seed=0,
    )
    tally = Tally(0)
    while tally.draws < 2:
        tally = study.step(tally)
    long, nile = study.result(tally)
    assert nile == screening.screen_column(columns[1], study.plan)
    assert "up to 150" in long.cells["reason"]
    assert nile.cells["likely_breaks"] == "1898"
    likeliest, _ = max(nile.break_mass, key=lambda pair: pair[1])
    assert (pd.Timestamp("1970") + pd.Timedelta(days=likeliest)).year == 1898
    for damage in ({"cells": {**nile.cells, "d": "high"}}, {"span": []}, {"chosen": {"data": "x"}}):
        line = json.dumps(vars(nile) | damage).encode()
        tally = Tally(1, rows={"lines": np.frombuffer(line + b" " * (-len(line) % 8))})
        with pytest.raises(InputError, match="damaged"):
            study.result(tally)


def test_chains_from_a_browser_never_reach_another_visitors_row():
    column = Column("y", pd.Series(fracbreak.simulate(300, 0.3, seed=1)))
    study = ScreenStudy(
        columns=(column,),
        plan=plan(Settings({"precision": "0.06"})),
        longest=500,
        draws=1,
        block_size=1,
        seed=0,
    )

    def finish(tally):
        while not tally.draws:
            tally = study.step(tally)
        return study.result(tally)[0]

    first = study.step(Tally(0))
    assert first.draws == 0
    swapped = first.rows["states"].copy()
    swapped[[0, 1]] = swapped[[1, 0]]
    forged = finish(Tally(0, first.sums, first.rows | {"states": swapped}))
    honest = finish(Tally(0))
    assert forged != honest == screening.screen_column(column, study.plan)
