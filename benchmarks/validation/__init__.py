"""Size, power and coverage by simulation. Each module's `report` gives a section of Markdown."""

import sys
from collections.abc import Callable
from concurrent.futures import Executor


def run_alone(report: Callable[[int, Executor | None], str], samples: int = 1000) -> None:
    """Print one module's report, on one core. The first argument overrides `samples`."""
    print(report(int(sys.argv[1]) if len(sys.argv) > 1 else samples, None))
