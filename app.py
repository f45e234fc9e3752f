"""Wiring: `create_app()`, `server` for gunicorn, and `main()` for the `fracbreak` command.

Imports wait until they are needed, so that the command is listening before the slow ones begin.
"""

import argparse
import importlib
import os
import sys
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from analytics import __version__
from analytics.core.errors import InputError
from components.hosting.imports import quick_imports
from components.hosting.prefix import path_prefix

if TYPE_CHECKING:
    import dash
    from flask import Flask

# Each module has `add_arguments(parser)` and `run(args)`.
_COMMANDS = {
    "report": ("components.commands.report", "analyse a series with no browser"),
    "screen": ("components.commands.screen", "analyse every series of some files"),
    "store": ("components.commands.store", "list, delete or prune stored files"),
    "compile": ("components.commands.compiler", "compile the kernels ahead of the first start"),
}


@quick_imports()
def create_app() -> "dash.Dash":
    import dash

    # Mantine needs React 19; with Dash's default of 18 the page stays blank.
    dash._dash_renderer._set_react_version("19.2.4")
    # Made before the other imports, since Dash looks up the file of every loaded module.
    app = dash.Dash(
        __name__,
        assets_folder=str(Path(__file__).with_name("assets")),
        title="fracbreak",
        update_title=None,
        routes_pathname_prefix="/",
        requests_pathname_prefix=path_prefix(),
        compress=False,
        suppress_callback_exceptions=True,
    )
    from components.exports.routes import export_routes
    from components.live.routes import view_routes
    from components.pages import PAGES
    from components.server import configure
    from components.ui import shell

    app.index_string = shell.INDEX
    shell.install(app, PAGES)
    app.server.register_blueprint(view_routes(PAGES))
    app.server.register_blueprint(export_routes(PAGES))
    configure(app.server, app.csp_hashes())
    return app


@cache
def _server() -> "Flask":
    server: Flask = create_app().server
    return server


def __getattr__(name: str) -> "Flask":
    if name != "server":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    try:
        return _server()
    except AttributeError as error:  # which would be reported as there being no `server`
        raise ImportError("The app could not be made.") from error


def main(arguments: Sequence[str] | None = None) -> int:
    # Threads and processes already fill the cores. This must precede numpy's import.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    words = sys.argv[1:] if arguments is None else list(arguments)
    parser = argparse.ArgumentParser(
        prog="fracbreak", description="Is this series' persistence long memory, or breaks?"
    )
    parser.add_argument("--version", action="version", version=f"fracbreak {__version__}")
    parser.add_argument("--host", default="127.0.0.1", help="the address to listen on")
    parser.add_argument("--port", type=int, default=8050, help="the port; 0 takes any free one")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    commands = parser.add_subparsers(dest="command", title="other commands")
    for name, (module, purpose) in _COMMANDS.items():
        command = commands.add_parser(name, help=purpose)
        if name in words:
            with quick_imports():
                importlib.import_module(module).add_arguments(command)
    args = parser.parse_args(words)
    if args.command:
        return int(importlib.import_module(_COMMANDS[args.command][0]).run(args))
    from components.commands.serve import serve

    try:
        return serve(_server, args.host, args.port, open_browser=not args.no_browser)
    except InputError as error:  # a setting in the environment
        print(error, file=sys.stderr)
        return 1


if __name__ == "__main__":
    sys.exit(main())
