"""What answers while the app is being loaded, which on a first launch takes many seconds."""

import threading
from collections.abc import Iterable
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

# An ordinary start is over sooner, and its visitor sees only the page that was asked for.
_PATIENCE_SECONDS = 3.0

_PAGE = b"""<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta name="color-scheme" content="light dark"><link rel="icon" href="data:,">
<title>fracbreak is starting</title>
<main style="font: 1.1rem/1.5 system-ui, sans-serif; max-width: 30em; margin: 20vh auto;
  padding: 0 1em">
<h1>fracbreak is starting</h1>
<p role="status">Python is loading its libraries, which is slow the first time. This page will
go on by itself.</p>
</main>
</html>"""


class Lobby:
    """A WSGI application that holds requests until the real one is `open`ed."""

    def __init__(self) -> None:
        self._application: WSGIApplication
        self._opened = threading.Event()

    def open(self, application: WSGIApplication) -> None:
        self._application = application
        self._opened.set()

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        if not self._opened.is_set():
            private = [("Cache-Control", "no-store"), ("Referrer-Policy", "no-referrer")]
            if environ.get("PATH_INFO", "").endswith("/healthz"):
                stage = ("Fracbreak-Stage", "loading")
                start_response("200 OK", [("Content-Type", "text/plain"), stage, *private])
                return [b"ok"]
            is_page = "text/html" in environ.get("HTTP_ACCEPT", "")
            if not self._opened.wait(_PATIENCE_SECONDS if is_page else None):
                start_response(
                    "200 OK", [("Content-Type", "text/html"), ("Refresh", "1"), *private]
                )
                return [_PAGE]
        return self._application(environ, start_response)
