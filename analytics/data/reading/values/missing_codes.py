"""Numbers that stand for a missing value, such as −999, told from real values that equal them."""

import numpy as np

from analytics.core.arrays import Floats

_NINES = [float("9" * whole + "." + "9" * part) for whole in range(1, 10) for part in range(5)]
_NEGATIVE = {-1.0, -0.99, -0.999, -888.0, -8888.0, -7777.0, -6999.0, -32767.0, -32768.0}
_HUGE = {sign * size for size in (1e20, 1e30, 1e34, 1e35, 1e36, 9.96921e36) for sign in (1, -1)}
CODES = frozenset({*(-n for n in _NINES), *(n for n in _NINES if n >= 99), *_NEGATIVE, *_HUGE})
# These are so usual that a looser test holds for them.
_CUSTOMARY = {-99, -99.9, -99.99, -999, -999.9, -999.99, -9999, -9999.9, -99999, 999.9, 9999.9}
_AMONG_VALUES = [-99.99, -999.0, -999.9, -999.99, -9999.0, -99999.0]
_FEWEST_OTHERS = 5


def find_codes(values: Floats) -> set[float]:
    """The codes that these values show by themselves."""
    low, high = np.fmin.reduce(values, initial=np.nan), np.fmax.reduce(values, initial=np.nan)
    if low not in CODES and high not in CODES and not low < _AMONG_VALUES[0]:
        return set()
    known = values[~np.isnan(values)]
    distinct, counts = np.unique(known, return_counts=True)
    ends = _codes_at_ends(distinct)
    others = known[~np.isin(known, ends)] if ends else known
    if len(others) < _FEWEST_OTHERS or np.abs(distinct).max() > 1e150:
        return set()
    found = set()
    # From the inside out, since a real −9.9 is one of the values that −999 is compared with.
    for code in sorted(ends, key=lambda code: abs(code - others[0])):
        if _is_code(code, known, others):
            found.add(code)
        else:
            others = np.append(others, known[known == code])
    for at in np.flatnonzero(counts >= 3) if low < _AMONG_VALUES[0] else ():
        if distinct[at] in _AMONG_VALUES and counts[at] >= 2 * np.delete(counts, at).max():
            found.add(float(distinct[at]))
    return found


def fits_as_code(code: float, values: Floats) -> bool:
    """Whether a code that is known from the rest of the file is one here too."""
    others = values[(values != code) & ~np.isnan(values)]
    if not len(others):
        return True
    low, high = others.min(), others.max()
    if code == -1:
        return bool(low >= 0 and len(np.unique(others)) > 2)
    return bool(code < 0 <= low or max(low - code, code - high) > 0.25 * max(high - low, abs(code)))


def _codes_at_ends(distinct: Floats) -> list[float]:
    """The possible codes that lie outside all other values."""
    ends: list[float] = []
    for side in (distinct[:4], distinct[:-5:-1]):
        for value in side.tolist():
            if value not in CODES or value in ends:
                break
            ends.append(value)
    return ends


def _is_code(code: float, known: Floats, others: Floats) -> bool:
    count, low, high = np.count_nonzero(known == code), others.min(), others.max()
    gap, span = max(low - code, code - high), high - low
    if code == -1:
        return bool(low >= 0) and _is_flag_for_counts(known, others)
    if code in _CUSTOMARY and len(known) >= 10:
        shares = others / code
        if shares.max() < 0.75 and np.quantile(np.abs(shares), 0.9) < 0.4:
            return True
    if code < 0 <= low:
        return bool(code <= -99 or count > 1 or gap > span)
    if gap < 0.25 * abs(code) or len(np.unique(others)) < _FEWEST_OTHERS:
        return False
    # In spans of the other values. One real outlier is far likelier than two that are equal.
    if code > 0:
        once, repeated = np.inf if code < 999 else 5 if code == 999 > high else 3, 1.0
    else:
        once, repeated = (1, 0.1) if code < -99 else (3, 0.5)
    return bool(gap / (once if count == 1 else repeated) > span)


def _is_flag_for_counts(known: Floats, others: Floats) -> bool:
    """Whether −1, the only negative value, is apart from the series and not its lowest dip."""
    if len(np.unique(others)) < 8 and others.min() <= 5:
        return False
    flagged = known == -1
    beside = known[(np.append(flagged[1:], False) | np.append(False, flagged[:-1])) & ~flagged]
    if (others != np.rint(others)).mean() > 0.5:  # a real dip would pass through −0.5
        return bool(flagged.sum() > 1 or np.median(beside) > 3 or others.min() > 3)
    near = np.count_nonzero(others <= 2)
    if np.median(beside) <= 3 and near >= flagged.sum():
        return False
    return bool(flagged.sum() > near + 1 or np.quantile(others, 0.75) >= 25 or others.min() > 5)
