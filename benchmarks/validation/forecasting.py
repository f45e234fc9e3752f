"""The default forecast on all of FRED-MD, beside statsforecast and the simple baselines."""

from collections.abc import Mapping, Sequence
from concurrent.futures import Executor

import numpy as np
import pandas as pd

from analytics.forecasting.forecast import forecast
from analytics.forecasting.scores import interval_score
from analytics.forecasting.words import METHODS
from benchmarks.validation import fred_md, markdown_table, run_alone
from benchmarks.validation.fred_md import CONFIDENCE, HORIZON, PEERS, Task

_OURS = ("average", "ar", "har", "no_change")
_CLEAR_LOSS = 1.05

Forecasts = Mapping[str, np.ndarray]


def own_forecasts(task: Task) -> dict[str, np.ndarray]:
    return {
        method: forecast(task.past, HORIZON, method=method, confidence=CONFIDENCE).table.values.T
        for method in _OURS
    }


def losses(tasks: Sequence[Task], forecasts: Sequence[Forecasts]) -> pd.DataFrame:
    """By method, series, origin and horizon."""
    frames = {
        (method, task.past.name, task.past.index[-1]): pd.DataFrame(
            {
                "square": (task.future - mean) ** 2,
                "score": interval_score(task.future, lower, upper, CONFIDENCE),
                "hit": (lower <= task.future) & (task.future <= upper),
            },
            index=range(1, HORIZON + 1),
        )
        for task, made in zip(tasks, forecasts, strict=True)
        for method, (mean, lower, upper) in made.items()
    }
    return pd.concat(frames, names=["method", "series", "origin", "horizon"]).sort_index()


def ratios(table: pd.DataFrame, rival: str) -> pd.DataFrame:
    """For each series, the default's RMSE and interval score over the rival's, at its origins."""
    theirs = table.loc[rival]
    own, other = (
        t.groupby("series").mean() for t in (table.loc["average"].loc[theirs.index], theirs)
    )
    return pd.DataFrame(
        {"rmse": (own.square / other.square) ** 0.5, "score": own.score / other.score}
    )


def tables(table: pd.DataFrame) -> list[str]:
    made = table.index.unique("method")
    rivals = [rival for rival in (*PEERS, *_OURS[1:]) if rival in made]
    peers = [peer for peer in PEERS if peer in made]
    return [
        _overall(table, rivals),
        "By horizon, the default's RMSE over each rival's, and its own coverage:",
        _by_horizon(table, rivals),
        *([_where_it_loses(table, peers)] if peers else []),
    ]


def report(samples: int, executor: Executor | None) -> str:
    """`samples` is the number of origins, up to 24."""
    if not fred_md.SOURCE.exists():
        return f"## Forecasts\n\nNot run: this needs FRED-MD at {fred_md.SOURCE}."
    tasks = list(fred_md.tasks(fred_md.ORIGINS[:samples]))
    forecasts = list((executor.map if executor else map)(own_forecasts, tasks))
    lines = ["## Forecasts", f"`python -m benchmarks.validation.forecasting {samples}`"]
    if fred_md.PEER_FILE.exists():
        with np.load(fred_md.PEER_FILE) as peers:
            for task, made in zip(tasks, forecasts, strict=True):
                made.update(zip(PEERS, peers[task.key], strict=True))
    else:
        lines.append("statsforecast is left out: see docs/validation/forecasting.md for its step.")
    return "\n\n".join([*lines, *tables(losses(tasks, forecasts))])


def _geometric(values: pd.Series) -> str:
    return f"{np.exp(np.log(values).mean()):.3f}"


def _overall(table: pd.DataFrame, rivals: Sequence[str]) -> str:
    header = [
        "Method",
        "Forecasts",
        "Coverage",
        "Default's RMSE over its",
        "Default's interval score over its",
        "Series where the default's RMSE is lower",
    ]
    rows = []
    for method in ("average", *rivals):
        own = table.loc[method]
        row = [METHODS.get(method, method), f"{len(own) // HORIZON:,}", f"{own.hit.mean():.3f}"]
        if method == "average":
            rows.append([*row, "", "", ""])
            continue
        over = ratios(table, method)
        wins = f"{(over.rmse < 1).sum()} of {len(over)}"
        rows.append([*row, _geometric(over.rmse), _geometric(over.score), wins])
    return markdown_table(header, rows, right=range(1, len(header)))


def _by_horizon(table: pd.DataFrame, rivals: Sequence[str]) -> str:
    rows = []
    for horizon in (1, 3, 6, HORIZON):
        part = table.xs(horizon, level="horizon")
        cells = (_geometric(ratios(part, rival).rmse) for rival in rivals)
        rows.append([str(horizon), *cells, f"{part.loc['average'].hit.mean():.3f}"])
    header = ["Months ahead", *(METHODS.get(rival, rival) for rival in rivals), "Coverage"]
    return markdown_table(header, rows, right=range(len(header)))


def _where_it_loses(table: pd.DataFrame, peers: Sequence[str]) -> str:
    over = pd.concat({peer: ratios(table, peer) for peer in peers}, axis=1)
    worst = over.xs("rmse", axis=1, level=1).max(axis=1).sort_values(ascending=False)
    names = {"rmse": "RMSE", "score": "Interval score"}
    header = ["Series", *(f"{names[loss]} over {peer}'s" for peer, loss in over.columns)]
    rows = [
        [name, *(f"{ratio:.2f}" for ratio in over.loc[name])]
        for name in worst.index[worst > _CLEAR_LOSS]
    ]
    lead = f"The series where its RMSE is over {_CLEAR_LOSS} times that of either peer:"
    return f"{lead}\n\n{markdown_table(header, rows, right=range(1, len(header)))}"


if __name__ == "__main__":
    run_alone(report, len(fred_md.ORIGINS))
