"""What the Flask server needs in order to face the public. Nothing here knows of Dash's pages."""

from collections.abc import Sequence

from flask import Flask, Response

from analytics.core.kernel_cache import compiling_elsewhere
from components.server.compression import add_compression
from components.server.errors import add_error_replies, log_error
from components.server.headers import add_headers
from components.server.limits import add_limits, limit_pulls
from components.server.origins import add_origin_check
from components.server.proxy import add_proxy_handling
from components.server.uploads import uploads

__all__ = ["configure", "limit_pulls", "log_error"]


def configure(server: Flask, script_hashes: Sequence[str] = ()) -> None:
    """The content policy allows only those inline scripts whose hashes are given."""
    add_proxy_handling(server)
    add_compression(server)
    add_headers(server, script_hashes)
    add_origin_check(server)
    add_limits(server)
    add_error_replies(server)
    server.register_blueprint(uploads)
    server.add_url_rule("/healthz", "healthz", _health)


def _health() -> Response:
    stage = "compiling" if compiling_elsewhere.is_set() else "ready"
    return Response("ok", mimetype="text/plain", headers={"Fracbreak-Stage": stage})
