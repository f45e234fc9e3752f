"""`make validate`: every validation report, on a process pool. Name topics to run only those."""

import argparse
import importlib
from concurrent.futures import ProcessPoolExecutor

# Each topic's samples a cell in the full run.
TOPICS = {
    "explanation": 100,
    "size": 1000,
    "published": 10_000,
    "sample_power": 300,
    "estimators": 1000,
    "unit_root": 1000,
    "break_tests": 1000,
    "changes": 400,
    "seasons": 200,
    "forecasting": 24,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("topics", nargs="*", metavar="topic", help=", ".join(TOPICS))
    parser.add_argument("--samples", type=int, help="samples a cell, for a quicker run")
    args = parser.parse_args()
    if unknown := set(args.topics) - set(TOPICS):
        parser.error(f"no such topic: {', '.join(unknown)}")
    with ProcessPoolExecutor() as executor:
        for topic in args.topics or TOPICS:
            module = importlib.import_module(f"benchmarks.validation.{topic}")
            print(module.report(args.samples or TOPICS[topic], executor), end="\n\n", flush=True)


if __name__ == "__main__":
    main()
