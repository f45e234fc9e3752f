"""What the reader has to say, and the phrases that its sentences share."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from analytics.core.words import listing

NAMED = 3


@dataclass
class Remarks:
    """Notes say what was understood; warnings say what the user should check."""

    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def add(self, notes: Iterable[str] = (), warnings: Iterable[str] = ()) -> None:
        self.notes += notes
        self.warnings += warnings


def quoted(text: str, most: int = 40) -> str:
    text = " ".join(text[: 4 * most].split())
    return f"“{text if len(text) <= most else text[: most - 1] + '…'}”"


def some(first: Sequence[str], total: int) -> str:
    """'a, b, c and 12 more', from the first few of `total` items."""
    rest = total - len(first)
    return listing([*first, f"{rest:,} more"] if rest else first)


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]
