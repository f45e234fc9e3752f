import numpy as np
import pandas as pd
import pytest

from analytics.core.errors import InputError
from analytics.core.sample import as_sample
from analytics.core.words import date_label

NOISE = np.random.default_rng(0).normal(size=40)
MONTHS = pd.date_range("2000-01", periods=40, freq="MS")


@pytest.mark.parametrize(
    ("y", "message"),
    [
        (NOISE[:12], "12 observations, and at least 30"),
        (pd.Series(NOISE, MONTHS).mask(MONTHS == "2001-03"), "the first at Mar 2001"),
        ([*NOISE, np.inf], "infinite"),
        (np.full(40, 3.5), "constant"),
        (["a"] * 40, "real numbers"),
        (NOISE + 1j, "real numbers"),
        (np.ones((40, 2)), "one column"),
        (pd.Series(NOISE, MONTHS[::-1]), "time order"),
        (NOISE * 1e200, "units"),
    ],
)
def test_bad_series_are_refused_with_their_cause(y, message):
    with pytest.raises(InputError, match=message):
        as_sample(y)


def test_the_sample_is_a_copy_numbered_from_one():
    values = NOISE.copy()
    sample = as_sample(values)
    values[0] = 99
    assert sample.values[0] == NOISE[0]
    assert sample.date(7) == 7


@pytest.mark.parametrize(
    ("frequency", "label"),
    [("YS", "2001"), ("QS", "2000 Q2"), ("MS", "Feb 2000"), ("D", "2 Jan 2000")],
)
def test_dates_read_at_the_series_own_precision(frequency, label):
    index = pd.date_range("2000-01-01", periods=40, freq=frequency)
    assert date_label(index[1], index) == label
