"""Security, type and cache headers."""

import os
import re
from collections.abc import Sequence
from pathlib import PurePosixPath

from flask import Flask, Response, request

from analytics.core.errors import InputError
from components.server.compression import BUNDLES

_STATIC = (BUNDLES, "/assets/")
# Python takes these from the system, and some Windows machines call a script plain text.
_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
_ORIGIN = re.compile(r"https?://((\*\.)?[\w-]+(\.[\w-]+)*)(:\d+)?", re.ASCII)


def add_headers(server: Flask, script_hashes: Sequence[str]) -> None:
    security = _security(script_hashes, _embedding_origins())

    @server.after_request
    def with_headers(response: Response) -> Response:
        for name, value in security.items():
            response.headers.setdefault(name, value)
        if response.status_code >= 400 or not request.path.startswith(_STATIC):
            response.headers["Cache-Control"] = "no-store"
            return response
        if kind := _TYPES.get(PurePosixPath(request.path).suffix):
            response.mimetype = kind
        # Dash puts a version in a bundle's name, and the time of the last change after an asset's.
        versioned = response.cache_control.max_age or "m" in request.args
        lasting = "public, max-age=31536000, immutable"
        response.headers["Cache-Control"] = lasting if versioned else "no-cache"
        return response


def _security(script_hashes: Sequence[str], embedders: Sequence[str]) -> dict[str, str]:
    # Mantine and Plotly write inline styles; Plotly exports through blob: and data: images.
    policy = (
        "default-src 'self'",
        " ".join(["script-src 'self'", *script_hashes]),
        "style-src 'self' 'unsafe-inline'",
        "img-src 'self' data: blob:",
        "font-src 'self' data:",
        "object-src 'none'",
        "base-uri 'self'",
        "form-action 'self'",
        " ".join(["frame-ancestors 'self'", *embedders]),
    )
    return {
        "Content-Security-Policy": "; ".join(policy),
        "X-Content-Type-Options": "nosniff",
        # This older header cannot name another site.
        **({} if embedders else {"X-Frame-Options": "SAMEORIGIN"}),
        # A page's address holds the key to its data, so neither other sites nor indexes may see it.
        "Referrer-Policy": "no-referrer",
        "X-Robots-Tag": "noindex",
        "Permissions-Policy": "camera=(), geolocation=(), microphone=()",
    }


def _embedding_origins() -> list[str]:
    listed = os.environ.get("FRACBREAK_EMBED_ORIGINS", "").replace(",", " ").split()
    origins = [origin.removesuffix("/") for origin in listed]
    for origin in origins:
        if not _ORIGIN.fullmatch(origin):
            raise InputError(
                f"FRACBREAK_EMBED_ORIGINS holds {origin!r}; list the sites that may embed "
                "fracbreak with no path, like https://moodle.example.edu."
            )
    return origins
