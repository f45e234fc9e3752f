"""`make bench`: the library beside its baselines. Name topics to run only those."""

import importlib
import os
import platform
import sys
from pathlib import Path

TOPICS = tuple(
    path.stem
    for path in sorted(Path(__file__).parent.glob("[a-z]*.py"))
    if "\ndef rows(" in path.read_text(encoding="utf-8")
)


def duration(seconds: float) -> str:
    units = (("s", 1.0), ("ms", 1e-3), ("µs", 1e-6))
    name, size = next((unit for unit in units if seconds >= unit[1]), units[-1])
    return f"{seconds / size:.3g} {name}"


def main(topics: list[str]) -> int:
    if unknown := set(topics) - set(TOPICS):
        sys.exit(f"No such topic: {', '.join(unknown)}. Choose from {', '.join(TOPICS)}.")
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print("| Work | Ours | Baseline | Its time | Target | Measured | Met |")
    print("|---|--:|---|--:|---|---|---|")
    met = True
    for topic in topics or TOPICS:
        for row in importlib.import_module(f"benchmarks.{topic}").rows():
            ours, theirs = duration(row.ours_seconds), duration(row.baseline_seconds)
            cells = (row.work, ours, row.baseline, theirs, row.target, row.measured)
            print(f"| {' | '.join(cells)} | {'yes' if row.met else '**no**'} |", flush=True)
            met &= row.met
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
