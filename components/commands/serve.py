"""`fracbreak`: serve the dashboard from one process."""

import errno
import logging
import socket
import sys
import threading
import time
import webbrowser
from collections.abc import Callable
from contextlib import suppress
from wsgiref.types import WSGIApplication

from waitress.server import TcpWSGIServer

from components.hosting.lobby import Lobby
from components.hosting.prefix import path_prefix
from components.hosting.resources import connection_limit, share_one_heap

_THREADS = 8
# A browser holds six, so the default would not serve a class. Windows can watch only 512.
_CONNECTIONS = 400
_IDLE_SECONDS = 0.5
# Well above the app's own limit, so that the app is the one to refuse, with its reason.
_LARGEST_BODY = 100 * 2**20


class _Server(TcpWSGIServer):  # type: ignore[misc]
    def readable(self) -> bool:
        """When full, drop idle connections, which would keep new ones waiting for minutes."""
        excess = len(self._map) + _THREADS - self.adj.connection_limit
        if excess > 0:
            since = time.time() - _IDLE_SECONDS
            idle = [
                channel
                for channel in self.active_channels.values()
                if not (channel.requests or channel.request or channel.total_outbufs_len)
                and channel.last_activity < since
            ]
            for channel in sorted(idle, key=lambda channel: channel.last_activity)[:excess]:
                channel.will_close = True
        return bool(super().readable())


def serve(load: Callable[[], WSGIApplication], host: str, port: int, open_browser: bool) -> int:
    """Listen at once, `load` the app, and serve until interrupted. Port 0 takes any free port."""
    try:
        # Bound here because waitress, on Windows, would share a busy port without a word.
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, port), family=family)
    except (OSError, OverflowError) as error:
        print(_why_not(error, host, port), file=sys.stderr)
        return 1
    share_one_heap()
    lobby = Lobby()
    threading.Thread(target=_server(lobby, listener).run, daemon=True).start()
    address = _address(host, listener.getsockname()[1])
    print(f"fracbreak is running at {address} (press Ctrl+C to stop)", flush=True)
    if open_browser:
        threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
    with suppress(KeyboardInterrupt):
        application = load()
        from components.commands.compiler import WarmUp

        warm_up = WarmUp()
        lobby.open(application)
        warm_up.begin()
        threading.Thread(target=warm_up.finish, daemon=True).start()
        while True:
            time.sleep(3600)  # On Windows, Ctrl+C interrupts a sleep but not a join.
    return 0


def _server(application: WSGIApplication, listener: socket.socket) -> _Server:
    # A page's first requests always queue for a moment, which is no cause for a warning.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    return _Server(
        application,
        _sock=listener,
        bind_socket=False,
        sockinfo=(listener.family, listener.type, listener.proto, listener.getsockname()),
        threads=_THREADS,
        max_request_body_size=_LARGEST_BODY,
        clear_untrusted_proxy_headers=False,  # FRACBREAK_PROXIES decides whether they count.
        connection_limit=connection_limit(_CONNECTIONS),
    )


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
