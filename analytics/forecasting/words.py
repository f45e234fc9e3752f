"""The methods' names, and forecasts as they read in a sentence."""

import math

from analytics.core.words import short

METHODS = {
    "average": "Average over explanations",
    "memory": "Memory only",
    "breaks": "Breaks only",
    "arfima": "ARFIMA",
    "ar": "Autoregression",
    "har": "HAR",
    "no_change": "No change",
}
_IN_A_SENTENCE = {
    "average": "the average over explanations",
    "memory": "the memory story",
    "breaks": "the breaks story",
    "ar": "an autoregression",
    "no_change": "“no change”",
}


def percent(share: float) -> str:
    return f"{100 * share:.10g}%"


def to_precision(value: float, width: float) -> str:
    """Rounded to between a thousandth and a hundredth of an interval's `width`."""
    if not 1e-6 < width < 1e12:
        return short(value)
    decimals = 2 - math.floor(math.log10(width))
    return f"{round(value, decimals):z,.{max(decimals, 0)}f}".replace("-", "−")


def in_a_sentence(method: str) -> str:
    return _IN_A_SENTENCE.get(method, METHODS[method])
