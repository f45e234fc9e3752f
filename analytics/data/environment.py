"""Numbers that whoever hosts the app sets in the environment."""

import math
import os

from analytics.core.errors import InputError


def number_setting(name: str, default: float) -> float:
    text = os.environ.get(name, "").strip()
    try:
        number = float(text or default)
    except ValueError:
        number = math.nan
    if not 0 <= number < math.inf:
        raise InputError(f"{name} is {text!r}; set it to a number of 0 or more, or unset it.")
    return number
