"""Security and cache headers."""

from flask import Flask, Response, request

from components.server.compression import BUNDLES

# Dash and Mantine write inline scripts and styles; Plotly exports through blob: and data: images.
_POLICY = (
    "default-src 'self'",
    "script-src 'self' 'unsafe-inline'",
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data: blob:",
    "font-src 'self' data:",
    "object-src 'none'",
    "base-uri 'self'",
    "form-action 'self'",
    "frame-ancestors 'self'",
)
_SECURITY = {
    "Content-Security-Policy": "; ".join(_POLICY),
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "SAMEORIGIN",
    # A page's address holds the key to its data, so neither other sites nor indexes may see it.
    "Referrer-Policy": "no-referrer",
    "X-Robots-Tag": "noindex",
    "Permissions-Policy": "camera=(), geolocation=(), microphone=()",
}


def add_headers(server: Flask) -> None:
    server.after_request(_with_headers)


def _with_headers(response: Response) -> Response:
    for name, value in _SECURITY.items():
        response.headers.setdefault(name, value)
    response.headers["Cache-Control"] = _caching(response)
    return response


def _caching(response: Response) -> str:
    if response.status_code >= 400 or not request.path.startswith((BUNDLES, "/assets/")):
        return "no-store"
    # Dash puts a version in a bundle's name, and the time of the last change after an asset's.
    versioned = response.cache_control.max_age or "m" in request.args
    return "public, max-age=31536000, immutable" if versioned else "no-cache"
