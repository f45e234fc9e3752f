"""What every format is turned into."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Sheet:
    """Numbers are `int` or `float`, an empty cell is None or NaN, and all else is text."""

    width: int
    rows: Iterable[Sequence[object]]
    headed: bool = True


@dataclass(frozen=True)
class Contents:
    """A file with one table has no `names`."""

    load: Callable[[int], Sheet]
    names: list[str] = field(default_factory=list)
    hidden: list[int] = field(default_factory=list)


class NoTableError(Exception):
    """The file is sound, but holds nothing with rows and columns."""
