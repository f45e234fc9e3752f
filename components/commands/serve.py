"""`fracbreak`: serve the dashboard from one process."""

import errno
import logging
import socket
import sys
import threading
import webbrowser

from flask import Flask
from waitress import create_server

from analytics.data.reading import MAX_FILE_BYTES
from components.server import path_prefix

_THREADS = 8


def serve(server: Flask, host: str, port: int, open_browser: bool) -> int:
    """Serve until interrupted, and return the exit code. Port 0 takes any free port."""
    try:
        # Bound here because waitress, on Windows, would share a busy port without a word.
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, port), family=family)
    except (OSError, OverflowError) as error:
        print(_why_not(error, host, port), file=sys.stderr)
        return 1
    # A page's first requests always queue for a moment, which is no cause for a warning.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    waitress = create_server(
        server,
        sockets=[listener],
        threads=_THREADS,
        max_request_body_size=4 * MAX_FILE_BYTES,
        clear_untrusted_proxy_headers=False,  # FRACBREAK_PROXIES decides whether they count.
        connection_limit=400,  # A browser holds six, so the default would not serve a class.
    )
    address = _address(host, listener.getsockname()[1])
    print(f"fracbreak is running at {address} (press Ctrl+C to stop)", flush=True)
    if open_browser:
        threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
    waitress.run()
    return 0


def _address(host: str, port: int) -> str:
    shown = {"": "127.0.0.1", "0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    return f"http://{f'[{shown}]' if ':' in shown else shown}:{port}{path_prefix()}"


def _why_not(error: OSError | OverflowError, host: str, port: int) -> str:
    if isinstance(error, OverflowError):
        return f"There is no port {port}. Choose one from 1 to 65535, such as --port 8050."
    if error.errno == errno.EADDRINUSE:
        return (
            f"Port {port} is already in use, perhaps by fracbreak itself at "
            f"{_address(host, port)}. Stop that program, or choose another port with --port."
        )
    return f"fracbreak cannot listen on {host}, port {port}: {error}. Check --host and --port."
