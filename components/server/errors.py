"""One log line for each error, and a reply that says what happened."""

import logging
import traceback
from pathlib import Path

from flask import Flask, Response, has_request_context, jsonify, request
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import HTTPException

from analytics.core.errors import InputError
from analytics.core.kernel_cache import NotCompiledYet
from analytics.data.store import StoreError, StoreFullError

_UNEXPECTED = "Something went wrong on the server, and has been logged. Please try again."
_COMPILING = (
    "This is fracbreak's first launch, and it is compiling its numerical routines. That takes a "
    "minute or two, once. The results will then appear by themselves."
)
_FRAMES_LOGGED = 4
_LONGEST_LINE = 1000

log = logging.getLogger("fracbreak")


def add_error_replies(server: Flask) -> None:
    log.setLevel(logging.INFO)
    if not log.hasHandlers():
        handler = logging.StreamHandler()
        handler.setFormatter(
            logging.Formatter("%(asctime)s [%(process)d] %(levelname)s %(message)s")
        )
        log.addHandler(handler)
    server.register_error_handler(HTTPException, _refused)
    server.register_error_handler(InputError, _bad_input)
    server.register_error_handler(Exception, _failed)
    dispatch = server.dispatch_request

    def dispatch_or_ask_to_wait() -> ResponseReturnValue:
        try:
            return dispatch()
        except NotCompiledYet:
            return {"error": _COMPILING, "starting": True}, 503, {"Retry-After": "1"}

    server.dispatch_request = dispatch_or_ask_to_wait  # type: ignore[method-assign]


def log_error(error: BaseException) -> None:
    """Log an unexpected error with the innermost frames of its traceback."""
    frames = reversed(traceback.extract_tb(error.__traceback__)[-_FRAMES_LOGGED:])
    trail = " < ".join(f"{Path(frame.filename).name}:{frame.lineno}" for frame in frames)
    _log_line(logging.ERROR, f"{type(error).__name__} at {trail}: {error}")


def _refused(error: HTTPException) -> Response:
    _log_line(logging.WARNING, f"{error.code} {error.description}")
    reply = _reply(error.description or error.name, error.code or 500)
    reply.headers.extend(pair for pair in error.get_headers() if pair[0] != "Content-Type")
    return reply


def _bad_input(error: InputError) -> Response:
    if isinstance(error, StoreFullError):
        _log_line(logging.ERROR, f"507 {error}")
        return _reply(str(error), 507)
    if isinstance(error, StoreError):  # The store has logged the cause.
        return _reply(str(error), 503)
    _log_line(logging.WARNING, f"400 {error}")
    return _reply(str(error), 400)


def _failed(error: Exception) -> Response:
    log_error(error)
    return _reply(_UNEXPECTED, 500)


def _reply(message: str, status: int) -> Response:
    if request.path.startswith(("/api/", "/_dash-")):
        reply = jsonify(error=message)
    else:
        reply = Response(message, mimetype="text/plain")
    reply.status_code = status
    return reply


def _log_line(level: int, text: str) -> None:
    # Never the query string, which holds the key to someone's data.
    where = f"{request.method} {request.path[:200]} " if has_request_context() else ""
    line = f"{where}{text}"[:_LONGEST_LINE]
    log.log(level, "%s", "".join(letter if letter.isprintable() else " " for letter in line))
