"""Whether it matters for the future that persistence is memory, or breaks."""

import numpy as np
import pandas as pd

from analytics.core.arrays import Floats
from analytics.core.words import counted
from analytics.forecasting.result import Forecast, date_text, row_texts

# Half a standard deviation adds about an eighth to the RMSE of whoever believes the wrong story.
_NOTABLE_GAP = 0.5
_NOTABLE_RATIO = 1.3
_GROWTH = 1.1
_QUARTILES_PER_SD = 1.349


def does_it_matter(memory: Forecast, breaks: Forecast) -> str:
    """Judged where the two forecasts differ most, against their own uncertainty."""
    spread = (_width(memory.quartiles) + _width(breaks.quartiles)) / (2 * _QUARTILES_PER_SD)
    gaps = np.abs(memory.table["mean"] - breaks.table["mean"]).to_numpy() / spread
    ratio = _width(memory.table)[-1] / _width(breaks.table)[-1]
    row = int(gaps.argmax()) if gaps.max() >= _NOTABLE_GAP else -1
    both = (
        f"For {date_text(memory, row)}, memory alone gives {row_texts(memory, row)[0]} and "
        f"breaks alone give {row_texts(breaks, row)[0]}"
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
    last, left = len(response) - 1, abs(response[-1])
    after = f"after {counted(last, period)}"
    if left > _GROWTH:
        return f"a shock builds up, to {left:.1f} times its size {after}"
    remains = f"{left:.0%} is left {after}" if left >= 0.005 else f"none is left {after}"
    large = int(np.flatnonzero(np.abs(response) > 0.5)[-1])
    if large == last:
        return f"a shock stays: {remains}"
    return f"half of a shock is gone within {counted(large + 1, period)}, and {remains}"


def _width(interval: pd.DataFrame) -> Floats:
    return np.asarray((interval["upper"] - interval["lower"]).clip(lower=1e-300))
