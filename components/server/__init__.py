"""What the Flask server needs in order to face the public. Nothing here knows of Dash's pages."""

from flask import Flask, Response

from components.server.compression import add_compression
from components.server.errors import add_error_replies, log_error
from components.server.headers import add_headers
from components.server.limits import add_limits, limit_pulls
from components.server.proxy import add_proxy_handling, path_prefix
from components.server.uploads import uploads

__all__ = ["configure", "limit_pulls", "log_error", "path_prefix"]


def configure(server: Flask) -> None:
    add_proxy_handling(server)
    add_compression(server)
    add_headers(server)
    add_limits(server)
    add_error_replies(server)
    server.register_blueprint(uploads)
    server.add_url_rule("/healthz", "healthz", lambda: Response("ok", mimetype="text/plain"))
