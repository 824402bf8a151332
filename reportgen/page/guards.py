"""Keeps other sites, and other people on this computer, away from the page and its registers.

The key is in the path, and not in a cookie: a browser would send that to every local port.
"""

import secrets
from io import BytesIO
from typing import IO

from flask import Flask, Request, Response, request

from reportgen.base import limits
from reportgen.base.messages import sentence

LOOPBACK = "127.0.0.1"
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; font-src 'self'; img-src 'self'; "
    "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)
# A report holds its own style, font and logo. In a sandbox, it can run nothing.
PREVIEW_POLICY = (
    "sandbox; default-src 'none'; style-src 'unsafe-inline'; font-src data:; img-src data:; "
    "form-action 'none'; base-uri 'none'; frame-ancestors 'none'"
)
_HEADERS = {
    "Content-Security-Policy": _POLICY,
    "Cache-Control": "no-store",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",  # with none at all, a form's Origin would be "null"
    "X-Content-Type-Options": "nosniff",
}


class _InMemory(Request):
    def _get_file_stream(self, *_: object, **__: object) -> IO[bytes]:
        """Werkzeug's hook. Its own choice is a temporary file, outside the folder."""
        return BytesIO()


def guard(app: Flask, key: str, port: int) -> None:
    app.request_class = _InMemory
    app.config.update(MAX_CONTENT_LENGTH=limits.UPLOAD_BYTES, MAX_FORM_MEMORY_SIZE=None)
    hosts = {f"{name}:{port}".removesuffix(":80") for name in (LOOPBACK, "localhost")}

    @app.before_request
    def refuse_strangers() -> Response | None:
        host, origin = request.headers.get("Host", ""), request.headers.get("Origin")
        only_looks = origin is None and request.method in ("GET", "HEAD")
        has_key = secrets.compare_digest(f"{request.path}/".split("/")[1].encode(), key.encode())
        if host in hosts and has_key and (only_looks or origin == f"http://{host}"):
            return None
        return Response(sentence("page-refused"), 403, mimetype="text/plain")

    @app.after_request
    def add_headers(response: Response) -> Response:
        for name, value in _HEADERS.items():
            response.headers.setdefault(name, value)
        return response
