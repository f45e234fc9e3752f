"""What a browser and a reverse proxy do, in a few lines."""

import http.client
import json
import threading
import time
from contextlib import closing, contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import quote, urlsplit

import numpy as np


def series_file(seed, rows=120):
    values = np.random.default_rng(seed).normal(size=rows)
    days = np.datetime64("1900-01-01") + np.arange(rows)
    lines = [f"{day},{value:.6f}\n" for day, value in zip(days, values, strict=True)]
    return "".join(["date,value\n", *lines]).encode()


def until(found, seconds=240):
    deadline = time.monotonic() + seconds
    while not (result := found()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return result


def ask(url, body=None, headers=None):
    """The status, headers and body of the reply."""
    parts = urlsplit(url)
    with closing(http.client.HTTPConnection(parts.netloc, timeout=120)) as connection:
        target = url.removeprefix(f"http://{parts.netloc}")
        connection.request("GET" if body is None else "POST", target, body, headers or {})
        reply = connection.getresponse()
        return reply.status, reply.getheaders(), reply.read()


def upload(url, content, name="data.csv"):
    status, _, body = ask(f"{url}/api/upload?name={quote(name)}", content)
    assert status == 200, body
    return json.loads(body)["key"]


def view(url, query, page=""):
    """The server's first reply to a page, as text."""
    asked = {"page": page, "query": query, "first": True}
    status, _, body = ask(f"{url}/api/view", json.dumps(asked).encode())
    assert status == 200, body
    return body.decode()


@contextmanager
def proxy(upstream, prefix, strip):
    """Serves `upstream` under `prefix` and nothing else, as a shared host would."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            size = self.headers["Content-Length"]
            body = None if size is None else self.rfile.read(int(size))
            status, headers, content = 404, [], b""
            if self.path.startswith(f"{prefix}/"):
                path = self.path.removeprefix(prefix) if strip else self.path
                sent = {**self.headers, "X-Forwarded-For": self.client_address[0]}
                status, headers, content = ask(upstream + path, body, sent)
            try:
                self.send_response_only(status)
                for name, value in headers:
                    if name.lower() not in ("connection", "transfer-encoding"):
                        self.send_header(name, value)
                self.end_headers()
                self.wfile.write(content)
            except OSError:
                pass  # The browser abandoned the request.

        do_POST = do_GET

    class Server(ThreadingHTTPServer):
        request_queue_size = 64

    with Server(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}{prefix}"
        finally:
            server.shutdown()
