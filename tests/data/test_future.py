import pandas as pd
import pytest

from analytics.data.future import future_index

SESSIONS = pd.date_range("2024-01-01", periods=1500, freq="30min")


@pytest.mark.parametrize(
    "index",
    [
        *(
            pd.date_range("2020-01-01", periods=70, freq=step)
            for step in ("YS", "YE", "QS", "QE", "MS", "ME", "W-FRI", "14D", "D", "B", "h")
        ),
        pd.date_range("2021-01-25", periods=70, freq="D", tz="Europe/Berlin"),
        pd.date_range("2020-01-01", periods=70, freq="MS") + pd.Timedelta(days=14),
        pd.bdate_range("2020-01-01", periods=70, freq="C", weekmask="Sun Mon Tue Wed Thu"),
        SESSIONS[(SESSIONS.day_of_week < 5) & (SESSIONS.hour >= 10) & (SESSIONS.hour < 14)],
        pd.period_range("2020", periods=70, freq="Q"),
        pd.RangeIndex(1, 71),
        pd.Index(range(1600, 2300, 10)),
    ],
)
def test_the_labels_that_were_cut_off_come_back(index):
    assert list(future_index(index[:-15], 15)) == list(index[-15:])


def test_text_labels_give_way_to_observation_numbers():
    assert list(future_index(pd.Index(["a", "b", "c"]), 2)) == [4, 5]
