"""Tolerances for simulated figures, from their standard errors."""

import math

import numpy as np

ERRORS = 3


def assert_rates_agree(rate, samples, other, other_samples=math.inf, gap=0.0):
    """By default `other` is exact. Lists of rates are compared one by one.

    `gap` is a known difference that more samples would not close, such as that from a limit.
    """
    rate, other = np.asarray(rate), np.asarray(other)
    weight = samples / (samples + other_samples)
    pooled = weight * rate + (1 - weight) * other
    error = np.sqrt(pooled * (1 - pooled) * (1 / samples + 1 / other_samples))
    assert (abs(rate - other) <= ERRORS * error + gap).all(), f"{rate} against {other} ± {error}"


def assert_share(outcomes, expected, expected_samples=math.inf, gap=0.0):
    """The share of independent outcomes that are true, along the first axis."""
    assert_rates_agree(np.mean(outcomes, axis=0), len(outcomes), expected, expected_samples, gap)


def assert_mean(values, expected, expected_samples=math.inf):
    """The mean of independent values. A simulated `expected` is taken to share their spread."""
    error = np.std(values) * math.sqrt(1 / np.size(values) + 1 / expected_samples)
    found = np.mean(values)
    assert abs(found - expected) <= ERRORS * error, f"{found} against {expected} ± {error}"
