"""How good forecasts turned out to be."""

import numpy as np
import pandas as pd

from analytics.core.arrays import Floats
from analytics.forecasting.comparison import LEAST_LOSSES, extended_fixed_b, loss_memory


def interval_score(actual: Floats, lower: Floats, upper: Floats, confidence: float) -> Floats:
    """The width, plus 2/α times any miss. Lower is better, and honest intervals do best."""
    miss = np.maximum(lower - actual, 0) + np.maximum(actual - upper, 0)
    return np.asarray(upper - lower + 2 / (1 - confidence) * miss)


def score_table(squares: Floats, scores: Floats, hits: Floats, baseline: Floats) -> pd.DataFrame:
    """A row for each row of the arguments, whose columns are origins.

    `squares` are squared errors, and `baseline` holds those to compare them with.
    """
    rmse, base = (np.sqrt(losses.mean(axis=1)) for losses in (squares, baseline))
    table = pd.DataFrame(
        {
            "rmse": rmse,
            "relative_rmse": np.divide(rmse, base, where=base > 0, out=np.where(rmse, np.inf, 1)),
            "interval_score": scores.mean(axis=1),
            "coverage": hits.mean(axis=1),
        }
    )
    if squares.shape[1] >= LEAST_LOSSES:
        table[["d", "pvalue"]] = [
            _compare(own - other, own.max()) for own, other in zip(squares, baseline, strict=True)
        ]
    return table


def _compare(z: Floats, size: float) -> tuple[float, float]:
    """Two forecasts that agree, as the baseline does with itself, give no evidence."""
    if np.ptp(z) <= 1e-12 * size:
        return 0.0, 1.0
    d = float(loss_memory(z))
    return d, extended_fixed_b(z, d)[1]
