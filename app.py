"""Wiring: `create_app()`, `server` for gunicorn, and `main()` for the `fracbreak` command."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from components.commands.start_up import collector_paused

with collector_paused():
    import dash
    from flask import Flask

    from analytics import __version__
    from components.commands import report, store
    from components.commands.serve import serve
    from components.exports.routes import export_routes
    from components.live.routes import view_routes
    from components.live.warm_up import warm_up
    from components.pages import PAGES
    from components.server import configure, path_prefix
    from components.ui import shell


def create_app() -> dash.Dash:
    # Mantine needs React 19; with Dash's default of 18 the page stays blank.
    dash._dash_renderer._set_react_version("19.2.4")
    app = dash.Dash(
        __name__,
        assets_folder=str(Path(__file__).with_name("assets")),
        title="fracbreak",
        update_title=None,
        index_string=shell.INDEX,
        routes_pathname_prefix="/",
        requests_pathname_prefix=path_prefix(),
        compress=False,
        suppress_callback_exceptions=True,
    )
    shell.install(app, PAGES)
    app.server.register_blueprint(view_routes(PAGES))
    app.server.register_blueprint(export_routes(PAGES))
    configure(app.server)
    return app


server: Flask = create_app().server


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="fracbreak", description="Is this series' persistence long memory, or breaks?"
    )
    parser.add_argument("--version", action="version", version=f"fracbreak {__version__}")
    parser.add_argument("--host", default="127.0.0.1", help="the address to listen on")
    parser.add_argument("--port", type=int, default=8050, help="the port; 0 takes any free one")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    commands = parser.add_subparsers(dest="command", title="other commands")
    report.add_arguments(commands.add_parser("report", help="analyse a series with no browser"))
    store.add_arguments(commands.add_parser("store", help="list, delete or prune stored files"))
    args = parser.parse_args(arguments)
    if args.command == "report":
        return report.run(args)
    if args.command == "store":
        return store.run(args)
    warm_up()
    return serve(server, args.host, args.port, open_browser=not args.no_browser)


if __name__ == "__main__":
    sys.exit(main())
