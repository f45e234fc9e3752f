"""Where an answer is less sure than its probabilities: assumptions, misfit and unsettled chains."""

from dataclasses import replace

import numpy as np
import pandas as pd
from scipy import fft, special

from analytics.core.arrays import Floats
from analytics.explanation.model import Model, repeated_share
from analytics.explanation.priors import log_count_prior
from analytics.explanation.state import HIGHEST_D, MA, MAX_BREAKS, SPIKE, D, Records
from analytics.explanation.words import percent, settle

# An assumption matters if changing it carries the probability of memory this far, and across ½.
_TELLING_MOVE = 0.2
_FACTOR = 3.0  # by which the expected breaks, or the odds of each short-run term, are changed
_FEWEST_EFFECTIVE_DRAWS = 15
# Chains that expect fewer breaks seldom visit the counts that a larger prior would favour.
_FEWEST_TO_RAISE = 3.0
_DISAGREEMENT = 0.3
_SUBJECTS = {"any_memory": "memory", "any_breaks": "breaks", "unit_root": "a unit root"}
_MISFIT_PVALUE, _LEAST_CORRELATION = 0.001, 0.12
_LAGS, _CHECKED_DRAWS = 24, 5
_CLIP = 4.0
_SKEWED = 0.3  # of Bowley's coefficient, which outliers do not move


def sensitivity(model: Model, draws: Records, constant_variance: Records) -> pd.Series:
    """The probability of memory under other assumptions: by reweighting, or from other chains."""
    n, beliefs = model.sample.n, model.beliefs
    memory = draws["dynamics"][:, D] > 0
    free = (_break_counts(draws) - len(beliefs.known)).clip(0, MAX_BREAKS)
    terms = np.count_nonzero(draws["dynamics"][:, MA:], axis=1)
    log_weights = {}
    for word, factor in (("fewer", 1 / _FACTOR), ("more", _FACTOR)):
        other = replace(beliefs, expected_breaks=max(beliefs.expected_breaks * factor, 1.2))
        now, then = (log_count_prior(n, each)[free] for each in (beliefs, other))
        possible = np.isfinite(now)
        if factor < 1 or beliefs.expected_breaks >= _FEWEST_TO_RAISE:
            log_weights[f"{word} breaks expected"] = then - np.where(possible, now, 0.0)
        log_weights[f"{word} short-run terms expected"] = terms * np.log(factor)
    found = {}
    for name, logs in log_weights.items():
        weights = np.exp(np.maximum(logs, -700) - max(logs.max(), -700))
        if weights.sum() ** 2 / (weights @ weights) >= _FEWEST_EFFECTIVE_DRAWS:
            found[name] = float(np.average(memory, weights=weights))
    if len(constant_variance):
        found["constant variance"] = float(np.mean(constant_variance["dynamics"][:, D] > 0))
    return pd.Series(found, name="memory_probability", dtype=float)


def assumption_warnings(memory: float, others: pd.Series) -> list[str]:
    turned = others[((others > 0.5) != (memory > 0.5)) & ((others - memory).abs() > _TELLING_MOVE)]
    cures = {
        "breaks": "Give the dates of any breaks that you know of.",
        "short-run": "A longer span, or a lower frequency, leaves less to them.",
        "variance": "The data favour the changing variance that this answer allows for.",
    }
    return [
        f"The answer turns on an assumption: with {name}, the probability of memory would be "
        f"{percent(other)}, not {percent(memory)}. "
        + next(cure for word, cure in cures.items() if word in name)
        for name, other in turned.items()
    ]


def chain_warnings(happened: dict[str, Floats]) -> list[str]:
    for name, subject in _SUBJECTS.items():
        shares = happened[name].mean(axis=1)
        if np.ptp(shares) > _DISAGREEMENT and settle(shares.min()) != settle(shares.max()):
            return [
                "Chains started from different explanations still disagree: they put the "
                f"probability of {subject} between {percent(shares.min())} and "
                f"{percent(shares.max())}. Treat the probabilities as rough, and compare another "
                "seed."
            ]
    return []


def misfit_warnings(model: Model, draws: Records) -> list[str]:
    target = model.target()
    chosen = np.linspace(0, len(draws) - 1, _CHECKED_DRAWS).astype(int)
    shocks = np.array([target.shocks(draws[place : place + 1]) for place in chosen])
    d, ma = np.median(draws["dynamics"][:, [D, MA]], axis=0)
    found = _left_over_pattern(shocks.clip(-_CLIP, _CLIP)) + _shape(model, shocks)
    if np.mean(_break_counts(draws) >= MAX_BREAKS - 1) > 0.2:
        found.append(
            f"The fit uses about all of the {MAX_BREAKS} breaks that the model allows, so further "
            "ones may pass for memory. Analyse a shorter span."
        )
    if d > HIGHEST_D - 0.07:
        found.append(
            "d is at the model's upper limit of 1.5. Take logarithms or differences first."
        )
    if d < -0.2 or (d <= 0 and ma < -0.85):
        found.append(
            "The series undoes its own moves, as if it had been differenced once too often. "
            "Analyse it before differencing."
        )
    return found


def _break_counts(draws: Records) -> Records:
    counts: Records = ((draws["kind"] > SPIKE) & (draws["position"] > 0)).sum(axis=1)
    return counts


def _left_over_pattern(shocks: Floats) -> list[str]:
    """Ljung and Box's test on the shocks, and Fisher's for one wave among them."""
    n = shocks.shape[1]
    shocks = shocks - shocks.mean(axis=1, keepdims=True)
    total = (shocks**2).sum(axis=1, keepdims=True) + 1e-300
    power = np.median(np.abs(fft.rfft(shocks)[:, 1:]) ** 2 / total, axis=0)
    peak = int(power.argmax())
    if len(power) * np.exp(-power[peak]) < _MISFIT_PVALUE and 2 * power[peak] / n > 0.02:
        return [
            f"The model does not fit well: a cycle of about {n / (peak + 1):,.3g} observations is "
            "left in its residuals, and may pass for memory or hide it. If it is a season, give "
            "its period or use dated data."
        ]
    lags = np.arange(1, min(_LAGS, n // 4) + 1)
    products = np.column_stack([(shocks[:, lag:] * shocks[:, :-lag]).sum(axis=1) for lag in lags])
    correlations = np.median(products / total, axis=0)
    pvalue = special.chdtrc(len(lags), n * (n + 2) * np.sum(correlations**2 / (n - lags)))
    worst = int(np.abs(correlations).argmax())
    if pvalue < _MISFIT_PVALUE and abs(correlations[worst]) > _LEAST_CORRELATION:
        return [
            f"The model does not fit well: its residuals are still correlated, most at lag "
            f"{lags[worst]}. A shifting season or a cycle can do that; try a lower frequency."
        ]
    return []


def _shape(model: Model, shocks: Floats) -> list[str]:
    values = model.sample.values
    if (repeats := repeated_share(values)) > 0.6:
        return [
            f"The model does not fit well: {percent(repeats)} of the values repeat the one before, "
            "where it expects noise in each. Try a lower frequency."
        ]
    low, middle, high = np.quantile(shocks, [0.05, 0.5, 0.95])
    if values.min() >= 0 and high + low - 2 * middle > (_SKEWED + 2 / len(values) ** 0.5) * (
        high - low
    ):
        return [
            "The model does not fit well: its residuals are strongly skewed, so bursts may pass "
            "for breaks. Try the logarithm of the series."
        ]
    return []
