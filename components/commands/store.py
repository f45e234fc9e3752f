"""`fracbreak store`: list, delete and prune the stored files."""

import argparse
import sys
import time
from collections.abc import Sequence

from analytics.core.checks import check_number
from analytics.core.errors import InputError
from analytics.core.plain_text import printable
from analytics.core.words import counted, listing
from analytics.data.pulls import PROVIDERS
from analytics.data.store import Entry, Store, open_store
from analytics.data.store.files import size_text


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(store_action=_list)
    actions = parser.add_subparsers(metavar="ACTION")
    actions.add_parser("list", help="show every stored file, and the space in use")

    delete = actions.add_parser("delete", help="delete files by key; their links stop working")
    delete.add_argument("keys", nargs="+", metavar="KEY", help="as listed, or stored:KEY")
    delete.set_defaults(store_action=_delete)

    prune = actions.add_parser("prune", help="delete old files; their links stop working")
    prune.add_argument(
        "--older-than",
        type=float,
        required=True,
        metavar="DAYS",
        help="days since the file was last uploaded or pulled",
    )
    prune.add_argument("--origin", choices=("upload", *PROVIDERS), help="only these files")
    prune.add_argument("--dry-run", action="store_true", help="show the files, and delete none")
    prune.set_defaults(store_action=_prune)


def run(args: argparse.Namespace) -> int:
    try:
        args.store_action(open_store(), args)
    except InputError as error:
        print(error, file=sys.stderr)
        return 1
    return 0


def _list(store: Store, _: argparse.Namespace) -> None:
    entries = store.entries()
    _print_table(entries)
    print(f"{store.database.location}: {_total(entries)} of {size_text(store.quota)}.")


def _delete(store: Store, args: argparse.Namespace) -> None:
    keys = {key.removeprefix("stored:") for key in args.keys}
    entries = [entry for entry in store.entries() if entry.key in keys]
    if unknown := keys - {entry.key for entry in entries}:
        raise InputError(
            f"The store has no file with the key {listing(sorted(unknown), 'or')}, so nothing "
            "was deleted. 'fracbreak store list' shows the keys."
        )
    store.delete(keys)
    print(f"Deleted {_total(entries)}.")


def _prune(store: Store, args: argparse.Namespace) -> None:
    cutoff = time.time() - 86_400 * check_number(args.older_than, "--older-than", 0)
    entries = [
        entry
        for entry in store.entries()
        if entry.created.timestamp() < cutoff and args.origin in (None, entry.origin.split(":")[0])
    ]
    _print_table(entries)
    if not args.dry_run:
        store.delete([entry.key for entry in entries])
    print(f"{'Would delete' if args.dry_run else 'Deleted'} {_total(entries)}.")


def _print_table(entries: Sequence[Entry]) -> None:
    if entries:
        print(f"{'Key':<32}  {'Stored (UTC)':<16}  {'Size':>10}  {'Origin':<16}  Name")
    for entry in entries:
        print(
            f"{entry.key}  {entry.created:%Y-%m-%d %H:%M}  {size_text(entry.size):>10}  "
            f"{entry.origin:<16}  {printable(entry.name, sys.stdout)}"
        )


def _total(entries: Sequence[Entry]) -> str:
    return f"{counted(len(entries), 'file')}, {size_text(sum(entry.size for entry in entries))}"
