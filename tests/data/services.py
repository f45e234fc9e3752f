"""Stand-ins for FRED and Yahoo on loopback."""

import json
import threading
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, unquote, urlsplit


@dataclass
class Reply:
    """`length` overrides the declared size, where "" declares none; `drip` is seconds a byte."""

    body: bytes = b""
    status: int = 200
    delay: float = 0
    drip: float = 0
    length: int | str | None = None
    headers: dict = field(default_factory=dict)


@dataclass
class Seen:
    path: str
    query: dict
    headers: dict


class MockService:
    """Gives its replies in turn, repeating the last. A reply may be a function of the request."""

    def __init__(self, *replies, tls=None):
        self.requests = []
        self.answer(*replies or [Reply(status=404)])
        self._closing = threading.Event()
        service = self

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                service._handle(self)

            do_POST = do_CONNECT = do_GET

            def log_message(self, *_):
                pass

        self._server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        if tls:
            self._server.socket = tls.wrap_socket(self._server.socket, server_side=True)
        self.url = f"{'https' if tls else 'http'}://127.0.0.1:{self._server.server_port}"
        threading.Thread(target=self._server.serve_forever, args=(0.01,), daemon=True).start()

    def answer(self, *replies):
        self._replies = list(replies)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._closing.set()
        self._server.shutdown()
        self._server.server_close()

    def _handle(self, handler):
        parts = urlsplit(handler.path)
        seen = Seen(unquote(parts.path), dict(parse_qsl(parts.query)), dict(handler.headers))
        self.requests.append(seen)
        reply = self._replies.pop(0) if len(self._replies) > 1 else self._replies[0]
        reply = reply(seen) if callable(reply) else reply
        self._closing.wait(reply.delay)
        try:
            handler.send_response(reply.status)
            if reply.length != "":
                handler.send_header("Content-Length", reply.length or len(reply.body))
            for name, value in reply.headers.items():
                handler.send_header(name, value)
            handler.end_headers()
            for piece in [bytes([byte]) for byte in reply.body] if reply.drip else [reply.body]:
                handler.wfile.write(piece)
                self._closing.wait(reply.drip)
        except OSError:
            pass  # The client gave up, as some tests expect.


def fred_csv(values, code="GDPC1", delay=0):
    """Monthly values from January 2000, as fredgraph.csv sends them."""
    rows = [f"{2000 + i // 12}-{i % 12 + 1:02d}-01,{value}\n" for i, value in enumerate(values)]
    return Reply("".join([f"observation_date,{code}\n", *rows]).encode(), delay=delay)


def json_reply(content, status=200):
    return Reply(json.dumps(content).encode(), status)
