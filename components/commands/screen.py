"""`fracbreak screen`: every series of some files, on every core or a cluster, into one CSV."""

import argparse
import sys
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, CancelledError
from dataclasses import replace
from pathlib import Path

import pandas as pd
from tqdm import tqdm

from analytics.core.errors import InputError
from analytics.core.plain_text import printable
from analytics.core.words import counted, listing
from analytics.data.pulls.series import PROVIDERS, pull
from analytics.data.reading import read_table
from analytics.screening.columns import Column, columns_of
from analytics.screening.screen import as_finished
from components.commands.report_flags import add_flag, flag, given_settings
from components.commands.results_file import ResultsFile, fingerprint
from components.commands.workers import workers
from components.pages.screen import controls
from components.state.settings import Settings
from components.state.sources import reading_options

_INTERRUPTED = 130


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.description = (
        "Ask of every series in the files whether it has long memory or breaks. If it is "
        "interrupted, the same command goes on from where it stopped."
    )
    parser.usage = "%(prog)s FILE [FILE ...] -o RESULTS.csv [settings]"
    parser.allow_abbrev = False
    parser.add_argument(
        "files", nargs="+", metavar="FILE", help="a table of series; or fred:ID,ID or yahoo:SYMBOL"
    )
    parser.add_argument("-o", "--output", type=Path, required=True, help="the CSV file to write")
    parser.add_argument(
        "--overwrite", action="store_true", help="start afresh, whatever the output file holds"
    )
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--workers", type=int, metavar="N", help="processes (default: every core)")
    where.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")
    group = parser.add_argument_group("settings, for every series")
    for control in controls.FLAGS:
        add_flag(group, control.key, control)


def run(args: argparse.Namespace) -> int:
    try:
        return _screen(args)
    except InputError as error:
        at_fault = f"{flag(error.field)}: " if error.field not in (None, "data") else ""
        _say(f"fracbreak screen: {at_fault}{error}")
        return 1
    except KeyboardInterrupt:
        _say("Interrupted. The finished rows are saved: run the same command to go on.")
        return _INTERRUPTED
    except (BrokenExecutor, CancelledError, ConnectionError) as error:
        _say(
            f"fracbreak screen: the workers were lost ({type(error).__name__}). The finished rows "
            "are saved: run the same command to go on."
        )
        return 1


def _screen(args: argparse.Namespace) -> int:
    settings = Settings(given_settings(args))
    for name, fault in settings.junk(control.key for control in controls.FLAGS).items():
        raise InputError(fault, name)
    plan = controls.plan(settings)
    if args.output.resolve() in {Path(source).resolve() for source in args.files}:
        raise InputError(f"{args.output} is a data file. Give the results another name.", "output")
    # By its fingerprint, each series with the file that it came from.
    work = {
        fingerprint(source, column, plan): (source, column)
        for source in args.files
        for column in _columns(source, settings, alone=len(args.files) == 1)
    }
    results = ResultsFile(args.output, list(work), args.overwrite)
    left = [key for key in work if key not in results]
    if len(left) < len(work):
        _say(f"{len(work) - len(left):,} of {len(work):,} series are in {args.output} already.")
    if left:
        with workers(args.workers, args.scheduler, len(left)) as executor:
            results.begin()
            finished = as_finished((work[key][1] for key in left), plan, executor)
            bar = {"total": len(work), "initial": len(work) - len(left), "unit": "series"}
            for place, column, row in tqdm(finished, **bar, file=sys.stderr):
                results.add(left[place], work[left[place]][0], column.name, row)
    results.put_in_order()
    _say(f"Wrote {args.output}: {_summary(results.answers())}.")
    return 0


def _columns(source: str, settings: Settings, alone: bool) -> Iterator[Column]:
    """Among several files, one that cannot be read is a row with its reason."""
    provider, colon, codes = source.partition(":")
    if colon and provider in PROVIDERS:
        yield from (_pulled(provider, code) for code in codes.replace(",", " ").split())
        return
    try:
        yield from columns_of(read_table(source, **reading_options(settings)))[1]
    except InputError as error:
        if alone or not Path(source).is_file():
            raise
        yield Column("", refusal=str(error))


def _pulled(provider: str, code: str) -> Column:
    column = Column(code.upper())
    try:
        return replace(column, series=pull(provider, code))
    except InputError as error:
        return replace(column, refusal=str(error))


def _summary(answers: list[str]) -> str:
    counts = pd.Series(answers).replace("", "not analysed").value_counts()
    parts = listing([f"{count:,} {answer}" for answer, count in counts.items()])
    return f"{counted(len(answers), 'series', 'series')}, of which {parts}"


def _say(text: str) -> None:
    print(printable(text, sys.stderr), file=sys.stderr)
