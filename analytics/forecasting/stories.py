"""Whether it matters for the future that persistence is memory, or breaks."""

import numpy as np
import pandas as pd

from analytics.core.arrays import Floats
from analytics.core.words import counted
from analytics.forecasting.result import Forecast

# Half a standard deviation adds about an eighth to the RMSE of whoever believes the wrong story.
_NOTABLE_GAP = 0.5
_NOTABLE_RATIO = 1.3
_QUARTILES_PER_SD = 1.349


def does_it_matter(memory: Forecast, breaks: Forecast) -> str:
    """Judged where the two forecasts differ most, against their own uncertainty."""
    spread = (_width(memory.quartiles) + _width(breaks.quartiles)) / (2 * _QUARTILES_PER_SD)
    gaps = np.abs(memory.table["mean"] - breaks.table["mean"]).to_numpy() / spread
    ratio = _width(memory.table)[-1] / _width(breaks.table)[-1]
    row = int(gaps.argmax()) if gaps.max() >= _NOTABLE_GAP else -1
    both = (
        f"At {memory.date_text(row)}, memory alone gives {memory.texts(row)[0]} and breaks alone "
        f"give {breaks.texts(row)[0]}"
    )
    if row >= 0:
        return f"Yes. {both}, a gap of {gaps[row]:.1f} times a typical forecast error."
    if max(ratio, 1 / ratio) >= _NOTABLE_RATIO:
        return (
            f"Only for how sure to be. {both}, but the interval under "
            f"{'memory' if ratio > 1 else 'breaks'} is {max(ratio, 1 / ratio):.1f} times as wide."
        )
    return f"Hardly, this far ahead. {both}: a small gap beside a typical forecast error."


def shock_life(forecast: Forecast, period: str) -> str:
    """How long a shock lasts, as the end of a sentence."""
    response = forecast.response.to_numpy()
    last = len(response) - 1
    left = f"after {counted(last, period)}, {max(response[-1], 0):.0%} of it is left"
    large = np.flatnonzero(np.abs(response) > 0.5)[-1]
    if large == last:
        return f"a shock stays: {left}"
    return f"half of a shock is gone within {counted(int(large) + 1, period)}, and {left}"


def _width(interval: pd.DataFrame) -> Floats:
    return np.maximum((interval["upper"] - interval["lower"]).to_numpy(), 1e-300)
