"""Forecasting tasks from FRED-MD, and statsforecast's answers to them.

statsforecast needs an older pandas, so this module imports nothing of the library's and also runs
as a script in an environment of its own: `python -m benchmarks.validation.fred_md`.
"""

import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

SOURCE = Path(__file__).resolve().parents[3] / "shared" / "series" / "fred_md_2021_08.csv"
PEER_FILE = Path(tempfile.gettempdir()) / "fracbreak-statsforecast.npz"
PEERS = ("AutoARIMA", "AutoETS")
HORIZON, WINDOW, CONFIDENCE = 12, 400, 0.9
# Two dozens, each 25 months apart: so no two origins share a future value, and the months vary.
ORIGINS = tuple(
    origin for first in ("1994-12", "1995-12") for origin in pd.date_range(first, None, 12, "25MS")
)
_LEAST_PAST = 60


@dataclass(frozen=True, eq=False)
class Task:
    past: pd.Series
    future: np.ndarray

    @property
    def key(self) -> str:
        return f"{self.past.name} {self.past.index[-1]:%Y-%m}"


def series() -> Iterator[pd.Series]:
    """Codes 1 and 2 as they are, 4 in logs, and 5 to 7 as growth rates."""
    frame = pd.read_csv(SOURCE, index_col=0)
    codes, frame = frame.iloc[0], frame.iloc[1:].dropna(how="all")
    frame.index = pd.to_datetime(frame.index, format="%m/%d/%Y")
    for name, column in frame.items():
        if codes[name] == 7:  # it has negative values, and so no logarithm
            yield column / column.shift() - 1
        elif codes[name] >= 5:
            yield np.log(column).diff()
        else:
            yield np.log(column) if codes[name] == 4 else column


def tasks(origins: Sequence[pd.Timestamp] = ORIGINS, every: int = 1) -> Iterator[Task]:
    """The last 400 values since any gap, and the 12 that follow."""
    for whole in list(series())[::every]:
        for origin in origins:
            seen = whole.index.get_loc(origin) + 1
            past, future = whole.iloc[:seen].iloc[-WINDOW:], whole.iloc[seen : seen + HORIZON]
            past = past[past.isna()[::-1].cumsum()[::-1] == 0]
            if len(past) >= _LEAST_PAST and future.count() == HORIZON:
                yield Task(past, future.to_numpy())


def peer_forecasts(task: Task) -> np.ndarray:
    """By peer, then mean, lower and upper, then horizon."""
    from statsforecast import models

    level = round(100 * CONFIDENCE)
    answers = (
        getattr(models, peer)().forecast(task.past.to_numpy(), HORIZON, level=[level])
        for peer in PEERS
    )
    return np.array([[a["mean"], a[f"lo-{level}"], a[f"hi-{level}"]] for a in answers])


if __name__ == "__main__":
    np.savez(PEER_FILE, **{task.key: peer_forecasts(task) for task in tasks()})
