"""Numbers, lists and dates as they read in a sentence."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def listing(items: Sequence[str], joiner: str = "and") -> str:
    if len(items) <= 1:
        return "".join(items)
    return f"{', '.join(items[:-1])} {joiner} {items[-1]}"


def counted(count: int, noun: str, plural: str | None = None) -> str:
    """'no breaks', '1 break', '1,200 breaks'."""
    if count == 1:
        return f"1 {noun}"
    return f"{f'{count:,}' if count else 'no'} {plural or noun + 's'}"


def fixed(value: float, digits: int = 2) -> str:
    """Fixed decimals, with a true minus sign and no negative zero."""
    return f"{value:z.{digits}f}".replace("-", "−")


def short(value: float, digits: int = 4) -> str:
    """Significant digits, with a true minus sign."""
    return f"{value:z.{digits}g}".replace("-", "−")


def pvalue_text(pvalue: float) -> str:
    return "< 0.001" if pvalue < 0.001 else f"{pvalue:.3f}"


def p_equals(pvalue: float) -> str:
    """'p = 0.031' or 'p < 0.001'."""
    text = pvalue_text(pvalue)
    return f"p {text}" if text.startswith("<") else f"p = {text}"


def date_precision(index: pd.Index) -> str | None:
    """The coarsest of year, quarter, month, day and time that tells the dates apart."""
    if not isinstance(index, pd.DatetimeIndex):
        return None
    head = index[:400]
    months = (head.year * 12 + head.month).to_numpy()
    steps = months[1:] - months[:-1]
    if len(steps) and steps.all():
        if not (steps % 12).any():
            return "year"
        return "month" if (steps % 3).any() else "quarter"
    return "day" if head.normalize().is_unique else "time"


def date_label(label: Any, index: pd.Index) -> str:
    """A label of `index` at the series' own precision: 1898, 1984 Q2, Aug 1977, 3 Jan 2000."""
    precision = date_precision(index)
    if precision is None:
        return str(label)
    date = pd.Timestamp(label)
    if precision == "year":
        return str(date.year)
    if precision == "quarter":
        return f"{date.year} Q{date.quarter}"
    month = f"{_MONTHS[date.month - 1]} {date.year}"
    if precision == "month":
        return month
    clock = f" {date.time().isoformat('auto' if date.second else 'minutes')}"
    return f"{date.day} {month}{clock if precision == 'time' else ''}"
