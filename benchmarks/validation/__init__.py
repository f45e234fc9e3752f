"""Size, power and coverage by simulation. Each module's `report` gives a section of Markdown."""

import sys
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor


def run_alone(report: Callable[[int, Executor | None], str], samples: int = 1000) -> None:
    """Print one module's report, on one core. The first argument overrides `samples`."""
    print(report(int(sys.argv[1]) if len(sys.argv) > 1 else samples, None))


def markdown_table(
    header: Sequence[str], rows: Iterable[Sequence[str]], right: Iterable[int] = ()
) -> str:
    """`right` lists the columns to align on the right."""
    aligned = set(right)
    rule = ["--:" if column in aligned else "---" for column in range(len(header))]
    return "\n".join(f"| {' | '.join(line)} |" for line in (header, rule, *rows))
